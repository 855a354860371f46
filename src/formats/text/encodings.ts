// The three encodings in which files arrive, decoded with nothing but ECMAScript.

/** Few enough arguments for any engine's call stack. */
const UNITS_PER_CALL = 8192;

/** Bytes 0x80 to 0x9f, the only ones that differ from their Unicode code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The least code point that needs 1, 2 or 3 continuation bytes. */
const LEAST_POINT = [0, 0x80, 0x800, 0x10000];

/** A byte that is no part of a valid UTF-8 sequence is taken as Windows-1252, so this reads either, or a mixture. */
export function fromUtf8(bytes: Uint8Array): string {
  const pieces: string[] = [];
  const units: number[] = [];
  for (let k = 0; k < bytes.length;) {
    let size = 0;
    for (; k < bytes.length && size < UNITS_PER_CALL; k++) {
      const lead = bytes[k];
      const following = lead < 0x80 ? 0 : sequenceLength(bytes, k) - 1;
      const point = following > 0 ? codePointAt(bytes, k, following) : fromWindows1252(lead);
      k += following;
      if (point > 0xffff) units[size++] = 0xd7c0 + (point >> 10);
      units[size++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
    }
    units.length = size;
    pieces.push(String.fromCharCode.apply(null, units));
  }
  return pieces.join("");
}

/** The bytes of the UTF-8 sequence that starts here, or 1 if none does. */
function sequenceLength(bytes: Uint8Array, start: number): number {
  const lead = bytes[start];
  if (lead < 0xc0 || lead >= 0xf8) return 1;
  const following = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  for (let k = 1; k <= following; k++) if ((bytes[start + k] & 0xc0) !== 0x80) return 1;
  const point = codePointAt(bytes, start, following);
  const isSurrogate = point >= 0xd800 && point < 0xe000;
  return isSurrogate || point < LEAST_POINT[following] || point > 0x10ffff ? 1 : following + 1;
}

function codePointAt(bytes: Uint8Array, start: number, following: number): number {
  let point = bytes[start] & (0x3f >> following);
  for (let k = 1; k <= following; k++) point = (point << 6) | (bytes[start + k] & 0x3f);
  return point;
}

function fromWindows1252(byte: number): number {
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte;
}

export function fromUtf16(bytes: Uint8Array, highByte: 0 | 1): string {
  const pieces: string[] = [];
  for (let k = 0; k + 1 < bytes.length;) {
    const units: number[] = [];
    for (; k + 1 < bytes.length && units.length < UNITS_PER_CALL; k += 2) {
      units.push((bytes[k + highByte] << 8) | bytes[k + 1 - highByte]);
    }
    pieces.push(String.fromCharCode.apply(null, units));
  }
  return pieces.join("");
}
