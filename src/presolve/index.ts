// Makes a problem smaller before it is solved, and takes its solution back afterwards.
export { presolveLinear, type ReducedLp } from "./linear.js";
export { type IntegerPresolveSettings, presolveInteger, type ReducedProblem } from "./integer/integer-presolve.js";
export { postsolve } from "./postsolve/postsolve.js";
export type { UndoLog } from "./postsolve/undo-log.js";
