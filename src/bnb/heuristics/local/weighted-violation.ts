// What a local search minimises, at a moving point: each hard row's violation times its weight, and once there is a target for
// it, the objective times a weight of its own. The objective includes the price of the soft rows.
// For each binary, what a flip would gain in the short rows is kept up to date. A long row would make every move dear,
// so its part is worked out when it is asked for.
import { objectiveAt, PRIMAL_TOLERANCE, type Problem, type Run, type SparseMatrix } from "../../../model/index.js";
import type { Move } from "./move.js";
import { MovingPoint } from "./moving-point.js";
import { SampleSet } from "./sample-set.js";
import type { SoftenedProblem } from "./soft-rows.js";

const LONGEST_SHORT_ROW = 40;
/** The objective's weight starts at, and grows by, this share of the reciprocal of the mean cost. */
const OBJECTIVE_WEIGHT = 0.2;

export class WeightedViolation {
  readonly point: MovingPoint;
  readonly violatedRows: SampleSet;
  /** What the objective is paying for: columns that are off their cheaper bounds, and after them violated soft rows. */
  readonly expenses: SampleSet;
  objective: number;
  target = Infinity;
  private readonly softened: SoftenedProblem;
  private readonly problem: Problem;
  private readonly rows: SparseMatrix;
  private readonly hardRowCount: number;
  private readonly run: Run;
  /** A hard row's starts at, and grows by, the reciprocal of its mean entry. A soft row's is its price. */
  private readonly weight: Float64Array;
  private readonly unitWeight: Float64Array;
  private objectiveWeight: number;
  private readonly unitObjectiveWeight: number;
  private readonly isShort: Uint8Array;
  /** By row, its largest entry. No flip violates a row that has this much slack. */
  private readonly reach: Float64Array;
  /** What a binary's flip gains in the short rows that are hard, and in those that are soft. */
  private readonly hardFlipGain: Float64Array;
  private readonly softFlipGain: Float64Array;
  /** The places in the matrix of each column's entries in long rows. */
  private readonly longStart: Int32Array;
  private readonly longPlaces: Int32Array;
  /** All zero between calls: by row, how far a move would shift its activity. */
  private readonly shifts: Float64Array;

