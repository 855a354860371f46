// The linear program that is left when a solution's discrete choices are held. Its duals price an integer model.
import { withChoicesOf } from "../bnb/index.js";
import { LP_RULES, type LpOptions, type LpResult, lpResultOf, solveLinearProgram } from "../lp/index.js";
import {
  checkModel,
  checkOptions,
  CONTINUOUS,
  finish,
  INTEGER,
  type Model,
  ModelError,
  type ModelIndex,
  type Problem,
  Run,
  SEMI,
  type Solution,
  type SparseRow,
} from "../model/index.js";
import { refuseTogether } from "./options.js";
import type { SearchReport } from "./result.js";
import { earlierValues, solvedProblem } from "./start.js";

/**
 * Solves the model as a linear program with its integer variables fixed at their values in `solution`, and its other
 * discrete choices held as well. The duals are prices for changes that leave those choices alone.
 */
export function solveFixed(
  model: Model,
  solution: Solution,
  options: Omit<LpOptions, "relax" | "basis"> = {},
): LpResult {
  checkModel("solveFixed", model);
  checkOptions<LpOptions>("solveFixed", options, LP_RULES);
  refuseTogether("solveFixed", options, "solution", ["relax", "basis"]);
  const problem = model.toProblem();
  const point = earlierValues(problem, solvedProblem("solveFixed", solution).columnNames, solution.values);
  const fixed = fixedProblem(problem, point, (solution as Partial<SearchReport>).lazyRows ?? []);
  // Indicators and lazy constraints have become rows, where constraints that the model gains later would be looked for.
  const index: ModelIndex = {
    columnOf: (variable, place) => model.columnOf(variable, place),
    rowOf(constraint) {
      const row = model.rowOf(constraint, problem);
      return row < problem.rowCount ? row : Infinity;
    },
  };
  const run = new Run(options);
  return lpResultOf(index, fixed, finish(solveLinearProgram(fixed, run, { ...options, start: undefined }), run), run);
}

/** The model may have been edited since the solve, so the point may lack a value or lie outside new bounds. */
function fixedProblem(problem: Problem, point: Float64Array, lazyRows: readonly SparseRow[]): Problem {
  const { kind, orderedSets, columnNames } = problem;
  const inSets = new Set(orderedSets.flatMap(({ columns }) => [...columns]));
  const missing = point.findIndex(
    (value, column) => Number.isNaN(value) && (kind[column] !== CONTINUOUS || inSets.has(column)),
  );
  if (missing >= 0)
    throw new ModelError(`solveFixed: the solution has no value for "${columnNames[missing]}". Solve again.`);
  const rounded = point.map((value, column) => (kind[column] & INTEGER ? Math.round(value) : value));
  const fixed = withChoicesOf(problem, rounded, lazyRows);
  const isOff = (column: number): boolean =>
    (kind[column] & SEMI) !== 0 && fixed.lower[column] === 0 && fixed.upper[column] === 0;
  const lower = fixed.lower.map((bound, column) => (isOff(column) ? 0 : Math.max(bound, problem.lower[column])));
  const upper = fixed.upper.map((bound, column) => (isOff(column) ? 0 : Math.min(bound, problem.upper[column])));
  return { ...problem, ...fixed, lower, upper, kind: new Uint8Array(kind.length), orderedSets: [], indicators: [] };
}
