// The matrix A by row, for products y'A that skip the zeros of y. Each row keeps the entries of its priced columns in
// front, so that an iteration also skips the columns that can't enter: the basic and the fixed ones.
import { addScaled, DROP_TOLERANCE, floats, ints } from "../model/index.js";
import type { PackedVector } from "./packed-vector.js";
import type { ScaledLp } from "./scaled-lp.js";

/** A product with fewer operations than this share of the columns lists what it touches, instead of scanning after. */
const SPARSE_PRODUCT = 0.4;

export class RowCopy {
  private readonly lp: ScaledLp;
  private readonly start: Int32Array;
  private readonly pricedEnd: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  /** Where each entry of the column copy is here, and the reverse. With both, moving an entry needs no search. */
  readonly placeOfEntry: Int32Array;
  private readonly entryOfPlace: Int32Array;
  /** By row, while it is being copied: where its unpriced entries begin. */
  private readonly unpricedStart: Int32Array;
  /** By column. All zero between products. */
  private readonly sums: Float64Array;

  constructor(lp: ScaledLp) {
    const { rowCapacity, entryCapacity } = lp;
    this.lp = lp;
    this.start = ints(rowCapacity + 1);
    this.pricedEnd = ints(rowCapacity);
    this.index = ints(entryCapacity);
    this.value = floats(entryCapacity);
    this.placeOfEntry = ints(entryCapacity);
    this.entryOfPlace = ints(entryCapacity);
    this.unpricedStart = ints(rowCapacity);
    this.sums = floats(lp.columnCount);
  }

  /**
   * Copies the rows from `firstRow` on. The earlier ones stay, so an edit that moves their entries in the column copy
   * must move `placeOfEntry` with them. A column is priced if its entry of `isPriced` is nonzero.
   */
  copyRows(firstRow: number, isPriced: Int32Array): void {
    const { start, pricedEnd, unpricedStart, index, value, placeOfEntry, entryOfPlace } = this;
    const { rowCount, columnCount, entryCount } = this.lp;
    const { start: columnStart, index: rowOf, value: entry } = this.lp.columns;
    start.fill(0, firstRow + 1, rowCount + 1);
    for (let k = 0; k < entryCount; k++) if (rowOf[k] >= firstRow) start[rowOf[k] + 1]++;
    for (let row = firstRow; row < rowCount; row++) {
      pricedEnd[row] = start[row];
      unpricedStart[row] = start[row + 1] += start[row];
    }
    for (let column = 0; column < columnCount; column++) {
      for (let k = columnStart[column], stop = columnStart[column + 1]; k < stop; k++) {
        const row = rowOf[k];
        if (row >= firstRow) {
          const place = isPriced[column] !== 0 ? pricedEnd[row]++ : --unpricedStart[row];
          index[place] = column;
          value[place] = entry[k];
          placeOfEntry[k] = place;
        }
        entryOfPlace[placeOfEntry[k]] = k;
      }
    }
  }

  /** Moves a column to the other side of each of its rows. Returns the work done. */
  setPriced(column: number, isPriced: boolean): number {
    const { pricedEnd, index, value, placeOfEntry, entryOfPlace } = this;
    const { start, index: rowOf, value: entry } = this.lp.columns;
    for (let k = start[column], stop = start[column + 1]; k < stop; k++) {
      const from = placeOfEntry[k];
      const to = isPriced ? pricedEnd[rowOf[k]]++ : --pricedEnd[rowOf[k]];
      const displaced = entryOfPlace[to];
      index[from] = index[to];
      value[from] = value[to];
      entryOfPlace[from] = displaced;
      placeOfEntry[displaced] = from;
      index[to] = column;
      value[to] = entry[k];
      entryOfPlace[to] = k;
      placeOfEntry[k] = to;
    }
    return 6 * (start[column + 1] - start[column]);
  }

  /** Sets `product` to y'A on the priced columns, or on the others. Returns the work done. */
  multiply(y: PackedVector, product: PackedVector, isPriced: boolean = true): number {
    const start = isPriced ? this.start : this.pricedEnd;
    const end = isPriced ? this.pricedEnd : this.start.subarray(1);
    const { columnCount } = this.lp;
    const { index: rows, count } = y;
    let operations = 0;
    for (let i = 0; i < count; i++) operations += end[rows[i]] - start[rows[i]];
    if (operations < SPARSE_PRODUCT * columnCount) {
      this.multiplySparsely(y, product, start, end);
      return 3 * (count + operations);
    }
    this.multiplyDensely(y, product, start, end);
    return 3 * count + operations + columnCount;
  }

  private multiplySparsely(y: PackedVector, product: PackedVector, start: Int32Array, end: Int32Array): void {
    const { index, value, sums } = this;
    const { index: columns, value: results } = product;
    let touched = 0;
    for (let i = 0; i < y.count; i++) {
      const multiplier = y.value[i];
      for (let k = start[y.index[i]], stop = end[y.index[i]]; k < stop; k++) {
        const column = index[k];
        sums[column] += multiplier * value[k];
        columns[touched++] = column;
      }
    }
    // A column that was touched twice is zero the second time.
    let count = 0;
    for (let i = 0; i < touched; i++) {
      const column = columns[i];
      const sum = sums[column];
      sums[column] = 0;
      columns[count] = column;
      results[count] = sum;
      count += +(Math.abs(sum) > DROP_TOLERANCE);
    }
    product.count = count;
  }

  private multiplyDensely(y: PackedVector, product: PackedVector, start: Int32Array, end: Int32Array): void {
    const { index, value, sums } = this;
    const { index: rows, value: multipliers, count } = y;
    for (let i = 0; i < count; i++) addScaled(sums, multipliers[i], index, value, start[rows[i]], end[rows[i]]);
    product.takeFrom(sums);
  }
}
