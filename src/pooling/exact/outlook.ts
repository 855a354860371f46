// What a partial design has lost for good under one outcome, which bounds the retests of all its completions.
//
// A sample that is uncertified now stays so as more are placed. A positive still to come is certified only by a pool of
// its own, which is negative now and whose members all stay cleared by other pools. So enough negative pools must be
// *kept* to clear every sample that is cleared now, and only the rest can be spent on positives.
import { countBits } from "../bits.js";

export class Outlook {
  /** The positive pools. */
  outcome = -1;
  /** Lets the owner tell whether this is up to date. */
  stamp = -1;
  private readonly masks: Int32Array;
  private placed = 0;
  private retests = 0;
  /** The pools that hold a suspect, and those that hold exactly one. */
  private occupied = 0;
  private lone = 0;
  /** The union of `keptCount` disjoint sets of negative pools, each of which must keep one. */
  private kept = 0;
  private keptCount = 0;
  private leastKept = 0;
  private negativePools = 0;

  constructor(masks: Int32Array) {
    this.masks = masks;
  }

  /** Looks at the first `placed` masks. An outcome with fewer than `leastKept` negative pools is ruled out. */
  study(outcome: number, placed: number, poolCount: number, leastKept: number): void {
    const { masks } = this;
    let occupied = 0;
    let shared = 0;
    let kept = 0;
    for (let position = 0; position < placed; position++) {
      const clearing = masks[position] & ~outcome;
      const suspect = masks[position] & onesIfZero(clearing);
      shared |= occupied & suspect;
      occupied |= suspect;
      kept |= clearing & onesIfZero(clearing & (clearing - 1));
    }
    let retests = 0;
    let keptCount = countBits(kept);
    for (let position = 0; position < placed; position++) {
      const clearing = masks[position] & ~outcome;
      retests -= onesIfZero(masks[position] & ~shared);
      if (((clearing & kept) | onesIfZero(clearing)) !== 0) continue;
      kept |= clearing;
      keptCount++;
    }
    this.outcome = outcome;
    this.placed = placed;
    this.negativePools = poolCount - countBits(outcome);
    this.retests = this.negativePools < leastKept ? masks.length : retests;
    this.occupied = occupied;
    this.lone = occupied & ~shared;
    this.kept = kept;
    this.keptCount = keptCount;
    this.leastKept = leastKept;
  }

  /** No completion has fewer retests once the next sample has this mask. Exact if that sample is the last. */
  leastRetests(mask: number, positivesToCome: number): number {
    const clearing = mask & ~this.outcome;
    if (clearing !== 0) return this.retests + this.leftOver(positivesToCome, (clearing & this.kept) === 0 ? 1 : 0);
    const own = (mask & ~this.occupied) === 0 ? 1 : 0;
    return this.retests + own + this.certificationsSpoiltBy(mask) + this.leftOver(positivesToCome, 0);
  }

  /** No mask gives a greater `leastRetests`, with so many of the placed samples positive. */
  greatestBound(positivesPlaced: number, positivesToCome: number): number {
    return this.retests + 1 + Math.min(positivesPlaced, countBits(this.lone)) + this.leftOver(positivesToCome, 0);
  }

  /** The positives for which there is no pool to spend. */
  private leftOver(positivesToCome: number, moreKept: number): number {
    return Math.max(0, positivesToCome - this.negativePools + Math.max(this.keptCount + moreKept, this.leastKept));
  }

  /** The certified positives that a new suspect joins in every pool where they were alone. */
  private certificationsSpoiltBy(mask: number): number {
    const { masks, lone, outcome } = this;
    if ((mask & lone) === 0) return 0;
    let spoilt = 0;
    for (let position = 0; position < this.placed; position++) {
      const other = masks[position];
      spoilt -= onesIfZero((other & ~outcome) | (other & lone & ~mask) | (onesIfZero(other & lone) & 1));
    }
    return spoilt;
  }
}

/** For a word with the top bit clear. The loops here are so short that a mispredicted branch would double their time. */
function onesIfZero(word: number): number {
  return (word - 1) >> 31;
}
