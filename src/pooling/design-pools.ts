// Solves a design problem by the chosen method and reports the result.
import {
  BOOLEAN,
  checkOptions,
  type Effort,
  finish,
  finishAsync,
  NON_NEGATIVE,
  oneOf,
  type Rules,
  Run,
  RUN_RULES,
  type RunOptions,
  type Stopped,
  stoppedBy,
  type Task,
} from "../model/index.js";
import { auto, AUTO_SECONDS } from "./auto.js";
import { type Design, numberedPools } from "./design.js";
import { search } from "./exact/search.js";
import { bestDorfman } from "./heuristics/dorfman.js";
import { Incumbent } from "./incumbent.js";
import { invert, poolCountOf } from "./instance.js";
import { type CheckedProblem, checkProblem, ONE_OR_MORE, type PoolingProblem, type States } from "./problem.js";
import { solveByDecomposition } from "./programs/decomposition.js";
import { type ProgramOutcome, solveExtensive } from "./programs/extensive.js";
import { type Score, scoreOf } from "./score.js";

export const METHODS = ["auto", "search", "branch-and-check", "benders", "extensive"] as const;

export type DesignMethod = (typeof METHODS)[number];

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
  /** No design within the limits has a lower worst case. */
  readonly lowerBound: number;
  /** The worst case of the best Dorfman pooling within the limits, in which no sample is split. */
  readonly dorfmanTests: number;
  readonly method: DesignMethod;
  /** Benders cuts, or for "extensive" cutting planes; and second-stage linear programs solved. */
  readonly cuts: number;
  readonly subproblems: number;
}

type Settings = DesignOptions & { readonly method: DesignMethod; readonly timeLimit: number };

const DESIGN_RULES: Rules<DesignOptions> = {
  ...RUN_RULES,
  method: oneOf(...METHODS),
  strengthen: BOOLEAN,
  nodeCheck: BOOLEAN,
  roundLimit: ONE_OR_MORE,
  stopGap: NON_NEGATIVE,
};

/** Chooses pools so that pools plus retests are fewest in the worst case. */
export function designPools(problem: PoolingProblem, options: DesignOptions = {}): DesignResult {
  return finish(...begin("designPools", problem, options));
}

/** Like `designPools`, with the same result, but lets the event loop run meanwhile. */
export async function designPoolsAsync(problem: PoolingProblem, options: DesignOptions = {}): Promise<DesignResult> {
  return finishAsync(...begin("designPoolsAsync", problem, options));
}

function begin(caller: string, problem: PoolingProblem, options: DesignOptions): [Task<DesignResult>, Run] {
  checkOptions(caller, options, DESIGN_RULES);
  const { method = "auto", timeLimit = method === "auto" ? AUTO_SECONDS : Infinity } = options;
  const checked = checkProblem(caller, problem);
  const run = new Run({ ...options, timeLimit });
  return [solve(checked, problem, { ...options, method, timeLimit }, run), run];
}

function* solve(
  { samples, limits, instance }: CheckedProblem,
  states: States,
  options: Settings,
  run: Run,
): Task<DesignResult> {
  const incumbent = new Incumbent(instance, run);
  const dorfman = yield* bestDorfman(instance, run);
  yield* incumbent.offer(dorfman.assignment);
  const { cuts, subproblems, hasFailed } = yield* improve(incumbent, options);

  const { assignment, worst, total, lowerBound } = incumbent;
  const verdict = lowerBound === total ? "optimal" : hasFailed ? "numerical-error" : undefined;
  const ending = verdict === undefined ? stoppedBy(run.stop ?? "work") : ({ status: verdict } as const);
  const { uncertainty } = instance;
  const poolCount = poolCountOf(assignment);
  const covered =
    typeof uncertainty === "number"
      ? { maxPositives: uncertainty }
      : { scenarios: uncertainty.map((scenario) => scenario.map((sample) => samples[sample].id)) };
  const pools = numberedPools(samples, invert(assignment, poolCount));
  return {
    ...ending,
    ...(yield* scoreOf({ samples, assignment, poolCount, uncertainty, worst }, states, run)),
    design: { samples, pools, limits, guarantee: { totalTests: total, ...covered } },
    lowerBound,
    dorfmanTests: dorfman.total,
    method: options.method,
    cuts,
    subproblems,
    ...run.effort(),
  };
}

function* improve(incumbent: Incumbent, settings: Settings): Task<ProgramOutcome> {
  const { method, strengthen: isStrengthened = true, nodeCheck = true, roundLimit = Infinity, stopGap = 0 } = settings;
  if (method === "extensive") return yield* solveExtensive(incumbent, isStrengthened);
  if (method === "benders" || method === "branch-and-check") {
    const driver = method === "benders" ? "loop" : "tree";
    return yield* solveByDecomposition(incumbent, { driver, isStrengthened, nodeCheck, roundLimit, stopGap });
  }
  yield* method === "auto" ? auto(incumbent, settings.timeLimit) : search(incumbent);
  return { cuts: 0, subproblems: 0, hasFailed: false };
}
