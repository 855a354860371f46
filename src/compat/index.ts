// Adapters that take other solvers' models and give their results.
export * from "./javascript-lp-solver.js";
export * from "./linprog.js";
export type { Matrix, MatrixObject, Vector } from "./matrices.js";
export * from "./yalps.js";
