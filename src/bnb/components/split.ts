// Splits a problem into its components: the classes of columns that rows connect.
import { gather, INTEGER, type Problem, problemOf, transpose } from "../../model/index.js";

export interface Component {
  /** In increasing order. */
  readonly columns: Int32Array;
  readonly integerCount: number;
}

/** Those with the fewest integers come first. */
export function componentsOf({ columns, columnCount, rowCount, kind, lower, upper }: Problem): Component[] {
  const rows = transpose(columns, rowCount);
  const isRowSeen = new Uint8Array(rowCount);
  const isColumnSeen = new Uint8Array(columnCount);
  const queue = new Int32Array(columnCount);
  const components: Component[] = [];
  for (let seed = 0, size = 0; seed < columnCount; seed++) {
    if (isColumnSeen[seed] === 1) continue;
    const first = size;
    let integerCount = 0;
    isColumnSeen[(queue[size++] = seed)] = 1;
    for (let next = first; next < size; next++) {
      const column = queue[next];
      if (kind[column] & INTEGER && lower[column] < upper[column]) integerCount++;
      for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
        const row = columns.index[k];
        if (isRowSeen[row] === 1) continue;
        isRowSeen[row] = 1;
        for (let m = rows.start[row]; m < rows.start[row + 1]; m++)
          if (isColumnSeen[rows.index[m]] === 0) isColumnSeen[(queue[size++] = rows.index[m])] = 1;
      }
    }
    components.push({ columns: queue.subarray(first, size), integerCount });
  }
  if (components.length > 1) for (const component of components) component.columns.sort();
  return components.sort((a, b) => a.integerCount - b.integerCount);
}

/** The problem of these columns and their rows, without the offset. No other column may be in those rows. */
export function problemOn(problem: Problem, columns: Int32Array): Problem {
  const { start, index, value } = problem.columns;
  const entries = Array.from(columns).flatMap((column) =>
    Array.from({ length: start[column + 1] - start[column] }, (_, k) => start[column] + k),
  );
  const rows = Int32Array.from(new Set(entries.map((entry) => index[entry]))).sort();
  const placeOf = new Map(Array.from(rows, (row, place) => [row, place]));
  const newStart = new Int32Array(columns.length + 1);
  columns.forEach((column, k) => (newStart[k + 1] = newStart[k] + start[column + 1] - start[column]));
  const lp = {
    rowCount: rows.length,
    columnCount: columns.length,
    columns: {
      start: newStart,
      index: Int32Array.from(entries, (entry) => placeOf.get(index[entry])!),
      value: Float64Array.from(entries, (entry) => value[entry]),
    },
    cost: gather(problem.cost, columns),
    offset: 0,
    lower: gather(problem.lower, columns),
    upper: gather(problem.upper, columns),
    rowLower: gather(problem.rowLower, rows),
    rowUpper: gather(problem.rowUpper, rows),
  };
  return problemOf(
    lp,
    Uint8Array.from(columns, (column) => problem.kind[column]),
  );
}
