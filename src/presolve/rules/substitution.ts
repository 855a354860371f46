// Solves a row for one of its columns and puts the result in that column's place everywhere, which removes both.
import { BASIC, ROUNDING_TOLERANCE, SUM_ERROR } from "../../model/index.js";
import { NONE, sumOrZero } from "../matrix.js";
import { statusAt } from "../postsolve.js";
import type { Workspace } from "../workspace.js";

/** Whether a computed quotient is an integer but for rounding. */
export function isWhole(quotient: number): boolean {
  const nearest = Math.round(quotient);
  return Math.abs(quotient - nearest) <= Math.min(ROUNDING_TOLERANCE, 8 * SUM_ERROR * Math.abs(nearest));
}

/** Whether the pivot's column is an integer whenever its row's activity is `side` and the other integers are whole. */
export function makesWhole(workspace: Workspace, pivot: number, side: number, isInteger: Uint8Array): boolean {
  const { rows } = workspace;
  const { rowOf, columnOf, value } = workspace.matrix;
  for (let entry = rows.first[rowOf[pivot]]; entry !== NONE; entry = rows.next[entry]) {
    workspace.run.work += 2;
    if (entry !== pivot && (isInteger[columnOf[entry]] === 0 || !isWhole(value[entry] / value[pivot]))) return false;
  }
  return isWhole(side / value[pivot]);
}

/** Whether the pivot's column may be replaced by the rest of its row at `side`, as far as its kind and memory go. */
export function canSubstitute(workspace: Workspace, pivot: number, side: number): boolean {
  const { matrix, rows, columns, isInteger } = workspace;
  const column = matrix.columnOf[pivot];
  return (
    workspace.isKept[column] === 0 &&
    matrix.hasRoomFor((rows.length[matrix.rowOf[pivot]] - 1) * (columns.length[column] - 1)) &&
    (isInteger[column] === 0 || makesWhole(workspace, pivot, side, isInteger))
  );
}

/** Subtracts `factor` times a row from the costs, with the row's activity taken to be `side`. */
export function subtractFromCosts(workspace: Workspace, row: number, side: number, factor: number): void {
  if (factor === 0) return;
  const { rows, cost, matrix } = workspace;
  for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    cost[column] = sumOrZero(cost[column], -factor * matrix.value[entry]);
  }
  workspace.offset += factor * side;
}

/** Subtracts `factor` times the row `source`, whose activity is taken to be `side`, from the row `target`. */
export function subtractFromRow(
  workspace: Workspace,
  target: number,
  source: number,
  side: number,
  factor: number,
): void {
  const { rows, matrix } = workspace;
  for (let entry = rows.first[source]; entry !== NONE; entry = rows.next[entry]) {
    matrix.add(target, matrix.columnOf[entry], -factor * matrix.value[entry]);
  }
  workspace.moveToSides(target, factor * side);
  workspace.sideError[target] += Math.abs(factor) * workspace.sideError[source];
  workspace.touchRow(target);
  workspace.run.work += 12 * rows.length[source];
}

/** Holds the pivot's row at its upper (1) or lower (-1) side. The bounds of the pivot's column must be implied. */
export function substitute(workspace: Workspace, pivot: number, sign: number): void {
  const { matrix, rows, columns, cost } = workspace;
  const { rowOf, columnOf, value } = matrix;
  const row = rowOf[pivot];
  const column = columnOf[pivot];
  const side = sign * workspace.side(row, sign);
  workspace.removeRow(row);
  rows.unlink(row, pivot);
  workspace.removeColumn(column, 0);
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    subtractFromRow(workspace, rowOf[entry], row, side, value[entry] / value[pivot]);
  }
  subtractFromCosts(workspace, row, side, cost[column] / value[pivot]);
  workspace.undoSteps.push(({ values, duals, columnStatus, rowStatus, costWeight }) => {
    values[column] = (side - matrix.dot(rows, row, values)) / value[pivot];
    duals[row] = (costWeight * cost[column] - matrix.dot(columns, column, duals)) / value[pivot];
    columnStatus[column] = BASIC;
    rowStatus[row] = statusAt(sign);
  });
}
