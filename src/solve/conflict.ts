// Explains why a model is infeasible. If its relaxation is, the linear explanation serves. Otherwise conditions are
// dropped for as long as a search still proves the rest infeasible (Guieu and Chinneck, 1999).
import { branchAndBound, withoutObjective } from "../bnb/index.js";
import {
  type Conflict,
  describeConflict,
  filterConflict,
  type Filtered,
  findLinearConflict,
  valueOfBound,
  withOnlyBounds,
} from "../lp/index.js";
import {
  checkModel,
  checkOptions,
  CONTINUOUS,
  type Effort,
  finish,
  finishAsync,
  isContinuous,
  type Model,
  offload,
  type Problem,
  Run,
  RUN_RULES,
  type RunOptions,
  SEMI,
  type Stopped,
  stoppedBy,
  type Task,
  type Variable,
} from "../model/index.js";

/** Conditions of a model that no point can meet together. */
export interface ModelConflict extends Conflict {
  /** The variables whose type (integer, semi-continuous) takes part. */
  readonly types: readonly Variable[];
  /** The names of the special ordered sets and of the indicator constraints that take part. */
  readonly sets: readonly string[];
  readonly indicators: readonly string[];
}

export type ModelConflictResult = Effort &
  (ModelConflict | Stopped | { readonly status: "feasible" | "numerical-error" });

interface Condition {
  /** A limit is numbered as in a linear conflict; the others by their column, set or indicator. */
  readonly kind: "limit" | "type" | "set" | "indicator";
  readonly index: number;
}

/** Without some bounds a search may never end, so each test gets this many nodes plus a multiple of the first proof's. */
const NODES_PER_TEST = 2000;
const MULTIPLE_OF_FIRST_PROOF = 10;

/** Finds a set of conditions that can't all hold, though they can if any one is dropped. A model may have several. */
export function findConflict(model: Model, options: RunOptions = {}): ModelConflictResult {
  const run = checkedRun("findConflict", model, options);
  return finish(conflictTask(model, run), run);
}

/** The same as `findConflict`, but lets the host handle its events meanwhile. */
export async function findConflictAsync(model: Model, options: RunOptions = {}): Promise<ModelConflictResult> {
  const run = checkedRun("findConflictAsync", model, options);
  return finishAsync(conflictTask(model, run), run);
}

function checkedRun(caller: string, model: Model, options: RunOptions): Run {
  checkModel(caller, model);
  checkOptions(caller, options, RUN_RULES);
  return new Run(options);
}

function* conflictTask(model: Model, run: Run): Task<ModelConflictResult> {
  const problem = model.toProblem();
  const found = yield* offload("conflict", findConditions, problem, run, undefined);
  if (found === "stopped") return { ...stoppedBy(run.stop ?? "interrupted"), ...run.effort() };
  if (typeof found === "string") return { status: found, ...run.effort() };
  const { members, isIrreducible } = found;
  return {
    ...describeConflict(model, problem, { members: indicesOf(members, "limit"), isIrreducible }),
    types: indicesOf(members, "type").map((column) => model.variable(column)),
    sets: indicesOf(members, "set").map((set) => problem.orderedSets[set].name),
    indicators: indicesOf(members, "indicator").map((indicator) => problem.indicators[indicator].name),
    ...run.effort(),
  };
}

export function* findConditions(
  problem: Problem,
  run: Run,
): Task<Filtered<Condition> | "feasible" | "stopped" | "numerical-error"> {
  const all = conditionsOf(problem);
  const linear = yield* findLinearConflict(
    withOnly(
      problem,
      all.filter(({ kind }) => kind === "limit"),
    ),
    run,
  );
  if (typeof linear !== "string")
    return { ...linear, members: linear.members.map((index) => ({ kind: "limit", index })) };
  if (isContinuous(problem)) return linear;
  const { status } = yield* branchAndBound(withoutObjective(problem), run, { isOutermost: false });
  if (status !== "infeasible") return status === "stopped" || status === "numerical-error" ? status : "feasible";
  const settings = { isOutermost: false, nodeBudget: NODES_PER_TEST + MULTIPLE_OF_FIRST_PROOF * run.nodes };
  return yield* filterConflict(all, run, function* (conditions) {
    const outcome = yield* branchAndBound(withOnly(problem, conditions), run, settings);
    if (outcome.status === "infeasible") return conditions;
    return outcome.values === undefined ? "unknown" : "feasible";
  });
}

/** In the order in which they are tried for dropping. Bounds go last, since they keep the tests' searches finite. */
function conditionsOf(problem: Problem): Condition[] {
  const { columnCount, rowCount } = problem;
  const limits = Array.from({ length: 2 * (columnCount + rowCount) }, (_, limit) => limit).filter((limit) =>
    Number.isFinite(valueOfBound(problem, limit)),
  );
  const list = (kind: Condition["kind"], indices: Iterable<number>): Condition[] =>
    Array.from(indices, (index) => ({ kind, index }));
  return [
    ...list(
      "limit",
      limits.filter((limit) => limit >= 2 * columnCount),
    ),
    ...list("set", problem.orderedSets.keys()),
    ...list("indicator", problem.indicators.keys()),
    ...list(
      "type",
      [...problem.kind.keys()].filter((column) => problem.kind[column] !== CONTINUOUS),
    ),
    ...list(
      "limit",
      limits.filter((limit) => limit < 2 * columnCount),
    ),
  ];
}

function indicesOf(conditions: readonly Condition[], kind: Condition["kind"]): number[] {
  return conditions.filter((condition) => condition.kind === kind).map(({ index }) => index);
}

/** The problem with no objective and only these conditions. An indicator brings its binary's type and bounds along. */
function withOnly(problem: Problem, conditions: readonly Condition[]): Problem {
  const limited = withOnlyBounds(problem, indicesOf(conditions, "limit"));
  const { lower, upper } = limited;
  const indicators = indicesOf(conditions, "indicator").map((indicator) => problem.indicators[indicator]);
  const kind = new Uint8Array(problem.columnCount);
  for (const column of indicesOf(conditions, "type")) kind[column] = problem.kind[column];
  for (const { column } of indicators) {
    kind[column] = problem.kind[column];
    lower[column] = Math.max(lower[column], 0);
    upper[column] = Math.min(upper[column], 1);
  }
  for (let column = 0; column < problem.columnCount; column++) {
    if (!(problem.kind[column] & SEMI) || kind[column] & SEMI) continue;
    lower[column] = Math.min(lower[column], 0);
    upper[column] = Math.max(upper[column], 0);
  }
  return {
    ...limited,
    kind,
    indicators,
    orderedSets: indicesOf(conditions, "set").map((set) => problem.orderedSets[set]),
  };
}
