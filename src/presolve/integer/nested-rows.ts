// Compares each row with those that contain all of its columns. Taking a multiple of one from the other leaves a few
// terms, whose range may show that one row implies the other. An equation that cancels in full is
// subtracted for good, which saves nonzeros.
import { NEGLIGIBLE_MOVE, SUBSTITUTION_PIVOT, SUM_ERROR, type Task } from "../../model/index.js";
import { NONE, sumOrZero } from "../matrix.js";
import { subtractFromRow } from "../rules/substitution.js";
import type { Workspace } from "../workspace.js";
import { Budget } from "./budget.js";

const PASSES = 20;

export function* reduceNestedRows(workspace: Workspace): Task<void> {
  const { rows, run } = workspace;
  const budget = new Budget(workspace, PASSES);
  const nesting = new Nesting(workspace);
  for (let row = 0; row < rows.count && !budget.isSpent; row++) {
    if (rows.isRemoved[row] === 0 && rows.length[row] > 1) nesting.compareWithOuterRows(row);
    if (run.due) yield;
  }
}

class Nesting {
  private readonly workspace: Workspace;
  /** By row: a bit for each of its columns, modulo 32. A row can contain another only if it has all of its bits. */
  private readonly signatures: Int32Array;
  /** The inner row, by column. */
  private readonly inner: Float64Array;
  /** The range of `outer - ratio * inner`, the size of its finite terms, and how many of the inner row's cancel. */
  private least = 0;
  private most = 0;
  private termSize = 0;
  private cancelled = 0;

  constructor(workspace: Workspace) {
    const { rows, columns } = workspace;
    this.workspace = workspace;
    this.signatures = new Int32Array(rows.count);
    this.inner = new Float64Array(columns.count);
    for (let row = 0; row < rows.count; row++) {
      if (rows.isRemoved[row] === 1) continue;
      for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
        this.signatures[row] |= 1 << rows.crossing[entry];
      }
    }
  }

  compareWithOuterRows(row: number): void {
    const { rows, columns, matrix, run } = this.workspace;
    const { signatures, inner } = this;
    let rarest = matrix.columnOf[rows.first[row]];
    for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
      const column = matrix.columnOf[entry];
      inner[column] = matrix.value[entry];
      if (columns.length[column] < columns.length[rarest]) rarest = column;
    }
    run.work += 3 * rows.length[row] + 2 * columns.length[rarest];
    for (let entry = columns.first[rarest]; entry !== NONE && rows.isRemoved[row] === 0; entry = columns.next[entry]) {
      const outer = matrix.rowOf[entry];
      if (outer === row || rows.length[outer] < rows.length[row] || (signatures[row] & ~signatures[outer]) !== 0)
        continue;
      const ratio = matrix.value[entry] / inner[rarest];
      const isModerate = Math.abs(ratio) >= SUBSTITUTION_PIVOT && Math.abs(ratio) <= 1 / SUBSTITUTION_PIVOT;
      if (isModerate && this.measureDifference(row, outer, ratio)) this.reducePair(row, outer, ratio);
    }
    for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) inner[matrix.columnOf[entry]] = 0;
  }

  /** Returns whether the outer row does contain the inner. */
  private measureDifference(row: number, outer: number, ratio: number): boolean {
    const { rows, matrix, lower, upper, run } = this.workspace;
    let shared = 0;
    this.least = this.most = this.termSize = this.cancelled = 0;
    run.work += 5 * rows.length[outer];
    for (let entry = rows.first[outer]; entry !== NONE; entry = rows.next[entry]) {
      const column = matrix.columnOf[entry];
      const coefficient = sumOrZero(matrix.value[entry], -ratio * this.inner[column]);
      if (this.inner[column] !== 0) shared++;
      if (coefficient === 0) {
        this.cancelled++;
        continue;
      }
      const low = coefficient * (coefficient > 0 ? lower[column] : upper[column]);
      const high = coefficient * (coefficient > 0 ? upper[column] : lower[column]);
      this.least += low;
      this.most += high;
      this.termSize += (low > -Infinity ? Math.abs(low) : 0) + (high < Infinity ? Math.abs(high) : 0);
    }
    return shared === rows.length[row];
  }

  private reducePair(row: number, outer: number, ratio: number): void {
    const { workspace } = this;
    const { rows, sideError } = workspace;
    if (workspace.isEquation(row) && this.cancelled === rows.length[row]) {
      subtractFromRow(workspace, outer, row, workspace.rowUpper[row], ratio);
      workspace.touchColumnsOf(row);
      return workspace.record("nested-equation", outer, NONE);
    }
    const error = SUM_ERROR * this.termSize + sideError[outer] + Math.abs(ratio) * sideError[row];
    if (error > NEGLIGIBLE_MOVE) return;
    for (let sign = -1; sign <= 1 && rows.isRemoved[row] === 0 && rows.isRemoved[outer] === 0; sign += 2) {
      // With the inner row at the side that pushes the outer towards `sign`, the difference may be at most `room`.
      const innerSign = ratio > 0 ? sign : -sign;
      const room = workspace.side(outer, sign) - Math.abs(ratio) * workspace.side(row, innerSign);
      if (!Number.isFinite(room)) continue;
      if ((sign > 0 ? this.most : -this.least) <= room + error) this.dropSide(outer, sign);
      else if ((sign > 0 ? this.least : -this.most) >= room - error) this.dropSide(row, innerSign);
    }
  }

  /** An equation stays whole, since it serves substitutions and the simplex better than half of it would. */
  private dropSide(row: number, sign: number): void {
    if (this.workspace.isEquation(row)) return;
    this.workspace.dropSide(row, sign);
    this.workspace.record("dominated-row", row, NONE);
  }
}
