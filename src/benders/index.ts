// Benders decomposition: the drivers, the subproblems, and two-stage models.
export { type Affine, estimateCut } from "./affine.js";
export { runBenders } from "./drivers.js";
export type { CutGenerator, Evaluation } from "../model/index.js";
export { recourseJob } from "./integer-recourse.js";
export * from "./logic-based.js";
export type { BendersResult } from "./options.js";
export { probabilityWarning, type Risk } from "./risk.js";
export { scenarioJob } from "./scenario-lps.js";
export { type Edit, entryAt, type ScenarioSet } from "./scenario-set.js";
export * from "./settings.js";
export * from "./solve-model.js";
export * from "./solve-plain.js";
export { solveTwoStageProblem } from "./solve-two-stage.js";
export { stageOf } from "./stage.js";
export { Subproblem } from "./subproblem.js";
export * from "./two-stage-model.js";
