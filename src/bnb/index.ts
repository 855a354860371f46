// Branch-and-cut: the search, its settings and its hooks.
export { branchAndBound } from "./branch-and-bound.js";
export { DebugSolutionError } from "./debug-solution.js";
export { withBounds, withoutObjective, withRows } from "./derived-problems.js";
export type * from "./hooks.js";
export { Pseudocosts } from "./pseudocosts.js";
export * from "./settings.js";
export { violationOf } from "./lazy-pool.js";
