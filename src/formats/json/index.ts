// clearcut's own JSON form of a model.
export { JsonCursor } from "./cursor.js";
export { readJson } from "./reader.js";
export { writeJson } from "./writer.js";
