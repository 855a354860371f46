// In an inequality that can be passed by at most `excess`, no integer needs a larger coefficient than that: one step back
// from its worst bound already satisfies the row. The integer points stay the same and the relaxation shrinks, which is
// what cuts a big-M down to size (after Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", 1994).
import { FEASIBILITY_TOLERANCE } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";
import { MINOR } from "./budget.js";

/** A coefficient is tightened only if it changes by this fraction. Less gains nothing, and may be noise. */
export const LEAST_COEFFICIENT_CHANGE = 1e-4;

/** The row has been measured. */
export function tightenCoefficients(workspace: Workspace, row: number): void {
  const { activities } = workspace;
  const sign = workspace.onlySide(row);
  if (sign === 0 || !activities.hasExcessWithin(row, sign, (1 - LEAST_COEFFICIENT_CHANGE) * activities.largest[row]))
    return;
  tightenToExcess(workspace, row, activities.excess(row, sign), "coefficient-tightening");
}

/** The row has one side. `excess` holds whatever value each integer takes within its bounds, apart from the `excepted`. */
export function tightenToExcess(
  workspace: Workspace,
  row: number,
  excess: number,
  rule: string,
  excepted?: ReadonlySet<number>,
): void {
  const { rows, matrix } = workspace;
  const sign = workspace.onlySide(row);
  if (excess <= FEASIBILITY_TOLERANCE) return;
  let isChanged = false;
  for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    const coefficient = matrix.value[entry];
    if (workspace.isInteger[column] === 0 || excess >= (1 - LEAST_COEFFICIENT_CHANGE) * Math.abs(coefficient)) continue;
    if (excepted?.has(column)) continue;
    const worst = (sign * coefficient > 0 ? workspace.upper : workspace.lower)[column];
    if (replaceCoefficient(workspace, entry, Math.sign(coefficient) * excess, worst)) isChanged = true;
  }
  if (isChanged) workspace.record(rule, row, NONE, MINOR);
}

/**
 * Changes a coefficient, and the sides so that the row says the same as before when the column is at `anchor`. Returns
 * false, and changes nothing, if the sides can't be moved precisely enough.
 */
export function replaceCoefficient(workspace: Workspace, entry: number, coefficient: number, anchor: number): boolean {
  const { matrix, arithmetic } = workspace;
  const row = matrix.rowOf[entry];
  const old = matrix.value[entry];
  const least = arithmetic.sumDown(arithmetic.productDown(old, anchor), arithmetic.productDown(-coefficient, anchor));
  const most = arithmetic.sumUp(arithmetic.productUp(old, anchor), arithmetic.productUp(-coefficient, anchor));
  if (!workspace.canMoveToSides(row, least, most)) return false;
  workspace.moveToSides(row, least, most);
  workspace.setCoefficient(entry, coefficient);
  return true;
}
