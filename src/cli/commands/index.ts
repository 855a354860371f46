// The table of commands, in the order of --help. Each is loaded only when it runs, which keeps start-up short.
import type { Command } from "../command.js";

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: Command }>;
}

export const COMMANDS: ReadonlyMap<string, Entry> = new Map<string, Entry>([
  // Models
  ["convert", { summary: "Write a model as MPS, LP or JSON", load: () => import("./convert.js") }],

  // Auditing

  // Designing pools

  // In the laboratory
]);
