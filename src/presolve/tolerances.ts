// The tolerances of presolve.

/** A bound on the rounding error of a sum, relative to the sum of its terms' sizes: a few roundings at 1e-16 each. */
export const SUM_ERROR = 1e-15;

/** A coefficient that a substitution shrinks by this factor has cancelled: what is left is the noise of earlier steps. */
export const CANCELLATION = 1e-11;

/** A reduction may move a column, or let it pass a bound, by this much: a tenth of what the simplex allows. */
export const NEGLIGIBLE_MOVE = 1e-8;

/** A row that is missed by no more than this isn't proof of anything: half of what a returned point may miss it by. */
export const ROW_ALLOWANCE = 5e-7;

/** The least size of a pivot relative to its row or column, which limits how far a substitution magnifies errors. */
export const SUBSTITUTION_PIVOT = 0.01;

/** The least size of a pivot beside its row where it only moves a cost, or is large in its column. */
export const SMALLEST_PIVOT = 1e-5;

/**
 * A bound beyond this usually stands for "none". Presolve neither derives one nor puts a column on one, since the sums
 * that the column is in would lose their small terms.
 */
export const HUGE_BOUND = 1e8;

/** Bounds closer than this, yet not equal, are hard for the simplex to tell apart, so presolve doesn't derive them. */
export const NARROWEST_DERIVED_RANGE = 1e-4;

/** A coefficient is tightened only if it changes by this fraction. Less gains nothing, and may be noise. */
export const LEAST_COEFFICIENT_CHANGE = 1e-4;
