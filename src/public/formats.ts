// clearcut/formats: models to and from the text of MPS, LP and JSON files.
export { type FileWarning, readModel, type ReadOptions, writeModel, type WriteOptions } from "../formats/index.js";
export { InputError } from "../model/index.js";
export { readSmps, type SmpsOptions, type SmpsParts } from "../formats/index.js";
export { loadTable, type LoadOptions, type TableSource } from "../formats/table/index.js";
