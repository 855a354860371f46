// The text of --help, made from what the commands declare.
import type { Command } from "./command.js";
import { COMMON_FLAGS, type Flags, spellFlag } from "./flags.js";

const WIDTH = 100;
/** Where explanations start. A longer term gets a line to itself. */
const EXPLANATION_COLUMN = 28;

export function usageLine(name: string, command: Command): string {
  const args = command.arguments.map((argument) => (argument.optional ? `[${argument.name}]` : argument.name));
  return ["clearcut", name, ...args, "[FLAGS]"].join(" ");
}

export function commandHelp(name: string, command: Command): string {
  const flags: Flags = { ...command.flags, ...COMMON_FLAGS };
  return [
    `Usage: ${usageLine(name, command)}`,
    wrap(command.description, 0),
    section(
      "Arguments",
      command.arguments.map((argument) => explain(argument.name, argument.help)),
    ),
    section(
      "Flags",
      Object.entries(flags).map(([key, flag]) => explain(`${spellFlag(key)} ${flag.placeholder ?? ""}`, flag.help)),
    ),
    examplesSection(command.examples),
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

export function overview(commands: Iterable<readonly [name: string, entry: { readonly summary: string }]>): string {
  return [
    "Usage: clearcut COMMAND [ARGUMENTS] [FLAGS]",
    "Linear and mixed-integer optimisation, Benders decomposition and robust group testing.",
    section(
      "Commands",
      Array.from(commands, ([name, { summary }]) => explain(name, summary)),
    ),
    examplesSection(["clearcut solve model.mps --time-limit 60", "clearcut solve --help", "clearcut --version"]),
  ].join("\n\n");
}

function examplesSection(examples: readonly string[]): string {
  return section(
    examples.length === 1 ? "Example" : "Examples",
    examples.map((example) => `  ${example}`),
  );
}

function section(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? "" : [`${title}:`, ...lines].join("\n");
}

function explain(term: string, explanation: string): string {
  const lead = `  ${term.trim()}`;
  const margin = " ".repeat(EXPLANATION_COLUMN);
  const start = lead.length + 2 > EXPLANATION_COLUMN ? `${lead}\n${margin}` : lead.padEnd(EXPLANATION_COLUMN);
  return start + wrap(explanation, EXPLANATION_COLUMN);
}

/** Breaks text that starts at the column `indent` into lines that also do. */
function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.join(`\n${" ".repeat(indent)}`);
}
