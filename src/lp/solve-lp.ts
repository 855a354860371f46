// Solves a user's model as a linear program.
import { checkOptions, finish, finishAsync, type Model, offload, Run, type Task } from "../model/index.js";
import { readBasis } from "./basis.js";
import { solveLinearProgram } from "./linear-program.js";
import { linearProblemOf, LP_RULES, type LpOptions, simplexSettingsOf } from "./options.js";
import { type LpResult, lpResultOf } from "./result.js";

/**
 * Solves a linear program. `optimal`, `infeasible` and `unbounded` are returned only once their evidence has been checked
 * on the model as given. Throws an `OptionError` for a bad option, and a `ModelError` for a model that isn't linear.
 */
export function solveLp(model: Model, options: LpOptions = {}): LpResult {
  checkOptions("solveLp", options, LP_RULES);
  const run = new Run(options);
  return finish(solveLpTask(model, run, options), run);
}

/** The same as `solveLp`, with the same answer, but lets the host handle its events meanwhile. */
export async function solveLpAsync(model: Model, options: LpOptions = {}): Promise<LpResult> {
  checkOptions("solveLpAsync", options, LP_RULES);
  const run = new Run(options);
  return finishAsync(solveLpTask(model, run, options), run);
}

/** The caller has checked the options. */
export function* solveLpTask(model: Model, run: Run, options: LpOptions): Task<LpResult> {
  const problem = linearProblemOf("solveLp", model, options.relax);
  const start = options.basis && { basis: readBasis("solveLp", options.basis, problem) };
  // V8 is slow to add keys after a spread, which a small model would feel.
  const settings = Object.assign(simplexSettingsOf(options), { presolve: options.presolve, start, mayRace: true });
  const outcome = yield* offload("linear program", solveLinearProgram, problem, run, settings);
  return lpResultOf(model, problem, outcome, run);
}
