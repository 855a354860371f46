// Solves a row for one of its columns and puts the result in that column's place everywhere, which removes both.
import { HUGE_BOUND } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";

/** The least size of a pivot beside its row where it only moves a cost, or is large in its column. */
export const SMALLEST_PIVOT = 1e-5;

/** Each try walks the row, so a long row must not be tried for every one of its columns. */
const MOST_REFUSALS = 20;

/** Whether the pivot's column is an integer whenever its row's activity is `side` and the other columns are integers. */
export function makesInteger(workspace: Workspace, pivot: number, side: number, isInteger: Uint8Array): boolean {
  const { rows, arithmetic } = workspace;
  const { rowOf, columnOf, value } = workspace.matrix;
  for (let entry = rows.first[rowOf[pivot]]; entry !== NONE; entry = rows.next[entry]) {
    workspace.run.work += 2;
    if (entry === pivot) continue;
    if (isInteger[columnOf[entry]] === 0) return false;
    if (!Number.isSafeInteger(arithmetic.quotient(value[entry], value[pivot]))) return false;
  }
  return Number.isSafeInteger(arithmetic.quotient(side, value[pivot]));
}

/** Whether the pivot's column may be replaced by the rest of its row at `side`, as far as its kind, memory and effort go. */
export function canSubstitute(workspace: Workspace, pivot: number, side: number): boolean {
  const { matrix, rows, columns, isInteger } = workspace;
  const column = matrix.columnOf[pivot];
  return (
    workspace.isKept[column] === 0 &&
    // A row with one entry is left to `removeSingletonRow`, which allows for the doubt in its sides.
    rows.length[matrix.rowOf[pivot]] > 1 &&
    (workspace.cost[column] === 0 || workspace.refusedCostMoves[matrix.rowOf[pivot]] < MOST_REFUSALS) &&
    matrix.hasRoomFor((rows.length[matrix.rowOf[pivot]] - 1) * (columns.length[column] - 1)) &&
    (isInteger[column] === 0 || makesInteger(workspace, pivot, side, isInteger))
  );
}

/** Whether `substitute` would be exact, keep the costs well scaled, and let the column's value be computed back precisely. */
export function isSafeSubstitution(workspace: Workspace, pivot: number, side: number): boolean {
  const { matrix, rows, columns, arithmetic } = workspace;
  const { rowOf, columnOf, value } = matrix;
  const row = rowOf[pivot];
  const column = columnOf[pivot];
  if (!canMoveCost(workspace, pivot, side)) return false;
  if (!arithmetic.isExact) return true;
  if (workspace.isInteger[column] === 0 && Math.abs(side / value[pivot]) > HUGE_BOUND) return false;
  for (let target = columns.first[column]; target !== NONE; target = columns.next[target]) {
    if (target === pivot) continue;
    if (!workspace.canMoveToSides(rowOf[target], arithmetic.scaled(side, value[target], value[pivot]))) return false;
    for (let source = rows.first[row]; source !== NONE; source = rows.next[source]) {
      const amount = arithmetic.scaled(value[source], value[target], value[pivot]);
      if (Number.isNaN(arithmetic.sum(matrix.at(rowOf[target], columnOf[source]), -amount))) return false;
    }
  }
  return true;
}

/** Whether the cost of the pivot's column can go to the other columns of its row exactly, and leave the costs well scaled. */
export function canMoveCost(workspace: Workspace, pivot: number, side: number): boolean {
  const { matrix, rows, cost, arithmetic, costMove, refusedCostMoves } = workspace;
  const { rowOf, columnOf, value } = matrix;
  const own = cost[columnOf[pivot]];
  if (own === 0) return true;
  costMove.start((own / value[pivot]) * side);
  for (let entry = rows.walk(rowOf[pivot]); entry !== NONE; entry = rows.next[entry]) {
    if (entry === pivot) continue;
    const column = columnOf[entry];
    const amount = -arithmetic.scaled(value[entry], own, value[pivot]);
    costMove.addTerm(amount, workspace.lower[column], workspace.upper[column]);
    if (!costMove.isIllScaled && !Number.isNaN(arithmetic.sum(cost[column], amount))) continue;
    refusedCostMoves[rowOf[pivot]]++;
    return false;
  }
  return true;
}

/** Moves the cost of the pivot's column, which has left its row, to the others. The row's activity is `side`. */
export function moveCost(workspace: Workspace, pivot: number, side: number): void {
  const { rows, cost, matrix, arithmetic } = workspace;
  const { rowOf, columnOf, value } = matrix;
  const own = cost[columnOf[pivot]];
  if (own === 0) return;
  for (let entry = rows.first[rowOf[pivot]]; entry !== NONE; entry = rows.next[entry]) {
    const column = columnOf[entry];
    cost[column] = arithmetic.sum(cost[column], -arithmetic.scaled(value[entry], own, value[pivot]));
  }
  workspace.offset.add(-1, arithmetic.scaledUp(-side, own, value[pivot]));
}

/** Subtracts from the row `target` the multiple `numerator / denominator` of the row `source`, whose activity is `side`. */
export function subtractFromRow(
  workspace: Workspace,
  target: number,
  source: number,
  side: number,
  numerator: number,
  denominator: number,
): void {
  const { rows, matrix, arithmetic } = workspace;
  for (let entry = rows.first[source]; entry !== NONE; entry = rows.next[entry]) {
    const amount = arithmetic.scaled(matrix.value[entry], numerator, denominator);
    workspace.addToCoefficient(target, matrix.columnOf[entry], -amount);
  }
  workspace.moveToSides(target, arithmetic.scaled(side, numerator, denominator));
  workspace.touchRow(target);
}

/** Holds the pivot's row at its upper (1) or lower (-1) side. The bounds of the pivot's column must be implied. */
export function substitute(workspace: Workspace, pivot: number, sign: number): void {
  const { matrix, rows, columns } = workspace;
  const { rowOf, columnOf, value } = matrix;
  const row = rowOf[pivot];
  const column = columnOf[pivot];
  const side = sign * workspace.side(row, sign);
  workspace.removeRow(row);
  rows.unlink(row, pivot);
  workspace.removeColumn(column);
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    subtractFromRow(workspace, rowOf[entry], row, side, value[entry], value[pivot]);
  }
  moveCost(workspace, pivot, side);
  workspace.undoSteps.push({ kind: "substitution", pivot, sign });
}
