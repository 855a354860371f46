// Annealing for a short list of scenarios and a few pools, where a proof needs the very best design as its start.
//
// Sets of scenarios are the bits of words, so one pass over the memberships counts the retests in 32 scenarios at once.
// The cost is the retests above an allowance, weighted by scenario. A scenario that stays violated gains weight, which
// moves the search off a plateau that one hard scenario would hold it on.
import type { Run, Task } from "../../model/index.js";
import { AnnealingCrew, annealingJob } from "../annealing-crew.js";
import { countBits, lowestBit, positionsIn, wordsFor } from "../bits.js";
import { halvings } from "../heuristics/anneal.js";
import type { Incumbent } from "../incumbent.js";
import { type Assignment, type Instance, range, type Scenario } from "../instance.js";
import { MOST_POOLS } from "./masks.js";

const TEMPERATURE = 0.25;
/** After so many moves, the weights fall back towards 1 by a share, and those of the violated scenarios rise by 1. */
const MOVES_PER_WEIGHTING = 50;
const WEIGHT_DECAY = 0.04;
/** Retests are counted in four bit planes, from a start that makes them overflow just above the allowance. */
const MOST_ALLOWANCE = 15;
const MOST_SAMPLES = 32;
const MOST_SCENARIOS = 128;

/** The scenarios of an instance that the annealer can take. */
function shortListOf({ sampleCount, uncertainty, tolerate }: Instance): readonly Scenario[] | undefined {
  if (typeof uncertainty === "number" || sampleCount > MOST_SAMPLES || tolerate > 0) return undefined;
  return uncertainty.length <= MOST_SCENARIOS ? uncertainty : undefined;
}

export class MaskAnnealer {
  private readonly instance: Instance;
  private readonly poolCount: number;
  private readonly run: Run;
  private readonly wordCount: number;
  /** By word: its scenarios; and by word and sample, those in which the sample is positive. */
  private readonly inUse: Int32Array;
  private readonly wherePositive: Int32Array;
  private readonly weights: Float64Array;
  private readonly masks: Int32Array;
  /** By pool, its members as bits. */
  private readonly members: Int32Array;
  /** By word, from the latest count. */
  private readonly violated: Int32Array;
  // Scratch, by pool and by sample.
  private readonly shared: Int32Array;
  private readonly suspect: Int32Array;

  /** Starts with empty pools. For a short list and at most 30 pools. */
  constructor(instance: Instance, scenarios: readonly Scenario[], poolCount: number, run: Run) {
    const { sampleCount } = instance;
    this.instance = instance;
    this.poolCount = poolCount;
    this.run = run;
    this.wordCount = wordsFor(scenarios.length);
    this.inUse = new Int32Array(this.wordCount);
    this.wherePositive = new Int32Array(this.wordCount * sampleCount);
    scenarios.forEach((positives, scenario) => {
      this.inUse[scenario >> 5] |= 1 << scenario;
      for (const sample of positives) this.wherePositive[(scenario >> 5) * sampleCount + sample] |= 1 << scenario;
    });
    this.weights = new Float64Array(scenarios.length).fill(1);
    this.masks = new Int32Array(sampleCount);
    this.members = new Int32Array(poolCount);
    this.violated = new Int32Array(this.wordCount);
    this.shared = new Int32Array(poolCount);
    this.suspect = new Int32Array(sampleCount);
  }

  get assignment(): Assignment {
    return Array.from(this.masks, positionsIn);
  }

  /** Makes one round of moves, and returns whether the design then needs at most `allowance` retests in every scenario. */
  advance(allowance: number): boolean {
    const { masks, members, weights, violated, poolCount, run } = this;
    const { maxPoolSize, maxSplits } = this.instance;
    const { random } = run;
    const start = MOST_ALLOWANCE - Math.min(allowance, MOST_ALLOWANCE);
    this.cost(start);
    for (let k = 0; k < weights.length; k++) {
      weights[k] += ((violated[k >> 5] >> k) & 1) - WEIGHT_DECAY * (weights[k] - 1);
    }
    let cost = this.cost(start);
    for (let move = 0; move < MOVES_PER_WEIGHTING && cost > 0; move++) {
      // A sample joins a pool, leaves one or two, or moves from one to another.
      const sample = random.below(masks.length);
      const first = random.below(poolCount);
      const second = random.next() < 0.5 ? first : random.below(poolCount);
      const change = (1 << first) | (1 << second);
      const joined = change & ~masks[sample];
      run.work += 10;
      if (first !== second && joined === change) continue;
      if (joined !== 0 && countBits(members[lowestBit(joined)]) === maxPoolSize) continue;
      if (countBits(masks[sample] ^ change) > maxSplits) continue;
      this.toggle(sample, change);
      const changed = this.cost(start);
      if (changed <= cost || changed <= cost + TEMPERATURE * halvings(random)) cost = changed;
      else this.toggle(sample, change);
    }
    return cost === 0;
  }

