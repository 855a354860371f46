// Affine functions of the master's columns, from which every cut is made.
import { dot, ROUNDING_TOLERANCE, type SparseRow, type SparseVector } from "../model/index.js";

/** `constant + value . x[index]`. Unlike in other sparse vectors, a value may be zero. */
export interface Affine extends SparseVector {
  readonly constant: number;
}

export function valueAt(affine: Affine, point: ArrayLike<number>): number {
  return affine.constant + dot(affine, point);
}

/** A weighted sum of affine functions that is turned into a row. It can be used again afterwards. */
export class AffineSum {
  private constant = 0;
  private readonly columns: number[] = [];
  private readonly sums: Float64Array;
  /** The absolute values of each column's terms, added up. Zero for a column not yet in `columns`. */
  private readonly sizes: Float64Array;

  constructor(columnCount: number) {
    this.sums = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
  }

  add(weight: number, { constant, index, value }: Affine): this {
    this.constant += weight * constant;
    for (let k = 0; k < index.length; k++) this.addTerm(weight * value[k], index[k]);
    return this;
  }

  addTerm(coefficient: number, column: number): this {
    if (coefficient === 0) return this;
    if (this.sizes[column] === 0) this.columns.push(column);
    this.sizes[column] += Math.abs(coefficient);
    this.sums[column] += coefficient;
    return this;
  }

  /** The row "the sum is at most zero", without the coefficients that are only noise left by cancellation. */
  takeAtMostZero(): SparseRow {
    const { columns, sums, sizes } = this;
    const index = Int32Array.from(columns.filter((j) => Math.abs(sums[j]) > ROUNDING_TOLERANCE * sizes[j])).sort();
    const value = new Float64Array(index.length);
    for (let k = 0; k < index.length; k++) value[k] = -sums[index[k]];
    const row = { index, value, lower: this.constant, upper: Infinity };
    for (const column of columns) sums[column] = sizes[column] = 0;
    columns.length = 0;
    this.constant = 0;
    return row;
  }
}

/** The optimality cut `x[estimate] >= affine(x)`. */
export function estimateCut(affine: Affine, estimate: number): SparseRow {
  const lastColumn = affine.index.reduce((last, column) => Math.max(last, column), estimate);
  return new AffineSum(lastColumn + 1).add(1, affine).addTerm(-1, estimate).takeAtMostZero();
}

export function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** Scaled to a largest entry of 1. */
export function normalised(ray: Float64Array): Float64Array {
  const largest = largestOf(ray);
  return largest > 0 ? ray.map((entry) => entry / largest) : ray;
}

export function isSamePoint(known: Float64Array | undefined, point: Float64Array): boolean {
  return known !== undefined && known.every((value, column) => value === point[column]);
}
