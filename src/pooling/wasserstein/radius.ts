// Chooses the radius by cross-validation: designs are fitted to some of the past plates, and scored on the others.
import {
  checkOptions,
  type Effort,
  finish,
  finishAsync,
  ModelError,
  offload,
  type Rules,
  Run,
  RUN_RULES,
  type RunOptions,
  type Task,
} from "../../model/index.js";
import { RetestCounter } from "../evaluation/retest-counter.js";
import { ascending, type Assignment, type Instance, poolCountOf, range, type Scenario } from "../instance.js";
import { checkProblem, CRITERIA_RULES, type PoolingProblem } from "../problem.js";
import { ballOf } from "./ball.js";
import { MeanIncumbent } from "./incumbent.js";
import { MeanLocalSearch } from "./local-search.js";

/** The plates are split into this many runs of neighbours, so that a drift over time counts as unseen. */
const FOLDS = 4;
const MOST_RADII = 100;
/** Beside 0, the radii tried by default are the largest five of these up to the mean number of positives, or the first five. */
const RADII = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50];
const DEFAULT_RADII = 5;
/** The annealing of one fit, for each sample and at most. */
const WORK_PER_SAMPLE = 400_000;
const MOST_WORK = 60_000_000;

export interface RadiusOptions extends Pick<RunOptions, "timeLimit" | "workLimit" | "seed" | "signal"> {
  /** Default: 0 and five others, up to about the mean number of positives on a plate. */
  readonly radii?: readonly number[] | undefined;
}

/** How the designs for one radius did. Tests are pools plus retests. */
export interface RadiusTrial {
  readonly radius: number;
  /** The mean on the plates that they were fitted to, and the worst mean that they promise within the radius. */
  readonly fittedTests: number;
  readonly promisedTests: number;
  /** On the plates held out: the mean, its standard error, and the most. */
  readonly heldOutTests: number;
  readonly heldOutError: number;
  readonly mostHeldOutTests: number;
}

export interface RadiusChoice extends Effort {
  /** The one with the fewest tests on the plates held out, and the largest of those that tie. */
  readonly radius: number;
  /** By rising radius. */
  readonly trials: readonly RadiusTrial[];
  /** All the plates, unless a limit ended the run. If there are none, there are no trials and the radius is 0. */
  readonly platesHeldOut: number;
}

/** One design's figures. */
interface Fit {
  readonly fitted: number;
  readonly promised: number;
  readonly heldOut: readonly number[];
}

