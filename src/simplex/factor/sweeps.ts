// Solves with a unit triangular matrix, in place on a vector indexed by slot.
//
// One bit for each slot says that it may be nonzero. A sweep visits only those slots, 32 to a word, and sets the bits
// of the slots that it changes. A solve with few nonzeros is thus nearly free of the size of the basis, which is
// the aim of Gilbert and Peierls (1988) without their depth-first search. When many are expected, plain loops are quicker.
import { addScaled, DROP_TOLERANCE, floats, ints } from "../../model/index.js";
import { keepNonzero, type PackedVector } from "../packed-vector.js";
import type { VectorFile } from "./vector-file.js";

/** What visiting a slot costs, against one unit for an entry, and what it costs if the slot's vector is known to be empty. */
const VISIT = 4;
const EMISSION = 2;

export class SweepVector {
  /** All zero between solves. */
  readonly value: Float64Array;
  readonly marks: Int32Array;

  constructor(slotCapacity: number) {
    this.value = floats(slotCapacity);
    this.marks = ints((slotCapacity >> 5) + 1);
  }

  set(slot: number, value: number): void {
    this.value[slot] = value;
    this.marks[slot >> 5] |= 1 << slot;
  }

  /** Copies the nonzeros, and leaves them in place. */
  copyTo(copy: PackedVector, slotCount: number): void {
    const { value: work, marks } = this;
    const { index, value } = copy;
    let count = 0;
    for (let word = 0; word <= slotCount >> 5; word = wordAbove(marks, word, slotCount >> 5)) {
      for (let pending = marks[word]; pending !== 0;) {
        const bit = 31 - Math.clz32(pending);
        const slot = (word << 5) | bit;
        pending ^= 1 << bit;
        if (Math.abs(work[slot]) <= DROP_TOLERANCE) continue;
        index[count] = slot;
        value[count++] = work[slot];
      }
    }
    copy.count = count;
  }

  /** Each slot from `from` up to `to` subtracts its vector, which reaches only later slots. Returns the work done. */
  sweepUp(triangle: VectorFile, from: number, to: number): number {
    const { value: work, marks } = this;
    const { start, end, index, value } = triangle;
    let done = (to - from) >> 7;
    for (let word = from >> 5; word << 5 < to; word = wordAbove(marks, word, to >> 5)) {
      for (let pending = marks[word]; pending !== 0;) {
        const bit = 31 - Math.clz32(pending & Math.imul(pending, -1));
        const slot = (word << 5) | bit;
        const x = work[slot];
        if (Math.abs(x) > DROP_TOLERANCE) {
          const stop = end[slot];
          done += VISIT + stop - start[slot];
          addAndMark(work, marks, -x, index, value, start[slot], stop);
        }
        pending = marks[word] & (-2 << bit);
      }
    }
    return done;
  }

  sweepUpDensely(triangle: VectorFile, from: number, to: number): number {
    const { value: work, marks } = this;
    const { start, end, index, value } = triangle;
    let done = to - from;
    for (let slot = from; slot < to; slot++) {
      const x = work[slot];
      if (Math.abs(x) <= DROP_TOLERANCE) continue;
      marks[slot >> 5] |= 1 << slot;
      const stop = end[slot];
      done += VISIT + stop - start[slot];
      addScaled(work, -x, index, value, start[slot], stop);
    }
    return done;
  }

  /**
   * The same from the last slot down. Moves each slot's final value, times `scale`, to `result` at `destination`. The
   * vectors before `firstFilled` are empty, and those are most of them where most basic variables are logicals.
   */
  sweepDown(
    triangle: VectorFile,
    firstFilled: number,
    slotCount: number,
    destination: Int32Array,
    scale: Float64Array,
    result: PackedVector,
  ): number {
    const { value: work, marks } = this;
    const { start, end, index, value } = triangle;
    const { index: resultIndex, value: resultValue } = result;
    let done = slotCount >> 7;
    let count = 0;
    const firstWord = firstFilled >> 5;
    for (let word = slotCount >> 5; word >= firstWord; word = wordBelow(marks, word, firstWord)) {
      for (let pending = marks[word]; pending !== 0; pending = marks[word]) {
        const bit = 31 - Math.clz32(pending);
        const slot = (word << 5) | bit;
        const x = work[slot];
        marks[word] = pending ^ (1 << bit);
        work[slot] = 0;
        if (Math.abs(x) <= DROP_TOLERANCE) continue;
        resultIndex[count] = destination[slot];
        resultValue[count++] = x * scale[slot];
        const stop = end[slot];
        done += VISIT + stop - start[slot];
        addAndMark(work, marks, -x, index, value, start[slot], stop);
      }
    }
    result.count = count;
    this.emitMarked(firstWord, destination, scale, result);
    return done + EMISSION * (result.count - count);
  }

