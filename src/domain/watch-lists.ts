// For each literal, the nogoods that watch it. All the lists lie in one array, and a list that outgrows its room moves to
// the end. Propagation spends most of its time walking these lists, so it reads the array directly.
import { doubled } from "./bounds.js";

/** A watch is the nogood, the watched bound, and another of its literals and bounds, whose denial saves the visit. */
export const WATCH_SIZE = 4;

export class WatchLists {
  /** Adding a watch may replace this by a larger copy, but moves no other literal's list. */
  entries = new Int32Array(16 * WATCH_SIZE);
  /** By literal, the offsets at which its list starts and ends. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  private readonly roomEnd: Int32Array;
  private used = 0;

  constructor(literalCount: number) {
    this.start = new Int32Array(literalCount);
    this.end = new Int32Array(literalCount);
    this.roomEnd = new Int32Array(literalCount);
  }

  add(literal: number, nogood: number, bound: number, otherLiteral: number, otherBound: number): void {
    if (this.end[literal] === this.roomEnd[literal]) this.grow(literal);
    const { entries } = this;
    const place = this.end[literal];
    entries[place] = nogood;
    entries[place + 1] = bound;
    entries[place + 2] = otherLiteral;
    entries[place + 3] = otherBound;
    this.end[literal] = place + WATCH_SIZE;
  }

  /** Puts the list's last watch in its place. */
  removeAt(literal: number, place: number): void {
    const { entries } = this;
    const last = (this.end[literal] -= WATCH_SIZE);
    for (let field = 0; field < WATCH_SIZE; field++) entries[place + field] = entries[last + field];
  }

  clear(literal: number): void {
    this.end[literal] = this.start[literal];
  }

  private grow(literal: number): void {
    const length = this.end[literal] - this.start[literal];
    const room = 2 * Math.max(length, WATCH_SIZE);
    while (this.used + room > this.entries.length) this.entries = doubled(this.entries);
    this.entries.copyWithin(this.used, this.start[literal], this.end[literal]);
    this.start[literal] = this.used;
    this.end[literal] = this.used + length;
    this.roomEnd[literal] = this.used += room;
  }
}
