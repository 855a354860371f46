// The k best solutions. The model is solved again and again, each time with one more constraint: that the next solution
// differs from the last on enough variables. For binary variables and a difference of 1, that is a no-good cut.
import {
  blockParts,
  checkModel,
  type Effort,
  type Expression,
  FEASIBILITY_TOLERANCE,
  finish,
  finishAsync,
  INTEGER,
  LIST,
  type Model,
  ModelError,
  OptionError,
  type Rule,
  Run,
  type Solution,
  type Stopped,
  sum,
  type Task,
  type Variable,
} from "../model/index.js";
import { checkSolveOptions, refuseTogether, type SolveOptions } from "./options.js";
import { Ranking } from "./ranked.js";
import type { SolveNotes } from "./result.js";
import { endOf, keepLazyRows, solutionFor } from "./sequence.js";
import { singleTask } from "./single.js";
import { withWarnings } from "./warnings.js";

/** The options of `solveBest`. Limits apply to the whole call, and gaps to each solution. */
export interface BestOptions extends Omit<SolveOptions, "relax" | "basis" | "exact" | "debugSolution"> {
  /** How many solutions to find. `Infinity` asks for all. */
  readonly count: number;
  /** The integer variables that tell solutions apart. Default: all of them. */
  readonly differOn?: Iterable<Variable | string> | undefined;
  /** On how many of those variables each solution differs from every earlier one. Default: 1. */
  readonly differBy?: number | undefined;
}

/** One of the best solutions. */
export interface BestSolution extends Solution, Pick<SolveNotes, "objectives"> {}

/** `optimal` means that the solutions are the `count` best, or all that there are if they are fewer. */
export type BestResult = Effort &
  Pick<SolveNotes, "startUsed" | "warnings"> & {
    /** Best first. */
    readonly solutions: readonly BestSolution[];
    /** How many of them are known to be in their place. After a limit, one more may follow: the best found by then. */
    readonly proven: number;
    /** No solution is better than this. */
    readonly bound: number | null;
    /** The cutting planes that were added, in all the searches. */
    readonly cuts: number;
  } & (Stopped | { readonly status: "optimal" | "infeasible" | "unbounded" | "numerical-error" });

/** Beyond this range a variable is moved by an implication, for which the solver chooses a safer formulation. */
const WIDEST_BIG_M = 1e5;

const NO_INTEGERS = "Solutions are told apart by integer variables. There are none to do so, so only one is listed.";

export const FROM_ONE: Rule = {
  expected: "a whole number, 1 or more",
  accepts: (value) => (Number.isInteger(value) || value === Infinity) && (value as number) >= 1,
};

/** Finds the best solutions of an integer model that differ from each other. It takes about one solve for each. */
export function solveBest(model: Model, options: BestOptions): BestResult {
  const run = checkedRun("solveBest", model, options);
  return finish(
    withWarnings(options, "sync", (watched) => bestTask("solveBest", model, run, watched)),
    run,
  );
}

/** The same as `solveBest`, with the same answer, but lets the host handle its events meanwhile. */
export async function solveBestAsync(model: Model, options: BestOptions): Promise<BestResult> {
  const run = checkedRun("solveBestAsync", model, options);
  return finishAsync(
    withWarnings(options, "async", (watched) => bestTask("solveBestAsync", model, run, watched)),
    run,
  );
}

function checkedRun(caller: string, model: Model, options: BestOptions): Run {
  checkModel(caller, model);
  if (options?.count === undefined) throw new OptionError(`${caller}: give the "count", such as { count: 5 }.`);
  checkSolveOptions(caller, options, { count: FROM_ONE, differOn: LIST, differBy: FROM_ONE });
  refuseTogether(caller, options, "count", ["relax", "basis", "exact", "debugSolution"]);
  return new Run(options);
}

