// Minimises the mean or a quantile of the tests: constructions, annealing, and exact search where the samples are few.
import { OptionError, ROUNDED_UP, type Run, type Task } from "../../model/index.js";
import { AUTO_SECONDS } from "../auto.js";
import { type Assignment, inDictionaryOrder, type Instance, range, type Risks } from "../instance.js";
import type { Solution, SolverSettings } from "../solver.js";
import { BestDesign, type StochasticInstance } from "./best-design.js";
import { lowerBound } from "./bounds.js";
import { construct } from "./construct.js";
import { dorfmanByRisk } from "./dorfman.js";
import { MOST_SAMPLES_SEARCHED, searchAll } from "./exhaustive.js";
import { Refiner } from "./refine.js";

/** The work of each stage at the default time limit. Another limit scales them, and then the last goes on to it. */
const CONSTRUCTION_WORK = 400_000_000;
const ANNEALING_WORK = 800_000_000;
const ANNEALING_WORK_PER_SAMPLE = 10_000_000;
const FIRST_SEARCH_WORK = 20_000_000;
const LAST_SEARCH_WORK = 800_000_000;
/** Beyond this, exact search has no hope within its allowance, unless the limits are tight. */
const MOST_SAMPLES_FOR_AUTO = 12;
/** A day, and finite even when the time limit is not. */
const MOST_EFFORT = 10_000;

export interface Target {
  readonly name: string;
  readonly risks: Risks;
  /** The level of the quantile. Without one, the mean is minimised. */
  readonly confidence?: number;
}

export function* solveStochastic(given: Instance, target: Target, settings: SolverSettings, run: Run): Task<Solution> {
  const { method, timeLimit, hasTimeLimit } = settings;
  checkMethod(given, target, settings);
  const { instance, restore } = inOrderOfRisk(given, target);
  const effort = method === "search" ? 1 : Math.min(timeLimit / AUTO_SECONDS, MOST_EFFORT);
  const bound = lowerBound(instance);
  run.bound = bound;
  const designs = new BestDesign(instance, effort, run);
  const dorfman = dorfmanByRisk(instance, run);
  yield* designs.offer(dorfman.assignment);
  let isProven = dorfman.isBest && instance.maxSplits === 1 && instance.confidence === undefined;
  // The bound was lowered by one factor to cover its rounding.
  const isOptimal = (): boolean =>
    isProven || (designs.best.isExact && designs.value <= bound * ROUNDED_UP * ROUNDED_UP);
  const isOpen = (): boolean => !isOptimal() && run.stop === undefined;
  const { sampleCount } = instance;
  const starts = [designs.best];
  if (isOpen()) starts.push(...(yield* construct(designs, effort * CONSTRUCTION_WORK)));
  if (isOpen() && sampleCount <= MOST_SAMPLES_SEARCHED) isProven = yield* searchAll(designs, FIRST_SEARCH_WORK);
  starts.sort((a, b) => a.score - b.score);
  const annealingWork = effort * Math.min(ANNEALING_WORK, ANNEALING_WORK_PER_SAMPLE * sampleCount);
  const refiner = new Refiner(designs);
  if (isOpen()) yield* refiner.refine(starts, annealingWork);
  const persists = method === "search" || hasTimeLimit;
  if (isOpen() && sampleCount <= (method === "search" ? MOST_SAMPLES_SEARCHED : MOST_SAMPLES_FOR_AUTO)) {
    isProven = yield* searchAll(designs, persists ? Infinity : effort * LAST_SEARCH_WORK);
  }
  while (persists && isOpen() && designs.best.poolCount > 0) yield* refiner.refine([designs.best], annealingWork);
  return {
    assignment: restore(tidied(designs.choice.assignment, instance.risks)),
    bound: isOptimal() ? designs.value : bound,
    isOptimal: isOptimal(),
  };
}

/** The instance with its samples sorted, and the way back to their own order. */
export function inOrderOfRisk(
  given: Instance,
  { risks, confidence }: Omit<Target, "name">,
): { instance: StochasticInstance; restore: (assignment: Assignment) => Assignment } {
  const order = range(given.sampleCount).sort((a, b) => risks[a] - risks[b]);
  const ranks = range(given.sampleCount).sort((a, b) => order[a] - order[b]);
  return {
    instance: { ...given, risks: order.map((sample) => risks[sample]), confidence },
    restore: (assignment) => ranks.map((rank) => assignment[rank]),
  };
}

/** Samples of equal risk are interchangeable. In this order, neighbours on the plate mostly share their first pool. */
function tidied(assignment: Assignment, risks: Risks): Assignment {
  const order = range(risks.length).sort(
    (a, b) => risks[a] - risks[b] || inDictionaryOrder(assignment[a], assignment[b]),
  );
  return order.map((sample) => assignment[sample]);
}

function checkMethod({ sampleCount }: Instance, { name }: Target, { method }: SolverSettings): void {
  if (method === "auto" || (method === "search" && sampleCount <= MOST_SAMPLES_SEARCHED)) return;
  const cause =
    method === "search"
      ? `takes at most ${MOST_SAMPLES_SEARCHED} samples for the objective "${name}", not ${sampleCount}`
      : `can't minimise the objective "${name}"`;
  throw new OptionError(`The method "${method}" ${cause}. Use the method "auto".`);
}
