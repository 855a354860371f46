import { describe, expect, it } from "vitest";
import { readSmps, type SmpsParts } from "../../../src/formats/smps/index.js";
import { solveTwoStage } from "../../../src/public/benders.js";

const CORE = `NAME SHOP
ROWS
 N COST
 L BUDGET
 G DEMAND
 L STORE
COLUMNS
 X COST 1 BUDGET 1
 X DEMAND 1
 Y COST 3 DEMAND 1
 Y STORE 1
 Z COST 5 DEMAND 1
RHS
 B BUDGET 8 DEMAND 4
 B STORE 6
RANGES
 R STORE 10
ENDATA
`;
const TIME = "TIME SHOP\nPERIODS\n X BUDGET NOW\n Y DEMAND LATER\nENDATA\n";
const stoch = (...lines: string[]): string => ["STOCH SHOP", ...lines, "ENDATA", ""].join("\n");
const DEMANDS = stoch("INDEP DISCRETE", " B DEMAND 2 LATER 0.75", " B DEMAND 10 LATER 0.25");

function read(files: Partial<SmpsParts<string | Uint8Array>>, onWarning?: (warning: object) => void) {
  return readSmps({ core: CORE, time: TIME, stoch: DEMANDS, ...files }, { onWarning });
}

/** The extensive form's numbers, by name. */
function numbersOf(...lines: string[]) {
  const problem = read({ stoch: stoch(...lines) })
    .extensiveForm()
    .toProblem();
  const { start, index, value } = problem.columns;
  const [column, row] = [problem.columnNames, problem.rowNames].map((names) => (name: string) => names.indexOf(name));
  return {
    problem,
    cost: (name: string) => problem.cost[column(name)],
    bounds: (name: string) => [problem.lower[column(name)], problem.upper[column(name)]],
    sides: (name: string) => [problem.rowLower[row(name)], problem.rowUpper[row(name)]],
    entry: (rowName: string, name: string) =>
      value.find((_, k) => k >= start[column(name)] && k < start[column(name) + 1] && index[k] === row(rowName)) ?? 0,
  };
}

describe("distributions", () => {
  it("solves a problem worked by hand", () => {
    // Buy 2 now. With probability 1/4 a further 8 are needed: 6 at 3 and 2 at 5. Two more now save 5/4 each, for 1.
    expect(solveTwoStage(read({})).objective).toBeCloseTo(4 + (6 * 3) / 4, 5);
  });

  it("combines independent elements", () => {
    const { cost, sides } = numbersOf(
      "INDEP DISCRETE",
      " RHS DEMAND 1 0.25",
      " RHS DEMAND 2 0.75",
      " Y COST 8 0.5",
      " Y COST 16 0.5",
    );
    expect([1, 2, 3, 4].map((k) => [sides(`DEMAND@${k}`)[0], cost(`Y@${k}`)])).toEqual([
      [1, 1],
      [1, 2],
      [2, 3],
      [2, 6],
    ]);
  });

  it("lets a block's outcomes inherit from its first", () => {
    const { sides } = numbersOf(
      "BLOCKS DISCRETE",
      " BL W LATER 0.5",
      " B DEMAND 1 STORE 7",
      " BL W LATER 0.25",
      " B STORE 9",
      " BL W LATER 0.25",
      " B DEMAND 3",
    );
    expect([1, 2, 3].map((k) => [sides(`DEMAND@${k}`)[0], ...sides(`STORE@${k}`)])).toEqual([
      [1, -3, 7],
      [1, -1, 9],
      [3, -3, 7],
    ]);
  });

  it("lets a scenario inherit from its parent, and add an entry that the core lacks", () => {
    const { entry, bounds } = numbersOf(
      "SCENARIOS",
      " SC A 'ROOT' 0.5 LATER",
      " X STORE -2",
      " UP BND Z 3",
      " SC B A 0.25 LATER",
      " Y STORE 0",
      " SC C ROOT 0.25 LATER",
      " FX BND Z 1",
    );
    expect(
      ["A", "B", "C"].map((s) => [entry(`STORE@${s}`, "X"), entry(`STORE@${s}`, `Y@${s}`), ...bounds(`Z@${s}`)]),
    ).toEqual([
      [-2, 1, 0, 3],
      [-2, 0, 0, 3],
      [0, 1, 1, 1],
    ]);
  });

  it("repeats every row of the second period, even one without second-period columns", () => {
    const model = read({ time: TIME.replace("Y DEMAND", "Y BUDGET") }).extensiveForm();
    expect(model.constraints.map(({ name }) => name)).toContain("BUDGET@2");
  });

  it("adds to the core and multiplies it", () => {
    const { cost, sides, problem } = numbersOf(
      "INDEP DISCRETE ADD",
      " B DEMAND 1 1",
      " B COST 7 1",
      "INDEP DISCRETE MULTIPLY",
      " Z COST 2 1",
    );
    expect([sides("DEMAND@1")[0], cost("Z@1"), problem.offset]).toEqual([5, 10, -7]);
  });

  it("warns of probabilities that don't sum to 1, and uses them", () => {
    const warnings: object[] = [];
    const model = read({ stoch: stoch("INDEP DISCRETE", " B DEMAND 2 0.25") }, (warning) => warnings.push(warning));
    expect(warnings).toEqual([
      { file: "stochastic file", line: 3, message: expect.stringMatching(/B in DEMAND sum to 0.25/) },
    ]);
    expect(solveTwoStage(model).objective).toBeCloseTo(1.5, 5);
  });
});

