// Solves a user's model with the engine that suits it: the simplex, branch-and-cut, or Benders decomposition.
import { solveByDecomposition } from "../benders/index.js";
import { branchAndBound } from "../bnb/index.js";
import { solveLpTask } from "../lp/index.js";
import { isContinuous, type Model, offload, type Run, type Task } from "../model/index.js";
import { hooksOf } from "./callbacks.js";
import { provableProblem, proveResult } from "./exact.js";
import { firstCallback, type SolveOptions, treeSettingsOf } from "./options.js";
import { mipResultOf, type SolveResult } from "./result.js";
import { startingBasis } from "./start.js";

/** One solve for the model's own objective. The caller has checked the options. */
export function singleTask(model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  return options.exact ? exactTask(model, run, options) : floatingTask(model, run, options);
}

function* exactTask(model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  const { relax, gap = 0, nodeLimit } = options;
  const problem = provableProblem(model, relax);
  const searched = yield* floatingTask(model, run, options);
  const { result } = yield* proveResult(model, problem, searched, run, { gap, nodeLimit });
  return noteStart(result, options, searched.startUsed);
}

function floatingTask(model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  const needsTree = options.benders || firstCallback(options) !== undefined || !isContinuous(model.toProblem());
  if (needsTree && !options.relax) return searchTask(model, run, options);
  return options.start === undefined ? solveLpTask(model, run, options) : restartedLpTask(model, run, options);
}

function* restartedLpTask(model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  const basis = options.basis === undefined ? startingBasis(model, options.start!) : undefined;
  const result = yield* solveLpTask(model, run, { ...options, basis: options.basis ?? basis });
  return noteStart(result, options, basis !== undefined);
}

function* searchTask(model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  const problem = model.toProblem();
  const settings = treeSettingsOf(model, options);
  if (options.benders) {
    const outcome = yield* solveByDecomposition(model, run, options.benders, settings);
    return noteStart(
      mipResultOf(model, problem, outcome, run, { benders: outcome.benders }),
      options,
      outcome.startUsed,
    );
  }
  const hasCallbacks = firstCallback(options) !== undefined;
  const outcome = yield* hasCallbacks
    ? branchAndBound(problem, run, settings, hooksOf(model, options))
    : offload("integer program", branchAndBound, problem, run, settings);
  const extras = hasCallbacks ? { lazyRows: outcome.lazyRows } : {};
  return noteStart(mipResultOf(model, problem, outcome, run, extras), options, outcome.startUsed);
}

function noteStart(result: SolveResult, { start }: SolveOptions, startUsed: boolean = false): SolveResult {
  return start === undefined ? result : Object.assign(result, { startUsed });
}
