// Reads a model from a file's content, in whichever format it is.
import {
  BOOLEAN,
  CALLBACK,
  checkOptions,
  describeValue,
  InputError,
  Model,
  oneOf,
  type Problem,
} from "../model/index.js";
import type { DraftOptions, FileWarning } from "./draft/index.js";
import { readJson } from "./json/index.js";
import { readLp } from "./lp/index.js";
import { readMps } from "./mps/index.js";
import { endsLine, toText } from "./text/index.js";

export interface ReadOptions {
  /** `mps` covers the fixed and the free layout. Default: told from the content. */
  readonly format?: "mps" | "lp" | "json" | undefined;
  /** Needed for gzipped bytes. In Node, Deno and Bun, pass `gunzipSync` from `node:zlib`. */
  readonly gunzip?: ((bytes: Uint8Array, options: { maxOutputLength: number }) => Uint8Array) | undefined;
  /** Keeps the digits that doubles lose, so that a certificate speaks of the file as written. Default: false. */
  readonly exact?: boolean | undefined;
  /** Called for each kind of thing in the file that other solvers may read differently. */
  readonly onWarning?: ((warning: FileWarning) => void) | undefined;
}

type Format = NonNullable<ReadOptions["format"]>;

const READERS: Readonly<Record<Format, (text: string, options: DraftOptions) => Problem>> = {
  mps: readMps,
  lp: readLp,
  json: readJson,
};

/** How each format can begin, with a comment or with its first keyword. */
const OPENINGS: Readonly<Record<Format, RegExp>> = {
  mps: /^(?:\*|(?:NAME|ROWS|OBJSEN[SC]E?|OBJNAME)\b)/i,
  lp: /^(?:\\|\/\*|(?:(?:min|max)(?:imi[sz]e|imum)?|subject|such|st|s\.t)\b)/i,
  json: /^[{[]/,
};

/**
 * Reads a model in MPS (fixed or free), CPLEX LP or clearcut's JSON form. Bytes may be UTF-8, UTF-16 or Windows-1252.
 * Throws an `InputError`, with the `line`, for a file that is malformed or holds something that clearcut doesn't solve.
 */
export function readModel(content: string | Uint8Array, options: ReadOptions = {}): Model {
  checkOptions("readModel", options, {
    format: oneOf(...Object.keys(READERS)),
    gunzip: CALLBACK,
    exact: BOOLEAN,
    onWarning: CALLBACK,
  });
  return Model.fromProblem(readProblem(toText(content, options), options));
}

export function readProblem(text: string, options: ReadOptions = {}): Problem {
  return READERS[options.format ?? formatOf(text)](text, options);
}

function formatOf(text: string): Format {
  const start = text.search(/\S/);
  if (start < 0) throw new InputError("The file is empty. Check that it was written to its end.", { line: 1 });
  const opening = text.slice(start, start + 100).split(/[\r\n]/)[0];
  const format = (Object.keys(OPENINGS) as Format[]).find((candidate) => OPENINGS[candidate].test(opening));
  if (format !== undefined) return format;
  let line = 1;
  for (let k = 0; k < start; k++) if (endsLine(text, k)) line++;
  throw new InputError(
    `The file starts with ${describeValue(opening)}, which isn't the start of a model. ` +
      "An MPS file starts with NAME or ROWS, an LP file with Minimize or Maximize, and JSON with {.",
    { line },
  );
}
