// The front door: takes a user's model and options to the right engine, and its outcome back.
export * from "./best.js";
export type * from "./callback-types.js";
export * from "./conflict.js";
export { provableProblem, proveResult, type Searched, supersedesSolve } from "./exact.js";
export * from "./fixed.js";
export { firstCallback, type Objective, type SearchOptions, type SolveOptions } from "./options.js";
export * from "./plain.js";
export * from "./relaxation.js";
export type {
  MipInfeasible,
  MipOptimal,
  MipResult,
  MipUnbounded,
  MipUnfinished,
  SearchReport,
  SolveNotes,
  SolveResult,
} from "./result.js";
export * from "./solve.js";
