// Takes a point of the original problem forwards to the reduced one, as for a start or an incumbent after a restart.
// Only reductions that change the value of a remaining column need a step. Like the undo steps, these are plain data.
import { INTEGRALITY_TOLERANCE } from "../../model/index.js";

/** `column` becomes `(column + factor * source + shift) / divisor`, but goes no further than `lower` or `upper`. */
export interface PointStep {
  readonly column: number;
  readonly source: number;
  readonly factor: number;
  readonly shift: number;
  readonly divisor?: number;
  readonly lower?: number;
  readonly upper?: number;
  /** It then goes on up (1) or down (-1) to the next integer. */
  readonly rounding?: number;
}

export function applyPointStep(point: Float64Array, step: PointStep): void {
  const { column, source, factor, shift, divisor = 1, lower = -Infinity, upper = Infinity, rounding } = step;
  const value = (point[column] + (factor * point[source] + shift)) / divisor;
  point[column] = Math.min(Math.max(value, lower), upper);
  if (rounding !== undefined)
    point[column] = rounding * Math.ceil(rounding * point[column] - INTEGRALITY_TOLERANCE) + 0;
}
