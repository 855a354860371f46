import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { decodeText, readProblem } from "../../dist/formats/index.js";

/** The computational form of a model file, gzipped or not. */
export function readProblemFile(path, options) {
  return readProblem(decodeText(readFileSync(path), { gunzip: gunzipSync }), options);
}
