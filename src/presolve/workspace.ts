// The problem while it is being reduced. Rows and columns keep their original numbers throughout.
//
// Rules edit it through the methods here, which queue whatever an edit may have made reducible. After each rule the
// workspace is a complete problem again, and an optimum of it, taken back through `undoSteps`, is one of the original.
import { HUGE_BOUND, type LinearProgram, ROW_ALLOWANCE, type Run, SUM_ERROR } from "../model/index.js";
import { Activities } from "./activity.js";
import { type Lines, LinkedMatrix, NONE } from "./matrix.js";
import type { UndoStep } from "./postsolve.js";
import { Worklist } from "./worklist.js";

export class Workspace {
  readonly run: Run;
  readonly matrix: LinkedMatrix;
  readonly rows: Lines;
  readonly columns: Lines;
  readonly cost: Float64Array;
  offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** By row: a bound on the rounding error that its sides have gathered. */
  readonly sideError: Float64Array;
  readonly activities: Activities;
  readonly waitingRows: Worklist;
  readonly waitingColumns: Worklist;

  readonly isInteger: Uint8Array;
  /** Columns under conditions that presolve can't see. Their bounds may be tightened, and nothing else. */
  readonly isKept: Uint8Array;
  /** Whether feasible points may be lost so long as an optimum stays. */
  dualReductions = true;
  /** Whether only values will be restored, and no duals or basis. */
  isPrimalOnly = false;

  readonly undoSteps: UndoStep[] = [];
  /** Where this list exists, rules add the steps that take a point forwards to the reduced problem. */
  pointSteps: ((point: Float64Array) => void)[] | undefined = undefined;
  observer: ((rule: string, row: number, column: number) => void) | undefined = undefined;
  reductions = 0;
  isInfeasible = false;
  /** Once it is infeasible: the rows that a linear rule needed to show that. */
  readonly conflictingRows: number[] = [];

  constructor(lp: LinearProgram, run: Run) {
    this.run = run;
    this.matrix = new LinkedMatrix(lp);
    this.rows = this.matrix.rows;
    this.columns = this.matrix.columns;
    this.cost = lp.cost.slice();
    this.offset = lp.offset;
    this.lower = lp.lower.slice();
    this.upper = lp.upper.slice();
    this.rowLower = lp.rowLower.slice();
    this.rowUpper = lp.rowUpper.slice();
    this.sideError = new Float64Array(lp.rowCount);
    this.activities = new Activities(this, lp.rowCount);
    this.waitingRows = new Worklist(lp.rowCount);
    this.waitingColumns = new Worklist(lp.columnCount);
    this.isInteger = new Uint8Array(lp.columnCount);
    this.isKept = new Uint8Array(lp.columnCount);
    run.work += 4 * lp.columns.start[lp.columnCount];
  }

  /** The limit on `sign * activity`. */
  side(row: number, sign: number): number {
    return sign > 0 ? this.rowUpper[row] : -this.rowLower[row];
  }

  /** The limit on `direction * x`. */
  bound(column: number, direction: number): number {
    return direction > 0 ? this.upper[column] : -this.lower[column];
  }

  /** Whether a column may be fixed at its upper (1) or lower (-1) bound. */
  canRestAt(column: number, direction: number): boolean {
    return this.bound(column, direction) <= HUGE_BOUND;
  }

  isEquation(row: number): boolean {
    return this.rowLower[row] === this.rowUpper[row];
  }

  isBinary(column: number): boolean {
    return this.isInteger[column] === 1 && this.lower[column] === 0 && this.upper[column] === 1;
  }

  /** The sign of a row's only side, or 0 if it has two. */
  onlySide(row: number): number {
    return this.rowLower[row] === -Infinity ? 1 : this.rowUpper[row] === Infinity ? -1 : 0;
  }

  /** Whether an entry's row stands in the way of its column moving up (1) or down (-1). */
  locks(entry: number, direction: number): boolean {
    return this.side(this.matrix.rowOf[entry], direction * this.matrix.value[entry]) < Infinity;
  }

  /** The bound on `x` that follows from `size * x <= room`, where `room` may be short by `error`. */
  boundWithin(column: number, size: number, room: number, error: number): number {
    return this.isInteger[column] === 1 ? Math.floor((room + allowance(size, error)) / size) : room / size;
  }

  /** Adds an undo step that concerns only duals and the basis. */
  addDualStep(step: UndoStep): void {
    if (!this.isPrimalOnly) this.undoSteps.push(step);
  }

