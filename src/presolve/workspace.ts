// The edits that rules make to the working problem, and the record of them.
//
// Each edit queues whatever it may have made reducible. After each rule the workspace is a complete problem again, and
// an optimum of it, taken back through `undoSteps`, is one of the original.
import { type Implications, NO_IMPLICATIONS } from "../domain/index.js";
import { type LinearProgram, MOST_WIDENING, type Run, SUM_ERROR } from "../model/index.js";
import { Activities } from "./activity.js";
import { CostMove } from "./cost-move.js";
import { NONE } from "./matrix.js";
import type { PointStep } from "./postsolve/point-steps.js";
import type { DualStep, UndoStep } from "./postsolve/undo-log.js";
import { WorkingProblem } from "./working-problem.js";
import { Worklist } from "./worklist.js";

export class Workspace extends WorkingProblem {
  readonly costMove: CostMove;
  /** By row: by how much its sides have been rounded outwards. */
  private readonly widening: Float64Array;
  readonly activities: Activities;
  readonly waitingRows: Worklist;
  readonly waitingColumns: Worklist;

  /** Columns that must stay, such as those under conditions that presolve can't see. Their bounds may be tightened. */
  readonly isKept: Uint8Array;
  /** Fixed columns that are kept only because removing them one at a time would widen their rows too much. */
  readonly isStranded: Uint8Array;
  /** By row: how often a cost could not be moved through it. */
  readonly refusedCostMoves: Uint8Array;
  /** Whether feasible points may be lost so long as an optimum stays. */
  dualReductions = true;
  /** Whether only values will be restored, and no duals or basis. */
  readonly isPrimalOnly: boolean;

  /** What probing has learned. Those about a removed or redefined column no longer hold. */
  implications: Implications = NO_IMPLICATIONS;
  /** Columns that have come to stand for something else since the clique table was last built. */
  readonly isRedefined: Uint8Array;

  readonly undoSteps: UndoStep[] = [];
  readonly pointSteps: PointStep[] = [];
  observer: ((rule: string, row: number, column: number) => void) | undefined = undefined;
  reductions = 0;
  /** The reductions, each by its weight. Budgets and rounds follow this. */
  progress = 0;
  isInfeasible = false;
  /** Once it is infeasible: the rows that a linear rule needed to show that. */
  readonly conflictingRows: number[] = [];

  constructor(lp: LinearProgram, run: Run, kind: "linear" | "integer") {
    super(lp, run, kind === "integer");
    this.isPrimalOnly = kind === "integer";
    this.costMove = new CostMove(lp.cost);
    this.widening = new Float64Array(lp.rowCount);
    this.activities = new Activities(this);
    this.waitingRows = new Worklist(lp.rowCount);
    this.waitingColumns = new Worklist(lp.columnCount);
    this.isKept = new Uint8Array(lp.columnCount);
    this.isRedefined = new Uint8Array(lp.columnCount);
    this.isStranded = new Uint8Array(lp.columnCount);
    this.refusedCostMoves = new Uint8Array(lp.rowCount);
  }

  /** Adds an undo step that concerns only duals and the basis. */
  addDualStep(step: DualStep): void {
    if (!this.isPrimalOnly) this.undoSteps.push(step);
  }

  /** Every rule calls this once it has finished an edit. */
  record(rule: string, row: number, column: number, weight = 1): void {
    this.reductions++;
    this.progress += weight;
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
    for (let entry = this.rows.walk(row); entry !== NONE; entry = next[entry]) this.waitingColumns.add(crossing[entry]);
  }

  setBounds(column: number, lower: number, upper: number): void {
    const { next, crossing } = this.columns;
    // Adding zero turns -0 into 0.
    this.lower[column] = lower + 0;
    this.upper[column] = upper + 0;
    this.waitingColumns.add(column);
    for (let entry = this.columns.walk(column); entry !== NONE; entry = next[entry]) this.touchRow(crossing[entry]);
  }

  /** Sets the upper bound on `direction * x`. */
  setBound(column: number, direction: number, bound: number): void {
    this.setBounds(column, direction > 0 ? this.lower[column] : -bound, direction > 0 ? bound : this.upper[column]);
  }

  setSides(row: number, lower: number, upper: number): void {
    this.rowLower[row] = lower + 0;
    this.rowUpper[row] = upper + 0;
    this.waitingRows.add(row);
    this.touchColumnsOf(row);
  }

