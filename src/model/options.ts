// Checks option objects against a table of rules, so that a misspelt option is an error and never ignored.
import { describeValue, OptionError } from "./errors.js";

export interface Rule {
  /** Completes "must be ...". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

export type Rules<Options> = { readonly [Key in keyof Options]-?: Rule };

export const BOOLEAN: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
export const TEXT: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };
export const CALLBACK: Rule = { expected: "a function", accepts: (value) => typeof value === "function" };
export const OBJECT: Rule = { expected: "an object", accepts: (value) => typeof value === "object" && value !== null };
export const NUMBER: Rule = {
  expected: "a number",
  accepts: (value) => typeof value === "number" && !Number.isNaN(value),
};
export const WHOLE_NUMBER: Rule = { expected: "a whole number", accepts: (value) => Number.isInteger(value) };
export const NON_NEGATIVE: Rule = {
  expected: "a number, zero or more",
  accepts: (value) => typeof value === "number" && value >= 0,
};
export const POSITIVE: Rule = {
  expected: "a finite number above 0",
  accepts: (value) => Number.isFinite(value) && (value as number) > 0,
};
export const LIST: Rule = { expected: "a list", accepts: isIterable };
export const COUNT: Rule = {
  expected: "a whole number, zero or more",
  accepts: (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
};

export function between(least: number, most: number): Rule {
  return {
    expected: `a number from ${least} to ${most}`,
    accepts: (value) => typeof value === "number" && value >= least && value <= most,
  };
}

export function oneOf(...choices: readonly unknown[]): Rule {
  return { expected: `one of ${choices.map(describeValue).join(", ")}`, accepts: (value) => choices.includes(value) };
}

/** Throws an `OptionError` for the first option that is unknown or breaks its rule. `undefined` means "not given". */
export function checkOptions<Options extends object>(caller: string, options: Options, rules: Rules<Options>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new OptionError(`${caller}: the options must be an object, not ${describeValue(options)}.`);
  }
  for (const key in options) {
    if (!Object.hasOwn(rules, key)) {
      const hint = key === "threads" && "timeLimit" in rules ? ' Only the calls of "clearcut/parallel" take it.' : "";
      throw new OptionError(
        `${caller}: unknown option "${key}".${hint} The options are ${Object.keys(rules).join(", ")}.`,
      );
    }
    const value = options[key];
    if (value !== undefined && !rules[key].accepts(value)) {
      throw new OptionError(`${caller}: "${key}" must be ${rules[key].expected}, not ${describeValue(value)}.`);
    }
  }
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}
