// The continuous part of a mixed knapsack: s = sum of weight * distance, with positive weights. Each distance is that of
// a variable from one of its plain or variable bounds.
import { SUM_ERROR } from "../../../model/index.js";
import type { CutBuilder } from "../cut-builder.js";
import type { LpPoint } from "../lp-point.js";
import type { VariableBound } from "../variable-bounds.js";

/** The distance of a variable from a bound. */
export interface Distance {
  variable: number;
  /** 1 from a lower bound, -1 from an upper. */
  direction: number;
  /** Undefined for the plain bound. */
  bound: VariableBound | undefined;
}

/** The knapsack reuses these. The numbers start as fractions so that JavaScript stores them as doubles from the first. */
export class LooseTerm implements Distance {
  variable = 0;
  direction = 1;
  bound: VariableBound | undefined = undefined;
  weight = 0.5;
  /** The distance at the LP point. */
  level = 0.5;
  /**
   * If an integer column can hold the variable at its plain bound, as in flow <= capacity * open, the term is at most
   * `controlWeight` times that column's distance from one of its own bounds. Otherwise `control` is -1.
   */
  control = -1;
  controlDirection = 1;
  controlWeight = 0.5;
  controlLevel = 0.5;
}

/** Adds a multiple of a distance to the left-hand side of the builder's inequality. */
export function addDistance(
  builder: CutBuilder,
  point: LpPoint,
  { variable, direction, bound }: Distance,
  multiple: number,
): void {
  const coefficient = direction * multiple;
  builder.addTerm(variable, coefficient);
  if (bound === undefined) return builder.addToUpper(coefficient * point.boundOf(variable, direction));
  const term = coefficient * bound.slope;
  builder.addTerm(bound.control, -term, SUM_ERROR * Math.abs(term));
  builder.addToUpper(coefficient * bound.constant + SUM_ERROR * Math.abs(coefficient * bound.constant));
}
