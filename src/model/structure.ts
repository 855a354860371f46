// What the pattern and the signs of a program's matrix say about its columns.
import type { LinearProgram } from "./problem.js";
import type { SparseMatrix } from "./sparse.js";

/** By column, how many rows a move down or up can violate. */
export interface Locks {
  readonly downLocks: Int32Array;
  readonly upLocks: Int32Array;
}

export function countLocks({ columns, columnCount, rowLower, rowUpper }: LinearProgram): Locks {
  const downLocks = new Int32Array(columnCount);
  const upLocks = new Int32Array(columnCount);
  for (let column = 0; column < columnCount; column++) {
    for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
      const isPositive = columns.value[k] > 0;
      if (rowUpper[columns.index[k]] < Infinity) (isPositive ? upLocks : downLocks)[column]++;
      if (rowLower[columns.index[k]] > -Infinity) (isPositive ? downLocks : upLocks)[column]++;
    }
  }
  return { downLocks, upLocks };
}

/**
 * The classes of columns that rows connect, ordered by their least columns. Each is unsorted. `rows` is the
 * same matrix by row. A column that is marked in `isLeftOut` is in no class, and connects nothing.
 */
export function connectedColumns(columns: SparseMatrix, rows: SparseMatrix, isLeftOut?: Uint8Array): Int32Array[] {
  const columnCount = columns.start.length - 1;
  const isRowSeen = new Uint8Array(rows.start.length - 1);
  const isColumnSeen = isLeftOut?.slice() ?? new Uint8Array(columnCount);
  const queue = new Int32Array(columnCount);
  const classes: Int32Array[] = [];
  for (let seed = 0, size = 0; seed < columnCount; seed++) {
    if (isColumnSeen[seed] !== 0) continue;
    const first = size;
    isColumnSeen[(queue[size++] = seed)] = 1;
    for (let next = first; next < size; next++) {
      const column = queue[next];
      for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
        const row = columns.index[k];
        if (isRowSeen[row] === 1) continue;
        isRowSeen[row] = 1;
        for (let m = rows.start[row]; m < rows.start[row + 1]; m++)
          if (isColumnSeen[rows.index[m]] === 0) isColumnSeen[(queue[size++] = rows.index[m])] = 1;
      }
    }
    classes.push(queue.subarray(first, size));
  }
  return classes;
}
