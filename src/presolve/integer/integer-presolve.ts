// Presolve for a problem with integers: the linear rules, plus those that need no duals to be restored. Most are
// after Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in mixed integer programming" (2020).
import { type Implications, NO_IMPLICATIONS } from "../../domain/index.js";
import { gather, INTEGER, type Problem, type Run, SUM_ERROR, type Task } from "../../model/index.js";
import { allowance } from "../arithmetic.js";
import { extract } from "../extract.js";
import { NONE } from "../matrix.js";
import { applyPointStep } from "../postsolve/point-steps.js";
import { postsolve } from "../postsolve/postsolve.js";
import type { UndoLog } from "../postsolve/undo-log.js";
import { reduceByDualBounds } from "../rules/dual-bounds.js";
import { eliminateFreeColumns } from "../rules/free-column.js";
import { mergeParallelColumns } from "../rules/parallel-columns.js";
import { mergeParallelRows } from "../rules/parallel-rows.js";
import { absorbSlackColumns } from "../rules/slack-column.js";
import { Schedule } from "../schedule.js";
import type { Sweep } from "../sweep.js";
import { Workspace } from "../workspace.js";
import { tightenBounds, tightenContinuousBounds } from "./bound-tightening.js";
import { restingWhenIdle } from "./budget.js";
import { mergeCliques } from "./clique-merging.js";
import { implicationsAmong, openCliqueTable } from "./clique-rows.js";
import { tightenByCliques } from "./clique-activity.js";
import { tightenCoefficients } from "./coefficient-tightening.js";
import { protectConditions, withConditions } from "./conditions.js";
import { DebugWatch } from "./debug-watch.js";
import { capAtEnough } from "./dual-bound-tightening.js";
import { sparsify } from "./sparsification.js";
import { fixDominatedColumns } from "./dominated-columns.js";
import { reduceNestedRows } from "./nested-rows.js";
import { substituteByLock } from "./dual-substitution.js";
import { removeFixedColumns, withoutZeroTerms } from "./fixed-at-start.js";
import { findImpliedIntegers } from "./implied-integers.js";
import { normaliseIntegerRow } from "./integer-row.js";
import { probe } from "./probing.js";
import { dropMinorTerms } from "./minor-terms.js";
import { removeStrandedColumns } from "./stranded-columns.js";

export interface IntegerPresolveSettings {
  /** Without them, the feasible points of the two problems correspond one to one. */
  readonly dualReductions: boolean;
  /** "light" leaves out probing and the rules that compare pairs of rows or columns. Default: "full". */
  readonly effort?: "full" | "light" | undefined;
  /** By column: 1 for those that must stay, with the same meaning. Their bounds may still be tightened. */
  readonly keep?: Uint8Array | undefined;
  /** What an earlier search has learned about the same columns. */
  readonly implications?: Implications | undefined;
  /** A known optimum. `onExcluded` is told of the first reduction that leaves no point as good in its place. */
  readonly debugSolution?: ArrayLike<number> | undefined;
  readonly onExcluded?: ((description: string) => void) | undefined;
}

export interface ReducedProblem {
  /** Nameless, and a minimisation with the original's objective values, rounded down. It may have no columns. */
  readonly problem: Problem;
  /** By reduced column. Only a kept column is sure to have the same value in both problems. */
  readonly originalColumn: Int32Array;
  /** By reduced column: continuous columns that are all integers at some optimum, whatever the integers are fixed to. */
  readonly impliedInteger: Uint8Array;
  /** What probing has found and what was given, by reduced column. The rows' own cliques are not repeated. */
  readonly implications: Implications;
  /** The debug solution in the reduced problem, unless it was excluded. */
  readonly debugSolution: Float64Array | undefined;
  /** All that `restorePoint` needs, as plain data. */
  readonly undoLog: UndoLog;
  restorePoint(reduced: Float64Array): Float64Array;
  /** A point that is no worse. A dual reduction may leave it infeasible, so it needs a check. */
  reducePoint(original: ArrayLike<number>): Float64Array;
}

const WORK_PER_NONZERO = 2000;
const LEAST_WORK = 20_000_000;
const LEAST_GAIN = 0.02;

