// What a partial design has lost for good under one outcome, which bounds the retests of all its completions.
//
// A sample that is uncertified now stays so as more are placed. A positive still to come is certified only by a pool of
// its own, which is negative now and whose members all stay cleared by other pools. So enough negative pools must be
// *kept* to clear every sample that is cleared now, and only the rest can be spent on positives.
import { ints } from "../../model/index.js";
import { countBits } from "../bits.js";

export class Outlook {
  /** The positive pools. */
  outcome = -1;
  /** Lets the owner tell whether this is up to date. */
  stamp = -1;
  private readonly masks: Int32Array;
  private readonly poolCount: number;
  private retests = 0;
  /** The pools that hold a suspect. */
  private occupied = 0;
  /** For each of the first `certified` samples that are certified positive, the pools where it is the only suspect. */
  private readonly lonePools: Int32Array;
  private certified = 0;
  /** The union of `keptCount` disjoint sets of negative pools, each of which must keep one. */
  private kept = 0;
  private keptCount = 0;
  private leastKept = 0;
  private negativePools = 0;

  constructor(masks: Int32Array, poolCount: number) {
    this.masks = masks;
    this.poolCount = poolCount;
    this.lonePools = ints(poolCount + 1);
  }

  /** Looks at the first `placed` masks. An outcome with fewer than `leastKept` negative pools is ruled out. */
  study(outcome: number, placed: number, leastKept: number): void {
    const { masks, lonePools } = this;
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
    let certified = 0;
    let keptCount = countBits(kept);
    for (let position = 0; position < placed; position++) {
      const clearing = masks[position] & ~outcome;
      const unshared = masks[position] & ~shared;
      retests -= onesIfZero(unshared);
      lonePools[certified] = unshared;
      certified -= onesIfZero(clearing) & ~onesIfZero(unshared);
      if (((clearing & kept) | onesIfZero(clearing)) !== 0) continue;
      kept |= clearing;
      keptCount++;
    }
    this.outcome = outcome;
    this.negativePools = this.poolCount - countBits(outcome);
    this.retests = this.negativePools < leastKept ? masks.length : retests;
    this.occupied = occupied;
    this.certified = certified;
    this.kept = kept;
    this.keptCount = keptCount;
    this.leastKept = leastKept;
  }

  /** No completion has fewer retests once the next sample has this mask. Exact if that sample is the last. */
  leastRetests(mask: number, positivesToCome: number): number {
    const clearing = mask & ~this.outcome;
    if (clearing !== 0) return this.retests + this.leftOver(positivesToCome, onesIfZero(clearing & this.kept) & 1);
    // A new suspect needs a pool to itself, and spoils each certification whose pools it joins.
    let retests = this.retests - onesIfZero(mask & ~this.occupied);
    for (let k = 0; k < this.certified; k++) retests -= onesIfZero(this.lonePools[k] & ~mask);
    return retests + this.leftOver(positivesToCome, 0);
  }

  /** No mask gives a greater `leastRetests`. */
  greatestBound(positivesToCome: number): number {
    return this.retests + 1 + this.certified + this.leftOver(positivesToCome, 0);
  }

  /** The positives for which there is no pool to spend. */
  private leftOver(positivesToCome: number, moreKept: number): number {
    return atLeastZero(
      positivesToCome - this.negativePools + this.leastKept + atLeastZero(this.keptCount + moreKept - this.leastKept),
    );
  }
}

// The loops here are so short that a mispredicted branch would double their time, so these two have none.

/** For a word with the top bit clear. */
function onesIfZero(word: number): number {
  return (word - 1) >> 31;
}

function atLeastZero(number: number): number {
  return number & ~(number >> 31);
}
