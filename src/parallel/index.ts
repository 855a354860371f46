// The public calls in workers, and the ways to start those.
export * from "./calls.js";
export type { ParallelOptions, WorkerReport } from "./run-in-workers.js";
export * from "./worker-pool.js";
