import { SINGULARITY_TOLERANCE } from "../../model/index.js";

/**
 * One step of Gaussian elimination with partial pivoting, on a square matrix stored by columns. Rows before `step`
 * have their pivots. Swaps the largest remaining entry of `column` into row `step`, in the matrix and in `rows`, and
 * eliminates below it from the later columns. The column itself keeps its entries, not yet divided by the pivot.
 * Returns the number of operations, or -1 if the column has no pivot.
 */
export function eliminateColumn(
  matrix: Float64Array,
  size: number,
  rows: Int32Array,
  column: number,
  step: number,
): number {
  const base = column * size;
  let pivotRow = -1;
  let largest = SINGULARITY_TOLERANCE;
  for (let row = step; row < size; row++) {
    if (Math.abs(matrix[base + row]) <= largest) continue;
    largest = Math.abs(matrix[base + row]);
    pivotRow = row;
  }
  if (pivotRow < 0) return -1;
  if (pivotRow !== step) swapRows(matrix, size, rows, step, pivotRow);

  const pivot = matrix[base + step];
  let operations = 2 * size;
  for (let other = base + size; other < size * size; other += size) {
    if (matrix[other + step] === 0) continue;
    const multiplier = matrix[other + step] / pivot;
    for (let row = step + 1; row < size; row++) matrix[other + row] -= multiplier * matrix[base + row];
    operations += size - step;
  }
  return operations;
}

function swapRows(matrix: Float64Array, size: number, rows: Int32Array, first: number, second: number): void {
  for (let base = 0; base < size * size; base += size) {
    const entry = matrix[base + first];
    matrix[base + first] = matrix[base + second];
    matrix[base + second] = entry;
  }
  const row = rows[first];
  rows[first] = rows[second];
  rows[second] = row;
}
