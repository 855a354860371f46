// Packs what is left in the workspace into an ordinary linear program, and the log that leads back from it.
import { gather, type LinearProgram } from "../model/index.js";
import { type Lines, type Links, NONE } from "./matrix.js";
import type { UndoLog } from "./postsolve/undo-log.js";
import type { Workspace } from "./workspace.js";

export interface Extracted {
  readonly lp: LinearProgram;
  readonly undoLog: UndoLog;
}

export function extract(workspace: Workspace): Extracted {
  const { rows, columns, matrix } = workspace;
  const originalColumn = remainingLines(columns);
  const originalRow = remainingLines(rows);
  const start = new Int32Array(columns.remaining + 1);
  const nextPlace = new Int32Array(columns.count);
  for (let column = 0; column < columns.remaining; column++) {
    nextPlace[originalColumn[column]] = start[column];
    start[column + 1] = start[column] + columns.length[originalColumn[column]];
  }
  const index = new Int32Array(start[columns.remaining]);
  const value = new Float64Array(index.length);
  // Going row by row leaves each column sorted.
  for (let row = 0; row < rows.remaining; row++) {
    for (let entry = rows.walk(originalRow[row]); entry !== NONE; entry = rows.next[entry]) {
      const place = nextPlace[matrix.columnOf[entry]]++;
      index[place] = row;
      value[place] = matrix.value[entry];
    }
  }
  const lp = {
    rowCount: rows.remaining,
    columnCount: columns.remaining,
    columns: { start, index, value },
    cost: gather(workspace.cost, originalColumn),
    offset: workspace.offset.value,
    lower: gather(workspace.lower, originalColumn),
    upper: gather(workspace.upper, originalColumn),
    rowLower: gather(workspace.rowLower, originalRow),
    rowUpper: gather(workspace.rowUpper, originalRow),
  };
  const { undoSteps: steps, isPrimalOnly, cost, lower, upper, isInteger, rowLower, rowUpper } = workspace;
  const links = { rows: linksOf(rows), columns: linksOf(columns), value: matrix.value };
  const numbers = { cost, lower, upper, isInteger, rowLower, rowUpper };
  return { lp, undoLog: { steps, isPrimalOnly, originalColumn, originalRow, ...links, ...numbers } };
}

function linksOf({ first, next, crossing }: Lines): Links {
  return { first, next, crossing };
}

function remainingLines(lines: Lines): Int32Array {
  const remaining = new Int32Array(lines.remaining);
  for (let line = 0, size = 0; line < lines.count; line++) if (lines.isRemoved[line] === 0) remaining[size++] = line;
  return remaining;
}
