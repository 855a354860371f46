// The tolerances of the checks on a linear program's verdict.

/** A check allows this many times what the simplex was asked for, since unscaling and postsolve add errors of their own. */
export const CHECK_MARGIN = 10;

/** A point that uses more than this part of the tolerance may owe its objective to that, so a better one is sought. */
export const SHARP_MARGIN = 0.01;

/** In a strict check, the wrong-signed part of a reduced cost must be this small beside the terms that make it up. */
export const STRICT_DUAL_TOLERANCE = 1e-8;

/** A sum along a ray that should be zero may be this large beside its largest term: in a strict check, and otherwise. */
export const STRICT_RAY_TOLERANCE = 1e-11;
export const RAY_TOLERANCE = 1e-8;

/** A ray is tried as it is, then without the entries that are below each of these fractions of its largest. */
export const RAY_NOISE_LEVELS: readonly number[] = [0, 1e-14, 1e-11, 1e-9];

/** After a failed check the simplex goes on with its tolerances multiplied by each of these. */
export const TIGHTENINGS: readonly number[] = [1, 1e-3, 1e-6, 1e-14];

/** Ranging ignores a tableau entry this small: it is noise, and would end a range at a point where nothing happens. */
export const RANGING_PIVOT = 1e-11;

/** A problem is first solved without the limits that are at least this large, which seldom bind. */
export const HUGE_LIMIT = 1e9;
