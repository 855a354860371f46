// The entry point "clearcut": build a model, and solve it whether it is linear or has integers.
export type { BendersOptions, BendersReport } from "./benders/index.js";
export { DebugSolutionError } from "./bnb/index.js";
export type { LpBasis, LpOptimal, LpResult } from "./lp/index.js";
export {
  ClearcutError,
  type Constraint,
  type ConstraintOptions,
  InputError,
  type LimitKind,
  Model,
  type ModelArrays,
  ModelError,
  OptionError,
  type Progress,
  type RunOptions,
  type Sides,
  type Solution,
  type SosOptions,
  type Terms,
  type TraceEvent,
  type Variable,
  type VariableOptions,
  type VariableType,
} from "./model/index.js";
export {
  type Assignment,
  type Branching,
  type Candidate,
  findConflict,
  findConflictAsync,
  type FractionalPoint,
  type MipResult,
  type ModelConflict,
  type ModelConflictResult,
  type SearchNode,
  solve,
  solveAsync,
  type SolveOptions,
  type SolveResult,
} from "./solve/index.js";
