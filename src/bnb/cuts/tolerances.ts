// The tolerances of cut generation, each with its reason.

/** The error charged to a computed right-hand side, relative to the sum of its terms' sizes: a few roundings. */
export const SUM_ERROR = 1e-15;

/** A coefficient this small beside the terms that were summed into it is what cancellation left of a zero. */
export const CANCELLATION_TOLERANCE = 1e-11;

/** No coefficient of a cut is smaller than this times its largest, since the LP could not resolve it. */
export const SMALLEST_COEFFICIENT = 1e-6;

/** An LP value this close to a bound is at that bound. */
export const AT_BOUND_TOLERANCE = 1e-6;

/**
 * Rounding magnifies errors by 1 / f and 1 / (1 - f), so a right-hand side's fraction f keeps this far from 0 and 1.
 */
export const SMALLEST_FRACTION = 0.01;

/** A cover must exceed the capacity by this much, relative to its items, so that no rounding error makes it one. */
export const COVER_EXCESS = 1e-6;

/** A cut is worth a row only if the LP point is at least this far from it. */
export const SMALLEST_EFFICACY = 1e-4;
