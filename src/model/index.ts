// The vocabulary that every layer shares: models, problems, options, results, errors, and the run.
export * from "./allocate.js";
export * from "./descriptions.js";
export * from "./drivers.js";
export * from "./errors.js";
export * from "./feasibility.js";
export type { MatrixArrays, ModelArrays } from "./from-arrays.js";
export * from "./handles.js";
export * from "./model.js";
export * from "./options.js";
export * from "./problem-builder.js";
export * from "./problem.js";
export * from "./random.js";
export * from "./result.js";
export * from "./run.js";
export * from "./solution.js";
export * from "./sparse.js";
export * from "./tolerances.js";
export * from "./trace.js";
