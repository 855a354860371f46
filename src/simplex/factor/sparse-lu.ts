// A sparse LU factorisation with an update after Forrest and Tomlin (1972).
//
// An update retires the leaving column's slot and gives the entering column a new last slot, so U stays triangular.
// The retired slot's row of U is cleared by a row operation, and those operations form a factor R between L and U:
// an FTRAN is a sweep up L, then R, then a sweep down U. Both triangles are kept by column and by row.
import { floats, type Run, type SparseMatrix } from "../../model/index.js";
import { PackedVector } from "../packed-vector.js";
import type { BasisFactor, Repair } from "./basis-factor.js";
import { Factors, UNPIVOTED } from "./factors.js";
import { Markowitz } from "./markowitz.js";
import { RowOperations } from "./row-operations.js";
import { Singletons } from "./singletons.js";
import { SweepVector } from "./sweeps.js";
import { VectorFile } from "./vector-file.js";

/** Solves that are expected to fill a larger share of their result use the plain loops. */
const DENSE_RESULT = 0.4;

/** What `restore` needs: the parts that updates change in place. */
interface Checkpoint {
  readonly upper: VectorFile;
  readonly upperRows: VectorFile;
  updates: number;
  upperEntries: number;
}

export class SparseLu implements BasisFactor {
  readonly method = "sparse";
  nonzeros = 0;
  updates = 0;
  /** The largest basis that this object can hold. */
  readonly rowCapacity: number;

  private readonly run: Run;
  private readonly mostUpdates: number;
  private readonly factors: Factors;
  private readonly singletons: Singletons;
  private markowitz: Markowitz | undefined = undefined;
  private readonly lowerRows: VectorFile;
  private readonly upperRows: VectorFile;
  private readonly rowOperations: RowOperations;
  private readonly work: SweepVector;
  private readonly ones: Float64Array;
  /** The entering column before U, and the leaving row of U's inverse: the two halves of the next update. */
  private readonly spike: PackedVector;
  private readonly leavingRow: PackedVector;
  private size = 0;
  /** U has no entries in the columns before the first of these slots, and L none in those before the second. */
  private firstUpperSlot = 0;
  private firstLowerSlot = 0;
  private upperEntries = 0;
  private factorisationWork = 0;
  /** The work that solves have spent on what the updates added. */
  private updateOverhead = 0;
  private checkpoint: Checkpoint | undefined = undefined;

  constructor(rowCapacity: number, run: Run) {
    this.run = run;
    this.rowCapacity = rowCapacity;
    this.mostUpdates = Math.min(24 + (rowCapacity >> 1), 200 + (rowCapacity >> 3), 5000);
    const slotCapacity = rowCapacity + this.mostUpdates;
    this.factors = new Factors(rowCapacity, slotCapacity);
    this.singletons = new Singletons(this.factors, rowCapacity);
    this.lowerRows = new VectorFile(rowCapacity, rowCapacity);
    this.upperRows = new VectorFile(slotCapacity, 8 * rowCapacity);
    this.rowOperations = new RowOperations(rowCapacity, this.mostUpdates);
    this.work = new SweepVector(slotCapacity);
    this.ones = floats(rowCapacity).fill(1);
    this.spike = new PackedVector(rowCapacity);
    this.leavingRow = new PackedVector(rowCapacity);
  }

  factorise(columns: SparseMatrix, basic: Int32Array, threshold: number): Repair[] {
    const { factors } = this;
    const size = (this.size = basic.length);
    factors.clear();
    let work = this.singletons.eliminate(columns, basic);
    if (factors.slotCount < size) {
      this.markowitz ??= new Markowitz(factors, this.rowCapacity);
      work += this.markowitz.eliminate(columns, basic, this.singletons, threshold);
    }
    const repairs = this.completeWithLogicals();
    factors.finish();
    this.lowerRows.transposeFrom(factors.lower, size, 0);
    this.upperRows.transposeFrom(factors.upper, size, 3);

    this.firstUpperSlot = factors.upper.firstFilled(size);
    this.firstLowerSlot = factors.lower.firstFilled(size);
    this.upperEntries = factors.upper.size;
    this.nonzeros = size + factors.lower.size + factors.upper.size;
    this.updates = this.updateOverhead = 0;
    this.rowOperations.clear(size);
    if (this.checkpoint) this.checkpoint.updates = -1;
    this.run.work += this.factorisationWork = work + 5 * this.nonzeros;
    return repairs;
  }

  ftran(rhs: PackedVector, result: PackedVector, forUpdate: boolean): void {
    const { work, size, firstLowerSlot } = this;
    const { lower, upper, slotOfRow, positionOfSlot, inversePivot } = this.factors;
    const slotCount = size + this.updates;
    const isDense = result.density > DENSE_RESULT;
    const { index, value, count } = rhs;
    for (let k = 0; k < count; k++) work.set(slotOfRow[index[k]], value[k]);
    let done = isDense ? work.sweepUpDensely(lower, firstLowerSlot, size) : work.sweepUp(lower, firstLowerSlot, size);
    const updateWork = this.rowOperations.apply(work, isDense ? Infinity : result.density * size);
    if (forUpdate) work.copyTo(this.spike, slotCount);
    done += isDense
      ? work.sweepDownDensely(upper, this.firstUpperSlot, slotCount, positionOfSlot, inversePivot, result)
      : work.sweepDown(upper, this.firstUpperSlot, slotCount, positionOfSlot, inversePivot, result);
    this.account(result, done + count, updateWork);
  }

