// A column that gains nothing by rising need not rise past the value at which it alone satisfies every row that it helps,
// whatever the other columns are. The same goes for falling. So a shipment is capped at the demand that it serves, which
// then cuts its big-M down (after Achterberg, Bixby, Gu, Rothberg and Weninger, 2020, section 4.4).
import { HUGE_BOUND, type Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";
import { isWorthTaking } from "./bound-tightening.js";

export function capAtEnough(workspace: Workspace): Task<void> {
  const { cost, isKept } = workspace;
  return visitEach(workspace, workspace.columns, (column) => {
    if (isKept[column] === 1 || workspace.isBinary(column)) return;
    if (cost[column] >= 0) cap(workspace, column, 1);
    if (cost[column] <= 0) cap(workspace, column, -1);
  });
}

function cap(workspace: Workspace, column: number, direction: number): void {
  const old = workspace.bound(column, direction);
  const least = -workspace.bound(column, -direction);
  const enough = Math.max(least, enoughFor(workspace, column, direction, old));
  const bound = workspace.isInteger[column] === 1 ? Math.ceil(enough) : enough;
  // A bound that only stands for "none" is no place to force a column to.
  if (Math.abs(bound) > HUGE_BOUND || !isWorthTaking(old, bound, bound - least)) return;
  workspace.setBound(column, direction, bound);
  const stop = direction > 0 ? { upper: bound } : { lower: -bound };
  workspace.pointSteps.push({ column, source: column, factor: 0, shift: 0, ...stop });
  workspace.record("dual-bound-tightening", NONE, column);
}

/**
 * A value of `direction * x` from which on every side that locks its retreat is redundant. It is Infinity if that is `old`
 * or more, or if a bound would serve no purpose: that of a continuous column is of use only in a row that it harms.
 */
function enoughFor(workspace: Workspace, column: number, direction: number, old: number): number {
  const { columns, matrix, activities, arithmetic } = workspace;
  let enough = -Infinity;
  let isOfUse = workspace.isInteger[column] === 1;
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    workspace.run.work += 5;
    isOfUse ||= workspace.locks(entry, direction);
    if (!workspace.locks(entry, -direction)) continue;
    const row = matrix.rowOf[entry];
    const size = Math.abs(matrix.value[entry]);
    const sign = matrix.value[entry] > 0 ? -direction : direction;
    const retreat = workspace.bound(column, -direction);
    if (workspace.isEquation(row) || retreat === Infinity || !activities.measure(row)) return Infinity;
    if (!activities.hasExcessWithin(row, sign, size * (old + retreat))) return Infinity;
    enough = Math.max(enough, arithmetic.sumUp(arithmetic.quotientUp(activities.excess(row, sign), size), -retreat));
  }
  return isOfUse ? enough : Infinity;
}
