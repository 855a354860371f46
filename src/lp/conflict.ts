// Explains an infeasible model in its own constraints and bounds.
import {
  checkOptions,
  type Constraint,
  type Effort,
  finish,
  finishAsync,
  type LinearProgram,
  type Model,
  offload,
  type Rules,
  Run,
  RUN_RULES,
  type RunOptions,
  type Stopped,
  stoppedBy,
  type Task,
  type Variable,
} from "../model/index.js";
import type { Filtered } from "./deletion-filter.js";
import { valueOfBound } from "./numbered-bounds.js";
import { findLinearConflict } from "./linear-conflict.js";
import {
  linearProblemOf,
  LP_RULES,
  type LpOptions,
  SIMPLEX_RULES,
  type SimplexOptions,
  simplexSettingsOf,
} from "./options.js";

export interface ConflictOptions extends RunOptions, SimplexOptions, Pick<LpOptions, "relax"> {}

/** One side of a constraint, or one bound of a variable. */
export interface ConflictLimit {
  readonly side: "lower" | "upper";
  readonly limit: number;
}

/** Sides and bounds that no point can meet together. */
export interface Conflict {
  readonly status: "infeasible";
  readonly constraints: readonly (ConflictLimit & { readonly constraint: Constraint })[];
  readonly bounds: readonly (ConflictLimit & { readonly variable: Variable })[];
  /** Whether dropping any one of them lets the others hold. False if a limit or a numerical error cut the search short. */
  readonly irreducible: boolean;
}

export type ConflictResult = Effort & (Conflict | Stopped | { readonly status: "feasible" | "numerical-error" });

const CONFLICT_RULES: Rules<ConflictOptions> = { ...RUN_RULES, ...SIMPLEX_RULES, relax: LP_RULES.relax };

/** Finds an irreducible infeasible subset of a linear program. A model may have several; this is one of them. */
export function findLpConflict(model: Model, options: ConflictOptions = {}): ConflictResult {
  checkOptions("findLpConflict", options, CONFLICT_RULES);
  const run = new Run(options);
  return finish(conflictTask(model, run, options), run);
}

/** The same as `findLpConflict`, but lets the host handle its events meanwhile. */
export async function findLpConflictAsync(model: Model, options: ConflictOptions = {}): Promise<ConflictResult> {
  checkOptions("findLpConflictAsync", options, CONFLICT_RULES);
  const run = new Run(options);
  return finishAsync(conflictTask(model, run, options), run);
}

function* conflictTask(model: Model, run: Run, options: ConflictOptions): Task<ConflictResult> {
  const problem = linearProblemOf("findLpConflict", model, options.relax);
  const found = yield* offload("linear conflict", findLinearConflict, problem, run, simplexSettingsOf(options));
  if (typeof found !== "string") return { ...describeConflict(model, problem, found), ...run.effort() };
  if (found !== "stopped") return { status: found, ...run.effort() };
  return { ...stoppedBy(run.stop ?? "interrupted"), ...run.effort() };
}

export function describeConflict(
  model: Model,
  lp: LinearProgram,
  { members, isIrreducible }: Filtered<number>,
): Conflict {
  const describe = (bound: number): ConflictLimit => ({
    side: bound % 2 === 1 ? "upper" : "lower",
    limit: valueOfBound(lp, bound),
  });
  const firstRowSide = 2 * lp.columnCount;
  return {
    status: "infeasible",
    constraints: members
      .filter((bound) => bound >= firstRowSide)
      .map((bound) => ({ constraint: model.constraint((bound - firstRowSide) >> 1), ...describe(bound) })),
    bounds: members
      .filter((bound) => bound < firstRowSide)
      .map((bound) => ({ variable: model.variable(bound >> 1), ...describe(bound) })),
    irreducible: isIrreducible,
  };
}