  btran(rhs: PackedVector, result: PackedVector, forUpdate: boolean): void {
    const { work, size, upperRows, lowerRows, ones } = this;
    const { slotOfPosition, rowOfSlot, inversePivot } = this.factors;
    const slotCount = size + this.updates;
    const isDense = result.density > DENSE_RESULT;
    const { index, value, count } = rhs;
    let first = slotCount;
    for (let k = 0; k < count; k++) {
      const slot = slotOfPosition[index[k]];
      work.set(slot, value[k] * inversePivot[slot]);
      if (slot < first) first = slot;
    }
    let done = isDense ? work.sweepUpDensely(upperRows, first, slotCount) : work.sweepUp(upperRows, first, slotCount);
    if (forUpdate) work.copyTo(this.leavingRow, slotCount);
    const updateWork = this.rowOperations.applyTransposed(work, !isDense);
    done += isDense
      ? work.sweepDownDensely(lowerRows, this.firstLowerSlot, size, rowOfSlot, ones, result)
      : work.sweepDown(lowerRows, this.firstLowerSlot, size, rowOfSlot, ones, result);
    this.account(result, done + count, updateWork);
  }

  update(position: number, _column: PackedVector, pivot: number): void {
    const { slotOfPosition, positionOfSlot, inversePivot } = this.factors;
    const retired = slotOfPosition[position];
    const slot = this.size + this.updates;
    this.unlink(retired, this.factors.upper, this.upperRows);
    this.unlink(retired, this.upperRows, this.factors.upper);
    this.rowOperations.append(retired, this.leavingRow, 1 / inversePivot[retired]);
    // The determinant changes by the factor `pivot`, and only this diagonal entry can carry it.
    inversePivot[slot] = inversePivot[retired] / pivot;
    this.appendSpike(slot, retired);
    slotOfPosition[position] = slot;
    positionOfSlot[slot] = position;
    this.updates++;
    this.run.work += 30 + 8 * this.spike.count + 4 * this.leavingRow.count;
  }

  needsRefactorisation(overhead: number): boolean {
    return this.updates === this.mostUpdates || this.updateOverhead > this.factorisationWork + overhead;
  }

  save(): void {
    const slotCapacity = this.rowCapacity + this.mostUpdates;
    const checkpoint = (this.checkpoint ??= {
      upper: new VectorFile(slotCapacity, 0),
      upperRows: new VectorFile(slotCapacity, 0),
      updates: 0,
      upperEntries: 0,
    });
    checkpoint.upper.copyFrom(this.factors.upper);
    checkpoint.upperRows.copyFrom(this.upperRows);
    checkpoint.updates = this.updates;
    checkpoint.upperEntries = this.upperEntries;
    this.updateOverhead = 0;
  }

  restore(): boolean {
    const { checkpoint, factors } = this;
    if (checkpoint === undefined || checkpoint.updates < 0) return false;
    this.updateOverhead = 0;
    if (checkpoint.updates === this.updates) return true;
    while (this.updates > checkpoint.updates) {
      const retired = this.rowOperations.retiredSlot[--this.updates];
      factors.slotOfPosition[factors.positionOfSlot[retired]] = retired;
    }
    this.rowOperations.truncate(this.updates);
    factors.upper.copyFrom(checkpoint.upper);
    this.upperRows.copyFrom(checkpoint.upperRows);
    this.upperEntries = checkpoint.upperEntries;
    this.run.work += 200 + (this.upperRows.size >> 1);
    return true;
  }

  /** Pairs the rows and positions that elimination left without a pivot. */
  private completeWithLogicals(): Repair[] {
    const { factors } = this;
    const repairs: Repair[] = [];
    for (let row = 0, position = 0; factors.slotCount < this.size;) {
      while (factors.slotOfRow[row] !== UNPIVOTED) row++;
      while (factors.slotOfPosition[position] !== UNPIVOTED) position++;
      factors.pivotOnLogical(row, position);
      repairs.push({ position, row });
    }
    return repairs;
  }

  /** Empties a column or a row of U, in both copies. */
  private unlink(slot: number, file: VectorFile, transposed: VectorFile): void {
    const { start, end, index } = file;
    for (let k = start[slot]; k < end[slot]; k++) transposed.remove(index[k], slot);
    this.upperEntries -= end[slot] - start[slot];
    end[slot] = start[slot];
  }

  private appendSpike(slot: number, retired: number): void {
    const { spike, upperRows } = this;
    const { upper, inversePivot } = this.factors;
    upper.reserve(spike.count);
    upperRows.open(slot, 4);
    let end = upper.size;
    for (let k = 0; k < spike.count; k++) {
      const other = spike.index[k];
      if (other === retired) continue;
      const entry = spike.value[k] * inversePivot[slot];
      upper.index[end] = other;
      upper.value[end++] = entry;
      upperRows.append(other, slot, entry);
    }
    this.upperEntries += end - upper.size;
    upper.close(slot, end);
  }

  private account(result: PackedVector, sweepWork: number, updateWork: number): void {
    const entries = this.size + this.factors.lower.size + this.upperEntries;
    result.density += 0.1 * (result.count / (this.size + 1) - result.density);
    this.updateOverhead += updateWork + (sweepWork * (entries - this.nonzeros)) / (entries + 1);
    this.run.work += 20 + sweepWork + updateWork;
  }
}
