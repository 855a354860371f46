// Solves a design problem by the chosen method and reports the result.
import {
  checkOptions,
  type Effort,
  finish,
  finishAsync,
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
import { type CheckedProblem, checkProblem, type PoolingProblem } from "./problem.js";
import { type Score, scoreOf } from "./score.js";

export const METHODS = ["auto", "search"] as const;

export type DesignMethod = (typeof METHODS)[number];

export interface DesignOptions extends RunOptions {
  /** Default: "auto". */
  readonly method?: DesignMethod | undefined;
}

/** The best design found. There always is one, if only testing everyone. */
export type DesignResult = ({ readonly status: "optimal" } | Stopped) & DesignReport;

export interface DesignReport extends Score, Effort {
  readonly design: Design;
  /** No design within the limits has a lower worst case. */
  readonly lowerBound: number;
  /** The worst case of the best Dorfman pooling within the limits, in which no sample is split. */
  readonly dorfmanTests: number;
  readonly method: DesignMethod;
  /** Benders cuts added, and LP subproblems solved. */
  readonly cuts: number;
  readonly subproblems: number;
}

const DESIGN_RULES: Rules<DesignOptions> = { ...RUN_RULES, method: oneOf(...METHODS) };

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
  return [solve(checked, problem.prevalence, { ...options, method, timeLimit }, run), run];
}

function* solve(
  { samples, limits, instance }: CheckedProblem,
  prevalence: number | undefined,
  options: DesignOptions & { method: DesignMethod; timeLimit: number },
  run: Run,
): Task<DesignResult> {
  const incumbent = new Incumbent(instance, run);
  const dorfman = yield* bestDorfman(instance, run);
  yield* incumbent.offer(dorfman.assignment);
  yield* options.method === "auto" ? auto(incumbent, options.timeLimit) : search(incumbent);

  const { assignment, worst, total, lowerBound } = incumbent;
  const { uncertainty } = instance;
  const poolCount = poolCountOf(assignment);
  const states =
    typeof uncertainty === "number"
      ? { maxPositives: uncertainty }
      : { scenarios: uncertainty.map((scenario) => scenario.map((sample) => samples[sample].id)) };
  const pools = numberedPools(samples, invert(assignment, poolCount));
  return {
    ...(lowerBound === total ? { status: "optimal" } : stoppedBy(run.stop ?? "work")),
    ...(yield* scoreOf({ samples, assignment, poolCount, uncertainty, worst }, prevalence, run)),
    design: { samples, pools, limits, guarantee: { totalTests: total, ...states } },
    lowerBound,
    dorfmanTests: dorfman.total,
    method: options.method,
    cuts: 0,
    subproblems: 0,
    ...run.effort(),
  };
}
