// Shows that a continuous column can't lie strictly between two integers k and k + 1. A row that would make the column
// an integer if it were tight then holds with k in its place, and with k + 1 too. If those rows contradict each other,
// there is no such point. So z <= x, z <= y and z >= x + y - 1 over binaries leave no z between 0 and 1.
import { NONE } from "../matrix.js";
import { makesInteger } from "../rules/substitution.js";
import type { Workspace } from "../workspace.js";

const WIDEST_RANGE = 4;
const LONGEST_ROW = 50;
const MOST_ROUNDS = 3;
/** Sums of integers below this are exact. */
const LARGEST_ACTIVITY = 1e15;

/** One side of the row of the column's entry. */
interface Side {
  readonly own: number;
  readonly sign: number;
}

export class FractionTest {
  private readonly workspace: Workspace;
  private readonly isIntegral: Uint8Array;
  /** The integer columns that the rows have fixed during one test. */
  private readonly fixed = new Map<number, number>();

  constructor(workspace: Workspace, isIntegral: Uint8Array) {
    this.workspace = workspace;
    this.isIntegral = isIntegral;
  }

  excludesFractions(column: number): boolean {
    const least = Math.floor(this.workspace.lower[column]);
    const most = Math.ceil(this.workspace.upper[column]);
    if (!(most - least <= WIDEST_RANGE && Math.abs(least) < LARGEST_ACTIVITY)) return false;
    const sides = this.integralSidesOf(column);
    if (sides.length < 2) return false;
    for (let below = least; below < most; below++) if (!this.isContradictory(sides, below)) return false;
    return true;
  }

  private integralSidesOf(column: number): Side[] {
    const { workspace } = this;
    const { columns, rows } = workspace;
    const sides: Side[] = [];
    for (let own = columns.walk(column); own !== NONE; own = columns.next[own]) {
      const row = columns.crossing[own];
      for (let sign = -1; sign <= 1 && rows.length[row] <= LONGEST_ROW; sign += 2) {
        const side = workspace.side(row, sign);
        if (side < Infinity && makesInteger(workspace, own, side, this.isIntegral)) sides.push({ own, sign });
      }
    }
    return sides;
  }

  private isContradictory(sides: readonly Side[], below: number): boolean {
    const { fixed } = this;
    fixed.clear();
    for (let round = 0, known = -1; round < MOST_ROUNDS && fixed.size > known; round++) {
      known = fixed.size;
      if (sides.some((side) => !this.propagate(side, below))) return true;
    }
    return false;
  }

  /** Works on the row divided by the column's coefficient, which is all integers. Returns false if it is violated. */
  private propagate({ own, sign }: Side, below: number): boolean {
    const { workspace, fixed } = this;
    const { rows, matrix } = workspace;
    const row = matrix.rowOf[own];
    const unit = sign * Math.abs(matrix.value[own]);
    let slack = Math.round(workspace.side(row, sign) / Math.abs(unit));
    slack -= matrix.value[own] / unit > 0 ? below + 1 : -below;
    let magnitude = Math.abs(slack);
    for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
      const weight = Math.round(matrix.value[entry] / unit);
      const term = entry === own ? 0 : weight * this.leastEnd(matrix.columnOf[entry], weight);
      slack -= term;
      magnitude += Math.abs(term);
    }
    if (!(magnitude < LARGEST_ACTIVITY)) return true;
    for (let entry = rows.walk(row); entry !== NONE && slack >= 0; entry = rows.next[entry]) {
      const weight = Math.round(matrix.value[entry] / unit);
      const column = matrix.columnOf[entry];
      if (entry !== own && Math.abs(weight) > slack) fixed.set(column, this.leastEnd(column, weight));
    }
    return slack >= 0;
  }

  /** The integer value at which a term with this weight is least. */
  private leastEnd(column: number, weight: number): number {
    const { lower, upper } = this.workspace;
    return this.fixed.get(column) ?? (weight > 0 ? Math.ceil(lower[column]) : Math.floor(upper[column]));
  }
}
