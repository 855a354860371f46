// Gomory mixed-integer cuts. The simplex supplies only the multipliers of a tableau row; the row itself is summed afresh
// from the LP's rows, so an inaccurate factorisation cannot make a cut invalid.
import type { SparseVector, Task } from "../../../model/index.js";
import { CANCELLATION_TOLERANCE, SMALLEST_FRACTION } from "../tolerances.js";
import type { Workspace } from "../workspace.js";

const MAX_ROWS = 200;

export function* separateGomory(workspace: Workspace): Task<void> {
  const { run, relaxation } = workspace.context;
  for (const position of fractionalPositions(workspace).slice(0, MAX_ROWS)) {
    if (run.due) yield;
    if (workspace.mustStop) return;
    combineRows(workspace, relaxation.simplex.inverseRow(position));
    workspace.keep(workspace.combination.bestCut(1, "gomory"));
  }
}

/** The basis positions of fractional variables, the most fractional first, with noise so that rounds differ. */
function fractionalPositions({ context, point }: Workspace): number[] {
  const { simplex } = context.relaxation;
  const positions: number[] = [];
  const score = new Float64Array(simplex.rowCount);
  for (let position = 0; position < simplex.rowCount; position++) {
    const variable = simplex.basicVariable(position);
    const fractionality = point.fractionality(variable);
    if (fractionality < SMALLEST_FRACTION) continue;
    score[position] = fractionality * (1 + context.run.random.next()) * (variable < point.columnCount ? 2 : 1);
    positions.push(position);
  }
  return positions.sort((first, second) => score[second] - score[first]);
}

function combineRows({ combination }: Workspace, { index, value }: SparseVector): void {
  let largest = 0;
  for (let k = 0; k < index.length; k++) largest = Math.max(largest, Math.abs(value[k]));
  combination.clear();
  for (let k = 0; k < index.length; k++) {
    if (Math.abs(value[k]) > CANCELLATION_TOLERANCE * largest) combination.addRow(index[k], value[k]);
  }
}
