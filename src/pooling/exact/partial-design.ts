// A design with a fixed number of pools that is built one sample at a time, and the check that rules out completions.
//
// A sample's pools are the bits of a mask. Pools are interchangeable, and so are samples that no scenario tells apart.
// So only one ordering of each is built: read as binary numbers with the first sample and the highest bit leading,
// pools don't grow towards the lower bits, and interchangeable samples don't grow as they are placed. Both orders hold
// at once in the greatest rearrangement of any design.
import type { Run } from "../../model/index.js";
import { countBits, lowestBit, maskOf, positionsIn } from "../bits.js";
import { type Assignment, type Instance, range, type Scenario } from "../instance.js";
import { choose, subsets } from "../scenarios.js";
import type { PlacingOrder } from "./placing-order.js";

const MOST_POOLS = 30;
/** A tree with more branches than this at each node can't be finished. */
const MOST_MASKS = 16_384;
const MEMO_SIZE = 1024;

/** Whether the masks of this many pools are few enough to go through. */
export function isSearchable({ maxSplits }: Instance, poolCount: number): boolean {
  const masks = range(Math.min(maxSplits, poolCount) + 1).reduce((sum, size) => sum + choose(poolCount, size), 0);
  return poolCount <= MOST_POOLS && masks <= MOST_MASKS;
}

export class PartialDesign {
  /** The number of samples placed. */
  depth = 0;
  /** By position in the placing order. */
  readonly masks: Int32Array;
  readonly poolCount: number;
  private readonly instance: Instance;
  private readonly order: PlacingOrder;
  private readonly run: Run;
  private readonly allMasks: Int32Array;
  private readonly sizes: Int32Array;
  /** By depth: the pools that have the same members as the pool one bit higher, and those that are full. */
  private readonly tied: Int32Array;
  private readonly full: Int32Array;

  // The scenarios as the next sample sees them, without repeats. A view is twice the outcome so far, plus one if that
  // sample is positive. With it go the most positives still to come after that sample.
  private readonly views: number[] = [];
  private readonly positivesToCome: number[] = [];
  private readonly slotOfView = new Int32Array(MEMO_SIZE);

  constructor(instance: Instance, order: PlacingOrder, poolCount: number, run: Run) {
    const splitCounts = range(Math.min(instance.maxSplits, poolCount) + 1);
    this.instance = instance;
    this.order = order;
    this.poolCount = poolCount;
    this.run = run;
    // Samples in no pool come last: designs seldom have them.
    this.allMasks = Int32Array.from(
      [...splitCounts.slice(1), 0].flatMap((size) => subsets(poolCount, size).map(maskOf)),
    );
    this.masks = new Int32Array(instance.sampleCount);
    this.sizes = new Int32Array(poolCount);
    this.tied = new Int32Array(instance.sampleCount + 1).fill(((1 << poolCount) - 1) >> 1, 0, 1);
    this.full = new Int32Array(instance.sampleCount + 1);
  }

  get isComplete(): boolean {
    return this.depth === this.masks.length;
  }

  /** A complete design, by the samples' own numbers. */
  get assignment(): Assignment {
    return this.order.positionOf.map((position) => positionsIn(this.masks[position]));
  }

