// A design problem as its author states it, and its translation into an instance with every value checked.
import {
  between,
  checkOptions,
  COUNT,
  countOf,
  describeValue,
  ModelError,
  oneOf,
  Random,
  type Rule,
  type Rules,
  WHOLE_NUMBER,
} from "../model/index.js";
import {
  type DesignLimits,
  numberedSamples,
  type ObjectiveName,
  OBJECTIVES,
  positionsById,
  positionsOf,
  type Sample,
} from "./design.js";
import { positivesAtConfidence } from "./evaluation/prevalence.js";
import {
  ascending,
  type Instance,
  type Objective,
  range,
  type Risks,
  type Scenario,
  type Uncertainty,
} from "./instance.js";
import { drawSubset, withoutRepeats } from "./scenarios.js";

/** Four plates of 1,536 wells. */
export const MOST_SAMPLES = 6144;
const MOST_SCENARIOS = 100_000;
const MOST_POSITIVES_DRAWN = 5_000_000;
const DEFAULT_POOL_SIZE = 32;
const DEFAULT_SPLITS = 3;
export const DEFAULT_CONFIDENCE = 0.95;

/** The true states that a worst case ranges over. */
export interface States {
  /** Every state with at most this many positives. */
  readonly maxPositives?: number | undefined;
  /** These states only. Each lists its positives, by id or by number from 1. */
  readonly scenarios?: readonly (readonly (string | number)[])[] | undefined;
  /** The chance that a sample is positive. It adds expected figures, and on its own it chooses `maxPositives`. */
  readonly prevalence?: number | undefined;
  /** In place of `prevalence`: one such chance for each sample, in their order. */
  readonly risks?: readonly number[] | undefined;
  /** The chance that the chosen `maxPositives` holds, and the level of the objective "quantile". Default: 0.95. */
  readonly confidence?: number | undefined;
}

/** What counts as a good design. */
export interface Criteria {
  /**
   * "expected" and "quantile" need `prevalence` or `risks`, and "wasserstein" needs `scenarios` and `radius`.
   * Default: "worst-case".
   */
  readonly objective?: ObjectiveName | undefined;
  /** For "wasserstein": the mean number of samples in which a run may differ from the scenarios. */
  readonly radius?: number | undefined;
  /** No positive sample is cleared even if this many positive pools read negative. Default: 0. */
  readonly tolerate?: number | undefined;
}

/** Samples, their possible states, and limits. The defaults are any number of pools, 32 samples a pool and 3 splits. */
export interface PoolingProblem extends States, Criteria, DesignLimits {
  /** The samples, or their number, which names them "1" onwards. At most 6,144. */
  readonly samples: number | readonly Sample[];
}

/** How to draw scenarios. Give either `positives` or `prevalence`. */
export interface ScenarioDraw {
  readonly samples: number;
  /** The number of scenarios. */
  readonly count: number;
  /** Each scenario has exactly this many positives. */
  readonly positives?: number | undefined;
  /** Each sample is positive on its own with this chance. */
  readonly prevalence?: number | undefined;
  /** Default: 0. */
  readonly seed?: number | undefined;
}

function wholeNumber(least: number, most: number): Rule {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value) => Number.isInteger(value) && between(least, most).accepts(value),
  };
}

export const SAMPLE_COUNT = wholeNumber(1, MOST_SAMPLES);
export const SCENARIO_COUNT = wholeNumber(1, MOST_SCENARIOS);
export const CHANCE: Rule = { ...between(0, 1), expected: "a number from 0 to 1, such as 0.02 for 2%" };
export const ONE_OR_MORE: Rule = {
  expected: "a whole number, one or more",
  accepts: (value) => COUNT.accepts(value) && value !== 0,
};

export const STATE_RULES: Rules<States> = {
  maxPositives: COUNT,
  scenarios: {
    expected: `a list of 1 to ${MOST_SCENARIOS} scenarios`,
    accepts: (value) => Array.isArray(value) && SCENARIO_COUNT.accepts(value.length),
  },
  prevalence: CHANCE,
  risks: { expected: "a list of one chance for each sample", accepts: Array.isArray },
  confidence: CHANCE,
};

