// Results in plain sentences, for the command line and the page.
import { countOf } from "../model/index.js";
import type { DesignResult } from "./design-pools.js";
import type { Evaluation } from "./evaluate-design.js";
import type { Score } from "./score.js";

const MOST_IDS_SHOWN = 20;

/** One sentence or two an entry, the answer first. */
export function describeResult(result: DesignResult): string[] {
  const { design, totalTests, dorfmanTests } = result;
  const { maxPools, maxPoolSize, maxSplits } = design.limits ?? {};
  const sampleCount = design.samples.length;
  const unpooled = sampleCount - new Set(design.pools.flatMap((pool) => pool.samples)).size;
  const limits = `Limits: ${atMost(maxPools, "pool")}, ${atMost(maxPoolSize, "sample")} a pool, ${atMost(maxSplits, "pool")} a sample.`;
  if (design.pools.length === 0) {
    const verdict =
      result.status === "optimal" ? "Pooling doesn't pay" : "Pooling doesn't pay in any design that was found";
    const advice = `test the ${countOf(sampleCount, "sample")} one by one`;
    return [`${verdict}, ${statesOf(result)}: ${advice}.`, proofOf(result), ...prevalenceOf(result), limits];
  }
  const saving = (other: number): string => `${other - totalTests} (${Math.round(100 - (100 * totalTests) / other)}%)`;
  return [
    headline(result, sampleCount, design.pools.length),
    `That saves ${saving(sampleCount)} on testing everyone, and ${saving(dorfmanTests)} on the best Dorfman pooling, which takes ${dorfmanTests}.`,
    proofOf(result),
    worstScenarioOf(result),
    ...prevalenceOf(result),
    ...(unpooled > 0 ? [`The retests include ${countOf(unpooled, "sample")} in no pool.`] : []),
    limits,
  ];
}

export function describeEvaluation(evaluation: Evaluation): string[] {
  const { sampleCount, poolCount, maxPoolSize, maxSplits, totalTests, worstScenarioTests } = evaluation;
  const lines = [headline(evaluation, sampleCount, poolCount), worstScenarioOf(evaluation)];
  if (totalTests < sampleCount) lines.push(`That saves ${sampleCount - totalTests} on testing everyone.`);
  else if (worstScenarioTests >= sampleCount) lines.push("In the worst case this pooling doesn't pay.");
  return [
    ...lines,
    ...prevalenceOf(evaluation),
    `The largest pool holds ${countOf(maxPoolSize, "sample")}, and a sample goes into ${atMost(maxSplits, "pool")}.`,
  ];
}

function headline(score: Score, sampleCount: number, poolCount: number): string {
  const parts = `${countOf(poolCount, "pool")} and ${atMost(score.totalTests - poolCount, "retest")}`;
  return `At most ${countOf(score.totalTests, "test")} for ${countOf(sampleCount, "sample")}, ${statesOf(score)}: ${parts}.`;
}

function statesOf({ maxPositives, scenarioCount = 0 }: Score): string {
  return maxPositives === undefined
    ? `over ${countOf(scenarioCount, "scenario")}`
    : `with up to ${maxPositives} positive`;
}

function proofOf(result: DesignResult): string {
  if (result.status === "optimal") return "This is proven optimal.";
  const bound = `Not proven optimal: no design can take fewer than ${countOf(result.lowerBound, "test")}.`;
  if (result.status === "interrupted") return `${bound} The search was interrupted.`;
  if (result.status !== "limit") return `${bound} The search ended on a numerical error.`;
  if (result.limit === "work" && result.method === "auto") return `${bound} A longer time limit allows more search.`;
  return `${bound} The search reached its limit on ${result.limit}.`;
}

function worstScenarioOf({ exact, worstScenario, worstScenarioTests }: Score): string {
  const hidden = worstScenario.length - MOST_IDS_SHOWN;
  const ids = worstScenario.slice(0, MOST_IDS_SHOWN).join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
  const positives = worstScenario.length === 0 ? "no positive" : `these positive: ${ids}`;
  return exact
    ? `The worst case is exact. It arises with ${positives}.`
    : `That total is a proven upper bound. The worst scenario found takes ${worstScenarioTests}, with ${positives}.`;
}

function prevalenceOf(score: Score): string[] {
  const { prevalence, confidence, expectedTests, expectedTestsError, chanceOfExceeding, maxPositives } = score;
  if (prevalence === undefined || expectedTests === undefined) return [];
  const error = expectedTestsError ? ` (standard error ${Number(expectedTestsError.toPrecision(1))})` : "";
  const expected = `At a prevalence of ${percent(prevalence)}, expect ${expectedTests.toFixed(1)} tests on average${error}.`;
  if (chanceOfExceeding === undefined) return [expected];
  const exceeding = `The chance of more than ${maxPositives} positive is ${percent(chanceOfExceeding, 3)}`;
  const chosen = confidence === undefined ? "" : `, as chosen for a confidence of ${percent(confidence)}`;
  return [expected, `${exceeding}${chosen}. The results are then still right, but may take more tests.`];
}

function percent(chance: number, digits: number = 10): string {
  return `${Number((100 * chance).toPrecision(digits))}%`;
}

function atMost(limit: number | undefined, noun: string): string {
  return limit === undefined
    ? `any number of ${noun}s`
    : limit === 0
      ? `no ${noun}s`
      : `at most ${countOf(limit, noun)}`;
}
