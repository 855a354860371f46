// Subtracts a multiple of an equation from another row, where that cancels more nonzeros than it adds (after Achterberg,
// Bixby, Gu, Rothberg and Weninger, 2020, section 5.3).
import { SUBSTITUTION_PIVOT, type Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import { subtractFromRow } from "../rules/substitution.js";
import type { Workspace } from "../workspace.js";
import { Budget } from "./budget.js";

const PASSES = 20;

export function* sparsify(workspace: Workspace): Task<void> {
  const { rows, run } = workspace;
  const budget = new Budget(workspace, PASSES);
  const dense = new Float64Array(workspace.columns.count);
  for (let row = 0; row < rows.count && !budget.isSpent; row++) {
    if (rows.isRemoved[row] === 0 && rows.length[row] > 2 && workspace.isEquation(row)) cancelBy(workspace, row, dense);
    if (run.due) yield;
  }
}

/** A row that lacks only one of the equation's columns has one of any two, so the two shortest are searched. */
function cancelBy(workspace: Workspace, equation: number, dense: Float64Array): void {
  const { rows, columns, matrix } = workspace;
  let rarest = NONE;
  let second = NONE;
  for (let entry = rows.walk(equation); entry !== NONE; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    dense[column] = matrix.value[entry];
    if (rarest === NONE || columns.length[column] < columns.length[rarest]) [rarest, second] = [column, rarest];
    else if (second === NONE || columns.length[column] < columns.length[second]) second = column;
  }
  for (const column of [rarest, second]) {
    for (let entry = columns.walk(column); entry !== NONE; entry = columns.next[entry]) {
      const row = matrix.rowOf[entry];
      if (row === equation || rows.length[row] < rows.length[equation] - 1) continue;
      const ratio = workspace.arithmetic.quotient(matrix.value[entry], dense[column]);
      const isModerate = Math.abs(ratio) >= SUBSTITUTION_PIVOT && Math.abs(ratio) <= 1 / SUBSTITUTION_PIVOT;
      if (!isModerate || !isSparser(workspace, row, equation, ratio, dense)) continue;
      subtractFromRow(workspace, row, equation, workspace.rowUpper[equation], ratio, 1);
      workspace.record("sparsification", row, NONE);
    }
  }
  for (let entry = rows.first[equation]; entry !== NONE; entry = rows.next[entry]) dense[matrix.columnOf[entry]] = 0;
}

function isSparser(workspace: Workspace, row: number, equation: number, ratio: number, dense: Float64Array): boolean {
  const { rows, matrix, arithmetic } = workspace;
  let cancelled = 0;
  for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
    const own = dense[matrix.columnOf[entry]];
    if (own === 0) continue;
    if (arithmetic.product(ratio, own) !== matrix.value[entry]) return false;
    cancelled++;
  }
  if (cancelled < rows.length[equation] - 1 || !matrix.hasRoomFor(1)) return false;
  for (let entry = rows.walk(equation); entry !== NONE; entry = rows.next[entry])
    if (Number.isNaN(arithmetic.product(ratio, matrix.value[entry]))) return false;
  return workspace.canMoveToSides(row, arithmetic.product(workspace.rowUpper[equation], ratio));
}
