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