  /** The start must be within the softened problem's bounds. */
  constructor(softened: SoftenedProblem, run: Run, start: Float64Array) {
    const { problem, rows, hardRowCount, slacks } = softened;
    const { columns, columnCount, rowCount, cost } = problem;
    this.softened = softened;
    this.problem = problem;
    this.rows = rows;
    this.hardRowCount = hardRowCount;
    this.run = run;
    this.point = new MovingPoint(problem, run, start);
    this.violatedRows = new SampleSet(hardRowCount);
    this.expenses = new SampleSet(columnCount + rowCount);
    this.objective = objectiveAt(problem, start);
    this.isShort = new Uint8Array(rowCount);
    this.reach = new Float64Array(rowCount);
    this.unitWeight = new Float64Array(rowCount);
    this.shifts = new Float64Array(rowCount);
    this.hardFlipGain = new Float64Array(columnCount);
    this.softFlipGain = new Float64Array(columnCount);
    for (let row = 0; row < rowCount; row++) {
      const length = rows.start[row + 1] - rows.start[row];
      let total = 0;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        total += Math.abs(rows.value[k]);
        this.reach[row] = Math.max(this.reach[row], Math.abs(rows.value[k]));
      }
      if (row < hardRowCount) this.unitWeight[row] = total > 0 ? length / total : 1;
      else {
        const { column, rate } = slacks[row - hardRowCount];
        this.unitWeight[row] = cost[column] * rate;
        this.objective += this.unitWeight[row] * this.violationOf(row);
      }
      this.isShort[row] = Number(length <= LONGEST_SHORT_ROW);
      this.classifyRow(row);
      this.addFlipGains(row, this.unitWeight[row]);
    }
    this.weight = this.unitWeight.slice();
    this.longStart = new Int32Array(columnCount + 1);
    this.longPlaces = new Int32Array(columns.start[columnCount]);
    let [costCount, totalCost] = [0, 0];
    for (let column = 0, count = 0; column < columnCount; column++) {
      for (let k = columns.start[column]; k < columns.start[column + 1]; k++)
        if (!this.isShort[columns.index[k]]) this.longPlaces[count++] = k;
      this.longStart[column + 1] = count;
      this.classifyColumn(column);
      if (cost[column] !== 0) costCount++;
      totalCost += Math.abs(cost[column]);
    }
    this.objectiveWeight = this.unitObjectiveWeight = (OBJECTIVE_WEIGHT * costCount) / (totalCost || 1);
  }

  get isAboveTarget(): boolean {
    return this.objective > this.target + PRIMAL_TOLERANCE;
  }

  /** A copy of the point, with each slack taking up its soft row's violation. */
  solution(): Float64Array {
    const values = this.point.values.slice();
    this.softened.slacks.forEach(
      ({ column, rate }, k) => (values[column] += rate * this.violationOf(this.hardRowCount + k)),
    );
    this.run.work += values.length + 10 * this.softened.slacks.length;
    return values;
  }

  /** Makes the violated rows heavier, or if there are none, the objective. */
  raiseWeights(): void {
    const { members, size } = this.violatedRows;
    for (let k = 0; k < size; k++) {
      this.weight[members[k]] += this.unitWeight[members[k]];
      this.addFlipGains(members[k], this.unitWeight[members[k]]);
    }
    if (size === 0) this.objectiveWeight += this.unitObjectiveWeight;
    this.run.work += 4 * size;
  }

  /** How much the move would lower the sum. */
  gainOf({ size, columns, targets }: Move): number {
    const { start, index, value } = this.problem.columns;
    const { shifts, weight, hardRowCount } = this;
    const { values, activities } = this.point;
    let hardGain = 0;
    let saving = 0;
    let entries = 0;
    for (let member = 0; member < size; member++) {
      const column = columns[member];
      const step = targets[member] - values[column];
      saving -= step * this.problem.cost[column];
      for (let k = start[column]; k < start[column + 1]; k++) shifts[index[k]] += step * value[k];
      entries += start[column + 1] - start[column];
    }
    for (let member = 0; member < size; member++) {
      for (let k = start[columns[member]]; k < start[columns[member] + 1]; k++) {
        const row = index[k];
        if (shifts[row] === 0) continue;
        const gain = weight[row] * (this.violationOf(row) - this.violation(row, activities[row] + shifts[row]));
        if (row < hardRowCount) hardGain += gain;
        else saving += gain;
        shifts[row] = 0;
      }
    }
    this.run.work += 10 * size + 4 * entries;
    return hardGain + this.gainOfSaving(saving);
  }

  /** The same for the flip of a binary, and quicker. */
  gainOfFlip(column: number): number {
    const { index, value } = this.problem.columns;
    const { longStart, longPlaces, weight } = this;
    const step = 1 - 2 * this.point.values[column];
    let hardGain = this.hardFlipGain[column];
    let saving = this.softFlipGain[column] - step * this.problem.cost[column];
    for (let place = longStart[column]; place < longStart[column + 1]; place++) {
      const k = longPlaces[place];
      const row = index[k];
      const activity = this.point.activities[row] + step * value[k];
      const gain = weight[row] * (this.violationOf(row) - this.violation(row, activity));
      if (row < this.hardRowCount) hardGain += gain;
      else saving += gain;
    }
    this.run.work += 8 + 3 * (longStart[column + 1] - longStart[column]);
    return hardGain + this.gainOfSaving(saving);
  }

  moveTo(column: number, target: number): void {
    const { start, index, value } = this.problem.columns;
    const step = target - this.point.values[column];
    const hardGain = this.hardFlipGain[column];
    const softGain = this.softFlipGain[column];
    this.objective += step * this.problem.cost[column];
    for (let k = start[column]; k < start[column + 1]; k++) this.prepareShift(index[k], step * value[k]);
    this.hardFlipGain[column] = -hardGain;
    this.softFlipGain[column] = -softGain;
    this.point.moveTo(column, target);
    for (let k = start[column]; k < start[column + 1]; k++) this.classifyRow(index[k]);
    this.classifyColumn(column);
    this.run.work += 10 + 6 * (start[column + 1] - start[column]);
  }

  private gainOfSaving(saving: number): number {
    return this.target === Infinity ? 0 : this.objectiveWeight * saving;
  }

  /** Counts the row, with this much more weight, in its columns' gains. */
  private addFlipGains(row: number, weight: number): void {
    if (!this.isShort[row]) return;
    const { start, index, value } = this.rows;
    const { values, activities } = this.point;
    const flipGain = row < this.hardRowCount ? this.hardFlipGain : this.softFlipGain;
    const violation = this.violationOf(row);
    for (let k = start[row]; k < start[row + 1]; k++) {
      const change = value[k] * (1 - 2 * values[index[k]]);
      flipGain[index[k]] += weight * (violation - this.violation(row, activities[row] + change));
    }
    this.run.work += 3 * (start[row + 1] - start[row]);
  }

  /** Brings the objective and the gains of the row's columns up to date, just before its activity changes by `shift`. */
  private prepareShift(row: number, shift: number): void {
    const { values, activities } = this.point;
    const before = activities[row];
    const after = before + shift;
    const slack = Math.min(
      Math.min(before, after) - this.problem.rowLower[row],
      this.problem.rowUpper[row] - Math.max(before, after),
    );
    if (slack >= this.reach[row]) return;
    const rise = this.violation(row, after) - this.violation(row, before);
    if (row >= this.hardRowCount) this.objective += this.weight[row] * rise;
    if (!this.isShort[row]) return;
    const { start, index, value } = this.rows;
    const flipGain = row < this.hardRowCount ? this.hardFlipGain : this.softFlipGain;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const change = value[k] * (1 - 2 * values[index[k]]);
      const riseIfFlipped = this.violation(row, after + change) - this.violation(row, before + change);
      flipGain[index[k]] += this.weight[row] * (rise - riseIfFlipped);
    }
    this.run.work += 4 * (start[row + 1] - start[row]);
  }

  private classifyRow(row: number): void {
    const isViolated = this.violationOf(row) > PRIMAL_TOLERANCE;
    if (row < this.hardRowCount) this.violatedRows.set(row, isViolated);
    else this.expenses.set(this.problem.columnCount + row, isViolated);
  }

  private classifyColumn(column: number): void {
    const { cost, lower, upper } = this.problem;
    if (cost[column] !== 0)
      this.expenses.set(column, this.point.values[column] !== (cost[column] > 0 ? lower : upper)[column]);
  }

  private violationOf(row: number): number {
    return this.violation(row, this.point.activities[row]);
  }

  private violation(row: number, activity: number): number {
    const above = activity - this.problem.rowUpper[row];
    if (above > 0) return above;
    const below = this.problem.rowLower[row] - activity;
    return below > 0 ? below : 0;
  }
}
