// Every tolerance of the engine, with its reason.

// Shared by every layer.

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

/** A linear program counts as solved when its safe bound is this close to its objective: a tenth of the gap above. */
export const OPTIMALITY_TOLERANCE = 1e-7;

/** Two computed numbers this close, relative to their size, are taken as equal. */
export const EQUALITY_TOLERANCE = 1e-9;

/** The error granted to a computed sum, relative to its largest term: some thousands of roundings at 1e-16 each. */
export const ROUNDING_TOLERANCE = 1e-12;

/** An entry of a solve with the basis that is smaller than this is noise left by cancellation, and is dropped. */
export const DROP_TOLERANCE = 1e-14;

// The simplex. It works on a scaled copy of the model, whose entries and costs are near 1.

/** A ratio test passes over smaller pivots, which amplify errors. A pivot must also agree this closely by row and by column. */
export const PIVOT_TOLERANCE = 1e-7;

/** An entry this small is left over from a cancellation: the factorisation never pivots on it, and scaling ignores it. */
export const SINGULARITY_TOLERANCE = 1e-11;

/** Updated values and duals are computed afresh when they miss their equations by more than this. */
export const RESIDUAL_TOLERANCE = 1e-9;

// The barrier method. It works on the same scaled copy, and only proposes a basis.

/** The iterations end when the relative gap is below this, and the relative infeasibilities below `FEASIBILITY_TOLERANCE`. */
export const BARRIER_GAP = 1e-8;

/** A direction is refined towards this relative infeasibility, and a fall below it no longer counts as progress. */
export const BARRIER_TOLERANCE = 1e-9;

/** If they stall first, a point with errors below this is still worth a crossover. */
export const CROSSOVER_TOLERANCE = 1e-4;

/** A variable resists a move of its own size as a reduced cost of this much would, which bounds the spread of the system's entries. */
export const PRIMAL_REGULARISATION = 1e-7;

/** Each pivot is raised by this share of its diagonal entry, which keeps the system quasi-definite despite dependent rows. */
export const DUAL_REGULARISATION = 1e-14;

/** The crossover passes over smaller pivots. It can be stricter than the simplex, which mends what that leaves. */
export const PUSH_PIVOT = 1e-5;

// The checks on a linear program's verdict.

/** A point that misses a row by more than this may owe its objective to that, so a better one is sought. */
export const SHARP_TOLERANCE = 1e-9;

/** A ray or a set of duals is tried as it is, then without the entries that are below each of these fractions of its largest. */
export const RAY_NOISE_LEVELS: readonly number[] = [1e-14, 1e-11, 1e-9];

/** A problem is first solved without the bounds and sides that are at least this large, which seldom bind. */
export const HUGE_VALUE = 1e9;

// Presolve.

/** A bound on the rounding error of a sum, relative to the sum of its terms' sizes: a few roundings at 1e-16 each. */
export const SUM_ERROR = 1e-15;

/** Two numbers that rounding has touched, and that agree this closely relative to their size, stand for one value. */
export const ROUNDING_NOISE = 1e-13;

/** Rounding its sides outwards may widen a row by this much in all: a fifth of what a returned point may violate it by. */
export const MOST_WIDENING = 2e-7;

/** Presolve excludes no point for violating a row by this little: half of what a returned point may violate it by. */
export const ROW_ALLOWANCE = 5e-7;

/** The least size of a pivot relative to its row or column, which limits how far a substitution magnifies errors. */
export const SUBSTITUTION_PIVOT = 0.01;

/**
 * A bound beyond this usually stands for "none". Presolve neither derives one nor puts a column on one, since the sums
 * that the column is in would lose their small terms.
 */
export const HUGE_BOUND = 1e8;

/** Bounds closer than this, yet not equal, are hard for the simplex to tell apart, so presolve doesn't derive them. */
export const NARROWEST_DERIVED_RANGE = 1e-4;

// The search tree.

/** Propagation derives no bound larger than this: it would say nothing, and would cost the sums their precision. */
export const LARGEST_DERIVED_BOUND = 1e10;

/** The fraction of a step by which an LP bound must pass a multiple of an integral objective's step to be rounded up. */
export const STEP_MARGIN = 1e-4;

// Cut generation.

/** No coefficient of a cut is smaller than this times its largest, since the LP could not resolve it. */
export const SMALLEST_COEFFICIENT = 1e-6;

// Pooling.

/** Counts of states can pass 2^53. Raising a count by this factor covers its rounding, and keeps a bound valid. */
export const ROUNDED_UP = 1 + 1e-9;
