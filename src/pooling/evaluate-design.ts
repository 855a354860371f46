// Scores any design against a set of states.
import {
  checkOptions,
  finish,
  finishAsync,
  ModelError,
  offload,
  Run,
  RUN_RULES,
  type RunOptions,
  type Task,
} from "../model/index.js";
import { type Design, membersOf } from "./design.js";
import { type Accuracy, accuracyOf } from "./evaluation/accuracy.js";
import { worstCase } from "./evaluation/worst-case.js";
import { invert, type Risks } from "./instance.js";
import {
  CHANCE,
  chancesOf,
  type Criteria,
  CRITERIA_RULES,
  MOST_SAMPLES,
  objectiveOf,
  type PoolingProblem,
  risksOf,
  STATE_RULES,
  type States,
  uncertaintyOf,
} from "./problem.js";
import { type Score, type Scored, scoreOf, WORST_CASE_WORK } from "./score.js";

/** A few seconds. */
const DEFAULT_WORK = 600_000_000;

/**
 * The states to score against; by default those of the design's guarantee, with its goal and its tolerance.
 * A limit ends the search for the worst
 * scenario, and the score is then a proven upper bound. Without one, the search ends after a few seconds' work.
 */
export interface EvaluateOptions
  extends States, Criteria, Pick<RunOptions, "timeLimit" | "workLimit" | "seed" | "signal"> {
  /** The chance that a test reads a positive pool or sample as positive. It needs a prevalence or risks. Default: 1. */
  readonly sensitivity?: number | undefined;
  /** The chance that it reads a negative one as negative. Default: 1. */
  readonly specificity?: number | undefined;
}

/** The keys of `Accuracy` are there only when a sensitivity or a specificity was given. */
export interface Evaluation extends Score, Partial<Accuracy> {
  readonly sampleCount: number;
  readonly poolCount: number;
  /** The members of the largest pool. */
  readonly maxPoolSize: number;
  /** The most pools that one sample is in. */
  readonly maxSplits: number;
  readonly seconds: number;
}

/** Finds the most tests that a design can take, and with a prevalence or risks also their distribution. */
export function evaluateDesign(design: Design, options: EvaluateOptions = {}): Evaluation {
  return finish(...begin("evaluateDesign", design, options));
}

/** Like `evaluateDesign`, but lets the event loop run meanwhile. */
export async function evaluateDesignAsync(design: Design, options: EvaluateOptions = {}): Promise<Evaluation> {
  return finishAsync(...begin("evaluateDesignAsync", design, options));
}

function begin(caller: string, design: Design, options: EvaluateOptions): [Task<Evaluation>, Run] {
  const { timeLimit, workLimit, seed, signal } = RUN_RULES;
  checkOptions(caller, options, {
    ...STATE_RULES,
    ...CRITERIA_RULES,
    sensitivity: CHANCE,
    specificity: CHANCE,
    timeLimit,
    workLimit,
    seed,
    signal,
  });
  const run = new Run(options);
  return [evaluate(caller, design, options, run), run];
}

function* evaluate(caller: string, design: Design, options: EvaluateOptions, run: Run): Task<Evaluation> {
  const members = membersOf(design);
  const { samples } = design;
  if (Math.max(samples.length, members.length) > MOST_SAMPLES) {
    throw new ModelError(`A design may have at most ${MOST_SAMPLES} samples and as many pools. Score it in parts.`);
  }
  const states = statesFor(design, options);
  const objective = objectiveOf(caller, states, samples);
  const tolerate = states.tolerate ?? 0;
  const uncertainty = uncertaintyOf(caller, states, samples);
  const assignment = invert(members, samples.length);
  const { sensitivity = 1, specificity = 1 } = options;
  const hasAssay = (options.sensitivity ?? options.specificity) !== undefined;
  const risks = risksOf(caller, states, samples.length);
  if (hasAssay && risks === undefined) {
    throw new ModelError(`${caller}: a sensitivity or a specificity needs "prevalence" or "risks".`);
  }
  const usualWork = objective.name === "worst-case" ? DEFAULT_WORK : WORST_CASE_WORK;
  const work = (options.timeLimit ?? options.workLimit) === undefined ? usualWork : Infinity;
  const poolCount = members.length;
  const layout = {
    samples: samples.map(({ id }) => ({ id })),
    assignment,
    poolCount,
    uncertainty,
    objective,
    tolerate,
  };
  const assay = hasAssay && risks ? { risks, sensitivity, specificity } : undefined;
  return {
    ...(yield* offload("evaluation", scoreLayout, layout, run, { states: chancesOf(states), work, assay })),
    sampleCount: samples.length,
    poolCount,
    maxPoolSize: Math.max(0, ...members.map((pool) => pool.length)),
    maxSplits: Math.max(0, ...assignment.map((pools) => pools.length)),
    seconds: run.seconds,
  };
}

interface Scoring {
  readonly states: States;
  /** For the search for the worst case. */
  readonly work: number;
  readonly assay: { readonly risks: Risks; readonly sensitivity: number; readonly specificity: number } | undefined;
}

export function* scoreLayout(
  layout: Omit<Scored, "worst">,
  run: Run,
  { states, work, assay }: Scoring,
): Task<Score & Partial<Accuracy>> {
  const { assignment, uncertainty, tolerate } = layout;
  const scored = { ...layout, worst: yield* worstCase(assignment, uncertainty, run, { work, tolerate }) };
  const score = yield* scoreOf(scored, states, run);
  if (assay === undefined) return score;
  const { risks, ...rates } = assay;
  return { ...score, ...(yield* accuracyOf(scored, risks, rates, run)) };
}

/** What is given, and for the rest what the design was made for. Giving a set of states asks for its worst case. */
export function statesFor({ guarantee, goal, tolerate }: Design, given: States & Criteria): States & Criteria {
  const { maxPositives, scenarios, prevalence, risks, confidence } = given;
  const keepsGoal =
    goal?.objective === "wasserstein"
      ? (maxPositives ?? confidence) === undefined
      : (maxPositives ?? scenarios) === undefined;
  const objective = given.objective ?? (keepsGoal ? goal?.objective : undefined);
  const isStated = (maxPositives ?? scenarios ?? (objective === "wasserstein" ? undefined : confidence)) !== undefined;
  return {
    objective,
    ...(isStated
      ? { maxPositives, scenarios }
      : { maxPositives: guarantee?.maxPositives, scenarios: goal?.scenarios ?? guarantee?.scenarios }),
    ...((prevalence ?? risks) === undefined
      ? { prevalence: goal?.prevalence, risks: goal?.risks }
      : { prevalence, risks }),
    confidence: confidence ?? (objective === "quantile" ? goal?.confidence : undefined),
    radius: given.radius ?? (objective === "wasserstein" ? goal?.radius : undefined),
    tolerate: given.tolerate ?? tolerate,
  };
}

/** The problem that an evaluated design answers. Another tool's design sets the limits by its own shape. */
export function problemOf(design: Design, states: States & Criteria, evaluation: Evaluation): PoolingProblem {
  const shape = { maxPoolSize: Math.max(1, evaluation.maxPoolSize), maxSplits: Math.max(1, evaluation.maxSplits) };
  return { samples: design.samples, ...states, ...(design.limits ?? shape) };
}
