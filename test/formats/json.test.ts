import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel, writeModel } from "../../src/formats/index.js";
import { INTEGER, SEMI } from "../../src/model/index.js";
import { read, refusal } from "./reading.js";

const VERSION_1 = readFileSync(new URL("fixtures/model-v1.json", import.meta.url), "utf8");

test("version 1 keeps its meaning", () => {
  expect(read(VERSION_1)).toEqual({
    sense: -1,
    constant: -20,
    columns: [
      { name: "chairs", kind: INTEGER, cost: 30, lower: 0, upper: Infinity },
      { name: "tables", kind: SEMI, cost: 50, lower: 2, upper: 15 },
      { name: "night shift", kind: INTEGER, cost: -100, lower: 0, upper: 1 },
      { name: "__proto__", kind: 0, cost: 0, lower: -Infinity, upper: 0.5 },
    ],
    rows: [
      {
        name: "wood",
        lower: 1,
        upper: 40,
        terms: [
          [1, 0],
          [2, 1],
        ],
      },
      {
        name: "balance",
        lower: 0,
        upper: 0,
        terms: [
          [1, 0],
          [1, 3],
        ],
      },
      { name: "day only", lower: -Infinity, upper: 12, terms: [[1, 0]], when: [2, 0] },
    ],
    sets: [{ name: "one line", type: 1, columns: [0, 1], weights: [1, 2] }],
    warnings: [],
  });
});

test("the writer gives the same JSON back", () => {
  expect(JSON.parse(writeModel(readModel(VERSION_1), { format: "json" }))).toEqual(JSON.parse(VERSION_1));
});

test("the order of keys and escapes in strings change nothing", () => {
  const reversed = JSON.parse(VERSION_1, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  expect(read(JSON.stringify(reversed).replace("chairs", "\\u0063hairs"))).toEqual(read(VERSION_1));
});

test.each([
  [`"version": 1`, `"version": 2`, /^3: .*version 2.*Update clearcut/],
  [`"format": "clearcut-model",`, "", /^1: .*clearcut\/compat/],
  [`"sense": "maximize",`, "", /^1: The model has no sense/],
  [`"maximize"`, `"max"`, /^5: "sense" is "max"/],
  [`"sos"`, `"quadratic"`, /^18: The key "quadratic" isn't known/],
  [`"upper":15`, `"uper":15`, /^8: The key "uper" isn't known here. The keys are name, type, lower, upper/],
  [`"upper":15`, `"__proto__":15`, /^8: The key "__proto__" isn't known/],
  [`"upper":15`, `"lower":15`, /^8: The key "lower" is given twice/],
  [`"upper":15`, `"upper":"15"`, /^8: Expected a number/],
  [`"upper":15`, `"upper":Infinity`, /^8: Expected a number but found "Infinity"/],
  [`"upper":15}`, `"upper":15,}`, /^8: A comma comes before/],
  [`{"name":"tables"`, `{"name":"chairs"`, /^8: Two variables are named "chairs"/],
  [`[30,"chairs"]`, `[30,"chair"]`, /^12: There is no variable "chair"/],
  [`"sos": [`, `"notes": ${"[".repeat(100_000)}`, /^18: Values are nested/],
  [`"equal":0`, `"equal":0,"upper":1`, /^15: .*"equal" alone/],
  [`"is":0`, `"is":2`, /^16: .*must be 0 or 1/],
])("%s as %.30s is refused at its line", (good, bad, message) => {
  expect(refusal(VERSION_1.replace(good, bad))).toMatch(message);
});
