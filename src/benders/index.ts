// Benders decomposition: the drivers, the subproblems, and two-stage models.
export type * from "./generator.js";
export * from "./settings.js";
