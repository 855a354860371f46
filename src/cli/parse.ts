// Sorts the words of a command line into a command's arguments and flags.
import { describeValue, OptionError } from "../model/index.js";
import type { Command } from "./command.js";
import { COMMON_FLAGS, type Flags, spellFlag } from "./flags.js";
import { usageLine } from "./help.js";
import { suggestion } from "./suggestion.js";

export interface CommandLine {
  readonly args: readonly string[];
  readonly flags: Readonly<Record<string, unknown>>;
}

/** A value follows its flag as the next word or after `=`. Everything after `--` is an argument, and so is `-`. */
export function parseCommandLine(name: string, command: Command, words: readonly string[]): CommandLine {
  const declared: Flags = { ...command.flags, ...COMMON_FLAGS };
  const uses = new Map(
    Object.entries(declared).map(([key, flag]) => [spellFlag(key), { key, flag, texts: [] as string[] }]),
  );
  const args: string[] = [];
  const remaining = words.slice();
  for (let word = remaining.shift(); word !== undefined; word = remaining.shift()) {
    if (word === "--") args.push(...remaining.splice(0));
    else if (word === "-" || !word.startsWith("-")) args.push(word);
    else {
      const [spelling, attached] = word.split(/=(.*)/s) as [string, string?];
      const use = uses.get(spelling) ?? refuseFlag(name, spelling, [...uses.keys()]);
      use.texts.push(takeValue(spelling, use.flag.placeholder, attached, remaining));
    }
  }
  const flags = Array.from(uses, ([spelling, { key, flag, texts }]) => [key, flag.read(texts, spelling)]);
  checkArguments(name, command, args);
  return { args, flags: Object.fromEntries(flags) };
}

function takeValue(
  spelling: string,
  placeholder: string | undefined,
  attached: string | undefined,
  remaining: string[],
): string {
  if (placeholder === undefined) {
    if (attached === undefined) return "";
    throw new OptionError(`${spelling} takes no value. Give it alone, or leave it out.`);
  }
  const value = attached ?? (remaining[0]?.startsWith("--") ? undefined : remaining.shift());
  if (value !== undefined && value !== "") return value;
  throw new OptionError(`${spelling} needs a value: ${spelling} ${placeholder}.`);
}

function refuseFlag(name: string, spelling: string, known: readonly string[]): never {
  throw new OptionError(
    `${name} has no flag ${describeValue(spelling)}.${suggestion(spelling, known)} See "clearcut ${name} --help".`,
  );
}

function checkArguments(name: string, command: Command, args: readonly string[]): void {
  const missing = command.arguments.slice(args.length).find(({ optional }) => !optional);
  const extra = args.at(command.arguments.length);
  if (missing === undefined && extra === undefined) return;
  const cause = missing ? `${missing.name} is missing.` : `${describeValue(extra)} is one argument too many.`;
  throw new OptionError(`${cause} Usage: ${usageLine(name, command)}`);
}
