// Changes the unit and the origin of a column. The caller sets its new bounds.
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";

/** Whether the new coefficients and cost are exact, and the costs stay well scaled. */
export function canStretch(workspace: Workspace, column: number, step: number, shift: number): boolean {
  const { columns, matrix, cost, arithmetic, costMove } = workspace;
  costMove.start(cost[column] * shift);
  costMove.addTerm(cost[column] * step, workspace.lower[column] <= shift - step ? -1 : 0, 1);
  if (costMove.isIllScaled || Number.isNaN(arithmetic.product(cost[column], step))) return false;
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    if (Number.isNaN(arithmetic.product(matrix.value[entry], step))) return false;
  }
  return workspace.canShiftColumn(column, shift);
}

/** From here on the column stands for `(x - shift) / step`. */
export function stretch(workspace: Workspace, column: number, step: number, shift: number): void {
  const { columns, matrix, cost, arithmetic } = workspace;
  workspace.shiftColumn(column, shift);
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    workspace.setCoefficient(entry, arithmetic.product(matrix.value[entry], step));
  }
  cost[column] = arithmetic.product(cost[column], step);
  workspace.isRedefined[column] = 1;
  workspace.pointSteps.push({ column, source: column, factor: 0, shift: -shift, divisor: step });
  workspace.undoSteps.push({ kind: "affine-column", column, source: column, factor: step, shift });
}