/** Never finds a problem unbounded: a column that improves the objective without end is left in place. */
export function* presolveInteger(
  problem: Problem,
  run: Run,
  settings: IntegerPresolveSettings,
): Task<ReducedProblem | "infeasible" | "stopped"> {
  const workspace = new Workspace(withoutZeroTerms(problem), run, "integer");
  workspace.dualReductions = settings.dualReductions;
  workspace.implications = settings.implications ?? NO_IMPLICATIONS;
  if (settings.keep !== undefined) workspace.isKept.set(settings.keep);
  const watch =
    settings.debugSolution && new DebugWatch(workspace, problem, settings.debugSolution, settings.onExcluded);
  protectConditions(workspace, problem);
  declareIntegers(workspace, problem);
  yield;
  yield* removeFixedColumns(workspace);
  yield* reduce(workspace, problem, settings);
  if (workspace.isInfeasible) return "infeasible";
  const isImplied = yield* findImpliedIntegers(workspace);
  if (run.stop !== undefined) return "stopped";

  // Each of these steps is one pass over the whole problem, with no pause inside.
  yield;
  const extracted = extract(workspace);
  yield;
  const { undoLog } = extracted;
  const { originalColumn } = undoLog;
  const { pointSteps } = workspace;
  const reduced = withConditions(extracted, problem);
  if (reduced === undefined) return "infeasible";
  return {
    problem: reduced,
    originalColumn,
    impliedInteger: Uint8Array.from(originalColumn, (column) => isImplied[column]),
    implications: implicationsAmong(workspace, originalColumn),
    debugSolution: watch?.point && gather(watch.point, originalColumn),
    undoLog,
    restorePoint: (values) => postsolve(undoLog, run, { values }).values,
    reducePoint: (original) => {
      const point = Float64Array.from(original);
      for (const step of pointSteps) applyPointStep(point, step);
      return gather(point, originalColumn);
    },
  };
}

/** Also finds crossed bounds and sides, which no rule expects. */
function declareIntegers(workspace: Workspace, { kind, columnCount, rowCount }: Problem): void {
  const { isInteger, lower, upper, rowLower, rowUpper } = workspace;
  for (let column = 0; column < columnCount; column++) {
    isInteger[column] = kind[column] & INTEGER;
    lower[column] = 0 - workspace.boundWithin(column, 1, -lower[column]);
    upper[column] = workspace.boundWithin(column, 1, upper[column]);
    if (!uncross(lower, upper, column)) workspace.recordInfeasible("crossed-bounds", NONE, column);
  }
  for (let row = 0; row < rowCount; row++) {
    if (!uncross(rowLower, rowUpper, row)) workspace.recordInfeasible("crossed-bounds", row, NONE);
  }
}

/** Bounds that cross only by rounding, such as 0.1 + 0.2 and 0.3, become equal. Returns false if they cross by more. */
function uncross(lower: Float64Array, upper: Float64Array, line: number): boolean {
  if (lower[line] <= upper[line]) return true;
  const isRounding = lower[line] - upper[line] < allowance(1, SUM_ERROR * Math.abs(upper[line]));
  if (isRounding) lower[line] = upper[line];
  return isRounding;
}

function* reduce(workspace: Workspace, problem: Problem, settings: IntegerPresolveSettings): Task<void> {
  const { dualReductions, effort = "full" } = settings;
  const schedule = new Schedule(workspace, LEAST_WORK + WORK_PER_NONZERO * problem.columns.start[problem.columnCount]);
  schedule.rowRule = reduceRow;
  if (dualReductions) schedule.columnRule = substituteByLock;
  const ifDual = (...sweeps: Sweep[]): Sweep[] => (dualReductions ? sweeps : []);
  const quick = [mergeParallelRows, eliminateFreeColumns, ...ifDual(mergeParallelColumns, reduceByDualBounds)].map(
    restingWhenIdle,
  );
  yield* schedule.repeat(quick, LEAST_GAIN);
  // These come late: slacks turn equations into inequalities, and new bounds hide what dual arguments need.
  const late = [
    removeStrandedColumns,
    ...ifDual(absorbSlackColumns),
    tightenContinuousBounds,
    ...ifDual(capAtEnough),
    dropMinorTerms,
  ];
  if (effort === "light") return yield* schedule.repeat(late, Infinity);
  const timesProbed = new Uint8Array(problem.columnCount);
  const probeAndMerge = function* (): Task<void> {
    const cliques = yield* probe(workspace, timesProbed);
    if (schedule.isOver) return;
    const current = cliques ?? openCliqueTable(workspace);
    yield* tightenByCliques(workspace, current);
    yield* mergeCliques(workspace, current);
  };
  yield* schedule.repeat(
    [
      ...[reduceNestedRows, ...ifDual(fixDominatedColumns)].map(restingWhenIdle),
      ...late,
      restingWhenIdle(probeAndMerge),
      ...quick,
    ],
    LEAST_GAIN,
  );
  // This comes last, since it hides the cliques that the other rules need.
  const { reductions } = workspace;
  yield* schedule.repeat([sparsify], Infinity);
  if (workspace.reductions > reductions) yield* schedule.repeat(quick, LEAST_GAIN);
}

function reduceRow(workspace: Workspace, row: number): void {
  // A row that a rule changes is queued again, so that each rule sees only rows that have passed the common checks.
  const before = workspace.reductions;
  if (!workspace.activities.measure(row)) return;
  normaliseIntegerRow(workspace, row);
  if (workspace.reductions === before) tightenBounds(workspace, row, false);
  if (workspace.reductions === before) tightenCoefficients(workspace, row);
}
