// The MPS format, fixed and free.
export { FieldScanner, type Layout } from "./field-scanner.js";
export { readMps, readMpsCore } from "./reader.js";
export { writeMps } from "./writer.js";
