// The table of commands, in the order of --help. Each is loaded only when it runs, which keeps start-up short.
import type { Command } from "../command.js";

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: Command }>;
}

export const COMMANDS: ReadonlyMap<string, Entry> = new Map<string, Entry>([
  // Models
  ["solve", { summary: "Solve a linear or mixed-integer model", load: () => import("./solve.js") }],
  ["convert", { summary: "Write a model as MPS, LP or JSON", load: () => import("./convert.js") }],

  // Auditing
  ["verify", { summary: "Check a certificate against its model", load: () => import("./verify.js") }],
  ["trace", { summary: "Count a trace's events, and draw its tree and bounds", load: () => import("./trace.js") }],

  // Designing pools
  ["design", { summary: "Choose pools for testing samples", load: () => import("./design.js") }],
  ["evaluate", { summary: "Score a pooling design, ours or another tool's", load: () => import("./evaluate.js") }],

  // In the laboratory
  ["worklist", { summary: "Write a design's transfers for a pipetting robot", load: () => import("./worklist.js") }],
  ["decode", { summary: "Turn pool results into a result for each sample", load: () => import("./decode.js") }],
  ["page", { summary: "Write a page that does all this offline in a browser", load: () => import("./page.js") }],
]);