  private toggle(sample: number, pools: number): void {
    this.masks[sample] ^= pools;
    for (let rest = pools; rest !== 0; rest &= rest - 1) this.members[lowestBit(rest)] ^= 1 << sample;
  }

  private cost(start: number): number {
    const { masks, members, wherePositive, shared, suspect, weights, poolCount } = this;
    let cost = 0;
    for (let word = 0; word < this.wordCount; word++) {
      const offset = word * masks.length;
      suspect.fill(-1);
      for (let pool = 0; pool < poolCount; pool++) {
        let positive = 0;
        for (let rest = members[pool]; rest !== 0; rest &= rest - 1)
          positive |= wherePositive[offset + lowestBit(rest)];
        for (let rest = members[pool]; rest !== 0; rest &= rest - 1) suspect[lowestBit(rest)] &= positive;
      }
      for (let pool = 0; pool < poolCount; pool++) {
        let once = 0;
        let twice = 0;
        for (let rest = members[pool]; rest !== 0; rest &= rest - 1) {
          twice |= once & suspect[lowestBit(rest)];
          once |= suspect[lowestBit(rest)];
        }
        shared[pool] = twice;
      }
      let ones = -(start & 1);
      let twos = -((start >> 1) & 1);
      let fours = -((start >> 2) & 1);
      let eights = -(start >> 3);
      let over = 0;
      for (let sample = 0; sample < masks.length; sample++) {
        let carry = suspect[sample];
        for (let rest = masks[sample]; rest !== 0; rest &= rest - 1) carry &= shared[lowestBit(rest)];
        // The carry goes on where a plane has just turned to 0.
        carry &= ~(ones ^= carry);
        carry &= ~(twos ^= carry);
        carry &= ~(fours ^= carry);
        carry &= ~(eights ^= carry);
        over |= carry;
      }
      this.violated[word] = over &= this.inUse[word];
      for (let rest = over; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const further =
          ((ones >> bit) & 1) + 2 * ((twos >> bit) & 1) + 4 * ((fours >> bit) & 1) + 8 * ((eights >> bit) & 1);
        cost += weights[32 * word + bit] * (1 + further);
      }
    }
    this.run.work += 10 * this.wordCount * (masks.length + poolCount);
    return cost;
  }
}

/** Threads compare their designs after this many grains of work. */
const GRAINS_PER_TURN = 4;

/** One annealer for each number of pools that may beat the incumbent. They take turns, and go on where they left off. */
export class MaskAnnealing {
  /** The work done so far. */
  work = 0;
  private readonly incumbent: Incumbent;
  private readonly crew: AnnealingCrew<number, void>;

  constructor(incumbent: Incumbent) {
    this.incumbent = incumbent;
    this.crew = new AnnealingCrew("pooling masks", incumbent, annealersOf(incumbent));
  }

  /** Does nothing unless the list is short. Each thread gets this much work, with annealers of its own. */
  *improve(work: number): Task<void> {
    const { crew, incumbent } = this;
    const { instance, run } = incumbent;
    const start = run.work;
    if (work <= 0 || shortListOf(instance) === undefined) return;
    const threads = crew.muster();
    const turn = threads === 1 ? work : Math.min(work, GRAINS_PER_TURN * run.team!.grain);
    for (let left = work; left > 0 && run.stop === undefined; left = start + work - run.work) {
      const before = run.work;
      yield* crew.share(range(threads).map(() => Math.min(turn, left)));
      if (run.work === before) break;
    }
    this.work += run.work - start;
  }
}

function annealersOf(incumbent: Incumbent): (work: number) => Task<void> {
  const { instance, run } = incumbent;
  const annealers: MaskAnnealer[] = [];
  return function* (work) {
    const scenarios = shortListOf(instance)!;
    const end = run.work + work;
    while (run.work < end && run.stop === undefined) {
      const poolCounts = incumbent.openPoolCounts().filter((poolCount) => poolCount > 0 && poolCount <= MOST_POOLS);
      if (poolCounts.length === 0) break;
      for (const poolCount of poolCounts) {
        if (!incumbent.isOpen(poolCount)) continue;
        const annealer = (annealers[poolCount] ??= new MaskAnnealer(instance, scenarios, poolCount, run));
        if (annealer.advance(incumbent.total - 1 - poolCount)) yield* incumbent.offer(annealer.assignment);
        if (run.due) yield;
      }
    }
  };
}

export const maskJob = /* @__PURE__ */ annealingJob(annealersOf);
