import { describe, expect, test } from "vitest";
import { type PoolResultsOptions, readPoolResults, readRetests, readWellMap } from "../../../src/pooling/lab/index.js";
import { SQUARE } from "./designs.js";

const SIGNS = { positive: "+", negative: "-", inconclusive: "?" };

/** One sign for each of P1 onwards, with "." for a pool that has no result. */
function signsOf(text: string, options: PoolResultsOptions = {}): string {
  const { readings } = readPoolResults(text, SQUARE, options);
  return SQUARE.pools
    .map(({ id }) => SIGNS[readings.get(id)!] ?? ".")
    .join("")
    .replace(/\.+$/, "");
}

const column = (header: string, ...values: string[]) =>
  `pool;${header}\n${values.map((value, at) => `P${at + 1};${value}`).join("\n")}`;
const CUTOFF = { ctCutoff: 35 };

describe("values", () => {
  test.each<[string, string, PoolResultsOptions?]>([
    [column("result", "Positive", "NEG", "not detected", "Non-reactive", "invalid", "N/A"), "+---??"],
    [column("result", "+", "-", "\u2212", "?", "+/-", "++"), "+--??+"],
    [column("result", "1", "0", "1.0", "0,0", "", "TRUE"), "+-+-.+"],
    [column("result", "positive", "negative", "-", "ND", "undetermined", "NaN"), "+-????", CUTOFF],
    [column("result", "1", "0", "-", "NaN"), "+-??", CUTOFF],
    [column("result", "22,5", "35", "35.01", "Undetermined", "NaN", "0"), "++---?", CUTOFF],
    [column("result", "Undetermined", "Undetermined"), "--", CUTOFF],
    [column("result", "Undetermined", "Undetermined"), "??"],
    [column("Ct", "", "N/A", "-", "-1", ">40", ">30"), ".???-?", CUTOFF],
    [column("Ct 1;Ct 2", "20;21", "20;Undetermined", "38;NaN", "38;"), "+?-?", CUTOFF],
    [column("result;Ct", "negative;22", "negative;", "positive;22", "positive;39"), "?-+?", CUTOFF],
    [column("result;status", "negative;ok", "negative;failed"), "-?"],
    [
      column("N1;N2 Ct;Ct (RP)", "20;21;NaN", "NaN;NaN;25", "NaN;NaN;NaN", "20;NaN;25"),
      "+-??",
      { ...CUTOFF, targets: ["n1", "N2"], control: "RP" },
    ],
    ["pool,result\np1,neg\nPool 2,pos\nP03,neg\n4,pos\nP1,pos\nP2,pos", "?+-+"],
    [column("result;IC;status", "negative;ok;retest", "negative;failed;", "negative;ok;"), "??-"],
    [
      column("result;comment", "neg;IC failed", "neg;QC_FAIL", "neg;Inhibited?", "neg;no errors", "neg;avoid light"),
      "???-?",
    ],
    [column("target;Ct;seen", "N1;NaN;invalid", "N1;NaN;"), "?-", CUTOFF],
    [column("target;Ct;seen", "N1;NaN;run invalid", "N1;NaN;"), "??", CUTOFF],
    ["well,sample,target,ct,rfu\nA1,P1,N1,20,1\nwell,sample,target,rfu,ct\nA2,P2,N1,45,20", "++", CUTOFF],
    [column("well;target;Ct;Well Note;NOSIGNAL", "A1;N1;NaN;failed;N", "A2;N1;NaN;;Y", "A3;N1;NaN;;N"), "??-", CUTOFF],
    [column("result;valid;failed", "neg;FALSE;no", "neg;TRUE;yes", "neg;TRUE;no"), "??-"],
    [column("result;omit", "neg;x", "neg;"), ".-"],
    [column("Final result;IC", "neg;valid", "neg;Pass", "neg;fail", "neg;"), "--??", { control: "IC" }],
    [column("Ct;result", "20;", "Undetermined;"), "+-", CUTOFF],
    [column("Ct (rep 1);Ct (rep 2)", "20;21", "20;NaN", "NaN;NaN"), "+?-", CUTOFF],
    [column("Ct (N1);Ct (RP)", "20;21", "NaN;25", "NaN;NaN"), "+-?", { ...CUTOFF, control: "RP" }],
    ["pool,result,QC\nP1,neg,\nPositive control,pos,failed", "?"],
    [column("Ct;IC Ct", "NaN;25", "NaN;NaN", "20;NaN"), "-?+", CUTOFF],
    [column("Ct;Internal control", "NaN;25", "NaN;NaN"), "-?", CUTOFF],
    [column("Ct;IC", "NaN;", "20;"), "?+", CUTOFF],
    ["Well,Sample,Target,Ct\nA1,P1,N1,NaN\nA2,P1 rep 2,N1,22\nA3,P2_dup,N1,NaN", "?-", CUTOFF],
    ["Monday\nP1 positive\nP2 negative", "+-"],
    [column("result (1 = positive, 0 = negative)", "1", "0"), "+-"],
    [column("result (not detected = 0)", "1", "0"), "+-"],
    [column("Result (S/CO)", "reactive", "non-reactive"), "+-"],
    [column("COI", "22", "39"), "+-", { ...CUTOFF, targets: ["coi"] }],
    [column("Ct;Inhibition control", "NaN;25", "NaN;NaN"), "-?", { ...CUTOFF, control: "Inhibition control" }],
    [column("result;passed", "0;yes", "0;no"), "-?", { control: "passed" }],
    [column("Result (Ct)", "22", "39"), "+-", CUTOFF],
    [column("result (pos 1 neg 0)", "1", "0"), "+-"],
    [column("result (pos/neg)", "yes", "no"), "+-"],
    [",positive\nP1,1\nP2,0", "+-"],
    ["NTC,negative\nP1,1\nP2,0", "+-"],
    ["# 1 = negative\npool,result\nP1,positive\nP2,negative", "+-"],
    ["# Rack 1: negative pressure room\nP1,1\nP2,0", "+-", { ignore: ["line 1"] }],
  ])("%j reads as %s", (text, signs, options) => expect(signsOf(text, options)).toBe(signs));

  test.each<[string, RegExp, number | undefined, PoolResultsOptions?]>([
    [column("result", "neg", "33.5"), /--ct-cutoff/, 3],
    [column("Cq", "Undetermined"), /--ct-cutoff/, 2],
    [column("Ct", "20", "27102"), /decimal point/, 3, CUTOFF],
    [column("Ct", "27.01.2026"), /no result/, 2, CUTOFF],
    [column("result", "negative?"), /no result/, 2],
    [column("result", "not negative"), /no result/, 2],
    ["pool,result\nP1,neg\nP9,pos\nP10,neg", /no pool called P9, P10/, 3],
    ["pool,result\nP1,neg\n,pos", /no pool beside it/, 3],
    ["sample,result\n1,neg", /no pool called 1/, 2],
    [column("Ct (N1);Ct (RP)", "NaN;NaN"), /several targets: N1, RP/, 2, CUTOFF],
    [column("marker;Ct", "N1;NaN", "RP;NaN"), /several targets: N1, RP/, 2, CUTOFF],
    [`;N1;RP\n${column("Ct;Ct", "NaN;NaN")}`, /Two columns are called "Ct"/, 2, CUTOFF],
    [column("result", "valid"), /no result/, 2],
    ["pool,passed\nP1,0", /Found no results/, 1],
    ["pool,negative\nP1,0\nP2,1", /Found no results/, 1, { otherWells: ["pool"] }],
    ["Probe,neg\nP1,0\nP2,1", /"neg" says that 1/, 1, { otherWells: ["Probe"] }],
    [",negative\nP1,False\nP2,True", /"negative" says that 1/, 1],
    ["Monday\nCleared?\nP1,no\nP2,yes", /"Cleared\?" says that 1/, 2],
    [column("Negative result", "0", "1"), /"Negative result" says that 1/, 1],
    [column("Result (S/CO)", "48.2", "0.2"), /"Result \(S\/CO\)" would be read as Ct/, 1, { ctCutoff: 1 }],
    [column("Result (% inhibition)", "55", "3"), /would be read as Ct/, 1, CUTOFF],
    [";OD450\nP1;2.1\nP2;0.1", /"OD450" would be read as Ct/, 1],
    [column("result_negative", "0", "1"), /says that 1/, 1],
    [column("result (1 = negative)", "0", "1"), /says that 1/, 1],
    [column("result (1 neg 0 pos)", "0", "1"), /says that 1/, 1],
    [column("result (neg/pos as 1/0)", "0", "1"), /says that 1/, 1],
    [column("Expected result", "negative", "positive"), /Found no results/, 1],
    [column("Inhibition result", "negative", "negative"), /Found no results/, 1],
    [column("result (detected=0)", "0", "1"), /says that 1/, 1],
    [column("result;;key", "0;;", "1;;0 means positive"), /"0 means positive" says that 1/, 3],
    ["# 1: not detected\npool,result\nP1,0\nP2,1", /says that 1.*--ignore "line 1"/, 1],
    ["pool,result\n", /No result is for a pool/, undefined],
    [column("Ct", "NaN"), /no results for the target "IC"/, undefined, { ...CUTOFF, control: "IC" }],
  ])("%j is refused", (text, message, line, options) => {
    expect(() => signsOf(text, options)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), line }),
    );
  });
});

