// When to presolve again and start a new tree: once enough integer columns are fixed for good that the smaller problem
// repays the work thrown away.
import { withBounds, withRows } from "../problem/derived-problems.js";
import type { Problem } from "../../model/index.js";
import type { SearchParts } from "./search-parts.js";

type RestartParts = Pick<
  SearchParts,
  "problem" | "presolved" | "integers" | "domain" | "root" | "solveState" | "settings"
>;

/** Shares of the integer columns: in the midst of the root's cut rounds, at the end of the root, and in the tree. */
export const SHARE_TO_RESTART_AT_ONCE = 0.5;
export const SHARE_TO_RESTART_ROOT = 0.15;
export const SHARE_TO_RESTART_TREE = 0.3;
/** A tree that is begun again for its size keeps its presolved problem, unless this share is fixed. */
export const SHARE_TO_PRESOLVE_AGAIN = 0.05;

/** A caller who steers the search may count on seeing each part of it once. */
export function mayAbandonTree({ settings, solveState }: RestartParts): boolean {
  return settings.restarts && settings.nodeSelection === "best-estimate" && !solveState.isSteered;
}

/** The share of the integer columns that this search has fixed for good, or 0 if it may not restart. */
export function fixedShare({ domain, integers, solveState, settings, presolved }: RestartParts): number {
  if (!settings.restarts || !presolved.isReduced || solveState.hasHiddenRows) return 0;
  let fixed = 0;
  for (const column of integers) if (domain.globalLower[column] === domain.globalUpper[column]) fixed++;
  return fixed / Math.max(1, integers.length);
}

/** What is left of the problem: the global bounds of its integers, and the cuts that bind at the root as ordinary rows. */
export function remainingProblem({ problem, domain, root }: RestartParts): Problem {
  const lower = problem.lower.map((bound, column) => (domain.isInteger[column] ? domain.globalLower[column] : bound));
  const upper = problem.upper.map((bound, column) => (domain.isInteger[column] ? domain.globalUpper[column] : bound));
  return withBounds(withRows(problem, root.cuts), lower, upper);
}
