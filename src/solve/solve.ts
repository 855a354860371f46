// The front door for one answer: checks the options, and drives the solve to its end.
import { checkModel, finish, finishAsync, type Model, Run, type Task } from "../model/index.js";
import { checkSolveOptions, type SolveOptions } from "./options.js";
import { Ranking } from "./ranked.js";
import type { SolveResult } from "./result.js";
import { singleTask } from "./single.js";
import { withWarnings } from "./warnings.js";

/**
 * Solves a linear or mixed-integer model. A solution is returned only after it has been checked on the model as given.
 * A solve that a limit ends returns the best solution and a valid bound. Throws an `OptionError` for a bad option.
 */
export function solve(model: Model, options: SolveOptions = {}): SolveResult {
  const run = checkedRun("solve", model, options);
  return finish(solveTask("solve", model, run, options), run);
}

/** The same as `solve`, with the same answer, but lets the host handle its events meanwhile. */
export async function solveAsync(model: Model, options: SolveOptions = {}): Promise<SolveResult> {
  const run = checkedRun("solveAsync", model, options);
  return finishAsync(solveTask("solveAsync", model, run, options), run);
}

function checkedRun(caller: string, model: Model, options: SolveOptions): Run {
  checkModel(caller, model);
  checkSolveOptions(caller, options);
  return new Run(options);
}

function solveTask(caller: string, model: Model, run: Run, options: SolveOptions): Task<SolveResult> {
  const ranking = options.objectives && new Ranking(caller, model, options.objectives);
  const task = (given: SolveOptions): Task<SolveResult> =>
    ranking ? ranking.solve(run, given) : singleTask(model, run, given);
  const mayWarn = options.signal !== undefined || options.onCandidate !== undefined;
  return mayWarn ? withWarnings(options, caller === "solve" ? "sync" : "async", task) : task(options);
}
