// A depth-first walk through the partial designs that a look-ahead allows, which can be left and taken up again.
import type { Run, Task } from "../../model/index.js";
import type { PartialDesign } from "./partial-design.js";

/** The sample to place next, and the masks to try for it. */
export interface Branching {
  readonly sample: number;
  readonly masks: readonly number[];
}

/** Some of the subtrees of one node, as plain data. */
export interface Subtrees extends Branching {
  /** The way to the node: pairs of a sample and its mask. */
  readonly path: readonly number[];
  /** The share of the whole tree that each of them stands for. */
  readonly share: number;
}

export const DEAD_END: Branching = { sample: -1, masks: [] };

export interface Lookahead {
  readonly design: PartialDesign;
  /**
   * The ways to go on from the design as it stands that may lead to one of use. `required` fixes the sample, which must
   * then be the next in the placing order.
   */
  branching(required?: number): Branching;
}

/** Random descents, to estimate the size of a tree. */
const PROBES = 60;
/** The estimate is rough, and a better design shrinks the trees. So only one this far over the budget deters. */
const HOPELESS_FACTOR = 4;

export class TreeWalk {
  readonly lookahead: Lookahead;
  private readonly run: Run;
  /** By depth: the branching, and how many of its masks have been placed. */
  private readonly branchings: Branching[] = [];
  private readonly tried: Int32Array;
  /** The depth of the node below which it walks, and the share of the tree that each child of that node stands for. */
  private readonly top: number;
  private readonly topShare: number;

  /** Walks the whole tree, or only these subtrees. Whatever the look-ahead's design holds is taken back. */
  constructor(lookahead: Lookahead, run: Run, within?: Subtrees) {
    const { design } = lookahead;
    this.lookahead = lookahead;
    this.run = run;
    this.tried = new Int32Array(design.masks.length);
    while (design.depth > 0) design.takeBack();
    // The look-ahead sees each node on the way, since what it rules out there makes the walk below shorter.
    let branching = lookahead.branching();
    for (let k = 0; within !== undefined && k < within.path.length && branching !== DEAD_END; k += 2) {
      design.place(within.path[k], within.path[k + 1]);
      branching = lookahead.branching();
    }
    this.top = design.depth;
    this.topShare = within?.share ?? 1 / branching.masks.length;
    this.branchings[this.top] = branching === DEAD_END ? branching : (within ?? branching);
  }

  get design(): PartialDesign {
    return this.lookahead.design;
  }

  /** For a whole tree: the share of it that lies behind, counting the present node, if all siblings had subtrees of one size. */
  get shareDone(): number {
    const { branchings, tried } = this;
    let done = 0;
    let share = 1;
    for (let depth = 0; depth < this.design.depth; depth++) {
      share /= branchings[depth].masks.length;
      done += share * (tried[depth] - 1);
    }
    return done + share;
  }

  /** What the walk has yet to search, the deepest first. */
  get remainder(): Subtrees[] {
    const { branchings, tried, design, top } = this;
    const remainder: Subtrees[] = [];
    const path = Array.from(design.placed.subarray(0, design.depth)).flatMap((sample) => [
      sample,
      design.masks[sample],
    ]);
    let share = this.topShare;
    for (let depth = top; depth <= design.depth - Number(design.isComplete); depth++) {
      const { sample, masks } = branchings[depth];
      if (depth > top) share /= masks.length;
      if (tried[depth] < masks.length)
        remainder.push({ path: path.slice(0, 2 * depth), sample, masks: masks.slice(tried[depth]), share });
    }
    return remainder.reverse();
  }

  /** Walks on until the design is complete, the work limit is reached or the run is due to pause, or no node is left. */
  advance(workLimit: number = Infinity): "complete" | "paused" | "exhausted" {
    const { lookahead, branchings, tried, run } = this;
    const { design } = lookahead;
    if (design.isComplete) design.takeBack();
    for (;;) {
      const { depth } = design;
      const { sample, masks } = branchings[depth];
      if (tried[depth] === masks.length) {
        if (depth === this.top) return "exhausted";
        design.takeBack();
        continue;
      }
      design.place(sample, masks[tried[depth]++]);
      run.nodes++;
      if (design.isComplete) return "complete";
      branchings[depth + 1] = lookahead.branching();
      tried[depth + 1] = 0;
      if (run.due || run.work >= workLimit) return "paused";
    }
  }
}

/** Whether so much work in each thread may be enough for the trees of all these numbers of pools, which are in rising order. */
export function* hasHope(
  poolCounts: readonly number[],
  lookaheadFor: (poolCount: number) => Lookahead,
  work: number,
  run: Run,
): Task<boolean> {
  let left = HOPELESS_FACTOR * work * (run.team?.size ?? 1);
  for (const poolCount of [...poolCounts].reverse()) {
    left -= yield* estimateWork(lookaheadFor(poolCount), left, run);
    if (left < 0) return false;
  }
  return true;
}

/**
 * Estimates the work of a whole walk as Knuth does: along a random descent, each node stands for the product of the
 * choices above it. Ends early once the estimate passes `enough`.
 */
function* estimateWork(lookahead: Lookahead, enough: number, run: Run): Task<number> {
  const { design } = lookahead;
  let estimate = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    for (let weight = 1 / PROBES; !design.isComplete;) {
      const before = run.work;
      const { sample, masks } = lookahead.branching();
      estimate += weight * (run.work - before);
      if (run.due) yield;
      if (estimate > enough || run.stop !== undefined) return Infinity;
      if (masks.length === 0) break;
      weight *= masks.length;
      design.place(sample, masks[run.random.below(masks.length)]);
    }
    while (design.depth > 0) design.takeBack();
  }
  return estimate;
}
