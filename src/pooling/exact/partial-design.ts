// A design with a fixed number of pools that is built one sample at a time, and the check that rules out completions.
//
// A sample's pools are the bits of a mask. Pools are interchangeable, and so are samples that no scenario tells apart.
// So only one arrangement of each design is built. Masks are ranked by their number of pools and then by value, and
// the design whose masks, in placing order, rank highest is taken. In it, of two pools that agree so far the next sample
// never takes just the lower one, and interchangeable samples never rise in rank.
import type { Run } from "../../model/index.js";
import { lowestBit, maskOf, positionsIn } from "../bits.js";
import { ascending, type Assignment, type Instance, range } from "../instance.js";
import { choose, subsets } from "../scenarios.js";
import { Outlook } from "./outlook.js";
import type { PlacingOrder, View } from "./placing-order.js";

const MOST_POOLS = 30;
/** A tree with more branches than this at each node can't be finished. */
const MOST_MASKS = 16_384;
const POOLS_THAT_FILE_OUTLOOKS = 10;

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
  /** In rising rank. */
  private readonly allMasks: Int32Array;
  private readonly candidates: Int32Array;
  private readonly sizes: Int32Array;
  /** By depth: the pools that have the same members as the pool one bit higher, and those that are full. */
  private readonly tied: Int32Array;
  private readonly full: Int32Array;
  /** Those studied during the present call of `choices` carry its stamp. They are filed by their lowest pools. */
  private readonly outlooks: readonly Outlook[];
  private stamp = 0;
  private leastNegativePools = 0;

  constructor(instance: Instance, order: PlacingOrder, poolCount: number, run: Run) {
    const splitCounts = range(Math.min(instance.maxSplits, poolCount) + 1);
    this.instance = instance;
    this.order = order;
    this.poolCount = poolCount;
    this.run = run;
    // The empty mask is tried last: designs seldom have it.
    const bySplits = [...splitCounts.slice(1), 0].map((size) => subsets(poolCount, size).map(maskOf).sort(ascending));
    this.allMasks = Int32Array.from(bySplits.flat());
    this.masks = new Int32Array(instance.sampleCount);
    this.candidates = this.allMasks.slice();
    this.outlooks = range(1 << Math.min(poolCount, POOLS_THAT_FILE_OUTLOOKS)).map(
      () => new Outlook(this.masks, poolCount),
    );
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
    const views = this.order.viewsAt(this.depth);
    const allowance = target - this.poolCount;
    // All saving comes from negative pools, and each saves one test less than it has members.
    this.leastNegativePools = Math.ceil((this.masks.length - target) / (this.instance.maxPoolSize - 1));
    this.stamp++;
    let count = this.listCandidates();
    for (let index = 0; index < views.length && count > 0; index++) {
      const view = views[index];
      const left = this.sift(count, view, allowance);
      if (left === count) continue;
      count = left;
      // A view that rules out masks here is likely to do so at the next node of this depth.
      for (let later = index; later > 0; later--) views[later] = views[later - 1];
      views[0] = view;
    }
    const choices: number[] = [];
    for (let k = 0; k < count; k++) choices.push(this.candidates[k]);
    return choices;
  }

  /** Lists the masks that keep the limits and the ordering, and returns their number. */
  private listCandidates(): number {
    const { depth, allMasks, candidates } = this;
    const tied = this.tied[depth];
    const full = this.full[depth];
    const end = this.order.followsItsLike[depth] ? allMasks.indexOf(this.masks[depth - 1]) + 1 : allMasks.length;
    let count = 0;
    for (let k = 0; k < end; k++) {
      const mask = allMasks[k];
      candidates[count] = mask;
      count += Number((mask & (full | (tied & ~(mask >> 1)))) === 0);
    }
    this.run.work += 30 + end;
    return count;
  }

  /** Keeps those of the first `count` candidates that the view allows, and returns their number. */
  private sift(count: number, { earlier, isPositive, positivesToCome }: View, allowance: number): number {
    const { masks, candidates } = this;
    let outcome = 0;
    for (let k = 0; k < earlier.length; k++) outcome |= masks[earlier[k]];
    this.run.work += 8 + earlier.length;
    const unchanged = isPositive ? undefined : this.outlookFor(outcome);
    if (unchanged !== undefined && unchanged.greatestBound(positivesToCome) <= allowance) return count;
    let left = 0;
    for (let k = 0; k < count; k++) {
      const mask = candidates[k];
      candidates[left] = mask;
      left += Number((unchanged ?? this.outlookFor(outcome | mask)).leastRetests(mask, positivesToCome) <= allowance);
    }
    this.run.work += 5 * count;
    return left;
  }

  private outlookFor(outcome: number): Outlook {
    const outlook = this.outlooks[outcome & (this.outlooks.length - 1)];
    if (outlook.stamp !== this.stamp || outlook.outcome !== outcome) {
      outlook.study(outcome, this.depth, this.leastNegativePools);
      outlook.stamp = this.stamp;
      this.run.work += 10 + 2 * this.depth;
    }
    return outlook;
  }
}
