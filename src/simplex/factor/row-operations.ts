// The factor R of the Forrest-Tomlin update: one row operation for each update. It moves the value of the slot that the
// update retired to the update's new slot, and adds multiples of other slots to it.
//
// R is stored by operation, which makes an FTRAN go through all of it. So for vectors with very few nonzeros each slot also
// lists the entries that read it, and the FTRAN then costs only what its nonzeros reach (after Hall and McKinnon, 2005).
import { ints, moreInts, sumOfProducts } from "../../model/index.js";
import type { PackedVector } from "../packed-vector.js";
import { addAndMark, type SweepVector, wordAbove } from "./sweeps.js";
import { VectorFile } from "./vector-file.js";

const END_OF_LIST = -1;
/** Going by slot costs about this much for each nonzero of the solve's result, and this much to keep the lists. */
const WORK_PER_NONZERO = 8;
const WORK_FOR_LISTS = 200;

export class RowOperations {
  count = 0;
  readonly retiredSlot: Int32Array;
  private readonly multiples: VectorFile;
  private readonly slotCapacity: number;
  /** Operation k ends in slot `firstNewSlot + k`. */
  private firstNewSlot = 0;
  /** The lists are made when first needed, and cover this many operations. */
  private listed = 0;
  /** By slot: the latest entry that reads it, and the slot that replaced it, or 0. */
  private latestEntry = ints(0);
  private successor = ints(0);
  /** By entry: the one before it that reads the same slot, and the slot that it adds to. */
  private earlierEntry = ints(0);
  private target = ints(0);

  constructor(rowCapacity: number, mostUpdates: number) {
    this.multiples = new VectorFile(mostUpdates, 4 * rowCapacity);
    this.retiredSlot = ints(mostUpdates);
    this.slotCapacity = rowCapacity + mostUpdates;
  }

  /** Starts anew, for a basis of this size. */
  clear(size: number): void {
    this.truncate(0);
    this.firstNewSlot = size;
  }

  /** Keeps only the first `count` operations. */
  truncate(count: number): void {
    const { start, end, index } = this.multiples;
    while (this.listed > count) {
      const operation = --this.listed;
      for (let k = start[operation]; k < end[operation]; k++) this.latestEntry[index[k]] = this.earlierEntry[k];
      this.successor[this.retiredSlot[operation]] = 0;
    }
    this.multiples.size = count === 0 ? 0 : end[count - 1];
    this.count = count;
  }

  /** The multiples are `scale` times the entries of `row`, but for that of the retired slot. */
  append(retired: number, row: PackedVector, scale: number): void {
    const { multiples } = this;
    multiples.reserve(row.count);
    let end = multiples.size;
    for (let k = 0; k < row.count; k++) {
      if (row.index[k] === retired) continue;
      multiples.index[end] = row.index[k];
      multiples.value[end++] = row.value[k] * scale;
    }
    multiples.close(this.count, end);
    this.retiredSlot[this.count++] = retired;
  }

  /** Returns the work done. If the solve is expected to have few nonzeros, each of them must be marked. */
  apply(work: SweepVector, expectedNonzeros: number): number {
    const workByOperation = this.multiples.size + 2 * this.count;
    if (WORK_FOR_LISTS + (this.firstNewSlot >> 7) + WORK_PER_NONZERO * expectedNonzeros < workByOperation) {
      if (this.listed < this.count) this.extendLists();
      return this.applyBySlot(work);
    }
    this.applyByOperation(work);
    return workByOperation;
  }

  /** Returns the work done. `isMarked` says that every nonzero is marked. */
  applyTransposed(work: SweepVector, isMarked: boolean): number {
    const { retiredSlot, firstNewSlot } = this;
    const { start, end, index, value } = this.multiples;
    const { value: x, marks } = work;
    let done = 0;
    for (let slot = firstNewSlot + this.count - 1; slot >= firstNewSlot; slot--, done++) {
      const moved = x[slot];
      if (moved === 0) {
        if (isMarked && marks[slot >> 5] === 0) slot &= ~31;
        continue;
      }
      const operation = slot - firstNewSlot;
      x[slot] = 0;
      work.set(retiredSlot[operation], moved);
      addAndMark(x, marks, moved, index, value, start[operation], end[operation]);
      done += end[operation] - start[operation];
    }
    for (let word = (firstNewSlot + this.count) >> 5; word > firstNewSlot >> 5; word--) marks[word] = 0;
    return done;
  }

  private applyByOperation(work: SweepVector): void {
    const { retiredSlot, firstNewSlot, count } = this;
    const { end, index, value } = this.multiples;
    const x = work.value;
    for (let operation = 0, from = 0; operation < count; operation++) {
      const retired = retiredSlot[operation];
      const own = x[retired];
      x[retired] = 0;
      const sum = own + sumOfProducts(x, index, value, from, (from = end[operation]));
      if (sum !== 0) work.set(firstNewSlot + operation, sum);
    }
  }

  /** A slot adds only to later ones, so its value is final when the sweep reaches it. */
  private applyBySlot(work: SweepVector): number {
    const { latestEntry, earlierEntry, target, successor } = this;
    const { value } = this.multiples;
    const { value: x, marks } = work;
    const lastWord = (this.firstNewSlot + this.count) >> 5;
    let done = lastWord >> 2;
    for (let word = 0; word <= lastWord; word = wordAbove(marks, word, lastWord)) {
      for (let pending = marks[word]; pending !== 0;) {
        const bit = 31 - Math.clz32(pending & Math.imul(pending, -1));
        const slot = (word << 5) | bit;
        const own = x[slot];
        if (own !== 0) {
          for (let k = latestEntry[slot]; k !== END_OF_LIST; k = earlierEntry[k], done += 2) {
            work.set(target[k], x[target[k]] + own * value[k]);
          }
          if (successor[slot] !== 0) {
            work.set(successor[slot], x[successor[slot]] + own);
            x[slot] = 0;
          }
        }
        done += 2;
        pending = marks[word] & (-2 << bit);
      }
    }
    return done;
  }

  private extendLists(): void {
    const { start, end, index, size } = this.multiples;
    if (this.successor.length === 0) {
      this.latestEntry = ints(this.slotCapacity).fill(END_OF_LIST);
      this.successor = ints(this.slotCapacity);
    }
    if (this.target.length < size) {
      this.earlierEntry = moreInts(this.earlierEntry, 2 * size);
      this.target = moreInts(this.target, 2 * size);
    }
    const { latestEntry, earlierEntry, target } = this;
    for (; this.listed < this.count; this.listed++) {
      const newSlot = this.firstNewSlot + this.listed;
      for (let k = start[this.listed]; k < end[this.listed]; k++) {
        earlierEntry[k] = latestEntry[index[k]];
        latestEntry[index[k]] = k;
        target[k] = newSlot;
      }
      this.successor[this.retiredSlot[this.listed]] = newSlot;
    }
  }
}
