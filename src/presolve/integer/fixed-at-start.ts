// The problem of a sub-search or a restart has many fixed columns, most of them at zero. They go before any rule runs.
import type { Problem, Task } from "../../model/index.js";
import { removeIfFixed } from "../rules/fixed-column.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";

/** The same problem with no entries in the columns that are fixed at zero, so that nothing is spent on linking them. */
export function withoutZeroTerms(problem: Problem): Problem {
  const { lower, upper, columnCount, columns } = problem;
  const start = new Int32Array(columnCount + 1);
  for (let column = 0; column < columnCount; column++) {
    const isZero = lower[column] === 0 && upper[column] === 0;
    start[column + 1] = start[column] + (isZero ? 0 : columns.start[column + 1] - columns.start[column]);
  }
  if (start[columnCount] === columns.start[columnCount]) return problem;
  const index = new Int32Array(start[columnCount]);
  const value = new Float64Array(index.length);
  for (let column = 0; column < columnCount; column++) {
    for (let to = start[column], from = columns.start[column]; to < start[column + 1]; to++, from++) {
      index[to] = columns.index[from];
      value[to] = columns.value[from];
    }
  }
  return { ...problem, columns: { start, index, value } };
}

export function removeFixedColumns(workspace: Workspace): Task<void> {
  const { lower, upper, isKept } = workspace;
  return visitEach(workspace, workspace.columns, (column) => {
    if (lower[column] === upper[column] && isKept[column] === 0) removeIfFixed(workspace, column);
  });
}