  /** Every rule calls this once it has finished an edit. */
  record(rule: string, row: number, column: number): void {
    this.reductions++;
    this.run.work += 30;
    this.run.trace?.({
      type: "reduction",
      rule,
      row: row === NONE ? null : row,
      column: column === NONE ? null : column,
    });
    this.observer?.(rule, row, column);
  }

  recordInfeasible(rule: string, row: number, column: number): void {
    if (this.isInfeasible) return;
    this.isInfeasible = true;
    this.conflictingRows.push(row);
    this.record(rule, row, column);
  }

  touchRow(row: number): void {
    this.activities.changes[row]++;
    this.waitingRows.add(row);
  }

  touchColumnsOf(row: number): void {
    const { next, crossing } = this.rows;
    for (let entry = this.rows.first[row]; entry !== NONE; entry = next[entry])
      this.waitingColumns.add(crossing[entry]);
    this.run.work += this.rows.length[row];
  }

  setBounds(column: number, lower: number, upper: number): void {
    const { next, crossing } = this.columns;
    // Adding zero turns -0 into 0.
    this.lower[column] = lower + 0;
    this.upper[column] = upper + 0;
    this.waitingColumns.add(column);
    for (let entry = this.columns.first[column]; entry !== NONE; entry = next[entry]) this.touchRow(crossing[entry]);
    this.run.work += 2 * this.columns.length[column];
  }

  /** Sets the limit on `direction * x`. */
  setBound(column: number, direction: number, bound: number): void {
    this.setBounds(column, direction > 0 ? this.lower[column] : -bound, direction > 0 ? bound : this.upper[column]);
  }

  setSides(row: number, lower: number, upper: number): void {
    this.rowLower[row] = lower + 0;
    this.rowUpper[row] = upper + 0;
    this.waitingRows.add(row);
    this.touchColumnsOf(row);
  }

  /** Sets the limit on `sign * activity`. */
  setSide(row: number, sign: number, side: number): void {
    this.setSides(row, sign > 0 ? this.rowLower[row] : -side, sign > 0 ? side : this.rowUpper[row]);
  }

  /** Moves a constant term from a row's sum to its sides. */
  moveToSides(row: number, constant: number): void {
    if (constant === 0) return;
    const side = this.rowUpper[row] < Infinity ? this.rowUpper[row] : this.rowLower[row];
    if (!Number.isSafeInteger(constant) || !Number.isSafeInteger(side)) {
      this.sideError[row] += SUM_ERROR * Math.abs(constant);
    }
    this.rowLower[row] -= constant;
    this.rowUpper[row] -= constant;
  }

  setCoefficient(entry: number, value: number): void {
    this.matrix.set(entry, value);
    this.touchRow(this.matrix.rowOf[entry]);
    this.waitingColumns.add(this.matrix.columnOf[entry]);
  }

  /** The caller has checked that the matrix has room. */
  addToCoefficient(row: number, column: number, amount: number): void {
    this.matrix.add(row, column, amount);
    this.touchRow(row);
    this.waitingColumns.add(column);
    this.run.work += 12;
  }

  /** Drops a side that the rest of the problem implies, and the row with its last side. */
  dropSide(row: number, sign: number): void {
    if (this.side(row, -sign) === Infinity) this.removeRow(row);
    else this.setSide(row, sign, Infinity);
  }

  /** Unless an undo step says otherwise, the row comes back basic with a dual of zero. */
  removeRow(row: number): void {
    const { rows, columns } = this;
    for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
      const column = rows.crossing[entry];
      columns.unlink(column, entry);
      this.waitingColumns.add(column);
    }
    rows.isRemoved[row] = 1;
    rows.remaining--;
    this.run.work += 3 * rows.length[row];
  }

  /** Takes a column out, and leaves the constant `value` in its place. */
  removeColumn(column: number, value: number): void {
    const { rows, columns } = this;
    for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
      const row = columns.crossing[entry];
      rows.unlink(row, entry);
      if (value !== 0) this.moveToSides(row, this.matrix.value[entry] * value);
      this.touchRow(row);
    }
    this.offset += this.cost[column] * value;
    columns.isRemoved[column] = 1;
    columns.remaining--;
    this.run.work += 4 * columns.length[column];
  }
}

/** By how much a row with coefficients of this size must be missed before that counts, given its rounding error. */
export function allowance(size: number, error: number): number {
  return ROW_ALLOWANCE * Math.min(1, size) + error;
}