export const CRITERIA_RULES: Rules<Criteria> = {
  objective: oneOf(...OBJECTIVES),
  radius: between(0, MOST_SAMPLES),
  tolerate: wholeNumber(0, MOST_SAMPLES),
};

export const PROBLEM_RULES: Rules<PoolingProblem> = {
  samples: {
    expected: `${SAMPLE_COUNT.expected}, or a list of so many samples`,
    accepts: (value) => SAMPLE_COUNT.accepts(Array.isArray(value) ? value.length : value),
  },
  ...STATE_RULES,
  ...CRITERIA_RULES,
  maxPools: COUNT,
  maxPoolSize: ONE_OR_MORE,
  maxSplits: ONE_OR_MORE,
};

export interface CheckedProblem {
  readonly samples: readonly Sample[];
  /** As given, with the defaults filled in. */
  readonly limits: DesignLimits;
  readonly instance: Instance;
}

export function checkProblem(caller: string, problem: PoolingProblem): CheckedProblem {
  checkOptions(caller, problem, PROBLEM_RULES);
  if (problem.samples === undefined) throw new ModelError(`${caller}: give "samples", a number or a list.`);
  const samples = samplesOf(problem.samples);
  const { maxPools = Infinity, maxPoolSize = DEFAULT_POOL_SIZE, maxSplits = DEFAULT_SPLITS } = problem;
  const sampleCount = samples.length;
  const instance = {
    sampleCount,
    // Pools of one sample save nothing, and neither do as many pools as samples.
    maxPools: maxPoolSize === 1 ? 0 : Math.min(maxPools, sampleCount - 1),
    maxPoolSize: Math.min(maxPoolSize, sampleCount),
    maxSplits: Math.min(maxSplits, sampleCount),
    objective: objectiveOf(caller, problem, samples),
    uncertainty: uncertaintyOf(caller, problem, samples),
    tolerate: problem.tolerate ?? 0,
  };
  const limits = Object.entries({ maxPools, maxPoolSize, maxSplits }).filter(([, limit]) => limit !== Infinity);
  return { samples, limits: Object.fromEntries(limits), instance };
}

export function samplesOf(samples: PoolingProblem["samples"]): readonly Sample[] {
  return typeof samples === "number" ? numberedSamples(samples) : [...samples];
}

/** What scoring reads of the states, as a copy that later edits leave alone. */
export function chancesOf({ prevalence, risks, maxPositives, confidence }: States): States {
  return { prevalence, risks: risks && [...risks], maxPositives, confidence };
}

export function objectiveOf(caller: string, problem: States & Criteria, samples: readonly Sample[]): Objective {
  const { objective: name = "worst-case", radius, scenarios, confidence = DEFAULT_CONFIDENCE } = problem;
  if (name === "wasserstein") {
    if (scenarios !== undefined && radius !== undefined)
      return { name, radius, states: scenariosOf(scenarios, samples) };
    throw new ModelError(
      `${caller}: the objective "wasserstein" needs "scenarios", such as past plates, and "radius".`,
    );
  }
  if (radius !== undefined) {
    throw new ModelError(`${caller}: "radius" belongs to the objective "wasserstein". Choose that, or remove it.`);
  }
  if (name === "worst-case") return { name };
  const risks = risksOf(caller, problem, samples.length);
  if (risks === undefined) throw new ModelError(`${caller}: the objective "${name}" needs "prevalence" or "risks".`);
  if (name === "quantile" && confidence === 0) {
    throw new ModelError(`${caller}: a quantile at a confidence of 0 promises nothing. Give one such as 0.95.`);
  }
  return name === "expected" ? { name, risks } : { name, risks, confidence };
}

/** The risks as given, or the prevalence once for each sample. */
export function risksOf(caller: string, { prevalence, risks }: States, sampleCount: number): Risks | undefined {
  if (risks === undefined) return prevalence === undefined ? undefined : range(sampleCount).fill(prevalence);
  if (prevalence !== undefined) throw new ModelError(`${caller}: give "prevalence" or "risks", not both.`);
  return checkRisks(risks, sampleCount);
}