function* bestTask(caller: string, model: Model, run: Run, options: BestOptions): Task<BestResult> {
  const { count, differBy = 1, objectives } = options;
  const ranking = objectives && new Ranking(caller, model, objectives);
  const base = ranking?.base ?? model;
  const columns = distinguishingColumns(caller, base, options);
  const work = base.clone();
  // Edits to the model during an asynchronous solve must not reach the solutions.
  const frozen = base.clone();
  const solutions: BestSolution[] = [];
  let cuts = 0;
  let notes: Pick<BestResult, "bound" | "startUsed"> | undefined;
  for (;;) {
    const settings = { ...options, start: notes ? undefined : options.start };
    const result = yield* ranking ? ranking.solve(run, settings, work) : singleTask(work, run, settings);
    keepLazyRows(work, result);
    if (result.kind === "mip") cuts += result.cuts;
    notes ??= { bound: result.bound, ...(result.startUsed !== undefined && { startUsed: result.startUsed }) };
    const proven = solutions.length + Number(result.status === "optimal");
    if (result.hasSolution) {
      const { objective, objectives: values } = result;
      solutions.push({ ...solutionFor(frozen, result), objective, ...(values && { objectives: values }) });
    }
    if (result.status === "optimal" && solutions.length < count) {
      const differences = columns.map((column) => differenceFrom(work, column, result.values[column], differBy));
      work.add(sum(differences), ">=", Math.min(differBy, columns.length + 1));
      continue;
    }
    // Each is optimal only within the gap, so a later one may be slightly better.
    if (!ranking) solutions.sort((a, b) => frozen.toProblem().sense * (a.objective - b.objective));
    const warnings = columns.length === 0 && count > 1 && { warnings: [NO_INTEGERS] };
    const report = { solutions, proven, ...notes, cuts, ...warnings, ...run.effort() };
    if (result.status === "infeasible") return { status: proven > 0 ? "optimal" : "infeasible", ...report };
    return { ...(result.status === "unbounded" ? { status: result.status } : endOf(result)), ...report };
  }
}

function distinguishingColumns(caller: string, model: Model, { differOn }: BestOptions): number[] {
  const { kind } = model.toProblem();
  const ofBlocks = blockParts(model.toProblem()).columns;
  const columns = differOn
    ? [...new Set(Array.from(differOn, (variable) => model.columnOf(variable, `${caller}, in "differOn"`)))]
    : [...kind.keys()].filter((column) => kind[column] & INTEGER && !ofBlocks.has(column));
  const continuous = columns.find((column) => !(kind[column] & INTEGER));
  if (continuous !== undefined) {
    throw new ModelError(
      `${caller}: "${model.columnName(continuous)}" is continuous, so it has no next best value. ` +
        'List only integer variables in "differOn".',
    );
  }
  return columns;
}

/** An expression that is at most 0 while the column has this value, and can be 1 (no more, if that matters) otherwise. */
function differenceFrom(model: Model, column: number, value: number, differBy: number): Expression {
  const variable = model.variables[column];
  const isSemi = variable.type === "semi-integer";
  const lower = Math.ceil((isSemi ? Math.min(variable.lower, 0) : variable.lower) - FEASIBILITY_TOLERANCE);
  const upper = Math.floor((isSemi ? Math.max(variable.upper, 0) : variable.upper) + FEASIBILITY_TOLERANCE);
  const moves = [1, -1].map((direction) => {
    const distance = variable.minus(value).times(direction);
    const [ahead, behind] = direction > 0 ? [upper - value, value - lower] : [value - lower, upper - value];
    if (ahead <= 0) return 0;
    if (behind === 0 && (ahead === 1 || differBy === 1)) return distance;
    const isMoved = model.addVariable({ type: "binary" });
    if (behind > WIDEST_BIG_M) model.addImplication(isMoved, distance, ">=", 1);
    else model.add(distance.plus(behind), ">=", isMoved.times(behind + 1));
    return isMoved;
  });
  return sum(moves);
}
