// From bytes to text, and from text to numbers. Every reader starts here.
export * from "./characters.js";
export { decodeText, type Platform, toText } from "./decode.js";
export { addFigures, type Figure, negated, parseDecimal, parseFigure } from "./figures.js";
export { MAX_FILE_BYTES, tooLarge } from "./size-limit.js";
