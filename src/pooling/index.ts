// Robust group testing: designing pools and scoring them. The bench work is in lab/.
export { type Choice, compareDesigns, type CompareOptions, type Comparison, type Given } from "./compare.js";
export { adviceFrom, comparisonTable, type ComparisonTable, labelOf, radiusTable } from "./describe-comparison.js";
export { describeAccuracy, describeEvaluation, describeResult, percent } from "./describe.js";
export * from "./design-pools.js";
export { OBJECTIVES } from "./design.js";
export type { Design, DesignLimits, Goal, Guarantee, ObjectiveName, Pool, Sample } from "./design.js";
export * from "./evaluate-design.js";
export * from "./problem.js";
export type { Accuracy } from "./evaluation/accuracy.js";
export type { Score, TestDistribution } from "./score.js";
export { type ProblemFile, readProblemFile } from "./problem-file.js";
export { type DesignMethod, METHODS } from "./solver.js";
export { extensiveForm } from "./programs/extensive.js";
export * from "./wasserstein/radius.js";
export { POOLING_JOBS } from "./jobs.js";
