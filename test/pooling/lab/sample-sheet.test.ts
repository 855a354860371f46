import { describe, expect, test } from "vitest";
import { readSampleSheet, readScenarios } from "../../../src/pooling/lab/index.js";

describe("sample sheets", () => {
  test.each([
    "sample,well\n007,A1\n=x,B2",
    "Name;Plate 3\n\nWell Position;Notes;SAMPLE ID\na01;1,5;007\nA02;;\nb02;;=x",
    "Samples\nid\trow\tcolumn\n007\tA\t1\n=x\tB\t2\nTotal",
    "Plate 3\n,1,2,3,4,5,6\nA,007\nB,,=x\nC",
    "Patient code,Where\n007,A1\n=x,B2",
    "A1,007\nB2,=x",
  ])("%j gives the same samples", (text) => {
    expect(readSampleSheet(text).samples).toEqual([
      { id: "007", well: "A1" },
      { id: "=x", well: "B2" },
    ]);
  });

  test("no id is lost for looking like a comment, a section or the header", () => {
    const ids = ["a", "# 12", "[blank]", "Sample (2)", "b"];
    expect(readSampleSheet(`sample\n${ids.join("\n")}`).samples.map(({ id }) => id)).toEqual(ids);
    expect(readSampleSheet("id,well\n# a,A1\n# a remark\nb,B1").samples.map(({ id }) => id)).toEqual(["# a", "b"]);
  });

  test("volumes become microlitres, and plates may repeat wells", () => {
    const { samples } = readSampleSheet(
      "id;plate;well;Volume (mL)\na;1;A1;0,25\nb;2;A1;30 µl\nc;2;AF48;n/a\nd;2;B1;1 500 uL",
    );
    expect(samples.map(({ plate, volume }) => [plate, volume])).toEqual([
      ["1", 250],
      ["2", 30],
      ["2", undefined],
      ["2", 1500],
    ]);
  });

  test("an ambiguous reading is stated, and an option changes it", () => {
    expect(readSampleSheet("Patient\n01\n02").notes[0]).toContain('"Patient" is the first sample');
    expect(readSampleSheet("Patient\n01\n02", { idColumn: "patient" }).samples).toEqual([{ id: "01" }, { id: "02" }]);
    expect(readSampleSheet("id\nÑàçó").notes[0]).toContain("garbled");
    expect(readSampleSheet("name,barcode\nAnn,01").notes[0]).toContain('"barcode", not name');
  });

  test.each<[string, RegExp, number | undefined]>([
    ["id\na\nb\na", /"a" comes twice, here and on line 2/, 4],
    ["id,well\na,A1\nb,a01", /Well A1 comes twice/, 3],
    ["id,well\na,A1\nb,", /"b" has no well/, 3],
    ["id,well\na,A0", /"A0" is no well/, 2],
    ['id,volume\na,"1,200"', /decimals or thousands/, 2],
    ["id;volume\na;1.500\nb;99,5", /decimals or thousands/, 2],
    ["id,volume\na,-5", /no volume/, 2],
    ['id\n"a\nb"\nc', /close every quote/, 2],
    ["who,age\na,3", /--id-column/, 1],
    ["well,volume\nA1,5", /no column of ids/, 1],
    ["id,id\na,b", /Two columns/, 1],
    ["", /no samples/, undefined],
  ])("%j is refused", (text, message, line) => {
    expect(() => readSampleSheet(text)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), line }),
    );
  });

  test("a sheet past the limit is refused", () => {
    expect(() => readSampleSheet(Array.from({ length: 6145 }, (_, at) => at).join("\n"))).toThrow(/limit is 6144/);
  });
});

describe("scenario tables", () => {
  const samples = ["S01", "S02", "S 3"].map((id) => ({ id }));
  test.each([
    "S01,S02\nS 3",
    "Likely clusters, May\npositive 1;positive 2\ns01;S02\n\nS 3;",
    "S01 S02\nS 3",
    'scenario,positives\nfirst,"S01,S02"\nsecond,S 3',
  ])("%j gives the same scenarios", (text) => {
    expect(readScenarios(text, samples).scenarios).toEqual([["S01", "S02"], ["S 3"]]);
  });

  test("a mistyped id is an error even on the first line", () => {
    expect(() => readScenarios("S09\nS01", samples)).toThrow(expect.objectContaining({ line: 1 }));
    expect(() => readScenarios("S01\nS02,S02", samples)).toThrow(/comes twice/);
  });
});

test("a control that would be pooled is pointed out", () => {
  expect(readSampleSheet("sample\nS1\nNTC\nPos Ctrl").notes).toEqual([
    expect.stringMatching(/controls.*NTC, "Pos Ctrl"/),
  ]);
});

test("a barcode that a spreadsheet rounded is pointed out", () => {
  expect(readSampleSheet("sample\n12E5\n1.23457E+11").notes).toEqual([expect.stringMatching(/E\+11.*last digits/)]);
});
