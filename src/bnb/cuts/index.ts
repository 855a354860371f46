// Cutting planes. The tree calls a CutLoop at the root and at its fractional nodes.
export type { CutContext } from "./context.js";
export { CutLoop } from "./loop.js";
export { WIDEST_GAP } from "./patience.js";
