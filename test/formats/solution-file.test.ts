import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type NamedValue, readSolution, writeSolutionJson, writeSolutionText } from "../../src/formats/index.js";
import { AWKWARD_NAMES } from "./support.js";

const XY = new Set(["x", "y z"]);

test.each([writeSolutionText, writeSolutionJson])("%o keeps every name and digit", (write) => {
  const names = [...AWKWARD_NAMES, "#a", '"q"', "{", "=obj=", "x(obj:1)", " padded "];
  const values = names.map((name, k): NamedValue => [name, (k - 5) / 3]);
  const read = readSolution(write({ status: "optimal", objective: 1, values }), new Set(names));
  expect(new Map(read)).toEqual(new Map(values));
});

test.each([
  ["version 1 of the JSON form", readFileSync(new URL("fixtures/solution-v1.json", import.meta.url), "utf8")],
  ["Gurobi's form", "# Objective value = 3\r\nx 1\r\ny z 2.5\r\n"],
  [
    "SCIP's form",
    "solution status: optimal solution found\nobjective value:  3\nx      1 \t(obj:3)\ny z  2.5 \t(obj:0)\n",
  ],
  ["MIPLIB's form", "=obj= 3\nx\t1\ny z\t25e-1"],
])("%s", (_, text) =>
  expect(readSolution(text, XY)).toEqual([
    ["x", 1],
    ["y z", 2.5],
  ]),
);

test.each([
  ["x 1\nw 2", 2, /"w" isn't a variable/],
  ["x 1\n\nx 1", 3, /two values/],
  ["x one", 1, /no finite value/],
  [`{\n"version": 2}`, 2, /version 1/],
  [`{"values": null}`, undefined, /no values/],
])("%j is refused", (text, line, message) => {
  expect(() => readSolution(text, XY)).toThrow(
    expect.objectContaining({ line, message: expect.stringMatching(message) }),
  );
});
