// Tells a table file's format by its first bytes, whatever the file is called.
import { CALLBACK, checkOptions, InputError, OptionError, type Rules, TEXT } from "../../model/index.js";
import { decodeText } from "../text/index.js";
import { readNumpyArray } from "./npy.js";
import type { TableSource } from "./rows.js";
import { readWorkbook } from "./xlsx.js";
import type { Inflate } from "./zip.js";

/** Options of `loadTable`. */
export interface LoadOptions {
  /** Needed for .xlsx. In Node: `(deflated) => zlib.inflateRawSync(deflated)`. */
  readonly inflate?: Inflate | undefined;
  /** The one sheet of a workbook to read. Default: those that aren't hidden. */
  readonly sheet?: string | undefined;
}

const RULES: Rules<LoadOptions> = { inflate: CALLBACK, sheet: TEXT };
const MAX_MEGABYTES = 50;

/** Opens the bytes of an .xlsx workbook, a NumPy array, or text in UTF-8, UTF-16 or Windows-1252, for the readers. */
export async function loadTable(bytes: Uint8Array, options: LoadOptions = {}): Promise<TableSource> {
  checkOptions("loadTable", options, RULES);
  if (bytes.length > MAX_MEGABYTES * 1e6) {
    throw new InputError(`A table may have at most ${MAX_MEGABYTES} MB. Export only the table that is needed.`);
  }
  const start = String.fromCharCode(...bytes.subarray(0, 6));
  if (start === "\x93NUMPY") return [readNumpyArray(bytes)];
  if (start.startsWith("\xd0\xcf\x11\xe0")) {
    throw new InputError("This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV.");
  }
  if (!start.startsWith("PK\x03\x04")) return decodeText(bytes);
  if (options.inflate === undefined) throw new OptionError('loadTable: reading .xlsx needs the option "inflate".');
  return readWorkbook(bytes, options.inflate, options.sheet);
}
