// Linear programs from end to end: solving with a checked verdict, ranging, conflicts, and the editable solver.
export { barrierJob } from "./barrier-race.js";
export { type BasisStatus, type LpBasis, readBasis } from "./basis.js";
export * from "./conflict.js";
export * from "./deletion-filter.js";
export { isStrictlyFeasible } from "./check-optimum.js";
export * from "./engine.js";
export * from "./numbered-bounds.js";
export * from "./linear-conflict.js";
export * from "./linear-program.js";
export * from "./lp-solver.js";
export * from "./options.js";
export type * from "./outcome.js";
export type { SideRange } from "./ranging.js";
export * from "./result.js";
export {
  type ColumnBounds,
  hasCancelled,
  leastProduct,
  type SafeBound,
  SumFromBelow,
  TERM_ERROR,
} from "./safe-bound.js";
export * from "./solve-lp.js";
export type { Bounds, NewVariable, Pivot, TableauRow } from "./solver-types.js";
