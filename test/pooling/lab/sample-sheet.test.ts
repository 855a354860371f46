import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadTable } from "../../../src/formats/table/index.js";
import { makeWorklist, readSampleSheet, readScenarios } from "../../../src/pooling/lab/index.js";
import { inflate, workbook } from "../../formats/table/workbook.js";

describe("sample sheets", () => {
  test.each([
    "sample,well\n007,A1\n=x,B2",
    "Name;Plate 3\n\nWell Position;Notes;SAMPLE ID\na01;1,5;007\nA02;;\nb02;;=x",
    "Samples\nid\trow\tcolumn\n007\tA\t1\n=x\tB\t2\nTotal",
    "patient,sample,well\nAnn,007,A1\nBo,=x,B2\nTotal,2,",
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
    expect(readSampleSheet("Lab no.,Name\n01,Ann").notes[0]).toContain('the ids from the column "Name"');
    expect(readSampleSheet("Lab no.,Well\nL1,A1\nL2,B1").notes).toEqual([
      'Took the ids from the column "Lab no.". --id-column chooses another.',
    ]);
  });

  test.each<[string, string[]]>([
    ["patient,sample\nAnn,a\nBo,b\nTotal:,2", ["a", "b"]],
    ["assay,sample\nFree,a\nTotal,b", ["a", "b"]],
    ["assay,sample\nFree,0\nFree,1\nTotal,2", ["0", "1", "2"]],
  ])("the count under %j is no sample, and no sample is taken for it", (text, ids) => {
    expect(readSampleSheet(text).samples.map(({ id }) => id)).toEqual(ids);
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

const placesOf = (source, options = {}) =>
  readSampleSheet(source, options).samples.map(({ id, plate, well, volume }) =>
    [id, plate, well, volume].filter((part) => part !== undefined).join(" "),
  );
const fault = (name: string) => readFileSync(new URL(`fixtures/faults/${name}`, import.meta.url));
const open = (bytes: Uint8Array) => loadTable(bytes, { inflate });

describe("columns are known by their content", () => {
  test.each<[string, string[], object?]>([
    ["Tube ID,Where\nt1,A2\nt2,B1", ["t1 A2", "t2 B1"]],
    ["id,Well,Platz\nt1,1,A2\nt2,2,B1", ["t1 A2", "t2 B1"]],
    ["id,Reihe,Spalte\nt1,A,1\nt2,A,2", ["t1 A1", "t2 A2"]],
    ["id,Tube Row,Tube Column\nt1,1,2\nt2,2,1", ["t1 A2", "t2 B1"]],
    ["id,place\nt1,Rack7:A02\nt2,Rack8:A02", ["t1 Rack7 A2", "t2 Rack8 A2"]],
    ["id,Storage box,Ort\nt1,x,A2\nt2,y,B1", ["t1 x A2", "t2 y B1"]],
    ["id,Gestell,well\na,x,A1\nb,x,A2\nc,y,A1\nd,y,A2", ["a x A1", "b x A2", "c y A1", "d y A2"]],
    [
      "R7,A01,FR001\nR7,A02,FR002\nR8,A01,FR003\nR8,A02,FR004",
      ["FR001 R7 A1", "FR002 R7 A2", "FR003 R8 A1", "FR004 R8 A2"],
    ],
    ["A1,S1\nA2,S2", ["S1 A1", "S2 A2"]],
    ["id,Menge,Conc (ng/µl)\na,5 µl,7\nb,0.2 mL,8", ["a 5", "b 200"]],
    ["id,Wo,Gestell\na,B1,Rack 1\nb,B2,Rack 2", ["a Rack 1 B1", "b Rack 2 B2"]],
    ["id,In the rack\na,01B\nb,02A", ["a B1", "b A2"]],
    ["id,order\na,24-A07\nb,24-B01", ["a", "b"]],
    ["id,Left (mL)\na,0.5", ["a 500"]],
    ["id,subject\na,S1\nb,S2", ["a", "b"]],
    ["id,from,to\na,A1,B1\nb,A2,C1", ["a B1", "b C1"], { wellColumn: "to" }],
    ["id,well,volume\na,7,lots", ["a"], { wellColumn: "none", volumeColumn: "none" }],
    ["A1,t1\nA2,NO TUBE\nA3,NO TUBE\nA4,t2\nA5,", ["t1 A1", "t2 A4"]],
    ["id,well\nWater,A1\nPC3,A2", ["PC3 A2"]],
    ["id,well\nWater,A1", ["Water A1"], { keepControls: true }],
  ])("%j", (text, places, options) => expect(placesOf(text, options)).toEqual(places));

  test.each([
    ["id,from,to\na,A1,B1\nb,A2,C1", /from, to could each give the wells.*--well-column/],
    ["id,Slot\na,1\nb,2", /may number the wells/],
    ["id,Where\na,A1\nb,B1\nc,?", /is no well/],
    ["id,Vol before,Vol after\na,9,5", /--volume-column/],
    ["id,well,status\na,A1,OK\n,A2,No Read", /in A2 has no id/],
    ["id,risk\na,0.1\nb,", /"b" has no risk/],
    [",1,2,3\nA,a,b,c\n,d,e,f", /no row letter/],
    [",1,2,3\nA,a,b,c,d", /beside the plate/],
  ])("%j is refused", (text, message) => expect(() => readSampleSheet(text)).toThrow(message));

  test.each<[string, number[] | undefined, object?]>([
    ["id,risk\na,0.02\nb,5%\nc,0", [0.02, 0.05, 0]],
    ["id;Probability (%)\na;0,5\nb;7", [0.005, 0.07]],
    ["id,p\na,0.5", [0.5], { riskColumn: "p" }],
    ["id,risk\na,high\nb,low", undefined],
    ["id,risk score\na,0.5\nb,4", undefined],
  ])("the risks of %j", (text, risks, options) => expect(readSampleSheet(text, options).risks).toEqual(risks));
});

describe("pictures of plates", () => {
  test.each([
    ["Rack 1\n,1,2,3\nA,a\nRack 2\n,1,2,3\nA,,b", ["a Rack 1 A1", "b Rack 2 A2"]],
    ["x,1,2,3,,y,1,2,3\nA,a,,,,A,,,b", ["a x A1", "b y A3"]],
    [",1,2,3\nA,1,2,3\nB,4,empty,empty", ["1 A1", "2 A2", "3 A3", "4 B1"]],
    ["ids,1,2,3\nA,a,b\nvolume (ul),1,2,3\nA,5,5", ["a A1 5", "b A2 5"]],
  ])("%j", (text, places) => expect(placesOf(text)).toEqual(places));

  test("each sheet is a plate, as a picture or as a table", async () => {
    for (const rowsOf of [
      (id) => [
        ["", 1, 2, 3],
        ["A", id],
      ],
      (id) => [
        ["id", "well"],
        [id, "A1"],
      ],
    ]) {
      expect(placesOf(await open(workbook({ One: rowsOf("a"), Two: rowsOf("b") })))).toEqual(["a One A1", "b Two A1"]);
    }
  });
});

describe("sheets that were once misread", () => {
  test("a rack scan keeps its wells and rack", async () => {
    const places = placesOf(await open(fault("01a-rack-scan.tsv")), { idColumn: "TubeCode" });
    expect(places).toEqual([..."ABC"].flatMap((row) => [1, 2, 3, 4].map((at) => `T${row}${at} RK7 ${row}${at}`)));
  });

  test("an unread barcode is refused by its position", async () => {
    const source = await open(fault("11a-one-no-read.csv"));
    expect(() => readSampleSheet(source)).toThrow(/in A2 has no id, only "NO READ"/);
  });

  test("a grid's controls are left out, with a note", async () => {
    const { samples, notes } = readSampleSheet(await open(fault("11c-grid-with-controls.csv")));
    expect([samples.length, notes]).toEqual([10, [expect.stringMatching(/NTC in A1.*NTC in B6/)]]);
  });

  test("ids that became dates are read as shown, and their cells are named", async () => {
    const { samples, notes } = readSampleSheet(await open(fault("12a-date-ids.xlsx")));
    expect(samples.map(({ id }) => id)).toEqual(["1-Mar", "2-Mar", "13-40", "14-41"]);
    expect(notes[0]).toMatch(/cells A2, A3 hold dates/);
  });

  test("stacked grids are two plates", async () => {
    const places = placesOf(await open(fault("13a-two-grids.csv")));
    expect([places.length, places[0], places[23]]).toEqual([24, "1x0 Plate 1 A1", "2y5 Plate 2 B6"]);
  });

  test("a volume under any header limits the draw", async () => {
    const { samples } = readSampleSheet(await open(fault("14a-volume-column.csv")));
    const design = { samples, pools: [{ id: "P1", samples: ["v1", "v2"] }] };
    expect(() => makeWorklist(design, { volume: 20 })).toThrow(/"v1" holds 5 µl/);
  });

  test("a column of notes is no scenario", async () => {
    const samples = [1, 2, 3, 4, 5, 6].map((at) => ({ id: `S${at}` }));
    const expected = [
      ["S1", "S2"],
      ["S3", "S5"],
    ];
    expect(readScenarios(await open(fault("15a-scenario-note.csv")), samples).scenarios).toEqual(expected);
    expect(readScenarios("a,b,wer\nS1,S2,Anna\nS3,S5,", samples).scenarios).toEqual(expected);
    expect(() => readScenarios("a,b\nS1,Sx2\nS3,", samples)).toThrow(/no sample's id/);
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