export function checkRisks(risks: Risks, sampleCount: number): Risks {
  const wrong = risks.findIndex((risk) => !CHANCE.accepts(risk));
  if (wrong >= 0) {
    throw new ModelError(`Risk ${wrong + 1} must be ${CHANCE.expected}, not ${describeValue(risks[wrong])}.`);
  }
  if (risks.length === sampleCount) return [...risks];
  const counts = `${countOf(risks.length, "number")} for ${countOf(sampleCount, "sample")}`;
  throw new ModelError(`"risks" has ${counts}. Give one for each sample, in their order.`);
}

export function uncertaintyOf(caller: string, states: States & Criteria, samples: readonly Sample[]): Uncertainty {
  const { maxPositives, scenarios, confidence } = states;
  positionsById("sample", samples);
  const risks = risksOf(caller, states, samples.length);
  if (maxPositives !== undefined && scenarios !== undefined) {
    throw new ModelError(`${caller}: give "maxPositives" or "scenarios", not both.`);
  }
  if (confidence !== undefined && states.objective !== "quantile" && (maxPositives ?? scenarios) !== undefined) {
    throw new ModelError(
      `${caller}: "confidence" chooses the number of positives, so give it with "prevalence" alone.`,
    );
  }
  if (maxPositives !== undefined) return Math.min(maxPositives, samples.length);
  if (scenarios !== undefined) return withoutRepeats(scenariosOf(scenarios, samples));
  if (risks === undefined) throw new ModelError(`${caller}: give "maxPositives", "scenarios" or "prevalence".`);
  return positivesAtConfidence(risks, confidence ?? DEFAULT_CONFIDENCE);
}

export function scenariosOf(scenarios: NonNullable<States["scenarios"]>, samples: readonly Sample[]): Scenario[] {
  const positions = positionsById("sample", samples);
  return Array.from(scenarios, (listed, k) => [...scenarioOf(k, listed, samples, positions)].sort(ascending));
}

export function scenarioOf(
  index: number,
  listed: readonly (string | number)[],
  samples: readonly Sample[],
  positions: ReadonlyMap<string, number>,
): Scenario {
  const name = `Scenario ${index + 1}`;
  const idOf = (positive: string | number): string => {
    if (typeof positive !== "number") return positive;
    if (samples[positive - 1] !== undefined) return samples[positive - 1].id;
    throw new ModelError(
      `${name} lists ${describeValue(positive)}, but the samples are numbered from 1 to ${samples.length}.`,
    );
  };
  if (!Array.isArray(listed)) {
    throw new ModelError(
      `${name} must be a list of its positive samples, such as [1, 4], not ${describeValue(listed)}.`,
    );
  }
  return positionsOf(name, listed.map(idOf), positions);
}

/** Draws scenarios for a problem's `scenarios`, the same for the same seed. Samples are numbered from 1. */
export function drawScenarios(draw: ScenarioDraw): number[][] {
  const rules = {
    samples: SAMPLE_COUNT,
    count: SCENARIO_COUNT,
    positives: COUNT,
    prevalence: CHANCE,
    seed: WHOLE_NUMBER,
  };
  checkOptions("drawScenarios", draw, rules);
  const { samples, count, positives, prevalence, seed = 0 } = draw;
  if (samples === undefined || count === undefined || (positives === undefined) === (prevalence === undefined)) {
    throw new ModelError(`drawScenarios: give "samples", "count", and either "positives" or "prevalence".`);
  }
  if ((positives ?? 0) > samples)
    throw new ModelError(`${positives} positives can't be drawn from ${samples} samples.`);
  if (count * (positives ?? samples * prevalence!) > MOST_POSITIVES_DRAWN) {
    throw new ModelError(`These scenarios would hold more than ${MOST_POSITIVES_DRAWN} positives in all. Draw fewer.`);
  }
  const random = new Random(seed);
  const deck = range(samples).map((sample) => sample + 1);
  return range(count).map(() =>
    positives === undefined
      ? deck.filter(() => random.next() < prevalence!)
      : drawSubset(deck, positives, random).sort(ascending),
  );
}
