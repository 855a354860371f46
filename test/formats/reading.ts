import { readModel, type ReadOptions } from "../../src/formats/index.js";
import { InputError } from "../../src/model/index.js";
import { describeProblem } from "./support.js";

/** A file's model as plain data, with its warnings as "line: message". */
export function read(content: string | Uint8Array, options: ReadOptions = {}) {
  const warnings: string[] = [];
  const model = readModel(content, {
    ...options,
    onWarning: ({ line, message }) => warnings.push(`${line}: ${message}`),
  });
  return { ...describeProblem(model.toProblem()), warnings };
}

/** The error for a bad file, as "line: message". */
export function refusal(content: string | Uint8Array, options: ReadOptions = {}): string {
  try {
    readModel(content, options);
  } catch (error) {
    if (error instanceof InputError) return `${error.line}: ${error.message}`;
    throw error;
  }
  throw new Error("The file was accepted.");
}

export function limitsOf(items: readonly { lower: number; upper: number }[]): number[][] {
  return items.map(({ lower, upper }) => [lower, upper]);
}
