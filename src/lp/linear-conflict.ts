// An irreducible infeasible subset of a linear program's limits. A Farkas ray names a first subset, and each later ray
// drops whatever it doesn't use. The tests share one warm simplex, on just the rows of the first subset.
import { columnsFromEntries, type LinearProgram, type Run, STRICT_RAY_TOLERANCE, type Task } from "../model/index.js";
import { Simplex, type SimplexSettings } from "../simplex/index.js";
import { solveOriginal } from "./attempts.js";
import { crossedVariable, summedCoefficient } from "./check-rays.js";
import { filterConflict, type Filtered } from "./deletion-filter.js";
import { limitOf, valueOfLimit, withOnlyLimits } from "./limits.js";
import { solveLinearProgram } from "./linear-program.js";
import { Referee } from "./referee.js";

export function* findLinearConflict(
  lp: LinearProgram,
  run: Run,
  settings: Partial<SimplexSettings> = {},
): Task<Filtered<number> | "feasible" | "stopped" | "numerical-error"> {
  const crossed = crossedVariable(lp);
  if (crossed >= 0) return { members: [limitOf(crossed, false), limitOf(crossed, true)], isIrreducible: true };
  let outcome = yield* solveLinearProgram(lp, run, settings);
  if (outcome.status === "numerical-error") {
    outcome = yield* solveLinearProgram({ ...lp, cost: new Float64Array(lp.columnCount) }, run, settings);
  }
  if (outcome.status === "optimal" || outcome.status === "unbounded") return "feasible";
  if (outcome.status !== "infeasible") return outcome.status;
  const { core, originalVariable } = coreOf(lp, outcome.farkasRay);
  const weights = outcome.farkasRay.filter((weight) => weight !== 0);
  const { members, isIrreducible } = yield* filterLimits(core, limitsUsedBy(core, weights), run, settings);
  return { members: members.map((limit) => limitOf(originalVariable[limit >> 1], limit % 2 === 1)), isIrreducible };
}

function filterLimits(
  lp: LinearProgram,
  conflict: readonly number[],
  run: Run,
  settings: Partial<SimplexSettings>,
): Task<Filtered<number>> {
  let loaded = withOnlyLimits(lp, conflict);
  const simplex = new Simplex(loaded, run, settings);
  return filterConflict(conflict, run, function* (limits) {
    const trial = withOnlyLimits(lp, limits);
    loadChanges(simplex, loaded, trial);
    loaded = trial;
    const referee = new Referee(trial, run, settings);
    yield* solveOriginal(referee, simplex);
    const { outcome } = referee;
    // A limit is dropped only on sharp evidence, since what is left must be infeasible beyond doubt.
    if (outcome.status === "infeasible" && referee.isDone) return limitsUsedBy(trial, outcome.farkasRay);
    return outcome.status === "optimal" ? "feasible" : "unknown";
  });
}

function loadChanges(simplex: Simplex, from: LinearProgram, { lower, upper, rowLower, rowUpper }: LinearProgram): void {
  for (let column = 0; column < from.columnCount; column++) {
    if (lower[column] === from.lower[column] && upper[column] === from.upper[column]) continue;
    simplex.setColumnBounds(column, lower[column], upper[column]);
  }
  for (let row = 0; row < from.rowCount; row++) {
    if (rowLower[row] === from.rowLower[row] && rowUpper[row] === from.rowUpper[row]) continue;
    simplex.setRowBounds(row, rowLower[row], rowUpper[row]);
  }
}

/** Rows come first, so that the filter tries to spare a constraint before a bound. */
function limitsUsedBy(lp: LinearProgram, farkasRay: Float64Array): number[] {
  const limits: number[] = [];
  farkasRay.forEach((weight, row) => weight !== 0 && limits.push(limitOf(lp.columnCount + row, weight < 0)));
  for (let column = 0; column < lp.columnCount; column++) {
    const coefficient = summedCoefficient(lp, farkasRay, column, STRICT_RAY_TOLERANCE);
    const limit = limitOf(column, coefficient > 0);
    if (coefficient !== 0 && Number.isFinite(valueOfLimit(lp, limit))) limits.push(limit);
  }
  return limits;
}

/** The rows that the ray uses, with the columns that they touch. */
function coreOf(lp: LinearProgram, farkasRay: Float64Array): { core: LinearProgram; originalVariable: number[] } {
  const { start, index, value } = lp.columns;
  const rows: number[] = [];
  const newRow = Array.from(farkasRay, (weight, row) => (weight === 0 ? -1 : rows.push(row) - 1));
  const columns: number[] = [];
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  for (let column = 0; column < lp.columnCount; column++) {
    for (let k = start[column]; k < start[column + 1]; k++) {
      if (newRow[index[k]] < 0) continue;
      if (columns.at(-1) !== column) columns.push(column);
      entries.rows.push(newRow[index[k]]);
      entries.columns.push(columns.length - 1);
      entries.values.push(value[k]);
    }
  }
  const core = {
    rowCount: rows.length,
    columnCount: columns.length,
    columns: columnsFromEntries(rows.length, columns.length, entries.rows, entries.columns, entries.values),
    cost: new Float64Array(columns.length),
    offset: 0,
    lower: Float64Array.from(columns, (column) => lp.lower[column]),
    upper: Float64Array.from(columns, (column) => lp.upper[column]),
    rowLower: Float64Array.from(rows, (row) => lp.rowLower[row]),
    rowUpper: Float64Array.from(rows, (row) => lp.rowUpper[row]),
  };
  return { core, originalVariable: [...columns, ...rows.map((row) => lp.columnCount + row)] };
}
