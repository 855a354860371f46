// Checks a point against a problem as its author wrote it. The tolerance is absolute; on top of it, a sum is granted
// the rounding error of its largest term. Every comparison is written so that a NaN fails.
import { INTEGER, type LinearProgram, type OrderedSet, type Problem, SEMI } from "./problem.js";
import type { SparseRow } from "./sparse.js";
import { FEASIBILITY_TOLERANCE, INTEGRALITY_TOLERANCE, ROUNDING_TOLERANCE } from "./tolerances.js";

function isWithin(value: number, lower: number, upper: number, largestTerm: number, tolerance: number): boolean {
  const allowed = tolerance + ROUNDING_TOLERANCE * largestTerm;
  return lower - value <= allowed && value - upper <= allowed && Number.isFinite(value);
}

export function satisfiesRow(row: SparseRow, point: ArrayLike<number>, tolerance = FEASIBILITY_TOLERANCE): boolean {
  const { index, value } = row;
  let activity = 0;
  let largestTerm = 0;
  for (let k = 0; k < index.length; k++) {
    const term = value[k] * point[index[k]];
    activity += term;
    largestTerm = Math.max(largestTerm, Math.abs(term));
  }
  return isWithin(activity, row.lower, row.upper, largestTerm, tolerance);
}

/** The first row of A that the point violates, or -1. */
export function violatedRow(lp: LinearProgram, point: ArrayLike<number>, tolerance = FEASIBILITY_TOLERANCE): number {
  const { rowCount, columnCount, rowLower, rowUpper } = lp;
  const { start, index, value } = lp.columns;
  // Each row's activity, then its largest term.
  const sums = new Float64Array(2 * rowCount);
  for (let column = 0; column < columnCount; column++) {
    const x = point[column];
    if (x === 0) continue;
    for (let k = start[column]; k < start[column + 1]; k++) {
      const term = value[k] * x;
      const slot = 2 * index[k];
      sums[slot] += term;
      if (Math.abs(term) > sums[slot + 1]) sums[slot + 1] = Math.abs(term);
    }
  }
  for (let row = 0; row < rowCount; row++) {
    if (!isWithin(sums[2 * row], rowLower[row], rowUpper[row], sums[2 * row + 1], tolerance)) return row;
  }
  return -1;
}

/** Whether the point is within the bounds and the rows. */
export function satisfiesLinear(
  lp: LinearProgram,
  point: ArrayLike<number>,
  tolerance = FEASIBILITY_TOLERANCE,
): boolean {
  for (let column = 0; column < lp.columnCount; column++) {
    const x = point[column];
    if (!isWithin(x, lp.lower[column], lp.upper[column], Math.abs(x), tolerance)) return false;
  }
  return violatedRow(lp, point, tolerance) < 0;
}

export function satisfiesOrderedSet(
  set: OrderedSet,
  point: ArrayLike<number>,
  tolerance = FEASIBILITY_TOLERANCE,
): boolean {
  let firstNonzero = Infinity;
  for (let member = 0; member < set.columns.length; member++) {
    if (Math.abs(point[set.columns[member]]) <= tolerance) continue;
    firstNonzero = Math.min(firstNonzero, member);
    if (member - firstNonzero >= set.type) return false;
  }
  return true;
}

/** Whether the point meets every condition of the problem, the discrete ones included. */
export function isFeasible(
  problem: Problem,
  point: ArrayLike<number>,
  tolerance = FEASIBILITY_TOLERANCE,
  integralityTolerance = INTEGRALITY_TOLERANCE,
): boolean {
  const { kind, lower, upper } = problem;
  for (let column = 0; column < problem.columnCount; column++) {
    const x = point[column];
    if (kind[column] & INTEGER && Math.abs(x - Math.round(x)) > integralityTolerance) return false;
    const isSwitchedOff = kind[column] & SEMI && Math.abs(x) <= tolerance;
    if (!isSwitchedOff && !isWithin(x, lower[column], upper[column], Math.abs(x), tolerance)) return false;
  }
  return (
    violatedRow(problem, point, tolerance) < 0 &&
    problem.orderedSets.every((set) => satisfiesOrderedSet(set, point, tolerance)) &&
    problem.indicators.every(
      ({ column, value, row }) => Math.round(point[column]) !== value || satisfiesRow(row, point, tolerance),
    )
  );
}
