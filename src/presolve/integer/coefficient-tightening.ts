// In an inequality that can be passed by at most `excess`, no integer needs a larger coefficient than that: one step back
// from its worst bound already satisfies the row. The integer points stay the same and the relaxation shrinks, which is
// what cuts a big-M down to size (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", 1994).
import { EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE, LEAST_COEFFICIENT_CHANGE } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";

/** The row has been measured. */
export function tightenCoefficients(workspace: Workspace, row: number): void {
  const { rows, matrix, activities } = workspace;
  const sign = workspace.onlySide(row);
  if (sign === 0) return;
  const excess = padded(-activities.least(row, -sign) - workspace.side(row, sign), activities.error(row, -sign));
  if (!(excess > FEASIBILITY_TOLERANCE && excess < activities.largest[row])) return;
  let isChanged = false;
  workspace.run.work += 2 * rows.length[row];
  for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    const coefficient = matrix.value[entry];
    if (workspace.isInteger[column] === 0 || excess >= (1 - LEAST_COEFFICIENT_CHANGE) * Math.abs(coefficient)) continue;
    const worst = (sign * coefficient > 0 ? workspace.upper : workspace.lower)[column];
    replaceCoefficient(workspace, entry, Math.sign(coefficient) * excess, worst);
    isChanged = true;
  }
  if (isChanged) workspace.record("coefficient-tightening", row, NONE);
}

/** A computed size, raised by its rounding error where that is large enough to matter. */
export function padded(size: number, error: number): number {
  return error > EQUALITY_TOLERANCE ? size + error : size;
}

/** Changes a coefficient, and the sides so that the row says the same as before when the column is at `anchor`. */
export function replaceCoefficient(workspace: Workspace, entry: number, coefficient: number, anchor: number): void {
  const row = workspace.matrix.rowOf[entry];
  workspace.moveToSides(row, workspace.matrix.value[entry] * anchor);
  workspace.moveToSides(row, -coefficient * anchor);
  workspace.setCoefficient(entry, coefficient);
}
