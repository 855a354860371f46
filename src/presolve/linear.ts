// Presolve for a linear program: only reductions whose undo steps restore duals and a basis.
import type { LinearProgram, Run, Task } from "../model/index.js";
import { extract } from "./extract.js";
import { type BasicSolution, postsolve } from "./postsolve.js";
import { reduceByDualBounds } from "./rules/dual-bounds.js";
import { eliminateFreeColumns } from "./rules/free-column.js";
import { mergeParallelColumns } from "./rules/parallel-columns.js";
import { mergeParallelRows } from "./rules/parallel-rows.js";
import { absorbSlackColumns } from "./rules/slack-column.js";
import { Schedule } from "./schedule.js";
import { Workspace } from "./workspace.js";

export interface ReducedLp {
  readonly lp: LinearProgram;
  /** Maps an optimal basic solution to one of the original. Any other basic solution gives a basis to start from. */
  restore(solution: BasicSolution): BasicSolution;
}

const WORK_PER_NONZERO = 500;
const LEAST_GAIN = 0.05;

/**
 * The bounds and sides of `lp` must not cross. Presolve gives no verdicts: it returns nothing if it reduced nothing, if
 * the run stopped, or if the problem looks infeasible, and it leaves an unbounded column in place.
 */
export function* presolveLinear(lp: LinearProgram, run: Run): Task<ReducedLp | undefined> {
  const workspace = new Workspace(lp, run);
  const size = lp.columns.start[lp.columnCount] + lp.rowCount + lp.columnCount;
  const schedule = new Schedule(workspace, WORK_PER_NONZERO * size);
  yield* schedule.repeat(
    [eliminateFreeColumns, mergeParallelRows, mergeParallelColumns, reduceByDualBounds],
    LEAST_GAIN,
  );
  // Last, because it turns equations, which substitutions need, into inequalities.
  yield* schedule.repeat([absorbSlackColumns], Infinity);
  if (workspace.isInfeasible || workspace.reductions === 0 || run.stop !== undefined) return undefined;
  const extracted = extract(workspace);
  return { lp: extracted.lp, restore: (solution) => postsolve(workspace, extracted, solution) };
}
