// Adds and removes rows and columns. Each edit builds a new scaled program, and the variables that stay keep their units.
import { ints, type SparseColumn, type SparseRow, type SparseVector } from "../model/index.js";
import { ScaledLp } from "./scaled-lp.js";
import { powerOfTwoNear } from "./scaling.js";

export const NEW_VARIABLE = -1;

export interface Edited {
  readonly lp: ScaledLp;
  /** For each variable, its number before the edit, or `NEW_VARIABLE`. */
  readonly origin: Int32Array;
}

export function withRows(old: ScaledLp, rows: readonly SparseRow[], shouldScale: boolean): Edited {
  const { columnCount, columns, unit: oldUnit } = old;
  // First the entries that each column gains, then where the next one goes.
  const next = ints(columnCount);
  for (const { index } of rows) for (let k = 0; k < index.length; k++) next[index[k]]++;
  const lp = new ScaledLp(old.rowCount + rows.length, columnCount, old.entryCount + entriesOf(rows));
  const { start, index, value } = lp.columns;
  for (let column = 0, size = 0; column < columnCount; column++) {
    const gained = next[column];
    start[column] = size;
    for (let k = columns.start[column], stop = columns.start[column + 1]; k < stop; k++) {
      index[size] = columns.index[k];
      value[size++] = columns.value[k];
    }
    next[column] = size;
    size += gained;
  }
  rows.forEach((row, added) => {
    let largest = 0;
    for (let k = 0; k < row.index.length; k++)
      largest = Math.max(largest, Math.abs(row.value[k]) * oldUnit[row.index[k]]);
    const unit = shouldScale && largest > 0 ? powerOfTwoNear(largest) : 1;
    for (let k = 0; k < row.index.length; k++) {
      const target = next[row.index[k]]++;
      index[target] = old.rowCount + added;
      value[target] = (row.value[k] * oldUnit[row.index[k]]) / unit;
    }
    lp.define(old.variableCount + added, unit, 0, row.lower, row.upper);
  });
  const origin = ints(lp.variableCount).fill(NEW_VARIABLE);
  for (let variable = 0; variable < old.variableCount; variable++) origin[variable] = variable;
  return inherit(old, lp, origin);
}

export function withoutRows(old: ScaledLp, remove: Uint8Array): Edited {
  const { columnCount, columns } = old;
  const newRow = ints(old.rowCount);
  let rowCount = 0;
  for (let row = 0; row < old.rowCount; row++) newRow[row] = remove[row] ? -1 : rowCount++;
  let entryCount = 0;
  for (let k = old.entryCount - 1; k >= 0; k--) if (newRow[columns.index[k]] >= 0) entryCount++;
  const lp = new ScaledLp(rowCount, columnCount, entryCount);
  const origin = ints(lp.variableCount);
  const { start, index, value } = lp.columns;
  for (let column = 0, size = 0; column < columnCount; column++) {
    origin[column] = column;
    start[column] = size;
    for (let k = columns.start[column], stop = columns.start[column + 1]; k < stop; k++) {
      if (newRow[columns.index[k]] < 0) continue;
      index[size] = newRow[columns.index[k]];
      value[size++] = columns.value[k];
    }
  }
  for (let row = 0; row < old.rowCount; row++)
    if (newRow[row] >= 0) origin[columnCount + newRow[row]] = columnCount + row;
  return inherit(old, lp, origin);
}

export function withColumns(old: ScaledLp, added: readonly SparseColumn[], shouldScale: boolean): Edited {
  const { rowCount, columnCount, columns } = old;
  let size = old.entryCount;
  const lp = new ScaledLp(rowCount, columnCount + added.length, size + entriesOf(added));
  const origin = ints(lp.variableCount).fill(NEW_VARIABLE);
  for (let column = 0; column < columnCount; column++) origin[column] = column;
  for (let row = 0; row < rowCount; row++) origin[lp.columnCount + row] = columnCount + row;
  const edited = inherit(old, lp, origin);
  const { start, index, value } = lp.columns;
  start.set(columns.start.subarray(0, columnCount));
  index.set(columns.index.subarray(0, size));
  value.set(columns.value.subarray(0, size));
  added.forEach((column, number) => {
    const entries = column.value.map((entry, k) => entry / old.unit[columnCount + column.index[k]]);
    const largest = entries.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const unit = shouldScale && largest > 0 ? powerOfTwoNear(1 / largest) : 1;
    start[columnCount + number] = size;
    index.set(column.index, size);
    for (const entry of entries) value[size++] = entry * unit;
    lp.define(columnCount + number, unit, column.cost, column.lower, column.upper);
  });
  return edited;
}

function entriesOf(vectors: readonly SparseVector[]): number {
  return vectors.reduce((count, { index }) => count + index.length, 0);
}

function inherit(old: ScaledLp, lp: ScaledLp, origin: Int32Array): Edited {
  lp.costUnit = old.costUnit;
  lp.offset = old.offset;
  for (let variable = 0; variable < lp.variableCount; variable++) {
    const source = origin[variable];
    if (source === NEW_VARIABLE) continue;
    lp.unit[variable] = old.unit[source];
    lp.cost[variable] = old.cost[source];
    lp.lower[variable] = old.lower[source];
    lp.upper[variable] = old.upper[source];
  }
  return { lp, origin };
}
