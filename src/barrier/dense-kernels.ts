// The dense inner loops of the factorisation. Panels are stored by row.
//
// JavaScript has no vector instructions, and checks the bounds of every read. So the main kernel holds a 4 by 4 tile of
// the right block in variables and streams the left block past it: sixteen products for eight reads. Both blocks are
// first packed into one array that stays in the cache, and whose address and length are constants to the compiler.

/** The most columns of a panel. */
export const WIDEST_PANEL = 64;
/** The work counted for one multiply-add in a tile. */
export const DENSE_WORK = 0.07;

/** The left block is packed this many rows at a time. */
const CHUNK = 64;
/** Smaller blocks aren't worth packing. */
const LEAST_PACKED_DEPTH = 6;
const LEAST_PACKED_COLUMNS = 4;

// Where the parts of `packed` begin. It holds nothing between calls.
const SUMS = 0;
const LEFT = SUMS + 4 * CHUNK;
const RIGHT = LEFT + CHUNK * WIDEST_PANEL;
const packed = /* @__PURE__ */ new Float64Array(RIGHT + WIDEST_PANEL * WIDEST_PANEL);

/**
 * Subtracts L D L' from `data`. The block L begins at `left`, and has `rowCount` rows of `depth` entries, `stride` apart.
 * D begins at `firstPivot`. The product of rows i and j < `columnCount` is taken from the entry at `rowTarget[i] +
 * columnTarget[j]`, for every i >= j and for some others. Rows go by fours, so `rowTarget` needs three more entries that
 * point to spare room, and `data` three more rows.
 */
export function subtractProducts(
  data: Float64Array,
  left: number,
  stride: number,
  rowCount: number,
  columnCount: number,
  depth: number,
  pivots: Float64Array,
  firstPivot: number,
  rowTarget: Int32Array,
  columnTarget: Int32Array,
): void {
  const isPacked = depth >= LEAST_PACKED_DEPTH && columnCount >= LEAST_PACKED_COLUMNS;
  for (let j = 0; j < columnCount; j++) {
    const row = RIGHT + j * WIDEST_PANEL;
    for (let k = 0; k < depth; k++) packed[row + k] = data[left + j * stride + k] * pivots[firstPivot + k];
    if (isPacked) for (let k = depth; k & 3; k++) packed[row + k] = 0;
  }
  if (!isPacked) return subtractThinProducts(data, left, stride, rowCount, columnCount, depth, rowTarget, columnTarget);
  for (let first = 0; first < rowCount; first += CHUNK) {
    const count = Math.min(CHUNK, rowCount - first);
    packLeft(data, left + first * stride, stride, count, depth);
    for (let j = 0; j < columnCount; j += 4) {
      const from = first === 0 ? j : 0;
      multiplyPacked(j, from, count, depth);
      subtractSums(data, rowTarget, first, from, count, columnTarget, j, Math.min(4, columnCount - j));
    }
  }
}

/** Four columns of each row at a time, padded with zeros like the right block. */
function packLeft(data: Float64Array, left: number, stride: number, rowCount: number, depth: number): void {
  for (let i = 0; i < rowCount; i++) {
    let to = LEFT + 4 * i;
    for (let at = left + i * stride, end = at + depth; at < end; at += 4, to += 4 * CHUNK) {
      packed[to] = data[at];
      packed[to + 1] = at + 1 < end ? data[at + 1] : 0;
      packed[to + 2] = at + 2 < end ? data[at + 2] : 0;
      packed[to + 3] = at + 3 < end ? data[at + 3] : 0;
    }
  }
}

