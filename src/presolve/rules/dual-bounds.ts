// Bounds the duals, and from them the reduced costs. A column whose reduced cost has one sign rests on a bound, and a
// row whose dual can't be zero is an equation.
//
// A dual's sign follows from its row's sides. A continuous column that has no upper bound gives a'y <= cost, one that
// has no lower bound gives a'y >= cost, and these tighten the duals as rows tighten columns. Such a column is a source:
// the argument amounts to moving it towards its missing bound, so it must stay.
import { BASIC, DUAL_TOLERANCE, HUGE_BOUND, SUM_ERROR, type Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import { statusAt } from "../postsolve.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";
import { fixColumn } from "./fixed-column.js";

export function* reduceByDualBounds(workspace: Workspace): Task<void> {
  const { rows, columns } = workspace;
  const duals = new DualBounds(workspace);
  // Singletons go first, since they bound a dual whatever the others are.
  yield* visitEach(workspace, columns, (column) => {
    if (columns.length[column] === 1) duals.tightenBy(column);
  });
  // Only they may hold a row tight. Moving a longer column loosens other rows, and in an unbounded problem two rows can
  // each be made tight that way, but not both.
  yield* visitEach(workspace, rows, (row) => {
    if (workspace.isEquation(row) || duals.lower[row] > duals.upper[row]) return;
    if (duals.lower[row] > DUAL_TOLERANCE) holdAtSide(workspace, row, -1);
    else if (duals.upper[row] < -DUAL_TOLERANCE) holdAtSide(workspace, row, 1);
  });
  yield* visitEach(workspace, columns, (column) => {
    if (columns.length[column] > 1) duals.tightenBy(column);
  });
  yield* visitEach(workspace, columns, (column) => {
    const direction = workspace.isKept[column] === 1 ? 0 : duals.dominatedDirection(column);
    if (direction === 0) return;
    fixColumn(workspace, column, direction);
    workspace.record("dominated-column", NONE, column);
  });
}

function holdAtSide(workspace: Workspace, row: number, sign: number): void {
  workspace.setSide(row, -sign, -workspace.side(row, sign));
  workspace.addDualStep(({ rowStatus }) => {
    if (rowStatus[row] !== BASIC) rowStatus[row] = statusAt(sign);
  });
  workspace.record("tight-row", row, NONE);
}

class DualBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly workspace: Workspace;
  private readonly isSource: Uint8Array;
  /** What `sumLeast` found: the total size of the finite terms, and the last and the number of the infinite ones. */
  private termSize = 0;
  private infiniteEntry = NONE;
  private infiniteTerms = 0;

  constructor(workspace: Workspace) {
    const { rows, rowLower, rowUpper } = workspace;
    this.lower = new Float64Array(rows.count);
    this.upper = new Float64Array(rows.count);
    this.workspace = workspace;
    this.isSource = new Uint8Array(workspace.columns.count);
    for (let row = 0; row < rows.count; row++) {
      if (rowUpper[row] < Infinity) this.lower[row] = -Infinity;
      if (rowLower[row] > -Infinity) this.upper[row] = Infinity;
    }
  }

  tightenBy(column: number): void {
    const { isInteger, isKept, lower, upper } = this.workspace;
    if (isInteger[column] === 1 || isKept[column] === 1) return;
    if (upper[column] === Infinity) this.propagate(column, 1);
    if (lower[column] === -Infinity) this.propagate(column, -1);
  }

  /** The bound that the column rests on at some optimum, or 0 if that isn't known. */
  dominatedDirection(column: number): number {
    const { workspace } = this;
    if (this.isSource[column] === 1) return 0;
    const last = workspace.upper[column] <= HUGE_BOUND ? 1 : -1;
    for (let direction = workspace.lower[column] >= -HUGE_BOUND ? -1 : 1; direction <= last; direction += 2) {
      const margin = this.sumLeast(column, direction, 0) - direction * workspace.cost[column];
      if (this.infiniteTerms === 0 && margin >= -SUM_ERROR * this.termSize) return direction;
    }
    return 0;
  }

  /** Uses `sign * a'y <= sign * cost`. */
  private propagate(column: number, sign: number): void {
    const { columns, matrix, cost } = this.workspace;
    const slack = sign * cost[column] - this.sumLeast(column, sign, 1);
    if (this.infiniteTerms > 1) return;
    // A singleton's bound is as exact as its cost; that of a longer column allows for cancellation.
    const room = columns.length[column] === 1 ? slack : slack + SUM_ERROR * this.termSize;
    if (this.infiniteTerms === 1) return this.limit(this.infiniteEntry, sign, room);
    for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
      const coefficient = sign * matrix.value[entry];
      this.limit(entry, sign, room + coefficient * (coefficient > 0 ? this.lower : this.upper)[matrix.rowOf[entry]]);
    }
  }

  /** Applies `sign * a * y <= room` to the dual of an entry's row. */
  private limit(entry: number, sign: number, room: number): void {
    const { rowOf, columnOf, value } = this.workspace.matrix;
    const row = rowOf[entry];
    const coefficient = sign * value[entry];
    const bound = room / coefficient;
    if (coefficient > 0 ? bound >= this.upper[row] : bound <= this.lower[row]) return;
    (coefficient > 0 ? this.upper : this.lower)[row] = bound;
    this.isSource[columnOf[entry]] = 1;
  }

  /** The finite terms of the least value of `sign * a'y`. Gives up at more than `mostInfinite` infinite terms. */
  private sumLeast(column: number, sign: number, mostInfinite: number): number {
    const { columns, matrix, run } = this.workspace;
    let sum = 0;
    this.termSize = Math.abs(this.workspace.cost[column]);
    this.infiniteTerms = 0;
    for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
      const coefficient = sign * matrix.value[entry];
      const term = coefficient * (coefficient > 0 ? this.lower : this.upper)[matrix.rowOf[entry]];
      run.work += 3;
      if (term > -Infinity) {
        sum += term;
        this.termSize += Math.abs(term);
      } else if (++this.infiniteTerms > mostInfinite) break;
      else this.infiniteEntry = entry;
    }
    return sum;
  }
}
