// clearcut/parallel: the same calls as promises, off the calling thread and on several cores.
export {
  certify,
  chooseRadius,
  designPools,
  evaluateDesign,
  findConflict,
  findLpConflict,
  findRelaxation,
  type ParallelOptions,
  solve,
  solveBest,
  solveLp,
  solveTwoStage,
  WorkerPool,
  type WorkerPoolOptions,
  type WorkerReport,
} from "../parallel/index.js";
export { WorkerError } from "../threads/index.js";