/** Adds to the sums the products of the left rows from `from` up to `to` with four right rows from `j` on. */
function multiplyPacked(j: number, from: number, to: number, depth: number): void {
  const end = SUMS + 4 * to;
  for (let k = 0; k < depth; k += 4) {
    let at = RIGHT + j * WIDEST_PANEL + k;
    // prettier-ignore
    const a0 = packed[at], a1 = packed[at + 1], a2 = packed[at + 2], a3 = packed[at + 3],
      b0 = packed[(at += WIDEST_PANEL)], b1 = packed[at + 1], b2 = packed[at + 2], b3 = packed[at + 3],
      c0 = packed[(at += WIDEST_PANEL)], c1 = packed[at + 1], c2 = packed[at + 2], c3 = packed[at + 3],
      d0 = packed[(at += WIDEST_PANEL)], d1 = packed[at + 1], d2 = packed[at + 2], d3 = packed[at + 3];
    at = LEFT + k * CHUNK + 4 * from;
    for (let sum = SUMS + 4 * from; sum < end; sum = (sum + 4) | 0, at = (at + 4) | 0) {
      let x0 = packed[at];
      let x1 = packed[(at + 1) | 0];
      let x2 = packed[(at + 2) | 0];
      let x3 = packed[(at + 3) | 0];
      packed[sum] += x0 * a0 + x1 * a1 + x2 * a2 + x3 * a3;
      packed[(sum + 1) | 0] += x0 * b0 + x1 * b1 + x2 * b2 + x3 * b3;
      packed[(sum + 2) | 0] += x0 * c0 + x1 * c1 + x2 * c2 + x3 * c3;
      packed[(sum + 3) | 0] += x0 * d0 + x1 * d1 + x2 * d2 + x3 * d3;
      // A second row in the same turn shares the loop's own cost.
      if ((sum = (sum + 4) | 0) === end) break;
      x0 = packed[(at = (at + 4) | 0)];
      x1 = packed[(at + 1) | 0];
      x2 = packed[(at + 2) | 0];
      x3 = packed[(at + 3) | 0];
      packed[sum] += x0 * a0 + x1 * a1 + x2 * a2 + x3 * a3;
      packed[(sum + 1) | 0] += x0 * b0 + x1 * b1 + x2 * b2 + x3 * b3;
      packed[(sum + 2) | 0] += x0 * c0 + x1 * c1 + x2 * c2 + x3 * c3;
      packed[(sum + 3) | 0] += x0 * d0 + x1 * d1 + x2 * d2 + x3 * d3;
    }
  }
}

/** Takes the sums of `width` columns from their targets, and clears all four. */
function subtractSums(
  data: Float64Array,
  rowTarget: Int32Array,
  first: number,
  from: number,
  to: number,
  columnTarget: Int32Array,
  j: number,
  width: number,
): void {
  const column0 = columnTarget[j];
  const column1 = columnTarget[j + 1];
  const column2 = columnTarget[j + 2];
  const column3 = columnTarget[j + 3];
  for (let i = from, sum = SUMS + 4 * from; i < to; i++, sum += 4) {
    const row = rowTarget[first + i];
    data[row + column0] -= packed[sum];
    if (width > 1) data[row + column1] -= packed[sum + 1];
    if (width > 2) data[row + column2] -= packed[sum + 2];
    if (width > 3) data[row + column3] -= packed[sum + 3];
    packed[sum] = packed[sum + 1] = packed[sum + 2] = packed[sum + 3] = 0;
  }
}

/** Four rows by one column at a time, with the left block where it lies. */
function subtractThinProducts(
  data: Float64Array,
  left: number,
  stride: number,
  rowCount: number,
  columnCount: number,
  depth: number,
  rowTarget: Int32Array,
  columnTarget: Int32Array,
): void {
  for (let i = 0; i < rowCount; i += 4) {
    const first = left + i * stride;
    const row0 = rowTarget[i];
    const row1 = rowTarget[i + 1];
    const row2 = rowTarget[i + 2];
    const row3 = rowTarget[i + 3];
    // prettier-ignore
    const x0 = data[first], x1 = data[first + stride], x2 = data[first + 2 * stride], x3 = data[first + 3 * stride];
    for (let j = 0, stop = Math.min(columnCount, i + 4); j < stop; j++) {
      const right = RIGHT + j * WIDEST_PANEL;
      let y = packed[right];
      // prettier-ignore
      let s0 = x0 * y, s1 = x1 * y, s2 = x2 * y, s3 = x3 * y;
      for (let k = 1; k < depth; k++) {
        let at = (first + k) | 0;
        y = packed[(right + k) | 0];
        s0 += data[at] * y;
        s1 += data[(at = (at + stride) | 0)] * y;
        s2 += data[(at = (at + stride) | 0)] * y;
        s3 += data[(at + stride) | 0] * y;
      }
      const column = columnTarget[j];
      data[row0 + column] -= s0;
      data[row1 + column] -= s1;
      data[row2 + column] -= s2;
      data[row3 + column] -= s3;
    }
  }
}
