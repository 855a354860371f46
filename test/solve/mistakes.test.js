import { expect, test } from "vitest";
import { Model, solve, solveAsync, sum, toPlain } from "../../src/index.js";
import { certify } from "../../src/public/audit.js";
import { TwoStageModel } from "../../src/public/benders.js";
import { writeModel } from "../../src/public/formats.js";
import { solveLp } from "../../src/public/lp.js";

const model = new Model();
const x = model.addVariable({ type: "binary" });
model.addVariable();

test("a two-stage model in place of a plain one is pointed to its own call", () => {
  const plan = new TwoStageModel(model, [x]);
  for (const call of [solve, solveLp, certify, writeModel]) expect(() => call(plan)).toThrow(/Use solveTwoStage/);
});

test("a forgotten await is named", async () => {
  const promise = solveAsync(model);
  expect(() => certify(model, promise)).toThrow(/await it/);
  expect(() => toPlain(promise)).toThrow(/await it/);
  expect(() => solve(model, { start: promise })).toThrow(/await it/);
  await promise;
});

test("threads in a synchronous call point to the parallel ones", () => {
  expect(() => solve(model, { threads: 2 })).toThrow(/clearcut\/parallel/);
});

test("the keys of a Map are never summed as coefficients", () => {
  const byDay = new Map([[2, x]]);
  expect(() => sum(byDay)).toThrow(/map\.values\(\)/);
  expect(sum(byDay.values()).terms).toEqual([[1, x]]);
  expect(sum(byDay, ([day, variable]) => variable.times(day)).terms).toEqual([[2, x]]);
});
