import { ints } from "../../model/index.js";

export const NO_ITEM = -1;

/** Rows or columns in doubly linked lists by their length, so that the shortest are found at once. */
export class Buckets {
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The item before, or for the first of a list, `-1 - length`. */
  private readonly previous: Int32Array;

  constructor(capacity: number) {
    this.first = ints(capacity + 1);
    this.next = ints(capacity);
    this.previous = ints(capacity);
  }

  clear(longest: number): void {
    this.first.fill(NO_ITEM, 0, longest + 1);
  }

  add(item: number, length: number): void {
    const second = this.first[length];
    this.first[length] = item;
    this.previous[item] = -1 - length;
    this.next[item] = second;
    if (second !== NO_ITEM) this.previous[second] = item;
  }

  remove(item: number): void {
    const before = this.previous[item];
    const after = this.next[item];
    if (before >= 0) this.next[before] = after;
    else this.first[-1 - before] = after;
    if (after !== NO_ITEM) this.previous[after] = before;
  }
}