it.each([
  [
    "an explicit time file",
    {
      time: "TIME\nPERIODS EXPLICIT\n NOW\n LATER\nROWS\n COST NOW\n BUDGET NOW\n DEMAND LATER\n STORE LATER\nCOLUMNS\n X NOW\n Y LATER\n Z LATER\nENDATA",
    },
  ],
  ["a first period that starts at the objective", { time: TIME.replace("BUDGET", "COST") }],
  [
    "Windows line ends, tabs and comments",
    { stoch: `* note\r\n${DEMANDS.replaceAll("\n", "\r\n\r\n").replaceAll(" ", "\t")}` },
  ],
  ["UTF-16", { stoch: Buffer.from(`\ufeff${DEMANDS}`, "utf16le"), time: `\ufeff${TIME}` }],
  [
    "lower-case keywords and no indent",
    { stoch: DEMANDS.replace(/STOCH|INDEP|DISCRETE|ENDATA/g, (word) => word.toLowerCase()).replaceAll("\n ", "\n") },
  ],
  ["a first-period number that is only repeated", { stoch: DEMANDS.replace("ENDATA", " B BUDGET 8 1\nENDATA") }],
])("reads %s like the clean files", (_, files) => {
  expect(read(files).extensiveForm().toProblem()).toEqual(read({}).extensiveForm().toProblem());
});

it.each([
  [{ time: TIME.replace("ENDATA", " Z STORE LAST\nENDATA") }, "time file", 5, /third period, and only two stages/],
  [{ time: TIME.replace(" Y DEMAND LATER\n", "") }, "time file", 4, /fewer than two periods/],
  [{ time: TIME.replace("Y DEMAND", "X DEMAND") }, "time file", 5, /has no columns/],
  [{ time: TIME.replace("Y", "W") }, "time file", 4, /no column "W"/],
  [{ time: DEMANDS }, "time file", 1, /as a time file begins/],
  [{ stoch: DEMANDS.replace("ENDATA", "") }, "stochastic file", 5, /without ENDATA/],
  [{ stoch: stoch("INDEP NORMAL") }, "stochastic file", 2, /Only DISCRETE/],
  [{ stoch: stoch("CHANCE") }, "stochastic file", 2, /CHANCE isn't supported/],
  [{ stoch: stoch("INDEP", " YY DEMAND 1 1") }, "stochastic file", 3, /no column "YY"/],
  [{ stoch: stoch("INDEP", " B DEMAND 1,5 1") }, "stochastic file", 3, /Expected a number/],
  [{ stoch: stoch("INDEP", " B DEMAND 1 50") }, "stochastic file", 3, /probability 50/],
  [{ stoch: stoch("INDEP", " B DEMAND 1 LAST 1") }, "stochastic file", 3, /no period "LAST"/],
  [{ stoch: stoch("INDEP", " X COST 2 1") }, "stochastic file", 3, /first period/],
  [{ stoch: stoch("BLOCKS", " B DEMAND 1") }, "stochastic file", 3, /a BL line/],
  [{ stoch: stoch("SCENARIOS", " SC A B 1 LATER") }, "stochastic file", 3, /parent "B"/],
  [
    { stoch: stoch("INDEP", " B DEMAND 1 1", "BLOCKS", " BL W LATER 1", " B DEMAND 2") },
    "stochastic file",
    5,
    /both by/,
  ],
  [{ time: "" }, "time file", undefined, /is empty/],
  [{ core: "" }, "core file", undefined, /ENDATA|empty/],
])("refuses bad input with its place (%#)", (files, file, line, message) => {
  expect(() => read(files)).toThrow(
    expect.objectContaining({
      name: "InputError",
      file,
      message: expect.stringMatching(message),
      ...(line && { line }),
    }),
  );
});

it("refuses too many scenarios without listing them", () => {
  const elements = ["B DEMAND", "B STORE", "Y COST", "Z COST", "Y DEMAND"];
  const lines = elements.flatMap((element) => Array.from({ length: 100 }, (_, k) => ` ${element} ${k} 0.01`));
  expect(() => read({ stoch: stoch("INDEP", ...lines) })).toThrow(/10000000000 scenarios, and the limit is 100000/);
});