  place(mask: number): void {
    const { depth } = this;
    let full = this.full[depth];
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      if (++this.sizes[lowestBit(rest)] === this.instance.maxPoolSize) full |= rest & -rest;
    }
    this.masks[depth] = mask;
    this.full[depth + 1] = full;
    this.tied[depth + 1] = this.tied[depth] & ~(mask ^ (mask >> 1));
    this.depth++;
  }

  takeBack(): void {
    for (let rest = this.masks[--this.depth]; rest !== 0; rest &= rest - 1) this.sizes[lowestBit(rest)]--;
  }

  /** The masks for the next sample that may still lead to a total of at most `target`, which is below testing everyone. */
  choices(target: number): number[] {
    const { depth, masks, allMasks } = this;
    const tied = this.tied[depth];
    const full = this.full[depth];
    const greatest = this.order.followsItsLike[depth] ? masks[depth - 1] : Infinity;
    const viewCount = this.collectViews();
    // All saving comes from negative pools, and each saves one test less than it has members.
    const leastNegativePools = Math.ceil((masks.length - target) / (this.instance.maxPoolSize - 1));
    const choices: number[] = [];
    for (let k = 0; k < allMasks.length; k++) {
      const mask = allMasks[k];
      if ((mask & full) !== 0 || (mask & tied & ~(mask >> 1)) !== 0 || mask > greatest) continue;
      masks[depth] = mask;
      if (this.passes(viewCount, target - this.poolCount, leastNegativePools)) choices.push(mask);
    }
    this.run.work += 20 + allMasks.length;
    return choices;
  }

  private collectViews(): number {
    const { depth, masks, views, positivesToCome, slotOfView } = this;
    const { scenarios } = this.order;
    let count = 0;
    for (let index = 0; index < scenarios.length; index++) {
      const positives: Scenario = scenarios[index];
      let view = 0;
      let k = 0;
      for (; k < positives.length && positives[k] <= depth; k++)
        view |= positives[k] < depth ? masks[positives[k]] << 1 : 1;
      let slot = slotOfView[view & (MEMO_SIZE - 1)];
      if (slot >= count || views[slot] !== view) slot = slotOfView[view & (MEMO_SIZE - 1)] = count++;
      else if (positivesToCome[slot] >= positives.length - k) continue;
      views[slot] = view;
      positivesToCome[slot] = positives.length - k;
    }
    this.run.work += 5 * scenarios.length;
    return count;
  }

  /** A view that refutes a mask moves to the front, since it is likely to refute the next. */
  private passes(viewCount: number, allowance: number, leastNegativePools: number): boolean {
    const { views, positivesToCome, depth } = this;
    const mask = this.masks[depth];
    for (let slot = 0; slot < viewCount; slot++) {
      const view = views[slot];
      const toCome = positivesToCome[slot];
      if (this.leastRetests((view >> 1) | (mask & -(view & 1)), toCome, leastNegativePools) <= allowance) continue;
      views[slot] = views[0];
      positivesToCome[slot] = positivesToCome[0];
      views[0] = view;
      positivesToCome[0] = toCome;
      this.run.work += (slot + 1) * (8 + 2 * depth);
      return false;
    }
    this.run.work += viewCount * (8 + 2 * depth);
    return true;
  }

  /**
   * A bound on the retests of every completion, the next sample counted as placed. Whoever is uncertified now stays so.
   * A positive still to come needs a pool of its own, which is negative now and whose members all stay cleared by
   * others. So the pools that are spent on positives leave a negative pool to every sample that is cleared now.
   */
  private leastRetests(outcome: number, positivesToCome: number, leastNegativePools: number): number {
    const { masks, depth } = this;
    const negativePools = this.poolCount - countBits(outcome);
    if (negativePools < leastNegativePools) return masks.length;
    let occupied = 0;
    let shared = 0;
    let kept = 0;
    for (let position = 0; position <= depth; position++) {
      const clearing = masks[position] & ~outcome;
      if (clearing === 0) {
        shared |= occupied & masks[position];
        occupied |= masks[position];
      } else if ((clearing & (clearing - 1)) === 0) kept |= clearing;
    }
    let retests = 0;
    let keptCount = countBits(kept);
    for (let position = 0; position <= depth; position++) {
      const clearing = masks[position] & ~outcome;
      if ((masks[position] & ~shared) === 0) retests++;
      else if (clearing !== 0 && (clearing & kept) === 0) {
        kept |= clearing;
        keptCount++;
      }
    }
    return retests + Math.max(0, positivesToCome - negativePools + Math.max(keptCount, leastNegativePools));
  }
}
