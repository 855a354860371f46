// The path of one linear program: presolve, simplex, postsolve, and a check of the evidence on the original.
import type { Basis, LinearProgram, Run, Task } from "../model/index.js";
import { presolveLinear } from "../presolve/index.js";
import { Simplex, type SimplexSettings } from "../simplex/index.js";
import { solveOriginal, solveReduced, tryShortCut } from "./attempts.js";
import { withoutHugeLimits } from "./huge-limits.js";
import type { LpOutcome } from "./outcome.js";
import { Referee } from "./referee.js";

export interface LpSettings extends SimplexSettings {
  /** With "auto", only where the problem is large enough for presolve to save time. */
  readonly presolve: boolean | "auto";
  /** A basis to start from, in which case there is no presolve. */
  readonly basis: Basis | undefined;
}

const FEWEST_ROWS_TO_PRESOLVE = 100;

export function* solveLinearProgram(lp: LinearProgram, run: Run, settings: Partial<LpSettings> = {}): Task<LpOutcome> {
  const { presolve = "auto" } = settings;
  let { basis } = settings;
  const referee = new Referee(lp, run, settings);
  const relaxation = referee.isDone ? undefined : withoutHugeLimits(lp);
  if (relaxation !== undefined) {
    const outcome = yield* solveLinearProgram(relaxation, run, settings);
    if (outcome.status === "optimal") referee.judgeOptimum(outcome);
    if (outcome.status === "infeasible") referee.judgeInfeasibility(outcome.farkasRay);
    // Going on could only trade this answer for one that rests on a huge limit.
    if (referee.outcome.status === outcome.status && outcome.status !== "numerical-error") return referee.outcome;
  }
  if (presolve !== true && basis === undefined) tryShortCut(referee);
  const wantsPresolve = presolve === "auto" ? lp.rowCount >= FEWEST_ROWS_TO_PRESOLVE : presolve;
  if (wantsPresolve && basis === undefined && !referee.isDone) {
    const reduced = yield* presolveLinear(lp, run);
    if (reduced !== undefined) basis = yield* solveReduced(referee, reduced);
  }
  if (!referee.isDone) {
    const simplex = new Simplex(lp, run, settings);
    if (basis !== undefined) simplex.setBasis(basis);
    yield* solveOriginal(referee, simplex);
  }
  return referee.outcome;
}
