// Nogoods: sets of integer bounds that no improving solution meets all at once. When all but one hold, the last is
// denied. Each nogood watches two of its bounds that don't hold yet, its first two, and is looked at only when one of
// them comes to hold (after Moskewicz, Madigan, Zhao, Zhang and Malik, Chaff, 2001).
//
// All nogoods lie in one array, and a nogood is known by its offset there: a header, then pairs of a literal and its bound.
import type { Run } from "../model/index.js";
import { type Bounds, doubled, NOGOOD, NONE } from "./bounds.js";
import { WATCH_SIZE, WatchLists } from "./watch-lists.js";

/** A nogood's bounds are stored in 32 bits, and must be smaller than this in magnitude. */
export const LARGEST_NOGOOD_BOUND = 1_000_000_000;
/** A learned nogood's glue is the number of decision levels among its bounds. One with this glue may idle for ever. */
export const PERMANENT = 0;

// The header: where the nogood ends, relative to its start; its glue; and the clock when it last forced something.
const SIZE = 0;
const GLUE = 1;
const LAST_USE = 2;
const FIRST = 3;
const SECOND = 5;

/** The fewer the columns, the more nogoods watch each one, so a small problem gets a small pool. */
const LEAST_CAPACITY = 200;
const GREATEST_CAPACITY = 2000;
/** Each level of glue counts like being idle while this share of the capacity is learned. */
const AGE_PER_GLUE = 0.5;

export class NogoodPool {
  /** How often a nogood has forced a bound or emptied a node. */
  uses = 0;
  /** On reaching this many learned nogoods, the pool forgets the half that is of least use. */
  capacity: number;
  store = new Int32Array(64);
  private readonly bounds: Bounds;
  private readonly run: Run;
  private readonly watches: WatchLists;
  private end = 0;
  /** The nogoods from this offset on have yet to be watched. */
  private watchedEnd = 0;
  private learnedCount = 0;
  private clock = 0;
  /** The nogoods from this offset on are temporary, unless it is NONE. */
  private temporaryStart = NONE;

  constructor(bounds: Bounds, run: Run) {
    this.bounds = bounds;
    this.run = run;
    this.capacity = Math.min(GREATEST_CAPACITY, LEAST_CAPACITY + bounds.lowerBound.length);
    this.watches = new WatchLists(bounds.lowerBound.length);
  }

  /** A nogood has at least two bounds, on different literals. It takes effect at the next propagation. */
  add(literals: readonly number[], lowerBounds: readonly number[], glue: number): void {
    const size = FIRST + 2 * literals.length;
    while (this.end + size > this.store.length) this.store = doubled(this.store);
    const { store, end } = this;
    store[end + SIZE] = size;
    store[end + GLUE] = glue;
    store[end + LAST_USE] = ++this.clock;
    for (let member = 0; member < literals.length; member++) {
      store[end + FIRST + 2 * member] = literals[member];
      store[end + FIRST + 2 * member + 1] = lowerBounds[member];
    }
    this.end += size;
    if (glue !== PERMANENT) this.learnedCount++;
    this.run.work += 20 + 2 * size;
  }

  /** Like `add`, for a nogood that holds only until `dropTemporary`. No lasting one may be added in between. */
  addTemporary(literals: readonly number[], lowerBounds: readonly number[]): void {
    if (this.temporaryStart === NONE) this.temporaryStart = this.end;
    this.add(literals, lowerBounds, PERMANENT);
  }

  /** None of them may be a reason on the trail. */
  dropTemporary(): void {
    const { store, temporaryStart } = this;
    if (temporaryStart === NONE) return;
    for (let nogood = temporaryStart; nogood < this.watchedEnd; nogood = this.endOf(nogood)) {
      this.unwatch(nogood, store[nogood + FIRST]);
      this.unwatch(nogood, store[nogood + SECOND]);
    }
    this.end = temporaryStart;
    this.watchedEnd = Math.min(this.watchedEnd, temporaryStart);
    this.temporaryStart = NONE;
  }

  /** The offsets in `store` between which a nogood's pairs lie. */
  startOf(nogood: number): number {
    return nogood + FIRST;
  }

  endOf(nogood: number): number {
    return nogood + this.store[nogood + SIZE];
  }

  /** Starts to watch the nogoods that were added. Returns one whose bounds all hold, or else NONE. */
  watchFresh(): number {
    if (this.watchedEnd === this.end) return NONE;
    if (this.learnedCount > this.capacity && this.temporaryStart === NONE) this.forgetIdle();
    while (this.watchedEnd < this.end) {
      const nogood = this.watchedEnd;
      this.watchedEnd = this.endOf(nogood);
      this.moveBestWatchTo(nogood, nogood + FIRST);
      this.moveBestWatchTo(nogood, nogood + SECOND);
      this.watchBoth(nogood);
      if (this.holds(nogood + SECOND) && !this.denyFirst(nogood)) return nogood;
    }
    return NONE;
  }

