// An objective whose values lie a whole number of steps apart. A bound can then be rounded up to the next value, and a
// better solution must be a whole step better.
import {
  EQUALITY_TOLERANCE,
  FEASIBILITY_TOLERANCE,
  FINEST_STEP,
  INTEGER,
  type Problem,
  STEP_MARGIN,
} from "../model/index.js";

/** The values are `origin + k * size` for integers k. */
export interface ObjectiveStep {
  readonly size: number;
  readonly origin: number;
}

/** Whole numbers first, then anything with up to six decimals, thirds, sevenths or ninths. */
const DENOMINATORS = [1, 63_000_000];

/** The step of an objective that has only integer columns, or `undefined`. */
export function findObjectiveStep(problem: Problem, impliedInteger: Uint8Array): ObjectiveStep | undefined {
  const { cost, lower, upper, kind } = problem;
  const costs: number[] = [];
  let origin = problem.offset;
  for (let column = 0; column < problem.columnCount; column++) {
    if (cost[column] === 0) continue;
    if (lower[column] === upper[column]) origin += cost[column] * lower[column];
    else if (kind[column] & INTEGER || impliedInteger[column]) costs.push(Math.abs(cost[column]));
    else return undefined;
  }
  const denominator = DENOMINATORS.find((candidate) => costs.every((value) => isWhole(value * candidate)));
  if (denominator === undefined || costs.length === 0) return undefined;
  const divisor = costs.reduce((common, value) => greatestCommonDivisor(common, Math.round(value * denominator)), 0);
  return { size: divisor / denominator, origin };
}

function isWhole(value: number): boolean {
  return value <= Number.MAX_SAFE_INTEGER && Math.abs(value - Math.round(value)) <= 4 * Number.EPSILON * value;
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** Whether neighbouring values near `value` can be told apart. */
export function isDiscernible(step: ObjectiveStep, value: number): boolean {
  return step.size > Math.max(FINEST_STEP * Math.abs(value), 4 * FEASIBILITY_TOLERANCE);
}

/** An objective this far above a value of the step still counts as that value. */
function noiseAt({ size }: ObjectiveStep, value: number): number {
  return Math.min(size / 4, Math.max(EQUALITY_TOLERANCE * Math.abs(value), FEASIBILITY_TOLERANCE));
}

/** The same for an LP's bound. It exceeds the noise, so that a cutoff which is handed on still allows its value. */
function marginAt(step: ObjectiveStep, value: number): number {
  return Math.max(STEP_MARGIN * step.size, 2 * noiseAt(step, value));
}

/** The least value of the objective that a lower bound allows. */
export function roundUpToStep(step: ObjectiveStep, bound: number): number {
  if (!isDiscernible(step, bound)) return bound;
  const steps = Math.ceil((bound - marginAt(step, bound) - step.origin) / step.size);
  return Math.max(bound, step.origin + steps * step.size);
}

/** A little above the greatest value of the objective that is clearly below `objective`. */
export function stepBelow(step: ObjectiveStep, objective: number): number {
  const steps = Math.ceil((objective - noiseAt(step, objective) - step.origin) / step.size) - 1;
  return Math.min(
    step.origin + steps * step.size + marginAt(step, objective),
    objective - noiseAt(step, objective) / 2,
  );
}
