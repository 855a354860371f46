// Solves a design problem by the chosen method and reports the result.
import {
  BOOLEAN,
  checkOptions,
  type Effort,
  finish,
  finishAsync,
  NON_NEGATIVE,
  offload,
  oneOf,
  type Rules,
  Run,
  RUN_RULES,
  type RunOptions,
  type Stopped,
  stoppedBy,
  type Task,
} from "../model/index.js";
import { AUTO_SECONDS } from "./auto.js";
import { type Design, numberedPools } from "./design.js";
import { type WorstCase, worstCase } from "./evaluation/worst-case.js";
import { bestDorfman } from "./heuristics/dorfman.js";
import { type Assignment, type Instance, invert, poolCountOf, type Scenario } from "./instance.js";
import { leastTotals } from "./lower-bounds.js";
import { solveObjective } from "./objectives.js";
import {
  chancesOf,
  type CheckedProblem,
  checkProblem,
  ONE_OR_MORE,
  type PoolingProblem,
  type States,
} from "./problem.js";
import { type Score, scoreOf, WORST_CASE_WORK } from "./score.js";
import { DEFAULT_SETTINGS, type DesignMethod, METHODS, type SolverSettings } from "./solver.js";

export interface DesignOptions extends RunOptions {
  /** Default: "auto". */
  readonly method?: DesignMethod | undefined;
  /** Seconds. Default: 10 for "auto", which searches further when given more, and none for the other methods. */
  readonly timeLimit?: number | undefined;
  /** If false, the methods that solve linear programs take the thesis's as printed. Default: true. */
  readonly strengthen?: boolean | undefined;
  /** If false, "branch-and-check" prunes by its cuts alone. Default: true. */
  readonly nodeCheck?: boolean | undefined;
  /** "benders" and "branch-and-check" stop after so many candidates. The thesis uses 100. Default: none. */
  readonly roundLimit?: number | undefined;
  /** "benders" stops once its bounds are this close. The thesis uses 1. Default: 0. */
  readonly stopGap?: number | undefined;
}

/** The best design found. There always is one, if only testing everyone. */
export type DesignResult = ({ readonly status: "optimal" | "numerical-error" } | Stopped) & DesignReport;

export interface DesignReport extends Score, Effort {
  readonly design: Design;
  /** No design within the limits has a lower `objectiveValue`. The status is "optimal" when this design reaches it. */
  readonly objectiveBound: number;
  /** No design within the limits has a lower worst case. */
  readonly lowerBound: number;
  /** The worst case of the best Dorfman pooling within the limits, in which no sample is split. */
  readonly dorfmanTests: number;
  readonly method: DesignMethod;
  /** Benders cuts, or for "extensive" cutting planes; and second-stage linear programs solved. */
  readonly cuts: number;
  readonly subproblems: number;
}

const DESIGN_RULES: Rules<DesignOptions> = {
  ...RUN_RULES,
  method: oneOf(...METHODS),
  strengthen: BOOLEAN,
  nodeCheck: BOOLEAN,
  roundLimit: ONE_OR_MORE,
  stopGap: NON_NEGATIVE,
};

/** Chooses pools so that pools plus retests are fewest: in the worst case, or by the problem's `objective`. */
export function designPools(problem: PoolingProblem, options: DesignOptions = {}): DesignResult {
  return finish(...begin("designPools", problem, options));
}

/** Like `designPools`, with the same result, but lets the event loop run meanwhile. */
export async function designPoolsAsync(problem: PoolingProblem, options: DesignOptions = {}): Promise<DesignResult> {
  return finishAsync(...begin("designPoolsAsync", problem, options));
}

function begin(caller: string, problem: PoolingProblem, options: DesignOptions): [Task<DesignResult>, Run] {
  checkOptions(caller, options, DESIGN_RULES);
  const defaults = DEFAULT_SETTINGS;
  const { method = defaults.method, timeLimit = method === "auto" ? AUTO_SECONDS : Infinity } = options;
  const { strengthen: isStrengthened = defaults.isStrengthened, nodeCheck = defaults.nodeCheck } = options;
  const { roundLimit = defaults.roundLimit, stopGap = defaults.stopGap } = options;
  const hasTimeLimit = options.timeLimit !== undefined;
  const settings = { method, timeLimit, hasTimeLimit, isStrengthened, nodeCheck, roundLimit, stopGap };
  const checked = checkProblem(caller, problem);
  const run = new Run({ ...options, timeLimit });
  return [solve(checked, chancesOf(problem), settings, run), run];
}