const RADIUS_RULES: Rules<RadiusOptions> = {
  timeLimit: RUN_RULES.timeLimit,
  workLimit: RUN_RULES.workLimit,
  seed: RUN_RULES.seed,
  signal: RUN_RULES.signal,
  radii: {
    expected: `a list of 1 to ${MOST_RADII} radii, each ${CRITERIA_RULES.radius.expected}`,
    accepts: (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      value.length <= MOST_RADII &&
      [...value].every(CRITERIA_RULES.radius.accepts),
  },
};

/** Compares radii for the objective "wasserstein" by holding some of the problem's `scenarios` out. Its own radius is ignored. */
export function chooseRadius(problem: PoolingProblem, options: RadiusOptions = {}): RadiusChoice {
  return finish(...begin("chooseRadius", problem, options));
}

/** Like `chooseRadius`, with the same result, but lets the event loop run meanwhile. */
export async function chooseRadiusAsync(problem: PoolingProblem, options: RadiusOptions = {}): Promise<RadiusChoice> {
  return finishAsync(...begin("chooseRadiusAsync", problem, options));
}

function begin(caller: string, problem: PoolingProblem, options: RadiusOptions): [Task<RadiusChoice>, Run] {
  checkOptions(caller, options, RADIUS_RULES);
  if (!((problem?.scenarios?.length ?? 0) >= 2)) {
    throw new ModelError(
      `${caller}: holding plates out takes at least two "scenarios". Give more past plates, or set the radius yourself.`,
    );
  }
  const { instance } = checkProblem(caller, { ...problem, objective: "wasserstein", radius: 0 });
  const plates = instance.objective.name === "wasserstein" ? instance.objective.states : [];
  const radii = [...new Set(options.radii ?? defaultRadii(plates))].sort(ascending);
  const run = new Run(options);
  return [offload("radius", crossValidate, instance, run, { plates, radii }), run];
}

function defaultRadii(plates: readonly Scenario[]): number[] {
  const positives = averageOf(plates.map((plate) => plate.length));
  const end = Math.max(DEFAULT_RADII, RADII.filter((radius) => radius <= positives).length);
  return [0, ...RADII.slice(end - DEFAULT_RADII, end)];
}

/** A fold that a limit cuts short is left out, so that every radius is scored on the same plates. */
export function* crossValidate(
  instance: Instance,
  run: Run,
  { plates, radii }: { readonly plates: readonly Scenario[]; readonly radii: readonly number[] },
): Task<RadiusChoice> {
  const foldCount = Math.min(FOLDS, plates.length);
  const folds: Fit[][] = [];
  for (const fold of range(foldCount)) {
    const [start, end] = [fold, fold + 1].map((edge) => Math.floor((edge * plates.length) / foldCount));
    const kept = [...plates.slice(0, start), ...plates.slice(end)];
    const fits: Fit[] = [];
    for (const radius of radii) {
      if (run.stop === undefined) fits.push(yield* fit(instance, kept, plates.slice(start, end), radius, run));
    }
    if (run.stop === undefined) folds.push(fits);
  }
  const trials =
    folds.length === 0
      ? []
      : radii.map((radius, k) =>
          trialOf(
            radius,
            folds.map((fits) => fits[k]),
          ),
        );
  const least = Math.min(...trials.map(({ heldOutTests }) => heldOutTests));
  return {
    radius: trials.filter(({ heldOutTests }) => heldOutTests === least).at(-1)?.radius ?? 0,
    trials,
    platesHeldOut: folds.reduce((sum, [{ heldOut }]) => sum + heldOut.length, 0),
    ...run.effort(),
  };
}

function* fit(
  instance: Instance,
  states: readonly Scenario[],
  heldOut: readonly Scenario[],
  radius: number,
  run: Run,
): Task<Fit> {
  const incumbent = new MeanIncumbent(instance, ballOf({ states, radius }), run);
  const search = new MeanLocalSearch(incumbent);
  yield* search.construct();
  yield* search.round(Math.min(MOST_WORK, WORK_PER_SAMPLE * instance.sampleCount));
  const { assignment, value } = incumbent;
  return {
    fitted: averageOf(testsOn(states, assignment, instance.tolerate, run)),
    promised: value.value,
    heldOut: testsOn(heldOut, assignment, instance.tolerate, run),
  };
}

function testsOn(plates: readonly Scenario[], assignment: Assignment, tolerate: number, run: Run): number[] {
  const poolCount = poolCountOf(assignment);
  const counter = new RetestCounter(assignment, poolCount, tolerate);
  const tests = plates.map((plate) => poolCount + counter.retests(plate));
  run.work += counter.takeWork();
  return tests;
}

function trialOf(radius: number, fits: readonly Fit[]): RadiusTrial {
  const tests = fits.flatMap(({ heldOut }) => heldOut);
  const mean = averageOf(tests);
  const variance = averageOf(tests.map((count) => (count - mean) * (count - mean)));
  return {
    radius,
    fittedTests: averageOf(fits.map(({ fitted }) => fitted)),
    promisedTests: averageOf(fits.map(({ promised }) => promised)),
    heldOutTests: mean,
    heldOutError: Math.sqrt(variance / Math.max(1, tests.length - 1)),
    mostHeldOutTests: tests.reduce((most, count) => Math.max(most, count), 0),
  };
}

function averageOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}
