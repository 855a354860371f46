import { expect, test } from "vitest";
import { numbersOf, statesUpTo, worstTotal } from "../pooling/oracle.js";
import { workspace } from "./run-cli.js";

const PROBLEM = '\uFEFF{"samples": 6, "maxPools": 3, "maxPoolSize": 4, "maxSplits": 2,\r\n"scenarios": [[1], [2]]}\r\n';

test("design prints a design that keeps its promise, and evaluate reads it back", () => {
  const { runJson } = workspace();
  const { json } = runJson("design --samples 12 --max-positives 1 --max-pool-size 4 --out design.csv");
  expect(json).toMatchObject({
    status: "optimal",
    totalTests: 6,
    lowerBound: 6,
    method: "auto",
    dorfmanTests: 7,
    savingOverEveryone: 6,
  });
  expect(json.limits).toEqual({ maxPools: null, maxPoolSize: 4, maxSplits: 3 });
  const pools = json.pools.map((pool: { samples: string[] }) => numbersOf(pool.samples));
  expect(worstTotal(12, pools, statesUpTo(12, 1))).toBe(6);
  const evaluation = runJson("evaluate design.csv --max-positives 2 --prevalence 0.1").json;
  expect(evaluation).toMatchObject({ totalTests: worstTotal(12, pools, statesUpTo(12, 2)), exact: true });
  expect(evaluation.expectedTests).toBeGreaterThan(pools.length);
});

test("flags override a problem file", () => {
  const { runJson } = workspace({ "problem.json": PROBLEM });
  expect(runJson("design problem.json --method benders").json).toMatchObject({ totalTests: 3, scenarioCount: 2 });
  expect(runJson("design problem.json --max-positives 0 --max-pool-size 6").json).toMatchObject({ totalTests: 1 });
});

test("a sample sheet and a scenario table keep their ids", () => {
  const { run } = workspace({ "sheet.csv": "sample\n007\n008\n009\n010\n011\n", "states.csv": "007\n008\n" });
  const { stdout } = run("design --samples sheet.csv --scenarios states.csv");
  expect(stdout).toContain("At most 2 tests for 5 samples, over 2 scenarios");
  expect(stdout).toContain("009, 010, 011");
});

test("evaluate scores a bare matrix on drawn states", () => {
  const { runJson } = workspace({ "matrix.txt": "1 1 1 0 0 0\n0 0 0 1 1 1\n" });
  expect(runJson("evaluate matrix.txt --draw 200 --max-positives 2").json).toMatchObject({
    totalTests: 8,
    scenarioCount: 15,
  });
  expect(runJson("evaluate matrix.txt").json.error.message).toMatch(/--max-positives K/);
});

test("a problem file is read by its content, whatever its ending", () => {
  const { runJson } = workspace({ "problem.json": PROBLEM, "problem.csv": PROBLEM });
  const [usual, misnamed] = ["json", "csv"].map((ending) => runJson(`design problem.${ending}`));
  expect(misnamed.exitCode).toBe(0);
  expect(misnamed.json.pools).toEqual(usual.json.pools);
});

test.each([
  ["design --max-positives 1", { message: expect.stringContaining("--samples N") }],
  ["design --samples 1000000 --max-positives 1", { message: expect.stringContaining("from 1 to 6144") }],
  ["design --samples 9 --max-positives 1 --scenarios problem.json", { message: expect.stringContaining("not both") }],
  ["design sheet.csv --max-positives 1", { file: "sheet.csv", message: expect.stringContaining("with --samples") }],
  ["design problem.json --samples 1", { file: "problem.json", line: 2 }],
])("%s is bad input", (line, error) => {
  const files = { "problem.json": PROBLEM, "sheet.csv": "sample\nA\nB\n" };
  expect(workspace(files).runJson(line)).toMatchObject({ exitCode: 2, json: { error } });
});