describe("exports", () => {
  const ASSAY = { ...CUTOFF, targets: ["N1"], control: "RP" };
  /** Each well is its position, name, task, and the Ct of N1 and of RP. */
  function exportOf(...wells: string[]): string {
    const rows = wells.flatMap((well, at) => {
      const [position, name, task, ...cts] = well.split(",");
      return cts.map((ct, target) =>
        [at + 1, position, "false", name, ["N1", "RP"][target], task, ["FAM", "VIC"][target], ct, "20"].join("\t"),
      );
    });
    const header = "Well\tWell Position\tOmit\tSample Name\tTarget Name\tTask\tReporter\tCT\tCt Mean";
    return ["* Block Type = 96", "[Sample Setup]", "Well\tSample Name", "1\tP1", "[Results]", header, ...rows].join(
      "\n",
    );
  }
  const POOLS = [
    "A1,P1,UNKNOWN,24,Undetermined",
    "A2,P2,UNKNOWN,Undetermined,26",
    "A3,P3,UNKNOWN,Undetermined,Undetermined",
  ];

  test("a negative needs the internal control, in time and in every replicate; a positive doesn't", () => {
    const text = exportOf(
      ...POOLS,
      "A4,P4,UNKNOWN,Undetermined,36",
      "A5,P5,UNKNOWN,Undetermined",
      "A6,P6,UNKNOWN,NaN,26",
      "A7,P6,UNKNOWN,NaN,NaN",
    );
    expect(signsOf(text, ASSAY)).toBe("+-????");
    expect(signsOf(text, { ...CUTOFF, control: "vic", controlCutoff: 38 })).toBe("+-?-??");
  });

  test("a target that is plainly the internal control counts as one, unless it decides", () => {
    const options = { ...CUTOFF, targets: ["N1"] };
    expect(signsOf(exportOf(...POOLS), options)).toBe("+-?");
    expect(readPoolResults(exportOf(...POOLS), SQUARE, options).notes[0]).toMatch(/Took RP for the internal/);
    expect(signsOf(exportOf(...POOLS), { ...CUTOFF, targets: ["VIC"] })).toBe("-+-");
  });

  test("several targets must be named, and must be there", () => {
    expect(() => signsOf(exportOf(...POOLS), CUTOFF)).toThrow(/several targets: N1, RP/);
    expect(() => signsOf(exportOf(...POOLS), { ...CUTOFF, targets: ["N2"] })).toThrow(/Choose among N1, RP/);
    expect(() => signsOf(exportOf(...POOLS), { ...ASSAY, control: "FAM" })).toThrow(/both the target and its control/);
  });

  test.each([
    ["H1,,NTC,Undetermined,27", "+-?"],
    ["H1,,NTC,30,27", "???"],
    ["H1,Neg Ctrl 2,UNKNOWN,30,27", "???"],
    ["H1,x,POSITIVE_CONTROL,25,NaN", "+-?"],
    ["H1,Positive Control,UNKNOWN,Undetermined,27", "???"],
    ["H1,Kit control (positive) A,UNKNOWN,NaN,27", "???"],
    ["H1,H2O,UNKNOWN,30,27", "???"],
    ["H1,PC,UNKNOWN,,27", "???"],
    ["H1,P2,STANDARD,20,27", "+??"],
    ["H1,someone else,UNKNOWN,20,27", "+??"],
    ["H1,Patient 17,UNKNOWN,Undetermined,27", "+-?"],
  ])("with the well %s the pools read %s", (well, signs) => {
    expect(signsOf(exportOf(...POOLS, well), ASSAY)).toBe(signs);
    expect(readPoolResults(exportOf(...POOLS, well), SQUARE, ASSAY).failedControls).toHaveLength(
      signs === "???" ? 1 : 0,
    );
  });

  test("a control with no target's name is checked by its dye, and one of another assay is named", () => {
    const read = (control: string) =>
      readPoolResults(
        `Well,Fluor,Target,Content,Sample,Cq\nA1,FAM,N1,Unkn,P1,NaN\nH1,${control},NTC,,25`,
        SQUARE,
        CUTOFF,
      );
    expect(read("FAM,").readings.get("P1")).toBe("inconclusive");
    for (const { readings, notes } of [read("HEX,"), read("FAM,Flu A")]) {
      expect([readings.get("P1"), notes[0]]).toEqual(["negative", expect.stringMatching(/not checked: H1/)]);
    }
  });

  test("under a map, what is left out is named by its well", () => {
    const options = { ...CUTOFF, wells: [{ name: "P1", well: "A1" }] };
    const { notes } = readPoolResults("Well,Fluor,Sample,Cq\nA1,FAM,5K,20\nA2,FAM,5K,20", SQUARE, options);
    expect(notes[0]).toBe("Left out what is no pool of the design: A2.");
  });

  test("an omitted well says nothing, and what is left out is named", () => {
    const text = exportOf(...POOLS, "H1,S22,UNKNOWN,Undetermined,27").replaceAll("A2\tfalse", "A2\ttrue");
    expect(signsOf(text, ASSAY)).toBe("+.?");
    expect(readPoolResults(text, SQUARE, ASSAY).notes.join(" ")).toMatch(/omitted: A2.*no pool of the design: S22/);
  });

  test("an instrument that saw amplification but gave no Ct has not given a negative", () => {
    expect(signsOf("Well,Sample,Amp Status,Cq\nA1,P1,Amp,Undetermined\nA2,P2,No Amp,Undetermined", CUTOFF)).toBe("?-");
  });

  test("results are matched by well only with a map, which a name must not belie", () => {
    const cfx = ",Well,Fluor,Target,Content,Sample,Cq\n,A01,FAM,,Unkn,,21.5\n,B01,FAM,,Unkn,,NaN\n,H12,FAM,,Unkn,,NaN";
    const wells = (text: string) => ({ ...CUTOFF, wells: readWellMap(`pool,well,plate\n${text}`, SQUARE) });
    expect(() => signsOf(cfx, CUTOFF)).toThrow(/--wells/);
    expect(signsOf(cfx, wells("P2,a1\nP1,B01\nP3,C1\nNTC,H12"))).toBe("-+");
    expect(signsOf(cfx, wells("P2,A1\nP1,B1\npositive control,H12"))).toBe("??");
    expect(() => signsOf(cfx.replace(",,21.5", ",P1,21.5"), wells("P2,A1"))).toThrow(
      /called "P1" here, but holds "P2"/,
    );
    expect(() => signsOf(cfx, wells("P1,A1,one\nP2,A1,two"))).toThrow(/several plates/);
    expect(signsOf("plate,well,ct\ntwo,A1,20\none,A1,NaN", wells("P1,A1,one\nP2,A1,two"))).toBe("-+");
    expect(signsOf("plate,well,ct\ntwo,A1,NaN\none,B1,20", wells("P1,A1,one\nP2,B1,one"))).toBe(".+");
    expect(() => signsOf("plate,well,ct\ntwo,A1,NaN\none,B1,20", wells("P1,A1"))).toThrow(/several plates/);
    expect(readPoolResults("plate,well,ct\ntwo,A1,20", SQUARE, wells("P1,A1,one")).notes[0]).toMatch(
      /right plate.*two/,
    );
    expect(() => wells("P1,A1\nP2,A01")).toThrow(/A1 comes twice/);
    expect(() => wells("P7,A1")).toThrow(/"P7" is no pool/);
  });
});

