// These steer the search for a proof. None bears on its truth: every step is exact, and the checker repeats it.

/** A refinement ignores bounds and costs this many times larger than the error that it mends; they would drown it. */
export const FAR_AWAY = 1e7;

/** An entry of a floating-point ray or of a row of the inverse basis, relative to the largest, that is taken for zero. */
export const RAY_NOISE = 1e-9;

/** The proof branches on smaller fractions than a solver would: times a large coefficient, they may hide a whole cost. */
export const LEAST_FRACTION = 1e-11;

/** The tableau row of a column this close to an integer yields a cut with huge coefficients and little effect. */
export const LEAST_CUT_FRACTION = 0.01;

/** A cut is kept if it lies at least this far from the point that it cuts off. */
export const LEAST_CUT_DEPTH = 1e-4;

/** Propagation sets no bound larger than this. It would help no proof, and harm the simplex. */
export const LARGEST_PROPAGATED_BOUND = 1e9;
