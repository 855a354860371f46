// What the writers of model files share.
export { Namer, oneLine } from "./names.js";
export { isBinary, type Row, rowsOf } from "./rows.js";
