// Threads for the solvers: the calling thread lends workers to a call, whose lead enlists helpers. docs/internals.md has
// the design, and src/model/team.ts the interfaces that the solvers see.
export { Doorbell } from "./doorbell.js";
export { WorkerError } from "./errors.js";
export { PORTABLE_TASKS } from "./jobs.js";
export { coreCount, nodeThreads, type Thread, threadOf, type WebWorker } from "./platform.js";
export { type CallContext, serve } from "./serve.js";
export { type Call, type CallEnd, type Launcher, Workers } from "./workers.js";
