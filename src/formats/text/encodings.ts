// The three encodings in which files arrive, decoded with nothing but ECMAScript.

/** Few enough arguments for any engine's call stack. */
const UNITS_PER_CALL = 8192;

/** Bytes 0x80 to 0x9f, the only ones that differ from their Unicode code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The least code point that needs 1, 2 or 3 continuation bytes. */
const LEAST_POINT = [0, 0x80, 0x800, 0x10000];

/** Throws if the bytes aren't valid UTF-8. */
export function fromUtf8(bytes: Uint8Array): string {
  const pieces: string[] = [];
  const units: number[] = [];
  for (let k = 0; k < bytes.length;) {
    let size = 0;
    for (; k < bytes.length && size < UNITS_PER_CALL; k++) {
      const lead = bytes[k];
      const following = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      const point = following === 0 ? lead : codePointAt(bytes, k, following);
      k += following;
      if (point > 0xffff) units[size++] = 0xd7c0 + (point >> 10);
      units[size++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
    }
    units.length = size;
    pieces.push(String.fromCharCode.apply(null, units));
  }
  return pieces.join("");
}

function codePointAt(bytes: Uint8Array, start: number, following: number): number {
  let isValid = bytes[start] >= 0xc0 && bytes[start] < 0xf8;
  let point = bytes[start] & (0x3f >> following);
  for (let k = start + 1; k <= start + following; k++) {
    isValid &&= (bytes[k] & 0xc0) === 0x80;
    point = (point << 6) | (bytes[k] & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point < 0xe000;
  if (isValid && !isSurrogate && point >= LEAST_POINT[following] && point <= 0x10ffff) return point;
  throw new TypeError("Invalid UTF-8");
}

export function fromUtf16(bytes: Uint8Array, highByte: 0 | 1): string {
  return fromUnits(bytes.length >> 1, (k) => (bytes[2 * k + highByte] << 8) | bytes[2 * k + 1 - highByte]);
}

export function fromWindows1252(bytes: Uint8Array): string {
  return fromUnits(bytes.length, (k) =>
    bytes[k] >= 0x80 && bytes[k] < 0xa0 ? WINDOWS_1252.charCodeAt(bytes[k] - 0x80) : bytes[k],
  );
}

function fromUnits(count: number, unitAt: (index: number) => number): string {
  const pieces: string[] = [];
  for (let start = 0; start < count; start += UNITS_PER_CALL) {
    const units: number[] = [];
    for (let k = start; k < Math.min(count, start + UNITS_PER_CALL); k++) units.push(unitAt(k));
    pieces.push(String.fromCharCode.apply(null, units));
  }
  return pieces.join("");
}
