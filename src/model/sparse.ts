// Sparse vectors and matrices in typed arrays. No entry is zero, and no index repeats within a vector.
import { floats, ints } from "./allocate.js";

export interface SparseVector {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** The constraint `lower <= value . x[index] <= upper`. */
export interface SparseRow extends SparseVector {
  readonly lower: number;
  readonly upper: number;
}

/** `constant + coefficients . x[columns]` in plain lists, where a column may repeat and a coefficient be zero. */
export interface TermList {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** A variable with its coefficients by row. */
export interface SparseColumn extends SparseVector {
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
}

/** Vectors stored end to end: vector k holds the entries from `start[k]` up to `start[k + 1]`. */
export interface SparseMatrix {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** Turns columns into rows or rows into columns; `count` is the number of vectors in the result. Indices come out sorted. */
export function transpose(matrix: SparseMatrix, count: number): SparseMatrix {
  const { start: sourceStart, index: sourceIndex, value: sourceValue } = matrix;
  const sourceCount = sourceStart.length - 1;
  const size = sourceStart[sourceCount];
  const start = endsOfBuckets(sourceIndex, size, count);
  const index = ints(size);
  const value = floats(size);
  for (let vector = sourceCount - 1; vector >= 0; vector--) {
    for (let k = sourceStart[vector]; k < sourceStart[vector + 1]; k++) {
      const target = --start[sourceIndex[k]];
      index[target] = vector;
      value[target] = sourceValue[k];
    }
  }
  return { start, index, value };
}

/** A matrix by column without its zeros. `newRow`, if given, renumbers the rows, and is -1 for those to leave out. */
export function selectRows(matrix: SparseMatrix, newRow?: Int32Array): SparseMatrix {
  const start = new Int32Array(matrix.start.length);
  const index = new Int32Array(matrix.index.length);
  const value = new Float64Array(matrix.index.length);
  let size = 0;
  for (let column = 0; column + 1 < start.length; column++) {
    for (let k = matrix.start[column]; k < matrix.start[column + 1]; k++) {
      const row = newRow ? newRow[matrix.index[k]] : matrix.index[k];
      if (row < 0 || matrix.value[k] === 0) continue;
      index[size] = row;
      value[size++] = matrix.value[k];
    }
    start[column + 1] = size;
  }
  return { start, index: index.subarray(0, size), value: value.subarray(0, size) };
}

/** Where each bucket of a counting sort ends. Filling the buckets backwards turns these into their starts. */
function endsOfBuckets(keys: ArrayLike<number>, size: number, count: number): Int32Array {
  const ends = ints(count + 1);
  for (let k = 0; k < size; k++) ends[keys[k]]++;
  for (let bucket = 0; bucket < count; bucket++) ends[bucket + 1] += ends[bucket];
  return ends;
}

/** The columns of a matrix given entry by entry. Repeated entries are summed, and zeros are left out. */
export function columnsFromEntries(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  const size = values.length;
  const start = endsOfBuckets(columns, size, columnCount);
  const index = ints(size);
  const value = floats(size);
  let needsCleaning = false;
  for (let k = size - 1; k >= 0; k--) {
    const target = --start[columns[k]];
    index[target] = rows[k];
    value[target] = values[k];
    if (values[k] === 0) needsCleaning = true;
  }
  for (let column = 0; column < columnCount && !needsCleaning; column++) {
    for (let k = start[column] + 1; k < start[column + 1]; k++) if (index[k] <= index[k - 1]) needsCleaning = true;
  }
  const matrix = { start, index, value };
  return needsCleaning ? mergeRepeats(transpose(transpose(matrix, rowCount), columnCount)) : matrix;
}

/** Sums neighbouring entries with the same index and drops zeros, in place. */
function mergeRepeats({ start, index, value }: SparseMatrix): SparseMatrix {
  let size = 0;
  let k = 0;
  for (let vector = 1; vector < start.length; vector++) {
    while (k < start[vector]) {
      const current = index[k];
      let sum = 0;
      while (k < start[vector] && index[k] === current) sum += value[k++];
      if (sum === 0) continue;
      index[size] = current;
      value[size++] = sum;
    }
    start[vector] = size;
  }
  return { start, index: index.subarray(0, size), value: value.subarray(0, size) };
}

/** A view of one vector of the matrix. */
export function vectorAt(matrix: SparseMatrix, vector: number): SparseVector {
  const from = matrix.start[vector];
  const to = matrix.start[vector + 1];
  return { index: matrix.index.subarray(from, to), value: matrix.value.subarray(from, to) };
}

export function dot({ index, value }: SparseVector, dense: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * dense[index[k]];
  return sum;
}

/** The sum of the matrix's vectors, each times its weight: Ax when the matrix holds columns. */
export function combine(matrix: SparseMatrix, weights: ArrayLike<number>, length: number): Float64Array {
  const { start, index, value } = matrix;
  const sum = new Float64Array(length);
  for (let vector = 0; vector < start.length - 1; vector++) {
    const weight = weights[vector];
    if (weight === 0) continue;
    for (let k = start[vector]; k < start[vector + 1]; k++) sum[index[k]] += value[k] * weight;
  }
  return sum;
}
