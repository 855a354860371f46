/** The base of every error that clearcut throws on purpose. */
export class ClearcutError extends Error {
  override name = "ClearcutError";
}

/** A model that can't be built or solved as asked: a NaN, a repeated name, a variable of another model. */
export class ModelError extends ClearcutError {
  override name = "ModelError";
}

/** An unknown option, or a value that the option doesn't take. */
export class OptionError extends ClearcutError {
  override name = "OptionError";
}

/** A result was asked for what it doesn't have, such as a value after `infeasible` or a dual of an integer model. */
export class ResultError extends ClearcutError {
  override name = "ResultError";
}

/** Where bad input was found. Lines count from 1. */
export interface InputPlace {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

/** Text or bytes that can't be read. The message gives the cause and the remedy; `file` and `line` give the place. */
export class InputError extends ClearcutError {
  override name = "InputError";
  file: string | undefined;
  readonly line: number | undefined;

  constructor(message: string, place: InputPlace = {}) {
    super(message);
    this.file = place.file;
    this.line = place.line;
  }
}

/** A value as an error message shows it. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a promise (await it first)";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "bigint" ? `${value}n` : String(value);
}
