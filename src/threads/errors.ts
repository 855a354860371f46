// Errors between threads. A copied error would lose its class.
import { DebugSolutionError } from "../bnb/index.js";
import { ClearcutError, InputError, ModelError, OptionError, ResultError } from "../model/index.js";

/** A worker has died, or its pool was closed, before it could give a result. */
export class WorkerError extends ClearcutError {
  override name = "WorkerError";
}

export interface PlainError {
  readonly name: string;
  readonly message: string;
  readonly stack: string | undefined;
  readonly line: number | undefined;
}

export function plainErrorOf(thrown: unknown): PlainError {
  const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { name, message, stack, line: thrown instanceof InputError ? thrown.line : undefined };
}

export function revived({ name, message, stack, line }: PlainError): Error {
  const classes = { ClearcutError, DebugSolutionError, ModelError, OptionError, ResultError, RangeError };
  const Class = Object.hasOwn(classes, name) ? classes[name as keyof typeof classes] : Error;
  return Object.assign(name === "InputError" ? new InputError(message, { line }) : new Class(message), { stack });
}
