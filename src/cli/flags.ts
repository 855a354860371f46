// The kinds of flag that a command can declare.
import { describeValue, OptionError, type Rule } from "../model/index.js";

export interface Flag<Value> {
  /** Stands for the value in `--help`. A switch has none. */
  readonly placeholder: string | undefined;
  readonly help: string;
  /** The flag's value, from what was written after each of its uses. There may be none. */
  readonly read: (texts: readonly string[], flag: string) => Value;
}

export type Flags = Readonly<Record<string, Flag<unknown>>>;

export type FlagValues<Declared extends Flags> = {
  readonly [Key in keyof Declared]: ReturnType<Declared[Key]["read"]>;
};

export function switchFlag(help: string): Flag<boolean> {
  return { placeholder: undefined, help, read: (texts) => texts.length > 0 };
}

export function textFlag(placeholder: string, help: string): Flag<string | undefined> {
  return singleFlag(placeholder, help, (text) => text);
}

/** A flag that may be given any number of times. */
export function listFlag(placeholder: string, help: string): Flag<readonly string[]> {
  return { placeholder, help, read: (texts) => texts };
}

export function numberFlag(placeholder: string, help: string, rule: Rule): Flag<number | undefined> {
  return singleFlag(placeholder, help, (text, flag) => {
    const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    if (Number.isFinite(value) && rule.accepts(value)) return value;
    throw new OptionError(`${flag} must be ${rule.expected}, not ${describeValue(text)}.`);
  });
}

export function choiceFlag<const Choice extends string>(
  choices: readonly Choice[],
  help: string,
): Flag<Choice | undefined> {
  return singleFlag(choices.join("|"), help, (text, flag) => {
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (choice !== undefined) return choice;
    throw new OptionError(`${flag} must be one of ${choices.join(", ")}, not ${describeValue(text)}.`);
  });
}

/** The flags that every command takes. */
export const COMMON_FLAGS = {
  json: switchFlag("Print one JSON object in place of the report"),
  quiet: switchFlag("Show no progress"),
  help: switchFlag("Show this help"),
};

/** `timeLimit` is written `--time-limit`. */
export function spellFlag(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

function singleFlag<Value>(
  placeholder: string,
  help: string,
  convert: (text: string, flag: string) => Value,
): Flag<Value | undefined> {
  const read = (texts: readonly string[], flag: string): Value | undefined => {
    if (texts.length > 1) throw new OptionError(`${flag} is given ${texts.length} times. Give it once.`);
    return texts.length === 0 ? undefined : convert(texts[0], flag);
  };
  return { placeholder, help, read };
}