test("retests keep ids as text, and a blank is no result", () => {
  const design = { samples: [{ id: "007" }, { id: "=x" }, { id: "b" }], pools: [] };
  const { readings } = readRetests("Sample,Result\n007,pos\n'=x,neg\nB,", design, { targets: ["N1"] });
  expect([...readings]).toEqual([
    ["007", "positive"],
    ["=x", "negative"],
  ]);
  expect(() => readRetests("sample,result\n7,neg", design)).toThrow(/dropped the zeros of "007"/);
});

test("retests in words need no internal control, but Ct values do", () => {
  const read = (text: string) => [
    ...readRetests(text, SQUARE, { ...CUTOFF, targets: ["N1"], control: "RP" }).readings.values(),
  ];
  expect(read("sample,well,status,result\n1,A1,retest,undetected")).toEqual(["negative"]);
  expect(read("sample,ct,RP\n1,NaN,25\n2,NaN,NaN")).toEqual(["negative", "inconclusive"]);
  expect(() => read("sample,result\n1,No Ct")).toThrow(/lack the internal control/);
  expect(() => read("sample,well,result\n1,A1,neg\n10,A2,pos")).toThrow(/no sample called 10/);
});

test("a design with no pools needs no pool results", () => {
  expect(readPoolResults("pool,result", { samples: SQUARE.samples, pools: [] }).readings.size).toBe(0);
});
