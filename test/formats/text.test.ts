import { isUtf8 } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { fraction } from "mathjs";
import { describe, expect, test } from "vitest";
import { readModel } from "../../src/formats/index.js";
import { fromUtf8 } from "../../src/formats/text/encodings.js";
import { addFigures, decodeText, MAX_FILE_BYTES, parseDecimal, parseFigure } from "../../src/formats/text/index.js";
import { read, refusal } from "./reading.js";

const SETTINGS = { seed: 1, numRuns: 600 };

describe("decoding", () => {
  const text = "min\n café + 2 €uro\nend\n";
  const utf16 = (content: string) => Buffer.from(content, "utf16le");

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16 LE", utf16(`\ufeff${text}`)],
    ["UTF-16 BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 LE without a mark", utf16(text)],
    ["UTF-16 BE without a mark", utf16(text).swap16()],
    ["Windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
    ["UTF-8 with a stray byte", Buffer.from(text.replace("é", "\xc3\xa9").replace("€", "\x80"), "latin1")],
    ["gzipped UTF-16", gzipSync(utf16(`\ufeff${text}`))],
  ])("%s", (_, bytes) => expect(decodeText(bytes, { gunzip: gunzipSync })).toBe(text));

  test("a string may start with a mark", () => expect(read(`\ufeff${text}`)).toEqual(read(text)));

  test("valid UTF-8 is decoded as TextDecoder does, and no invalid sequence is decoded as one character", () => {
    const lenient = new TextDecoder("utf-8", { ignoreBOM: true });
    const agrees = (bytes: Uint8Array) => {
      const beyondLatin = (text: string) => text.replace(/[A\x80-\xff€Ÿ\ufffd]/g, "");
      return isUtf8(bytes)
        ? fromUtf8(bytes) === lenient.decode(bytes)
        : beyondLatin(fromUtf8(bytes)) === beyondLatin(lenient.decode(bytes));
    };
    const edges = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf8);
    const samples = fc.oneof(
      fc.array(edges, { maxLength: 4 }).map((bytes) => Uint8Array.from(bytes)),
      fc.string({ unit: "binary" }).map((content) => new TextEncoder().encode(content)),
    );
    fc.assert(fc.property(samples, agrees), SETTINGS);
  });

  test.each([
    [Buffer.from("PK\x03\x04rest"), /zip archive/],
    [Buffer.from("\xfd7zXZ\0", "latin1"), /compressed with xz/],
    [Uint8Array.of(1, 0, 0, 2, 3, 4), /binary data/],
    [gzipSync(text).subarray(0, 20), /damaged or cut off/],
    [Buffer.from(" \n"), /is empty/],

    [Buffer.from("\n\nsample,well\n"), /^3: .*isn't the start of a model/],
  ])("what isn't a model is refused by name: %#", (bytes, message) => {
    expect(refusal(bytes, { gunzip: gunzipSync })).toMatch(message);
  });

  test("gzipped bytes need the host's gunzip", () => expect(refusal(gzipSync(text))).toMatch(/pass "gunzip"/));

  test("the size limit holds before and after decompression", () => {
    expect(refusal(new Uint8Array(MAX_FILE_BYTES + 1))).toMatch(/larger than 256 MiB/);
    const member = gzipSync(new Uint8Array(MAX_FILE_BYTES / 64));
    const bomb = Buffer.concat(Array.from({ length: 1000 }, () => member));
    expect(refusal(bomb, { gunzip: gunzipSync })).toMatch(/Once decompressed, the file is larger than 256 MiB/);
  });
});

describe("numbers", () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength, size: "max" });
  const decimals = fc
    .tuple(fc.constantFrom("", "-", "+"), digits(10), digits(12), fc.integer({ min: -40, max: 40 }))
    .map(([sign, whole, part, exponent]) => `${sign}${whole}.${part}e${exponent}`);
  const exactly = (figure: number | string) => {
    const [mantissa, exponent = "0"] = String(figure).split("e");
    return fraction(mantissa).mul(fraction(10).pow(Number(exponent)));
  };
  const figureOf = (text: string) => parseFigure(text, 0, text.length, true);

  test("round as the language does, with E or D", () => {
    fc.assert(
      fc.property(decimals, (text) => parseDecimal(text.replace("e", "D")) === Number(text) + 0),
      SETTINGS,
    );
  });

  test("exact figures and their sums equal mathjs fractions", () => {
    const isExact = (a: string, b: string) =>
      exactly(addFigures(figureOf(a), figureOf(b))).equals(exactly(a).add(exactly(b)));
    fc.assert(fc.property(decimals, decimals, isExact), { ...SETTINGS, numRuns: 200 });
  });

  test.each(["", "-", ".", "1e", "1e+", "1.2.3", "0x10", "1,5", "1 ", "nan", "1e-400", "1".repeat(5000)])(
    "%.10s isn't a number",
    (text) => expect(parseDecimal(text)).toBeNaN(),
  );

  test("an exact reading lists just the numbers that their doubles don't stand for", () => {
    const text = `OBJSENSE MAX\nROWS\n N obj\n G a\n L b\nCOLUMNS\n x obj 0.12345678901234567890 a 0.1
      x a 1e-30 b 1.50000000000000000000\n y b 0.3 b -0.1\n y b -0.2\nRHS\n R a 1e20 obj 9007199254740993
      RANGES\n R a 1\nBOUNDS\n UP B y 0.30000000000000001\nENDATA`;
    const problem = readModel(text, { exact: true }).toProblem();
    expect(problem.decimals).toEqual({
      offset: "9007199254740993e0",
      cost: new Map([[0, "-12345678901234567890e-20"]]),
      lower: new Map(),
      upper: new Map([[1, "30000000000000001e-17"]]),
      rowLower: new Map(),
      rowUpper: new Map([[0, "100000000000000000001e0"]]),
      entries: new Map([[0, "100000000000000000000000000001e-30"]]),
    });
    expect([...problem.columns.value]).toEqual([0.1, 1.5]);
  });
});
