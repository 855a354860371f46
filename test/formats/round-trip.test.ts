import { describe, expect, test } from "vitest";
import { readModel, writeModel, type WriteOptions } from "../../src/formats/index.js";
import { Model, Random } from "../../src/model/index.js";
import { AWKWARD_NAMES, describeProblem, forgiveFarSides, randomModel, wildNumber, withoutNames } from "./support.js";

const shortNumber = (random: Random) => (random.below(20001) - 10000) / 1000;

function roundTrip(model: Model, format: WriteOptions["format"]) {
  const warnings: string[] = [];
  const text = writeModel(model, { format, onWarning: ({ message }) => warnings.push(message) });
  const before = describeProblem(model.toProblem());
  const after = describeProblem(readModel(text).toProblem());
  const warned = (word: string) => warnings.some((warning) => warning.includes(word));
  return { text, before, after: format.endsWith("mps") ? forgiveFarSides(after, before) : after, warned };
}

describe.each(["mps", "fixed-mps", "lp", "json"] as const)("%s", (format) => {
  test.each([
    ["plain", []],
    ["awkward", AWKWARD_NAMES],
  ])("keeps random models with %s names, or warns", (_, names) => {
    let compared = 0;
    for (let seed = 0; seed < 100; seed++) {
      const model = randomModel(Model, new Random(seed), {
        names,
        number: format === "fixed-mps" ? shortNumber : wildNumber,
      });
      const { text, before, after, warned } = roundTrip(model, format);
      if (format === "json") expect(warned("")).toBe(false);
      if (format !== "fixed-mps") expect(warned("rounded")).toBe(false);
      if (!format.endsWith("mps")) expect(warned("two rows")).toBe(false);
      if (warned("rounded") || warned("two rows")) continue;
      if (warned("renamed")) expect(withoutNames(after), text).toEqual(withoutNames(before));
      else expect(after, text).toEqual(before);
      compared++;
    }
    expect(compared).toBeGreaterThan(60);
  });
});

test("fixed MPS keeps every field in its columns, and rounds to the digits that fit", () => {
  for (let seed = 0; seed < 100; seed++) {
    const model = randomModel(Model, new Random(seed), { names: AWKWARD_NAMES });
    const { text, before, after } = roundTrip(model, "fixed-mps");
    for (const line of text.split("\n").filter((line) => line.startsWith(" ") && !line.includes("'MARKER'"))) {
      expect(line.padEnd(36)).toMatch(/^ [A-Z12 ]{2} [!-~][ -~]{7} {2}[ -~]{8} {2}[-+.e\d ]{12}$/);
    }
    before.columns.forEach(({ cost }: { cost: number }, column: number) => {
      expect(Math.abs(after.columns[column].cost - cost)).toBeLessThanOrEqual(1e-6 * Math.abs(cost));
    });
  }
});

test("fixed MPS names what it renames and rounds", () => {
  const model = new Model();
  model.minimize([[1 / 3, model.addVariable({ name: "production_level" })]]);
  const warnings: string[] = [];
  writeModel(model, { format: "fixed-mps", onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([
    expect.stringContaining(`"production_level" is renamed "producti"`),
    expect.stringContaining("0.3333333333333333 is rounded to .33333333333"),
  ]);
});

test("MPS writes crossed sides as two rows that are as infeasible", () => {
  const model = new Model();
  model.addConstraint([[1, model.addVariable()]], { lower: 2, upper: 1 });
  const { after, warned } = roundTrip(model, "mps");
  expect(after.rows).toMatchObject([
    { lower: 2, upper: Infinity, terms: [[1, 0]] },
    { lower: -Infinity, upper: 1, terms: [[1, 0]] },
  ]);
  expect(warned("two rows")).toBe(true);
});

test("a name that needs no repair is never displaced by a repaired one", () => {
  const model = new Model();
  for (const name of ["a b", "a_b"]) model.addVariable({ name });
  expect(roundTrip(model, "lp").after.columns).toMatchObject([{ name: "a_b_1" }, { name: "a_b" }]);
});

test("writeModel refuses bad arguments by type", () => {
  expect(() => writeModel(new Model(), {} as WriteOptions)).toThrow(/give the "format"/);
  expect(() => writeModel(new Model(), { format: "xml" as "lp" })).toThrow(/must be one of/);
  expect(() => writeModel({} as Model, { format: "lp" })).toThrow(/must be a Model/);
});
