// Authors write 1e9 or 1e20 where they mean "no limit". A simplex may rest a variable on such a limit, and every sum that
// the variable is in then loses its small terms.
import { HUGE_LIMIT, type LinearProgram } from "../model/index.js";

/** The problem with its huge limits taken away, or nothing if it has none. */
export function withoutHugeLimits(lp: LinearProgram): LinearProgram | undefined {
  const lower = relaxed(lp.lower, -1);
  const upper = relaxed(lp.upper, 1);
  const rowLower = relaxed(lp.rowLower, -1);
  const rowUpper = relaxed(lp.rowUpper, 1);
  if (lower === lp.lower && upper === lp.upper && rowLower === lp.rowLower && rowUpper === lp.rowUpper)
    return undefined;
  return { ...lp, lower, upper, rowLower, rowUpper };
}

/** The same array if nothing changes. */
function relaxed(limits: Float64Array, direction: number): Float64Array {
  let result = limits;
  for (let k = 0; k < limits.length; k++) {
    if (direction * limits[k] < HUGE_LIMIT || direction * limits[k] === Infinity) continue;
    if (result === limits) result = limits.slice();
    result[k] = direction * Infinity;
  }
  return result;
}
