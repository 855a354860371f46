// Checks the rays that prove a problem infeasible or unbounded. Each sum is held against its own largest term, so no
// scaling of the ray or of the problem changes the answer. Every comparison is written so that a NaN fails.
import {
  EQUALITY_TOLERANCE,
  HUGE_LIMIT,
  largestSize,
  type LinearProgram,
  RAY_NOISE_LEVELS,
  RAY_TOLERANCE,
  ROUNDING_TOLERANCE,
  STRICT_RAY_TOLERANCE,
} from "../model/index.js";

/** The first variable (columns, then rows) whose lower limit is above its upper, or -1. */
export function crossedVariable({ rowCount, columnCount, lower, upper, rowLower, rowUpper }: LinearProgram): number {
  for (let column = 0; column < columnCount; column++) if (lower[column] > upper[column]) return column;
  for (let row = 0; row < rowCount; row++) if (rowLower[row] > rowUpper[row]) return columnCount + row;
  return -1;
}

/** The ray, cleaned and scaled to a largest entry of 1, if no point within the bounds meets its sum of rows. */
export function checkFarkasRay(lp: LinearProgram, ray: Float64Array, isStrict: boolean): Float64Array | undefined {
  return firstThatProves(
    ray,
    (row, weight) => Number.isFinite(weight > 0 ? lp.rowLower[row] : lp.rowUpper[row]),
    (cleaned) => provesInfeasible(lp, cleaned, isStrict ? STRICT_RAY_TOLERANCE : RAY_TOLERANCE),
  );
}

/** The ray, cleaned and scaled to a largest entry of 1, if the objective falls along it and no limit stops it. */
export function checkImprovingRay(lp: LinearProgram, ray: Float64Array, isStrict: boolean): Float64Array | undefined {
  return firstThatProves(
    ray,
    (column, step) => !Number.isFinite(step > 0 ? lp.upper[column] : lp.lower[column]),
    (cleaned) => improvesForEver(lp, cleaned, isStrict ? STRICT_RAY_TOLERANCE : RAY_TOLERANCE),
  );
}

function firstThatProves(
  ray: Float64Array,
  isUsable: (place: number, entry: number) => boolean,
  proves: (ray: Float64Array) => boolean,
): Float64Array | undefined {
  const usable = ray.map((entry, place) => (isUsable(place, entry) ? entry : 0));
  const largest = largestSize(usable);
  for (const level of RAY_NOISE_LEVELS) {
    const cleaned = usable.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0));
    if (proves(cleaned)) return cleaned;
  }
  return undefined;
}

/** A column's coefficient in the sum of rows, or zero if that is within `tolerance` of cancelling. */
export function summedCoefficient(lp: LinearProgram, weights: Float64Array, column: number, tolerance: number): number {
  const { start, index, value } = lp.columns;
  let sum = 0;
  let largestTerm = 0;
  for (let k = start[column]; k < start[column + 1]; k++) {
    const term = value[k] * weights[index[k]];
    sum += term;
    largestTerm = Math.max(largestTerm, Math.abs(term));
  }
  return Math.abs(sum) <= tolerance * largestTerm ? 0 : sum;
}

function provesInfeasible(lp: LinearProgram, weights: Float64Array, tolerance: number): boolean {
  let shortfall = 0;
  let largestTerm = 0;
  for (let row = 0; row < lp.rowCount; row++) {
    if (weights[row] === 0) continue;
    const term = weights[row] * (weights[row] > 0 ? lp.rowLower[row] : lp.rowUpper[row]);
    shortfall += term;
    largestTerm = Math.max(largestTerm, Math.abs(term));
  }
  for (let column = 0; column < lp.columnCount; column++) {
    const coefficient = summedCoefficient(lp, weights, column, 0);
    if (coefficient === 0) continue;
    const bound = coefficient > 0 ? lp.upper[column] : lp.lower[column];
    const term = coefficient * bound;
    if (Math.abs(bound) >= HUGE_LIMIT && summedCoefficient(lp, weights, column, tolerance) === 0) continue;
    shortfall -= term;
    largestTerm = Math.max(largestTerm, Math.abs(term));
  }
  return shortfall > ROUNDING_TOLERANCE * largestTerm;
}

function improvesForEver(lp: LinearProgram, ray: Float64Array, tolerance: number): boolean {
  const { start, index, value } = lp.columns;
  const change = new Float64Array(lp.rowCount);
  const largestTerm = new Float64Array(lp.rowCount);
  let slope = 0;
  let largestCostTerm = 0;
  for (let column = 0; column < lp.columnCount; column++) {
    if (ray[column] === 0) continue;
    slope += lp.cost[column] * ray[column];
    largestCostTerm = Math.max(largestCostTerm, Math.abs(lp.cost[column] * ray[column]));
    for (let k = start[column]; k < start[column + 1]; k++) {
      const term = value[k] * ray[column];
      change[index[k]] += term;
      largestTerm[index[k]] = Math.max(largestTerm[index[k]], Math.abs(term));
    }
  }
  for (let row = 0; row < lp.rowCount; row++) {
    const meetsSide = Number.isFinite(change[row] > 0 ? lp.rowUpper[row] : lp.rowLower[row]);
    if (meetsSide && !(Math.abs(change[row]) <= tolerance * largestTerm[row])) return false;
  }
  return slope < -Math.max(tolerance, EQUALITY_TOLERANCE) * largestCostTerm;
}