function* solve(checked: CheckedProblem, states: States, settings: SolverSettings, run: Run): Task<DesignResult> {
  const { instance } = checked;
  const samples = checked.samples.map(({ id }) => ({ id }));
  const subject = { instance, samples, states };
  const { assignment, ...report } = yield* offload("design", searchAndScore, subject, run, settings);
  return { ...report, design: designOf(checked, states, assignment, report.totalTests), ...run.effort() };
}

type Found = ({ readonly status: "optimal" | "numerical-error" } | Stopped) &
  Omit<DesignReport, "design" | keyof Effort> & { readonly assignment: Assignment };

export function* searchAndScore(
  { instance, samples, states }: Omit<CheckedProblem, "limits"> & { readonly states: States },
  run: Run,
  settings: SolverSettings,
): Task<Found> {
  const { objective, uncertainty, tolerate } = instance;
  const dorfman = yield* bestDorfman(instance, run);
  const solution = yield* solveObjective(instance, dorfman.assignment, settings, run);
  const { assignment, bound, value, cuts = 0, subproblems = 0 } = solution;
  const verdict = solution.isOptimal ? "optimal" : solution.hasFailed ? "numerical-error" : undefined;
  const ending = verdict === undefined ? stoppedBy(run.stop ?? "work") : ({ status: verdict } as const);

  const worst = solution.worst ?? (yield* worstCaseAfterwards(assignment, instance, run));
  const poolCount = poolCountOf(assignment);
  const scored = { samples, assignment, poolCount, uncertainty, objective, tolerate, worst, value };
  const score = yield* scoreOf(scored, states, run);
  return {
    ...ending,
    ...score,
    // An estimate may fall a hair below the bound, and any lower number is a bound too.
    objectiveBound: solution.isOptimal ? score.objectiveValue : Math.min(bound, score.objectiveValue),
    assignment,
    lowerBound: objective.name === "worst-case" ? bound : Math.min(...leastTotals(instance, instance.maxPools)),
    dorfmanTests: dorfman.total,
    method: settings.method,
    cuts,
    subproblems,
  };
}

/** It has a run of its own, so that it gets its small allowance of work even after a limit has ended the search. */
function* worstCaseAfterwards(assignment: Assignment, { uncertainty, tolerate }: Instance, run: Run): Task<WorstCase> {
  const own = new Run();
  const task = worstCase(assignment, uncertainty, own, { tolerate, work: WORST_CASE_WORK });
  for (;;) {
    if (run.stop === "interrupted") own.halt("interrupted");
    own.poll();
    const step = task.next();
    if (step.done) return step.value;
    yield;
  }
}

function designOf(checked: CheckedProblem, states: States, assignment: Assignment, totalTests: number): Design {
  const { samples, limits, instance } = checked;
  const { objective, uncertainty, tolerate } = instance;
  const idsOf = (scenarios: readonly Scenario[]): string[][] =>
    scenarios.map((scenario) => scenario.map((sample) => samples[sample].id));
  const covered = typeof uncertainty === "number" ? { maxPositives: uncertainty } : { scenarios: idsOf(uncertainty) };
  const pools = numberedPools(samples, invert(assignment, poolCountOf(assignment)));
  const design = { samples, pools, limits, guarantee: { totalTests, ...covered }, ...(tolerate > 0 && { tolerate }) };
  if (objective.name === "worst-case") return design;
  const { prevalence, risks } = states;
  const data =
    objective.name === "wasserstein"
      ? { radius: objective.radius, scenarios: idsOf(objective.states) }
      : {
          ...(risks === undefined ? { prevalence } : { risks }),
          ...(objective.name === "quantile" && { confidence: objective.confidence }),
        };
  return { ...design, goal: { objective: objective.name, ...data } };
}
