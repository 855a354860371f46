// A sum of sparse vectors that is cleared in time proportional to its entries.
import { CANCELLATION } from "../../model/index.js";

export class SparseSum {
  /** The first `count` places list each position that received a term. */
  index = new Int32Array(0);
  count = 0;
  /** By position. */
  value = new Float64Array(0);
  /** By position, the sum of the terms' absolute values, which bounds the rounding error of `value`. */
  size = new Float64Array(0);

  /** Empties the sum and makes room for `length` positions. */
  reset(length: number): void {
    if (length > this.value.length) {
      const room = length + (length >> 2);
      this.index = new Int32Array(room);
      this.value = new Float64Array(room);
      this.size = new Float64Array(room);
    } else {
      const { index, value, size, count } = this;
      for (let k = 0; k < count; k++) value[index[k]] = size[index[k]] = 0;
    }
    this.count = 0;
  }

  add(position: number, term: number): void {
    if (term === 0) return;
    if (this.size[position] === 0) this.index[this.count++] = position;
    this.value[position] += term;
    this.size[position] += Math.abs(term);
  }

  hasCancelled(position: number): boolean {
    return Math.abs(this.value[position]) <= CANCELLATION * this.size[position];
  }
}
