// Solution files: the text form that Gurobi, SCIP and MIPLIB's checker share, with a name and a value on each line, and a
// JSON form of our own.
import { describeValue, InputError } from "../model/index.js";
import { JsonCursor } from "./json/index.js";
import { parseDecimal } from "./text/index.js";

const FORMAT = "clearcut-solution";
const VERSION = 1;

export type NamedValue = readonly [name: string, value: number];

export interface SavedSolution {
  readonly status: string;
  readonly objective: number;
  readonly values: readonly NamedValue[];
}

/** What the tools put above the values. */
const PREAMBLE = /^(?:#|=obj=|objective value:|solution status:)/i;

export function writeSolutionJson({ status, objective, values }: SavedSolution): string {
  const content = { format: FORMAT, version: VERSION, status, objective, values: Object.fromEntries(values) };
  return `${JSON.stringify(content, undefined, 2)}\n`;
}

/** A name that a line can't hold as it is goes in quotes, as in JSON. */
export function writeSolutionText({ status, objective, values }: SavedSolution): string {
  const needsQuotes = (name: string): boolean => /^["{]|[\s\p{Cc}\p{Cs}]/u.test(name) || PREAMBLE.test(name);
  const lines = values.map(([name, value]) => `${needsQuotes(name) ? JSON.stringify(name) : name} ${value}\n`);
  return `# Status = ${status}\n# Objective value = ${objective}\n${lines.join("")}`;
}

/** Reads either form, or the output of `solve --json`. Every name must be among `variables`. */
export function readSolution(text: string, variables: ReadonlySet<string>): NamedValue[] {
  const values = new Map<string, number>();
  const add = (name: string, value: number, line: number): void => {
    const fail = (cause: string): never => {
      throw new InputError(`${describeValue(name)} ${cause}`, { line });
    };
    if (!variables.has(name)) fail("isn't a variable of the model. Check that the file belongs to this model.");
    if (values.has(name)) fail("has two values. Remove one.");
    if (!Number.isFinite(value)) fail("has no finite value. Write each line as a name and then a number.");
    values.set(name, value);
  };
  (/^\s*\{/.test(text) ? readJsonValues : readTextValues)(text, add);
  if (values.size === 0) throw new InputError("The file gives no values. Write each line as a name and then a number.");
  return Array.from(values);
}

type AddValue = (name: string, value: number, line: number) => void;

function readJsonValues(text: string, add: AddValue): void {
  const json = new JsonCursor(text);
  json.entries((key) => {
    if (key === "values" && !json.take("null")) json.entries((name) => add(name, Number(json.figure()), json.line));
    else if (key === "version" && json.figure() !== VERSION) {
      throw new InputError(`This clearcut reads only version ${VERSION}. Update clearcut.`, { line: json.line });
    } else if (key !== "values" && key !== "version") json.skip();
  });
  json.expectEnd();
}

function readTextValues(text: string, add: AddValue): void {
  text.split(/\r\n?|\n/).forEach((written, index) => {
    // SCIP follows each value with the variable's cost.
    const line = written.replace(/\(obj:[^()]*\)\s*$/, "").trim();
    if (line === "" || PREAMBLE.test(line)) return;
    const gap = Math.max(line.lastIndexOf(" "), line.lastIndexOf("\t"));
    add(
      unquoted(gap < 0 ? line : line.slice(0, gap).trimEnd()),
      gap < 0 ? NaN : parseDecimal(line, gap + 1),
      index + 1,
    );
  });
}

function unquoted(name: string): string {
  try {
    return name.startsWith('"') ? (JSON.parse(name) as string) : name;
  } catch {
    return name;
  }
}
