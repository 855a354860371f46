// Reads the members of a ZIP archive, following PKWARE's APPNOTE. The platform does the inflating.
import { InputError } from "../../model/index.js";

/** Expands raw DEFLATE data. It may fail once the output passes `size`, the length that the archive states. */
export type Inflate = (deflated: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

export interface ZipMember {
  readonly size: number;
  readonly checksum: number;
  readonly isDeflated: boolean;
  readonly data: Uint8Array;
}

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const END_RECORD_BYTES = 22;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;

export function damagedWorkbook(): InputError {
  return new InputError("The workbook is damaged or cut short. Export it again, or save it as CSV.");
}

/** The members by their names in lower case. */
export function listZip(bytes: Uint8Array): Map<string, ZipMember> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const field = (at: number, width: 2 | 4): number => {
    if (at < 0 || at + width > bytes.length) throw damagedWorkbook();
    return width === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let end = bytes.length - END_RECORD_BYTES;
  while (field(end, 4) !== END_OF_DIRECTORY) end--;

  const members = new Map<string, ZipMember>();
  let entry = field(end + 16, 4);
  for (let remaining = field(end + 10, 2); remaining > 0; remaining--) {
    if (field(entry, 4) !== DIRECTORY_ENTRY) throw damagedWorkbook();
    const nameEnd = entry + ENTRY_BYTES + field(entry + 28, 2);
    const name = String.fromCharCode(...bytes.subarray(entry + ENTRY_BYTES, nameEnd));
    const local = field(entry + 42, 4);
    const start = local + LOCAL_HEADER_BYTES + field(local + 26, 2) + field(local + 28, 2);
    members.set(name.replaceAll("\\", "/").toLowerCase(), {
      size: field(entry + 24, 4),
      checksum: field(entry + 16, 4),
      isDeflated: field(entry + 10, 2) !== 0,
      data: bytes.subarray(start, start + field(entry + 20, 4)),
    });
    entry = nameEnd + field(entry + 30, 2) + field(entry + 32, 2);
  }
  return members;
}

/** A member's bytes. Their checksum is checked, since one changed digit would be a changed result. */
export async function extract(member: ZipMember, inflate: Inflate): Promise<Uint8Array> {
  let bytes: Uint8Array;
  try {
    bytes = member.isDeflated ? await inflate(member.data, member.size) : member.data;
  } catch {
    throw damagedWorkbook();
  }
  if (bytes.length !== member.size || crc32(bytes) !== member.checksum) throw damagedWorkbook();
  return bytes;
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let sum = -1;
  for (let at = 0; at < bytes.length; at++) sum = table[(sum ^ bytes[at]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}
