// The tree takes its simplex's word, and that simplex drops numbers which are tiny beside the others. Where a problem's
// own numbers are that far apart, the verdicts that rest on an infinite bound are put to the checked LP solver as well.
import { type Problem, spreadOf, TRUSTED_SPREAD } from "../model/index.js";

/** Whether a real coefficient could be taken for zero, so that a feasible LP is called infeasible. */
export function mayHidePoint({ columns, lower, upper }: Problem): boolean {
  return spreadOf(columns.value) > TRUSTED_SPREAD && (lower.includes(-Infinity) || upper.includes(Infinity));
}

/** Whether a real cost could be taken for zero, so that an unbounded LP is called optimal. */
export function mayHideRay({ columns, cost, lower, upper }: Problem): boolean {
  const runsAway = (own: number, column: number): boolean =>
    own < 0 ? upper[column] === Infinity : own > 0 && lower[column] === -Infinity;
  return cost.some(runsAway) && spreadOf(cost) * spreadOf(columns.value) > TRUSTED_SPREAD;
}
