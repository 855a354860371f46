// Rewrites a problem over another basis of its integer lattice: x = origin + sum of y_k * vector_k, with integers y.
// Branching on x never ends on a long thin region that lies askew, such as an equation with large coefficients. A basis
// that is short in units of the region's own widths turns its thin directions into the last of the y
// (Aardal, Hurkens and Lenstra, 2000; Krishnamoorthy and Pataki, 2009).
import {
  combine,
  INTEGER,
  objectiveAt,
  type Problem,
  ProblemBuilder,
  type Run,
  type Task,
  transpose,
  vectorAt,
} from "../../model/index.js";
import { Simplex } from "../../simplex/index.js";
import { reduceBasis } from "./basis-reduction.js";

/** Widths are held between these, so that equations and endless directions get finite weights. */
const LEAST_WIDTH = 1e-3;
const GREATEST_WIDTH = 1e9;
/** Up to here, the sums that make the new coefficients are exact for whole numbers. */
const LARGEST_EXACT_SUM = 1e15;
/** Up to here, their rounding error is well below the feasibility tolerance for any numbers. */
const LARGEST_ROUNDED_SUM = 1e6;

export interface ChangedProblem {
  /** The integer columns hold y, in the order of the basis, and the bounds on x are extra rows. */
  readonly problem: Problem;
  restore(values: Float64Array): Float64Array;
}

/** `integers` lists the integer columns. Returns `undefined` if the LP has no point or the numbers grow too large. */
export function* changeBasis(problem: Problem, integers: Int32Array, run: Run): Task<ChangedProblem | undefined> {
  const forms = formsOf(problem, integers);
  const survey = yield* surveyRegion(problem, integers, forms, run);
  if (survey === undefined) return undefined;
  // A vector holds the value of every form, and the first forms are its coordinates.
  const vectors = Array.from(integers, (_, member) => Float64Array.from(forms, (form) => form[member]));
  yield* reduceBasis(vectors, survey.weights, run);
  const basis = vectors.map((vector) => vector.subarray(0, integers.length));
  if (!forms.every((form) => basis.every((vector) => isSafeSum(form, vector)))) return undefined;
  const { origin } = survey;
  return {
    problem: rewrite(problem, integers, basis, origin),
    restore: (values) => {
      const point = values.slice();
      integers.forEach((column, member) => {
        point[column] = basis.reduce((sum, vector, k) => sum + vector[member] * values[integers[k]], origin[column]);
      });
      return point;
    },
  };
}

/** The linear forms that bound the region, on the integer columns alone: each column, then each row. */
function formsOf(problem: Problem, integers: Int32Array): Float64Array[] {
  const rows = transpose(problem.columns, problem.rowCount);
  const units = Array.from(integers, (column) => Float64Array.from(integers, (other) => Number(other === column)));
  const rowForms = Array.from(problem.rowLower, (_, row) => {
    const { index, value } = vectorAt(rows, row);
    return Float64Array.from(integers, (column) => value[index.indexOf(column)] ?? 0);
  });
  return [...units, ...rowForms];
}

/** A weight for each form, the inverse of its range over the LP's region, and an integer point near the LP's optimum. */
function* surveyRegion(
  problem: Problem,
  integers: Int32Array,
  forms: readonly Float64Array[],
  run: Run,
): Task<{ weights: Float64Array; origin: Float64Array } | undefined> {
  const simplex = new Simplex(problem, run);
  if ((yield* simplex.solve()) !== "optimal") return undefined;
  const origin = simplex
    .columnValues()
    .map((value, column) => (problem.kind[column] & INTEGER ? Math.round(value) : 0));
  for (let column = 0; column < problem.columnCount; column++) simplex.setCost(column, 0);
  const weights = new Float64Array(forms.length);
  for (const [number, form] of forms.entries()) {
    let width = 0;
    for (const sign of [1, -1]) {
      integers.forEach((column, member) => simplex.setCost(column, sign * form[member]));
      width += (yield* simplex.solve()) === "optimal" ? problem.offset - simplex.objective() : Infinity;
    }
    weights[number] = 1 / Math.min(Math.max(width, LEAST_WIDTH), GREATEST_WIDTH);
  }
  return { weights, origin };
}

function isSafeSum(form: Float64Array, vector: Float64Array): boolean {
  const size = form.reduce((sum, coefficient, member) => sum + Math.abs(coefficient * vector[member]), 0);
  return size <= (form.every(Number.isInteger) ? LARGEST_EXACT_SUM : LARGEST_ROUNDED_SUM);
}

function rewrite(
  problem: Problem,
  integers: Int32Array,
  basis: readonly Float64Array[],
  origin: Float64Array,
): Problem {
  const { columns, cost, kind, lower, upper, rowCount } = problem;
  const builder = new ProblemBuilder();
  builder.offset = objectiveAt(problem, origin);
  combine(columns, origin, rowCount).forEach((shift, row) =>
    builder.addRow(problem.rowLower[row] - shift, problem.rowUpper[row] - shift),
  );
  for (const column of integers) builder.addRow(lower[column] - origin[column], upper[column] - origin[column]);
  for (let column = 0; column < problem.columnCount; column++) {
    const vector = basis[integers.indexOf(column)];
    const direction = new Float64Array(problem.columnCount);
    if (vector === undefined) direction[column] = 1;
    else vector.forEach((entry, member) => (direction[integers[member]] = entry));
    const price = direction.reduce((sum, entry, other) => sum + entry * cost[other], 0);
    builder.addColumn(price, vector ? -Infinity : lower[column], vector ? Infinity : upper[column], kind[column]);
    combine(columns, direction, rowCount).forEach((entry, row) => builder.addEntry(row, column, entry));
    vector?.forEach((entry, member) => builder.addEntry(rowCount + member, column, entry));
  }
  return builder.build();
}
