// Gives a column the bound that a row and the other columns' bounds imply.
import { HUGE_BOUND, NARROWEST_DERIVED_RANGE, type Task } from "../../model/index.js";
import { allowance } from "../arithmetic.js";
import { NONE } from "../matrix.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";
import { MINOR } from "./budget.js";

/** The least part of its range that a column must lose. Without it, two rows can narrow each other for ever. */
const LEAST_CUT = 0.05;

export function tightenContinuousBounds(workspace: Workspace): Task<void> {
  return visitEach(workspace, workspace.rows, (row) => tightenBounds(workspace, row, true));
}

export function tightenBounds(workspace: Workspace, row: number, continuousToo: boolean): void {
  const { rows, matrix, activities, isInteger } = workspace;
  for (let sign = -1; sign <= 1; sign += 2) {
    // The bounds that one side tightens aren't those that its own least activity uses, so that stays up to date.
    if (!activities.measure(row) || !activities.impliesBounds(row, sign)) continue;
    for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
      const column = matrix.columnOf[entry];
      const size = Math.abs(matrix.value[entry]);
      if (isInteger[column] === 0 && !continuousToo) continue;
      const direction = matrix.value[entry] > 0 ? sign : -sign;
      if (activities.estimatedRoom(entry, sign) >= size * workspace.bound(column, direction)) continue;
      const bound = workspace.boundWithin(
        column,
        size,
        activities.room(entry, sign),
        allowance(size, workspace.sideDoubt[row]),
      );
      const range = bound + workspace.bound(column, -direction);
      if (range < 0 && isInteger[column] === 1) return workspace.recordInfeasible("bound-tightening", row, column);
      if (!isWorthTaking(workspace.bound(column, direction), bound, range)) continue;
      workspace.setBound(column, direction, bound);
      workspace.record("bound-tightening", row, column, range === 0 ? 1 : MINOR);
    }
  }
}

/** Whether to lower an upper bound from `old` to `bound`, which leaves the column the given range. */
export function isWorthTaking(old: number, bound: number, range: number): boolean {
  if (range < NARROWEST_DERIVED_RANGE) return range === 0 && bound < old;
  const scale = range < Infinity ? range : Math.max(1, Math.abs(bound));
  return old - bound > LEAST_CUT * scale && Math.abs(bound) <= HUGE_BOUND;
}