  sweepDownDensely(
    triangle: VectorFile,
    firstFilled: number,
    slotCount: number,
    destination: Int32Array,
    scale: Float64Array,
    result: PackedVector,
  ): number {
    const { value: work, marks } = this;
    const { start, end, index, value } = triangle;
    const { index: resultIndex, value: resultValue } = result;
    let done = slotCount;
    let count = 0;
    for (let word = slotCount >> 5; word >= 0; word--) marks[word] = 0;
    for (let slot = slotCount - 1; slot >= firstFilled; slot--) {
      const x = work[slot];
      work[slot] = 0;
      if (Math.abs(x) <= DROP_TOLERANCE) continue;
      resultIndex[count] = destination[slot];
      resultValue[count++] = x * scale[slot];
      const stop = end[slot];
      done += VISIT + stop - start[slot];
      addScaled(work, -x, index, value, start[slot], stop);
    }
    result.count = count;
    this.emitBefore(firstFilled, destination, scale, result);
    return done;
  }

  private emitMarked(wordCount: number, destination: Int32Array, scale: Float64Array, result: PackedVector): void {
    const { value: work, marks } = this;
    const { index, value } = result;
    let { count } = result;
    for (let word = wordCount - 1; word >= 0; word = wordBelow(marks, word, 0)) {
      let pending = marks[word];
      marks[word] = 0;
      while (pending !== 0) {
        let bit = 31 - Math.clz32(pending);
        let slot = (word << 5) | bit;
        count = keepNonzero(index, value, count, destination[slot], work[slot] * scale[slot]);
        work[slot] = 0;
        if ((pending ^= 1 << bit) === 0) break;
        slot = (word << 5) | (bit = 31 - Math.clz32(pending));
        count = keepNonzero(index, value, count, destination[slot], work[slot] * scale[slot]);
        work[slot] = 0;
        pending ^= 1 << bit;
      }
    }
    result.count = count;
  }

  private emitBefore(slotCount: number, destination: Int32Array, scale: Float64Array, result: PackedVector): void {
    const work = this.value;
    const { index, value } = result;
    let { count } = result;
    for (let slot = 0; slot < slotCount; slot++) {
      count = keepNonzero(index, value, count, destination[slot], work[slot] * scale[slot]);
      work[slot] = 0;
      if (++slot === slotCount) break;
      count = keepNonzero(index, value, count, destination[slot], work[slot] * scale[slot]);
      work[slot] = 0;
      if (++slot === slotCount) break;
      count = keepNonzero(index, value, count, destination[slot], work[slot] * scale[slot]);
      work[slot] = 0;
    }
    result.count = count;
  }
}

/** The next word that may have marks. A sweep over a large basis thus passes 256 slots at a time. */
export function wordAbove(marks: Int32Array, word: number, last: number): number {
  let next = word + 1;
  while (next + 7 <= last && areEightClear(marks, next)) next += 8;
  return next;
}

function wordBelow(marks: Int32Array, word: number, first: number): number {
  let next = word - 1;
  while (next - 7 >= first && areEightClear(marks, next - 7)) next -= 8;
  return next;
}

function areEightClear(marks: Int32Array, word: number): boolean {
  if (marks[word] !== 0 || marks[word + 7] !== 0) return false;
  return (
    (marks[word + 1] | marks[word + 2] | marks[word + 3] | marks[word + 4] | marks[word + 5] | marks[word + 6]) === 0
  );
}

/** `addScaled`, unrolled for the same reason, that also marks the slots it changes. */
export function addAndMark(
  work: Float64Array,
  marks: Int32Array,
  multiplier: number,
  index: Int32Array,
  value: Float64Array,
  from: number,
  to: number,
): void {
  for (let k = from; k < to; k++) {
    let slot = index[k];
    work[slot] += multiplier * value[k];
    marks[slot >> 5] |= 1 << slot;
    if (++k === to) break;
    work[(slot = index[k])] += multiplier * value[k];
    marks[slot >> 5] |= 1 << slot;
    if (++k === to) break;
    work[(slot = index[k])] += multiplier * value[k];
    marks[slot >> 5] |= 1 << slot;
  }
}
