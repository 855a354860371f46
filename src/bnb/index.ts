// Branch-and-cut. To read it, start at branch-and-bound.ts and go on to tree/search.ts and tree/node-solver.ts.
//
//   problem/      the forms of the caller's problem: reformulated, presolved, and with its discrete choices fixed
//   incumbent/    the gate, the incumbent, the cutoff and the bound, which outlive restarts
//   tree/         the loop over the open nodes, and what is done at one node
//   relaxation/   a node's LP, and what its safe bound excludes
//   branching/, cuts/, heuristics/, symmetry/, components/, lattice/   one technique each
//   helpers/      how several threads share one search
//   callbacks/    how a caller takes part
export { branchAndBound, workToConfirm } from "./branch-and-bound.js";
export { treeJob } from "./helpers/helper.js";
export { DebugSolutionError } from "./tree/debug-solution.js";
export { withBounds, withoutObjective, withRows } from "./problem/derived-problems.js";
export { withChoicesOf } from "./problem/fixed-choices.js";
export type * from "./callbacks/hooks.js";
export * from "./incumbent/objective-bounds.js";
export { DEFAULT_TREE_SETTINGS, type Features, type TreeOutcome, type TreeSettings } from "./settings.js";
export { violationOf } from "./incumbent/lazy-pool.js";
