// The tolerances of the decomposition, with their reasons.

/** The simplex tolerances of the relaxed master. Tighter than a subproblem's, so a satisfied feasibility cut stays so. */
export const MASTER_TOLERANCE = 1e-9;

/** A subproblem's dual tolerance. A cut is used far from where it was made, which multiplies the error of its duals. */
export const CUT_DUAL_TOLERANCE = 1e-9;

/** A subproblem that is only just infeasible is solved again with this primal tolerance, half of what a result may miss by. */
export const LENIENT_TOLERANCE = 5e-7;

/** The share of the allowed gap that each of the master's search and the subproblems' searches may use up. */
export const GAP_SHARE = 0.4;

/** Costs that agree this closely, relative to their size, differ only by the rounding of a product and a quotient. */
export const PROPORTION_TOLERANCE = 1e-15;

/** Probabilities whose sum is this close to 1 are taken to sum to 1. */
export const PROBABILITY_TOLERANCE = 1e-6;

/** A ray whose largest entry is 1 may miss a row by this much. Its errors grow without end as one follows it. */
export const DIRECTION_TOLERANCE = 1e-11;
