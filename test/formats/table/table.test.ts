import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { splitRows } from "../../../src/formats/table/delimited.js";
import {
  findTable,
  loadTable,
  parseNumber,
  readRows,
  type TableSource,
  writeCsv,
} from "../../../src/formats/table/index.js";
import { InputError } from "../../../src/model/index.js";
import { inflate, npy, workbook, zip } from "./workbook.js";

const tableOf = (source: TableSource) =>
  findTable(source, (keys) => Number(keys.includes("id") && keys.includes("ct")));
const cellsOf = (source: TableSource) => readRows(source).rows.map((row) => row.cells);

describe("delimited text", () => {
  const clean = "id,ct\n007,21.5\nZoë €,30\n";
  const windows1252 = Buffer.from(clean.replace("€", "\x80"), "latin1");
  test.each<[string, string | Uint8Array]>([
    ["semicolons and decimal commas", "id;ct\n007;21,5\nZoë €;30"],
    ["tabs and old Mac line ends", "id\tct\r007\t21.5\rZoë €\t30\r"],
    ["quoted decimal commas", 'id,ct\r\n"007","21,5"\r\n"Zoë €",30\r\n'],
    [
      "titles, blank rows and stray spaces",
      "Run 7, plate 2, Monday\n\n;;\n ID ; CT (FAM)\n\n 007 ;21.5\u00a0\n;\nZoë €;3e1",
    ],
    ["Excel's hint and text formulas", 'sep=;\nid;ct\n="007";21.5\nZoë €;30\n\x1a'],
    ["spaces", 'id  ct\n007  21.5\n"Zoë €" 30\n'],
    [
      "sections, comments and a repeated header",
      "[Setup]\nid,x\n1,2\n[Results]\nid,ct\n007,21.5\n# a, b, c\n[Melt]\n1,2,3\nid,ct\nZoë €,30",
    ],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${clean}`)],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["Windows-1252", windows1252],
    ["a workbook", workbook({ Notes: [["see next"]], Data: [["Title"], ["id", "ct"], ["007", 21.5], ["Zoë €", 30]] })],
  ])("%s give the clean file's table", async (_, file) => {
    const source = typeof file === "string" ? file : await loadTable(file, { inflate });
    const rows = tableOf(source)!.rows.map(({ cells }) => [cells[0], parseNumber(cells[1])]);
    expect(rows).toEqual([
      ["007", 21.5],
      ["Zoë €", 30],
    ]);
  });

  test("lines are counted through blank rows and quoted line ends", () => {
    expect(splitRows('a\r\n\r\n"b\nc",d\ne', ",").map((row) => row.line)).toEqual([1, 3, 5]);
  });

  test("an unquoted decimal comma is refused, with its line", () => {
    expect(() => tableOf("id,ct\nP1,30\nP2,35,5\n")).toThrow(expect.objectContaining({ line: 3 }));
  });

  test("without a header, a comma in a title or a number doesn't outvote the semicolon", () => {
    expect(cellsOf("Plate 1, Monday\n1,0;0,0\n0,0;1,0\n").slice(1)).toEqual([
      ["1,0", "0,0"],
      ["0,0", "1,0"],
    ]);
  });

  test("any text is written so that it reads back, and no piece starts a formula", () => {
    const character = fc.constantFrom(..."=+-@'\",;\t\n a0<");
    const cell = fc.string({ unit: character, minLength: 1 }).filter((text) => text.trim() === text);
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1 }), (cells) => {
        const text = writeCsv([cells]);
        expect(splitRows(text, ",")[0].cells).toEqual(cells);
        expect(text).not.toMatch(/(^|[;\t])[" ]*[=+\-@]/);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe("workbooks", () => {
  test.each([
    ['<calcPr fullCalcOnLoad="1"/>', ["#N/A", "#N/A", "1", "0"]],
    ['<calcPr calcId="191029"/>', ["0", "#N/A", "1", "0"]],
  ])("a formula's 0 is a value only if it was calculated: %s", async (settings, expected) => {
    const row = "<row><c><f>E1</f><v>0</v></c><c><f>E1</f><v/></c><c><f>E1</f><v>1</v></c><c><v>0</v></c></row>";
    const file = workbook({ Sheet1: row }, {}, {}, settings);
    expect(await loadTable(file, { inflate: async (data) => inflate(data) })).toMatchObject([
      { rows: [{ cells: expected }] },
    ]);
  });

  test("shared, rich and escaped strings, gaps, booleans, formulas and padded numbers", async () => {
    const file = workbook(
      {
        Sheet1:
          '<x:row r="3"><x:c r="B3" t="s"><x:v>1</x:v></x:c><x:c r="C3"/><x:c r="D3" t="b"><x:v>1</x:v></x:c></x:row>' +
          '<row r="4"/><row r="9"><c s="1"><v>7</v></c><c><f>A1</f><v>27.100000000000001</v></c><c t="s"><v>0</v></c></row>',
      },
      {
        sharedStrings:
          "<sst><si><t>a&lt;b&#233;_x0041_</t></si><si><r><t>P</t></r><r><t>1</t></r><rPh><t>no</t></rPh></si></sst>",
        styles:
          '<numFmt numFmtId="164" formatCode="000"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"></xf></cellXfs>',
      },
    );
    const [{ rows }] = (await loadTable(file, { inflate: async (data) => inflate(data) })) as Exclude<
      TableSource,
      string
    >;
    expect(rows.map(({ line, cells }) => [line, ...cells])).toEqual([
      [3, "", "P1", "", "TRUE"],
      [9, "007", "27.1", "a<béA"],
    ]);
  });

  test("sheets with one header are read together, hidden ones only by name", async () => {
    const sheet = (id: string) => [
      ["id", "ct"],
      [id, 1],
    ];
    const file = workbook({ ".old": sheet("a"), One: sheet("b"), Other: [["ct", "id"]], Two: sheet("c") });
    const table = tableOf(await loadTable(file, { inflate }))!;
    expect(table.rows.map((row) => row.cells[0])).toEqual(["b", "c"]);
    expect(table.notes[0]).toContain('"One" and "Two", not "Other"');
    expect(tableOf(await loadTable(file, { inflate, sheet: ".OLD" }))!.rows[0].cells[0]).toBe("a");
    await expect(loadTable(file, { inflate, sheet: "Three" })).rejects.toThrow(/One, Other, Two/);
  });

  test("a cut or a changed byte gives an error or the same table, never another", async () => {
    const file = workbook({
      Data: [
        ["id", "ct"],
        ["P1", 21.5],
      ],
    });
    for (let at = 4; at < file.length; at++) {
      await expect(loadTable(file.subarray(0, at), { inflate })).rejects.toThrow(InputError);
      const changed = Buffer.from(file);
      changed[at] ^= 0x11;
      const outcome = await loadTable(changed, { inflate }).then(cellsOf, (error) => error);
      if (!(outcome instanceof InputError))
        expect(outcome).toEqual([
          ["id", "ct"],
          ["P1", "21.5"],
        ]);
    }
  });

  test("an archive that would unpack to too much is refused before it is inflated", async () => {
    const file = zip({ "xl/workbook.xml": "<workbook/>" });
    file.writeUInt32LE(4e9, file.indexOf("PK\x01\x02") + 24);
    await expect(loadTable(file, { inflate: () => expect.unreachable() })).rejects.toThrow(/200 MB/);
  });
});

describe("NumPy arrays", () => {
  test.each([
    ["|b1", false, Uint8Array.of(1, 0, 0, 1, 1, 0)],
    ["<i8", true, BigInt64Array.of(1n, 1n, 0n, 1n, 0n, 0n)],
    ["<f4", false, Float32Array.of(1, 0, 0, 1, 1, 0)],
    [">i2", false, Uint8Array.of(0, 1, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0)],
  ])("%s", async (type, isFortran, data) => {
    expect(cellsOf(await loadTable(npy(type, "(2, 3)", isFortran, data)))).toEqual([
      ["1", "0", "0"],
      ["1", "1", "0"],
    ]);
  });

  test.each([
    ["|u1", "(6,)", /two dimensions/],
    ["|u1", "(2000000, 3000000)", /cut short/],
    ["|O", "(2, 3)", /plain numbers/],
  ])("%s of shape %s is refused", async (type, shape, message) => {
    await expect(loadTable(npy(type, shape, false, new Uint8Array(6)))).rejects.toThrow(message);
  });
});