  /** Sets the upper bound on `sign * activity`. */
  setSide(row: number, sign: number, side: number): void {
    this.setSides(row, sign > 0 ? this.rowLower[row] : -side, sign > 0 ? side : this.rowUpper[row]);
  }

  /**
   * Whether `moveToSides` would leave the row so near the original that its points pass the solution check. By default
   * half of the room is saved for `removeStrandedColumns`.
   */
  canMoveToSides(row: number, least: number, most = least, room = MOST_WIDENING / 2): boolean {
    return this.widening[row] + this.wideningBy(row, least, most) <= room;
  }

  /** Moves a constant, known to lie from `least` to `most`, from a row's sum to its sides. */
  moveToSides(row: number, least: number, most = least): void {
    if (least === 0 && most === 0) return;
    this.widening[row] += this.wideningBy(row, least, most);
    this.rowLower[row] = this.arithmetic.sumDown(this.rowLower[row], -most) + 0;
    this.rowUpper[row] = this.arithmetic.sumUp(this.rowUpper[row], -least) + 0;
  }

  private wideningBy(row: number, least: number, most: number): number {
    if (!this.arithmetic.isExact) return 0;
    const lower = this.rowLower[row];
    const upper = this.rowUpper[row];
    const below = Number.isNaN(this.arithmetic.sum(lower, -most)) ? Math.abs(lower) + Math.abs(most) : 0;
    const above = Number.isNaN(this.arithmetic.sum(upper, -least)) ? Math.abs(upper) + Math.abs(least) : 0;
    return most - least + SUM_ERROR * Math.max(below, above);
  }

  /** Whether `shiftColumn` may be called. */
  canShiftColumn(column: number, least: number, most = least): boolean {
    const { columns, arithmetic } = this;
    if (!arithmetic.isExact || (least === 0 && most === 0)) return true;
    for (let entry = columns.walk(column); entry !== NONE; entry = columns.next[entry]) {
      const value = this.matrix.value[entry];
      const low = arithmetic.productDown(value, value > 0 ? least : most);
      const high = arithmetic.productUp(value, value > 0 ? most : least);
      if (!this.canMoveToSides(columns.crossing[entry], low, high)) return false;
    }
    return true;
  }

  /** Moves a constant part of a column, known to lie from `least` to `most`, to the sides and the offset. */
  shiftColumn(column: number, least: number, most = least): void {
    const { columns, arithmetic, cost } = this;
    if (least === 0 && most === 0) return;
    for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
      const value = this.matrix.value[entry];
      const low = arithmetic.productDown(value, value > 0 ? least : most);
      const high = arithmetic.productUp(value, value > 0 ? most : least);
      this.moveToSides(columns.crossing[entry], low, high);
    }
    this.offset.add(cost[column], cost[column] > 0 ? least : most);
  }

  setCoefficient(entry: number, value: number): void {
    this.matrix.set(entry, value);
    this.touchRow(this.matrix.rowOf[entry]);
    this.waitingColumns.add(this.matrix.columnOf[entry]);
  }

  /** The caller has checked that the matrix has room, and that the sum is exact. */
  addToCoefficient(row: number, column: number, amount: number): void {
    const { matrix } = this;
    const entry = matrix.find(row, column);
    if (entry === NONE) matrix.insert(row, column, amount);
    else matrix.set(entry, this.arithmetic.sum(matrix.value[entry], amount));
    this.touchRow(row);
    this.waitingColumns.add(column);
  }

  /** Drops a side that the rest of the problem implies, and the row with its last side. */
  dropSide(row: number, sign: number): void {
    if (this.side(row, -sign) === Infinity) this.removeRow(row);
    else this.setSide(row, sign, Infinity);
  }

  /** Unless an undo step says otherwise, the row comes back basic with a dual of zero. */
  removeRow(row: number): void {
    const { rows, columns } = this;
    for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
      const column = rows.crossing[entry];
      columns.unlink(column, entry);
      this.waitingColumns.add(column);
    }
    rows.isRemoved[row] = 1;
    rows.remaining--;
  }

  /** Takes a column out, as if it were zero. */
  removeColumn(column: number): void {
    const { rows, columns } = this;
    for (let entry = columns.walk(column); entry !== NONE; entry = columns.next[entry]) {
      const row = columns.crossing[entry];
      rows.unlink(row, entry);
      this.touchRow(row);
    }
    columns.isRemoved[column] = 1;
    columns.remaining--;
  }
}
