// The best design so far and what is proven about better ones. Every method hands its designs to this one gate.
import type { Run, Task } from "../model/index.js";
import { type WorstCase, worstCase } from "./evaluation/worst-case.js";
import { type Assignment, type Instance, invert, poolCountOf, range } from "./instance.js";
import { leastTotals } from "./lower-bounds.js";

/** The search for one design's worst case may take this much work. After that its proven ceiling counts. */
const WORK_PER_DESIGN = 100_000_000;

/** All that an incumbent knows, as plain data for another thread's. */
export interface Knowledge extends Pick<Incumbent, "assignment" | "worst" | "total"> {
  readonly leastTotals: number[];
}

export class Incumbent {
  readonly instance: Instance;
  readonly run: Run;
  assignment: Assignment;
  worst: WorstCase;
  /** Pools plus the ceiling on retests. */
  total: number;
  /** Entry t: no design with exactly t pools, each of two members or more, has a lower total. */
  private leastTotals: number[];

  /** Starts from testing everyone. */
  constructor(instance: Instance, run: Run) {
    const { sampleCount, uncertainty, maxPools } = instance;
    const scenario = typeof uncertainty === "number" ? [] : uncertainty[0];
    this.instance = instance;
    this.run = run;
    this.assignment = range(sampleCount).map(() => []);
    this.worst = { scenario, retests: sampleCount, ceiling: sampleCount };
    this.total = sampleCount;
    this.leastTotals = leastTotals(instance, Math.min(maxPools, sampleCount - 1));
    this.announce();
  }

  get lowerBound(): number {
    return Math.min(this.total, ...this.leastTotals);
  }

  get knowledge(): Knowledge {
    const { assignment, worst, total } = this;
    return { assignment, worst, total, leastTotals: this.leastTotals };
  }

  /** Only for a helper's copy, whose designs must still pass the lead's gate. */
  set knowledge(knowledge: Knowledge) {
    Object.assign(this, knowledge);
  }

  /** Whether a design with exactly this many pools may have a total of at most `target`, by default a better one. */
  isOpen(poolCount: number, target: number = this.total - 1): boolean {
    return poolCount < this.leastTotals.length && this.leastTotals[poolCount] <= target;
  }

  openPoolCounts(target: number = this.total - 1): number[] {
    return range(this.leastTotals.length).filter((poolCount) => this.isOpen(poolCount, target));
  }

  /** Notes a proof that no design with one of these numbers of pools, by default any, has a total below `bound`. */
  raiseBound(bound: number, poolCounts: readonly number[] = this.openPoolCounts()): void {
    for (const poolCount of poolCounts) this.leastTotals[poolCount] = Math.max(this.leastTotals[poolCount], bound);
    this.run.bound = this.lowerBound;
  }

  /** Keeps the design if it is proven better, and says whether it was. */
  *offer(offered: Assignment): Task<boolean> {
    const { instance, run } = this;
    const members = usefulPools(offered);
    const assignment = invert(members, instance.sampleCount);
    run.work += 30 * instance.sampleCount;
    if (!keepsLimits(instance, assignment, members)) throw new Error("A design that breaks a limit was offered.");
    const enough = this.total - members.length;
    if (enough <= 0) return false;
    const { uncertainty, tolerate } = instance;
    const worst = yield* worstCase(assignment, uncertainty, run, { enough, tolerate, work: WORK_PER_DESIGN });
    if (worst.ceiling >= enough) return false;
    this.assignment = assignment;
    this.worst = worst;
    this.total = members.length + worst.ceiling;
    this.announce();
    return true;
  }

  private announce(): void {
    this.run.objective = this.total;
    this.run.bound = this.lowerBound;
    this.run.report();
  }
}

/** The members of each pool, once every sample that is alone in a pool is left for the second stage instead. */
export function usefulPools(assignment: Assignment): number[][] {
  let members = invert(assignment, poolCountOf(assignment));
  for (;;) {
    const alone = new Set(members.filter((pool) => pool.length === 1).flat());
    if (alone.size === 0) return members.filter((pool) => pool.length > 0);
    members = members.map((pool) => pool.filter((sample) => !alone.has(sample)));
  }
}

export function keepsLimits(
  instance: Instance,
  assignment: Assignment,
  members: readonly (readonly number[])[],
): boolean {
  return (
    members.length <= instance.maxPools &&
    members.every((pool) => pool.length <= instance.maxPoolSize) &&
    assignment.every((pools) => pools.length <= instance.maxSplits)
  );
}
