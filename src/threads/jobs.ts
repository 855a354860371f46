// All that a worker can be asked to do, by name.
import { recourseJob, scenarioJob, solveTwoStageProblem } from "../benders/index.js";
import { branchAndBound, treeJob } from "../bnb/index.js";
import { proveAndCheck } from "../certify/index.js";
import { barrierJob, findLinearConflict, solveLinearProgram } from "../lp/index.js";
import type { AnyHelperJob, PortableTask } from "../model/index.js";
import { crossValidate, POOLING_JOBS, scoreLayout, searchAndScore } from "../pooling/index.js";
import { findConditions } from "../solve/index.js";

/** For `offload`. */
export const PORTABLE_TASKS: Readonly<Record<string, PortableTask<never, never, unknown>>> = {
  "linear program": solveLinearProgram,
  "linear conflict": findLinearConflict,
  "integer program": branchAndBound,
  conflict: findConditions,
  "two stages": solveTwoStageProblem,
  proof: proveAndCheck,
  design: searchAndScore,
  evaluation: scoreLayout,
  radius: crossValidate,
};

/** For `Team.enlist`. */
export const HELPER_JOBS: Readonly<Record<string, AnyHelperJob>> = {
  barrier: barrierJob,
  tree: treeJob,
  scenarios: scenarioJob,
  "integer recourse": recourseJob,
  ...POOLING_JOBS,
};
