// The design with the least worst mean so far, and what is proven about better ones. Every method uses this one gate.
import { EQUALITY_TOLERANCE, type Run, type Task } from "../../model/index.js";
import { keepsLimits, usefulPools } from "../incumbent.js";
import { type Assignment, type Instance, invert, poolCountOf, range } from "../instance.js";
import { leastRetests } from "../lower-bounds.js";
import type { ObjectiveValue } from "../solver.js";
import type { Ball } from "./ball.js";
import { valueOf, worstMeanOf } from "./evaluate.js";

export class MeanIncumbent {
  readonly instance: Instance;
  readonly ball: Ball;
  readonly run: Run;
  assignment: Assignment;
  value: ObjectiveValue;
  /** Entry t: no design with exactly t pools, each of two members or more, has a lower worst mean. */
  private readonly leastMeans: number[];

  /** Starts from testing everyone. */
  constructor(instance: Instance, ball: Ball, run: Run) {
    this.instance = instance;
    this.ball = ball;
    this.run = run;
    this.assignment = range(instance.sampleCount).map(() => []);
    this.value = { value: instance.sampleCount, basis: "exact" };
    this.leastMeans = leastMeans(instance, ball);
    this.announce();
  }

  /** A design is better only if it is below this. Means that differ by less are equal but for rounding. */
  get cutoff(): number {
    return this.value.value - EQUALITY_TOLERANCE;
  }

  get lowerBound(): number {
    return Math.min(this.value.value, ...this.leastMeans.filter((bound) => bound < this.cutoff));
  }

  /** Whether a better design may have exactly this many pools. */
  isOpen(poolCount: number): boolean {
    return this.leastMeans[poolCount] < this.cutoff;
  }

  openPoolCounts(): number[] {
    return range(this.leastMeans.length).filter((poolCount) => this.isOpen(poolCount));
  }

  /** Notes a proof that no design with one of these numbers of pools, by default any, is below `bound`. */
  raiseBound(bound: number, poolCounts: readonly number[] = this.openPoolCounts()): void {
    for (const poolCount of poolCounts) this.leastMeans[poolCount] = Math.max(this.leastMeans[poolCount], bound);
    this.run.bound = this.lowerBound;
  }

  /**
   * Keeps the design if it is proven better. Returns the upper bound that `work` units of exact search give, or a looser
   * one if the design is found to reach `enough`.
   */
  *offer(offered: Assignment, work: number, enough: number = this.cutoff): Task<number> {
    const { instance, ball, run } = this;
    const members = usefulPools(offered);
    const assignment = invert(members, instance.sampleCount);
    run.work += 30 * instance.sampleCount;
    if (!keepsLimits(instance, assignment, members)) throw new Error("A design that breaks a limit was offered.");
    const layout = { assignment, poolCount: members.length, tolerate: instance.tolerate };
    const worst = yield* worstMeanOf(layout, ball, run, { work, enough });
    if (worst.total < this.cutoff) {
      this.assignment = assignment;
      this.value = valueOf(worst);
      this.announce();
    }
    return worst.total;
  }

  /** Lowers the incumbent's value to the exact one, if that takes no more work than `evaluate` gives it. */
  *tighten(): Task<void> {
    if (this.value.basis === "exact") return;
    const { assignment, instance, ball, run } = this;
    const worst = yield* worstMeanOf(
      { assignment, poolCount: poolCountOf(assignment), tolerate: instance.tolerate },
      ball,
      run,
    );
    if (worst.total > this.value.value && !worst.isExact) return;
    this.value = valueOf(worst);
    this.announce();
  }

  private announce(): void {
    this.run.objective = this.value.value;
    this.run.bound = this.lowerBound;
    this.run.report();
  }
}

/**
 * By the number of pools t. Each state needs the retests that counting shows. And t flips can turn every pool, after which
 * every sample is retested: the radius pays for that in a share radius / t of the runs.
 */
function leastMeans(instance: Instance, { states, counts, size, radius }: Ball): number[] {
  const { sampleCount, maxPools } = instance;
  const byPositives = new Map<number, number>();
  states.forEach(({ length }, state) => byPositives.set(length, (byPositives.get(length) ?? 0) + counts[state]));
  return range(maxPools + 1).map((pools) => {
    let sum = 0;
    for (const [positives, count] of byPositives) sum += count * leastRetests(instance, positives, pools);
    return pools + sum / size + (sampleCount - sum / size) * (radius >= pools ? 1 : radius / pools);
  });
}

/** What a helper is told of the problem. */
export type MeanSetup = Pick<MeanIncumbent, "instance" | "ball">;
