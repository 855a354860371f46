// The CPLEX LP format and the dialects of it that other tools write.
export { readLp } from "./reader.js";
export { writeLp } from "./writer.js";
