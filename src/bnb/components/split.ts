// Splits a problem into its components: the classes of columns that rows connect.
import { connectedColumns, gather, INTEGER, type Problem, problemOf, transpose } from "../../model/index.js";

export interface Component {
  /** In increasing order, unless it is the only component. */
  readonly columns: Int32Array;
  readonly integerCount: number;
}

/** Those with the fewest integers come first. */
export function componentsOf({ columns, rowCount, kind, lower, upper }: Problem): Component[] {
  const isOpenInteger = (column: number): boolean => (kind[column] & INTEGER) !== 0 && lower[column] < upper[column];
  const classes = connectedColumns(columns, transpose(columns, rowCount));
  if (classes.length > 1) for (const members of classes) members.sort();
  return classes
    .map((members) => ({ columns: members, integerCount: members.filter(isOpenInteger).length }))
    .sort((a, b) => a.integerCount - b.integerCount);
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
