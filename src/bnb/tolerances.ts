// The tolerances that only the search uses, each with its reason.

/** Propagation derives no bound larger than this: it would say nothing, and would cost the sums their precision. */
export const LARGEST_DERIVED_BOUND = 1e10;

/** The error granted to an activity that is kept up to date term by term, relative to the size of its terms. */
export const ACTIVITY_NOISE = 1e-14;

/** An LP's objective may be below that of its own rounded optimum by this much, and still count as reached. */
export const OBJECTIVE_NOISE = 1e-7;

/** The fraction of a step by which an LP bound must pass a multiple of an integral objective's step to be rounded up. */
export const STEP_MARGIN = 1e-4;

/** A step below this share of the objective is lost in the rounding errors of an LP, and is not used. */
export const FINEST_STEP = 1e-13;

/** Branching scores multiply two gains. Each counts as at least this, so that a zero doesn't hide the other. */
export const LEAST_GAIN = 1e-6;
