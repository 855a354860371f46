// Removes a column that is known to have one value when a binary is 0 and another when it is 1.
import { NONE, sumOrZero } from "../matrix.js";
import type { Workspace } from "../workspace.js";

/** A larger step would make a big-M of the binary's coefficients, and a smaller one would make them tiny. */
const LARGEST_STEP = 1e4;

/** Returns whether it did. Both values are within the column's bounds. */
export function substituteByBinary(
  workspace: Workspace,
  column: number,
  binary: number,
  atZero: number,
  atOne: number,
): boolean {
  const { columns, matrix, cost } = workspace;
  const step = atOne - atZero;
  const isModerate = Math.abs(step) <= LARGEST_STEP && Math.abs(step) >= 1 / LARGEST_STEP;
  if (!isModerate || workspace.isKept[column] === 1 || !matrix.hasRoomFor(columns.length[column])) return false;
  workspace.removeColumn(column, atZero);
  for (let entry = columns.first[column]; entry !== NONE; entry = columns.next[entry]) {
    workspace.addToCoefficient(matrix.rowOf[entry], binary, step * matrix.value[entry]);
  }
  cost[binary] = sumOrZero(cost[binary], step * cost[column]);
  workspace.waitingColumns.add(binary);
  workspace.undoSteps.push(({ values }) => {
    values[column] = atZero + step * values[binary];
  });
  return true;
}
