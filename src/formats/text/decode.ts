// Turns a file's bytes into its text, however it was saved: gzipped or not, in UTF-8, UTF-16 or Windows-1252.
import { describeValue, InputError } from "../../model/index.js";
import { fromUtf16, fromUtf8 } from "./encodings.js";
import { MAX_FILE_BYTES, tooLarge } from "./size-limit.js";

/** What a face supplies from its host, because ECMAScript lacks it. */
export interface Platform {
  /** Has the signature of `gunzipSync` in `node:zlib`, and like it throws a `RangeError` past `maxOutputLength`. */
  readonly gunzip?: ((bytes: Uint8Array, options: { maxOutputLength: number }) => Uint8Array) | undefined;
  /** Only makes decoding quicker. Throws if the bytes aren't valid UTF-8. */
  readonly decodeUtf8?: ((bytes: Uint8Array) => string) | undefined;
}

const BYTE_ORDER_MARK = "\ufeff";
/** How much of a file is looked at to tell its encoding. */
const SAMPLE_BYTES = 4096;

const SPREADSHEET_REMEDY = "Save the sheet as CSV, or unpack the archive, and use that file.";
const REPACK_REMEDY = "Decompress it first; gzip is the only compression that clearcut reads.";
const UTF8_REMEDY = "Save it as UTF-8.";

/** The first bytes of files that are not text, with what they are and what to do. */
const SIGNATURES: readonly (readonly [start: string, what: string, remedy: string])[] = [
  ["PK\x03\x04", "a zip archive or an Excel workbook (.xlsx)", SPREADSHEET_REMEDY],
  ["\xd0\xcf\x11\xe0", "an Excel workbook (.xls)", "Save the sheet as CSV and use that file."],
  ["%PDF-", "a PDF document", "Export the data as plain text."],
  ["{\\rtf", "a rich-text document", "Save it as plain text."],
  ["BZh91AY", "compressed with bzip2", REPACK_REMEDY],
  ["\xfd7zXZ", "compressed with xz", REPACK_REMEDY],
  ["7z\xbc\xaf", "a 7-Zip archive", REPACK_REMEDY],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard", REPACK_REMEDY],
  ["\xff\xfe\0\0", "encoded as UTF-32", UTF8_REMEDY],
  ["\0\0\xfe\xff", "encoded as UTF-32", UTF8_REMEDY],
];

/** The text of a file that came as a string or as bytes, without a byte-order mark. */
export function toText(input: string | Uint8Array, platform: Platform = {}): string {
  if (typeof input === "string") {
    if (input.length > MAX_FILE_BYTES) throw tooLarge();
    return withoutMarks(input);
  }
  if (ArrayBuffer.isView(input)) return decodeText(input, platform);
  throw new InputError(`Expected a file's content as a string or a Uint8Array, not ${describeValue(input)}.`);
}

/** Bytes that are neither UTF-16 nor valid UTF-8 are taken as Windows-1252. */
export function decodeText(bytes: Uint8Array, platform: Platform = {}): string {
  if (bytes.length > MAX_FILE_BYTES) throw tooLarge();
  const content = startsWith(bytes, "\x1f\x8b") ? inflate(bytes, platform) : bytes;
  for (const [start, what, remedy] of SIGNATURES) {
    if (startsWith(content, start)) throw new InputError(`The file is ${what}. ${remedy}`);
  }
  const text = withoutMarks(decode(content, platform));
  if (text.slice(0, SAMPLE_BYTES).includes("\0")) {
    throw new InputError("The file holds binary data, not text. Check that it is the right file.");
  }
  return text;
}

function inflate(bytes: Uint8Array, { gunzip }: Platform): Uint8Array {
  if (gunzip === undefined) {
    throw new InputError(`The file is gzipped. Decompress it first, or pass "gunzip", such as zlib's gunzipSync.`);
  }
  try {
    const content = gunzip(bytes, { maxOutputLength: MAX_FILE_BYTES });
    if (content.length <= MAX_FILE_BYTES) return content;
  } catch (error) {
    if ((error as Error | undefined)?.name !== "RangeError") {
      throw new InputError("The gzipped data is damaged or cut off. Copy or compress the file again.");
    }
  }
  throw tooLarge("Once decompressed, the file");
}

function decode(bytes: Uint8Array, { decodeUtf8 = fromUtf8 }: Platform): string {
  const highByte = highByteOfUtf16(bytes);
  if (highByte !== undefined) return fromUtf16(bytes, highByte);
  try {
    return decodeUtf8(bytes);
  } catch {
    return fromUtf8(bytes);
  }
}

/** Which byte of each pair is the high one, if this is UTF-16. Without a mark it shows as the zeros of ASCII letters. */
function highByteOfUtf16(bytes: Uint8Array): 0 | 1 | undefined {
  if (startsWith(bytes, "\xfe\xff")) return 0;
  if (startsWith(bytes, "\xff\xfe")) return 1;
  const size = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let k = 0; k < size; k++) if (bytes[k] === 0) zeros[k & 1]++;
  if (Math.abs(zeros[0] - zeros[1]) <= size / 4) return undefined;
  return zeros[0] > zeros[1] ? 0 : 1;
}

/** A file that was saved twice can begin with two marks. */
function withoutMarks(text: string): string {
  let start = 0;
  while (text[start] === BYTE_ORDER_MARK) start++;
  return text.slice(start);
}

function startsWith(bytes: Uint8Array, start: string): boolean {
  return Array.from(start).every((character, k) => bytes[k] === character.charCodeAt(0));
}
