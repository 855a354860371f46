// Every tolerance of the engine, with its reason.

/** A bound at least this large means "no bound", as in MPS files. */
export const INFINITE_BOUND = 1e30;

/** The simplex calls a basic variable feasible when it is outside its bounds by no more than this. */
export const PRIMAL_TOLERANCE = 1e-7;

/** The simplex calls a reduced cost feasible when it has the wrong sign by no more than this. */
export const DUAL_TOLERANCE = 1e-7;

/** A returned point may miss a bound or a row of the user's model by this much: ten times what the simplex aims for. */
export const FEASIBILITY_TOLERANCE = 1e-6;

/** A value this close to an integer counts as that integer. */
export const INTEGRALITY_TOLERANCE = 1e-6;

/** A search is finished when |objective - bound| / max(1, |objective|) is at most this. */
export const RELATIVE_GAP = 1e-6;

/** Two computed numbers this close, relative to their size, are taken as equal. */
export const EQUALITY_TOLERANCE = 1e-9;

/** The error granted to a computed sum, relative to its largest term: some thousands of roundings at 1e-16 each. */
export const ROUNDING_TOLERANCE = 1e-12;

/** An entry of a solve with the basis that is smaller than this is noise left by cancellation, and is dropped. */
export const DROP_TOLERANCE = 1e-14;

// The simplex works on a scaled copy of the model, whose entries and costs are near 1. The tolerances below apply there.

/** Scaling may tighten a variable's tolerance by at most this factor in order to keep it in the user's units. */
export const TIGHTEST_SCALED_SHARE = 1e-3;

/** A ratio test passes over smaller pivots, since they amplify every error in the basis. */
export const PIVOT_TOLERANCE = 1e-7;

/** Before a verdict rests on there being no pivot, pivots down to this size are tried on a fresh factorisation. */
export const LAST_RESORT_PIVOT = 1e-12;

/** The pivot is computed by row and by column. A larger relative difference calls for a fresh factorisation. */
export const PIVOT_AGREEMENT = 1e-7;

/** If the two differ by more than this even on a fresh factorisation, the pivot is noise and counts as zero. */
export const PIVOT_NOISE = 1e-3;

/** The factorisation calls a column dependent when elimination leaves it no larger entry. */
export const SINGULARITY_TOLERANCE = 1e-11;

/** A sparse pivot is at least this share of its column's largest entry: the usual trade of stability for sparsity. */
export const MARKOWITZ_THRESHOLD = 0.1;

/** Updated values and duals are computed afresh when they miss their equations by more than this. */
export const RESIDUAL_TOLERANCE = 1e-9;

/** The relative size of the random shifts that break ties: above the tolerances, and small enough to undo in few pivots. */
export const PERTURBATION = 5e-7;

/** A violation that no pivot can mend is forgiven up to this many primal tolerances, which a returned point may still miss by. */
export const INFEASIBILITY_MARGIN = 5;

/** Scaling doesn't let an entry this small pull its row or column, since it is most likely left over from a cancellation. */
export const NOISE_ENTRY = 1e-11;

/** A reduced cost within its tolerance still counts if moving across the variable's range would gain this share of the objective. */
export const MATERIAL_GAIN = 1e-9;

/** The short cut for small programs doesn't scale them, so it aims well inside the tolerances that its answer must meet. */
export const SMALL_LP_TOLERANCE = 1e-10;
