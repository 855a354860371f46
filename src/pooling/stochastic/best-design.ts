// The best design so far for a mean or a quantile. Every design is scored here, all on the same drawn states.
import type { Run, Task } from "../../model/index.js";
import { certifiesPositives, isCleared } from "../decoding-rule.js";
import { meanOf, mostRetestsOf, smoothQuantile } from "../evaluation/distribution.js";
import { drawStates, type Draws, retestsInDraws } from "../evaluation/draws.js";
import { exactRetestChances } from "../evaluation/outcomes.js";
import { meanFalseSuspects } from "../evaluation/suspect-chances.js";
import { keepsLimits, usefulPools } from "../incumbent.js";
import { type Assignment, type Instance, invert, type Risks, sum } from "../instance.js";
import { likelihoodRatios, tiltedRisks, tiltFor } from "./tilt.js";

const MOST_EXACT_STEPS = 2_000_000;
/** The words of 32 states that are drawn, times the samples. */
const DRAWN_WORDS = 250_000;
const MOST_WORDS = 2048;
const LEAST_WORDS = 32;
/** A rival's score must be this far below the quantile, so that a small gain in the mean leaves no promise on the edge. */
const SAFETY_MARGIN = 0.3;
const CLOSE_FACTOR = 1.15;
const CLOSE_TESTS = 1.5;

/** The samples are in rising order of risk. Without a confidence, the objective is the mean. */
export interface StochasticInstance extends Instance {
  readonly risks: Risks;
  readonly confidence: number | undefined;
}

export interface Scored {
  readonly assignment: Assignment;
  readonly poolCount: number;
  /** The mean, or a number that rounds up to the quantile. */
  readonly score: number;
  readonly isExact: boolean;
  readonly mean: number;
}

type Figures = Pick<Scored, "score" | "isExact" | "mean">;

export class BestDesign {
  readonly instance: StochasticInstance;
  readonly effort: number;
  readonly run: Run;
  /** The risks that designs are shaped for. For a quantile they are raised to those of the runs that decide it. */
  readonly planningRisks: Risks;
  best: Scored;
  /** For a quantile: the designs that have the same one as the best. */
  private rivals: Scored[] = [];
  private readonly tilt: number;
  private readonly wordCount: number;
  private sample: { readonly draws: Draws; readonly weights: Float64Array } | undefined;

  /** Starts from testing everyone. An `effort` below 1 draws fewer states. */
  constructor(instance: StochasticInstance, effort: number, run: Run) {
    const { risks, confidence, sampleCount } = instance;
    this.instance = instance;
    this.effort = effort;
    this.run = run;
    this.tilt = confidence === undefined ? 1 : tiltFor(risks, confidence);
    this.planningRisks = tiltedRisks(risks, this.tilt);
    const words = Math.min(MOST_WORDS, DRAWN_WORDS / sampleCount) * Math.min(1, Math.sqrt(effort));
    this.wordCount = Math.max(LEAST_WORDS, Math.ceil(words));
    this.best = { assignment: risks.map(() => []), poolCount: 0, score: sampleCount, isExact: true, mean: sampleCount };
    run.objective = sampleCount;
  }

  /** The objective of the best design. */
  get value(): number {
    return this.instance.confidence === undefined ? this.best.score : Math.ceil(this.best.score);
  }

  /** The best design, or of those with the same quantile the one with the least mean. */
  get choice(): Scored {
    const equals = this.rivals.filter(
      ({ score, isExact }) => score <= this.value - SAFETY_MARGIN && (isExact || !this.best.isExact),
    );
    return equals.reduce((best, rival) => (rival.mean < best.mean ? rival : best), this.best);
  }

  /** Scores a design, without the pools and places that are of no use, and keeps it if it is the best. */
  *offer(offered: Assignment): Task<Scored> {
    const { instance, run } = this;
    const members = this.prune(offered);
    const assignment = invert(members, instance.sampleCount);
    run.work += 100 * instance.sampleCount;
    if (!keepsLimits(instance, assignment, members)) throw new Error("A design that breaks a limit was offered.");
    const scored = { assignment, poolCount: members.length, ...(yield* this.score(assignment, members.length)) };
    if (scored.score < this.best.score) {
      this.best = scored;
      run.objective = this.value;
      run.report();
    }
    if (instance.confidence !== undefined) {
      this.rivals = [...this.rivals, scored].filter(({ score }) => score <= this.value);
    }
    if (run.due) yield;
    return scored;
  }

  /** Whether a design is close enough to the best to be worth improving. */
  isClose({ score }: Scored): boolean {
    return score <= CLOSE_FACTOR * this.best.score + CLOSE_TESTS;
  }

  /** The score of a design with these chances of each number of retests. */
  scoreOf(poolCount: number, chances: Float64Array): number {
    const { confidence } = this.instance;
    return poolCount + (confidence === undefined ? meanOf(chances) : smoothQuantile(chances, 1 - confidence));
  }

  private prune(assignment: Assignment): number[][] {
    return usefulPools(assignment.map((pools) => (isCleared(pools.length, this.instance.tolerate) ? pools : [])));
  }

  private *score(assignment: Assignment, poolCount: number): Task<Figures> {
    const { run } = this;
    const { risks, tolerate, confidence } = this.instance;
    if (confidence === 1) {
      const score = poolCount + mostRetestsOf({ assignment, poolCount, tolerate }, risks);
      return { score, isExact: true, mean: score };
    }
    const exact = yield* exactRetestChances(assignment, risks, tolerate, MOST_EXACT_STEPS, run);
    if (exact !== undefined)
      return { score: this.scoreOf(poolCount, exact), isExact: true, mean: poolCount + meanOf(exact) };
    const falseSuspects = confidence === undefined ? meanFalseSuspects(assignment, risks, tolerate, run) : undefined;
    if (falseSuspects !== undefined && !certifiesPositives(tolerate)) {
      const mean = poolCount + falseSuspects + sum(risks);
      return { score: mean, isExact: true, mean };
    }
    const { draws, weights } = (this.sample ??= this.drawSample());
    const { retests, retestedPositives } = retestsInDraws(assignment, tolerate, draws, run);
    const chances = new Float64Array(assignment.length + 1);
    const counts = falseSuspects === undefined ? retests : retestedPositives;
    for (let state = 0; state < draws.count; state++) chances[counts[state]] += weights[state];
    run.work += draws.count;
    const known = falseSuspects ?? 0;
    return {
      score: known + this.scoreOf(poolCount, chances),
      isExact: false,
      mean: known + poolCount + meanOf(chances),
    };
  }

  private drawSample(): { draws: Draws; weights: Float64Array } {
    const draws = drawStates(this.planningRisks, this.wordCount, this.run);
    return { draws, weights: likelihoodRatios(draws, this.instance.risks, this.tilt) };
  }
}
