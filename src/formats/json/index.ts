// clearcut's own JSON form of a model.
export { readJson } from "./reader.js";
export { writeJson } from "./writer.js";
