// A trace as JSON Lines: a header that names the format and its version, then one event a line.
import { describeValue, InputError, type TraceEvent } from "../../model/index.js";

const FORMAT = "clearcut-trace";
const VERSION = 1;

/** A "?" lets the field be null. JSON has no infinity, so a measured number that isn't finite is written as null. */
type FieldType = "number" | "number?" | "string" | "string?";
type FieldsOf<Type> = Exclude<keyof Extract<TraceEvent, { type: Type }>, "type" | "work">;

const FIELDS: { readonly [Type in TraceEvent["type"]]: Record<FieldsOf<Type>, FieldType> } = {
  pivot: {
    algorithm: "string",
    phase: "number",
    iteration: "number",
    entering: "number",
    leaving: "number",
    objective: "number?",
  },
  factorisation: { method: "string", rows: "number", nonzeros: "number", repairs: "number" },
  reduction: { rule: "string", row: "number?", column: "number?" },
  node: {
    id: "number",
    parent: "number?",
    depth: "number",
    branch: "string?",
    outcome: "string",
    bound: "number?",
    globalBound: "number?",
  },
  cut: { source: "string", node: "number?", nonzeros: "number", violation: "number?" },
  incumbent: { source: "string", node: "number?", objective: "number" },
  "benders-round": { round: "number", cuts: "number", objective: "number?", bound: "number?" },
};

/**
 * Makes an `onTrace` callback that turns events into JSON Lines. `write` gets the header at once, and then a line for
 * each event; every line ends with a line feed.
 */
export function traceWriter(write: (line: string) => void): (event: TraceEvent) => void {
  write(`${JSON.stringify({ format: FORMAT, version: VERSION })}\n`);
  return (event) => write(`${JSON.stringify(event)}\n`);
}

/**
 * Reads what `traceWriter` wrote. Events of a type that this version doesn't know are left out. Throws an `InputError`
 * with the line for anything that isn't a trace.
 */
export function readTrace(text: string): TraceEvent[] {
  if (typeof text !== "string") throw new InputError(`readTrace takes a trace's text, not ${describeValue(text)}.`);
  const events: TraceEvent[] = [];
  let hasHeader = false;
  text.split(/\r\n?|\n/).forEach((content, index) => {
    if (content.trim() === "") return;
    const line = index + 1;
    const record = parseObject(content.trim());
    if (!hasHeader) checkHeader(record, line);
    else if (isKnownEvent(record, line)) events.push(record);
    hasHeader = true;
  });
  if (!hasHeader) checkHeader(undefined, 1);
  return events;
}

type Fields = Readonly<Record<string, unknown>>;

function parseObject(content: string): Fields | undefined {
  try {
    return Object(JSON.parse(content)) as Fields;
  } catch {
    return undefined;
  }
}

function checkHeader(header: Fields | undefined, line: number): void {
  if (header?.format !== FORMAT) {
    throw new InputError(`This isn't a trace: it lacks the "${FORMAT}" header. Write one with solve --trace.`, {
      line,
    });
  }
  if (header.version !== VERSION) {
    const found = describeValue(header.version);
    throw new InputError(`The trace has version ${found}, but this clearcut reads ${VERSION}. Update it.`, { line });
  }
}

function isKnownEvent(record: Fields | undefined, line: number): record is Fields & TraceEvent {
  if (typeof record?.type !== "string") {
    throw new InputError(`Expected a JSON object with a "type". If the file was cut short, delete this line.`, {
      line,
    });
  }
  if (!Object.hasOwn(FIELDS, record.type)) return false;
  for (const [field, type] of Object.entries({ work: "number", ...FIELDS[record.type as TraceEvent["type"]] })) {
    const value = record[field];
    if (
      value === null ? type.endsWith("?") : type.startsWith(typeof value) && value !== Infinity && value !== -Infinity
    )
      continue;
    const problem = `"${field}" of a ${record.type} event must be a ${type.replace("?", " or null")}`;
    throw new InputError(`${problem}, not ${describeValue(value)}. Write the trace again.`, { line });
  }
  return true;
}
