// The MPS format, fixed and free.
export { FieldScanner, type Layout } from "./field-scanner.js";
export { readMps } from "./reader.js";