  /** Reacts to a raised literal. Returns a nogood whose bounds all hold, or else NONE. */
  propagate(literal: number): number {
    const { store, watches } = this;
    const { lowerBound } = this.bounds;
    const reached = lowerBound[literal];
    const start = watches.start[literal];
    let { entries } = watches;
    let violated = NONE;
    let work = 2 + ((watches.end[literal] - start) >> 1);
    for (let k = watches.end[literal] - WATCH_SIZE; k >= start; k -= WATCH_SIZE) {
      if (-lowerBound[entries[k + 2] ^ 1] < entries[k + 3] || reached < entries[k + 1]) continue;
      const nogood = entries[k];
      const first = nogood + FIRST;
      work += 8;
      if (store[first] === literal) swap(store, first, nogood + SECOND);
      entries[k + 2] = store[first];
      entries[k + 3] = store[first + 1];
      if (-lowerBound[store[first] ^ 1] < store[first + 1]) continue;
      const last = nogood + store[nogood + SIZE];
      let other = nogood + SECOND + 2;
      while (other < last && lowerBound[store[other]] >= store[other + 1]) other += 2;
      work += (other - first) >> 1;
      if (other === last) {
        if (this.denyFirst(nogood)) continue;
        violated = nogood;
        break;
      }
      if (-lowerBound[store[other] ^ 1] < store[other + 1]) {
        // A denied bound stays so for as long as this literal is raised, so the watch may stay where it is.
        entries[k + 2] = store[other];
        entries[k + 3] = store[other + 1];
        continue;
      }
      swap(store, nogood + SECOND, other);
      watches.removeAt(literal, k);
      this.watch(nogood, nogood + SECOND, first);
      entries = watches.entries;
      work += 8;
    }
    this.run.work += work;
    return violated;
  }

  private holds(pair: number): boolean {
    return this.bounds.lowerBound[this.store[pair]] >= this.store[pair + 1];
  }

  /** Returns false if the first bound already holds. */
  private denyFirst(nogood: number): boolean {
    const { store } = this;
    store[nogood + LAST_USE] = this.clock;
    this.uses++;
    if (this.holds(nogood + FIRST)) return false;
    this.bounds.raise(store[nogood + FIRST] ^ 1, 1 - store[nogood + FIRST + 1], NOGOOD - nogood);
    return true;
  }

  /** The best watch is a bound that doesn't hold, or else the one that backtracking will undo first. */
  private moveBestWatchTo(nogood: number, slot: number): void {
    const { store, bounds } = this;
    let best = slot;
    let bestEntry = NONE;
    for (let pair = slot; pair < this.endOf(nogood) && bestEntry < bounds.size; pair += 2) {
      const entry = this.holds(pair) ? bounds.entryReaching(store[pair], store[pair + 1]) : bounds.size;
      if (entry <= bestEntry) continue;
      best = pair;
      bestEntry = entry;
    }
    swap(store, slot, best);
  }

  private watchBoth(nogood: number): void {
    this.watch(nogood, nogood + FIRST, nogood + SECOND);
    this.watch(nogood, nogood + SECOND, nogood + FIRST);
  }

  private watch(nogood: number, pair: number, otherPair: number): void {
    const { store } = this;
    this.watches.add(store[pair], nogood, store[pair + 1], store[otherPair], store[otherPair + 1]);
  }

  private unwatch(nogood: number, literal: number): void {
    const { entries, end } = this.watches;
    let k = end[literal] - WATCH_SIZE;
    while (entries[k] !== nogood) k -= WATCH_SIZE;
    this.run.work += 10 + ((end[literal] - k) >> 2);
    this.watches.removeAt(literal, k);
  }

  private worthOf(nogood: number): number {
    const glue = this.store[nogood + GLUE];
    return glue === PERMANENT ? Infinity : this.store[nogood + LAST_USE] - AGE_PER_GLUE * this.capacity * glue;
  }

  /** Closes the gaps too. A nogood that is a reason on the trail stays, and the trail gets its new offset. */
  private forgetIdle(): void {
    const { store, end, watchedEnd } = this;
    const { reasonAt, size: trailSize } = this.bounds;
    const worths: number[] = [];
    for (let nogood = 0; nogood < watchedEnd; nogood = this.endOf(nogood)) {
      this.watches.clear(store[nogood + FIRST]);
      this.watches.clear(store[nogood + SECOND]);
      if (store[nogood + GLUE] !== PERMANENT) worths.push(this.worthOf(nogood));
    }
    const median = Float64Array.from(worths).sort()[worths.length >> 1];
    const newReason = new Map<number, number>();
    for (let position = 0; position < trailSize; position++) newReason.set(reasonAt[position], reasonAt[position]);
    this.end = this.watchedEnd = 0;
    for (let nogood = 0, size = 0; nogood < end; nogood += size) {
      size = store[nogood + SIZE];
      const isReason = newReason.has(NOGOOD - nogood);
      if (nogood < watchedEnd && !isReason && this.worthOf(nogood) <= median) {
        this.learnedCount--;
        continue;
      }
      if (isReason) newReason.set(NOGOOD - nogood, NOGOOD - this.end);
      store.copyWithin(this.end, nogood, nogood + size);
      if (nogood < watchedEnd) {
        this.watchBoth(this.end);
        this.watchedEnd += size;
      }
      this.end += size;
      this.run.work += 80;
    }
    for (let position = 0; position < trailSize; position++) reasonAt[position] = newReason.get(reasonAt[position])!;
    this.run.work += 20 * trailSize + 40 * worths.length;
  }
}

function swap(store: Int32Array, first: number, second: number): void {
  const literal = store[first];
  const lowerBound = store[first + 1];
  store[first] = store[second];
  store[first + 1] = store[second + 1];
  store[second] = literal;
  store[second + 1] = lowerBound;
}
