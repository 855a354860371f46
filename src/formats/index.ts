// Models to text and back.
export type { FileWarning } from "./draft/index.js";
export { decodeText, MAX_FILE_BYTES, type Platform, tooLarge, toText } from "./text/index.js";
export { readModel, type ReadOptions, readProblem } from "./read.js";
export { writeModel, type WriteOptions } from "./write.js";
export { readSmps, type SmpsOptions, type SmpsParts } from "./smps/index.js";
export { JsonCursor } from "./json/index.js";
export { type NamedValue, readSolution, writeSolutionJson, writeSolutionText } from "./solution-file.js";
