// Removes a column whose value is decided.
import { statusAt } from "../postsolve.js";
import type { Workspace } from "../workspace.js";

/** Fixes a column at its upper (positive) or lower (negative) bound, which is finite. The caller records the reason. */
export function fixColumn(workspace: Workspace, column: number, direction: number): void {
  const value = direction > 0 ? workspace.upper[column] : workspace.lower[column];
  if (workspace.isKept[column] === 1) return workspace.setBounds(column, value, value);
  workspace.lower[column] = workspace.upper[column] = value;
  workspace.removeColumn(column, value);
  workspace.undoSteps.push(({ values, reducedCosts, duals, columnStatus, costWeight }) => {
    values[column] = workspace.lower[column];
    reducedCosts[column] = costWeight * workspace.cost[column] - workspace.matrix.dot(workspace.columns, column, duals);
    columnStatus[column] = statusAt(direction);
  });
}
