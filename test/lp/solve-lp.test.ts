import { describe, expect, test } from "vitest";
import { combine, objectiveAt, type Problem, satisfiesLinear } from "../../src/model/index.js";
import {
  type LpOptimal,
  type LpOptions,
  Model,
  ModelError,
  OptionError,
  solveLp,
  solveLpAsync,
} from "../../src/public/lp.js";
import { assertClose, assertProvesInfeasible } from "../presolve/checks.js";
import { reducibleLp } from "../presolve/reducible.js";
import { solveExactly } from "../support/exact-lp.js";
import { denseLp, randomLp, wildLp } from "../support/random-lp.js";
import { glassModel } from "./models.js";
import { rescaled } from "./rescaled.js";

const solveProblem = (problem: Problem, options?: LpOptions) => solveLp(Model.fromProblem(problem), options);
const closeTo = (...values: number[]) => values.map((value) => expect.closeTo(value, 9));
/** A chosen algorithm bypasses the short cut for small problems. */
const optionsFor = (seed: number): LpOptions => ({
  presolve: seed % 5 < 2,
  algorithm: (["auto", "dual", "primal"] as const)[seed % 3],
});
const FREE = [-Infinity, Infinity];

describe("solveLp", () => {
  test("gives values, activities, duals and a basis in the model's own sense", () => {
    const { model, doors, wood } = glassModel();
    const shelves = model.addVariable({ name: "shelves" });
    model.addConstraint([[1, shelves]], { upper: 1 });
    model.maximize(
      [
        [3, doors],
        [5, model.variable("windows")],
        [-2, shelves],
      ],
      4,
    );
    const result = solveLp(model) as LpOptimal;
    expect([result.objective, result.value(doors), result.activity("glass")]).toEqual(closeTo(40, 2, 18));
    expect([...result.duals, result.dual(wood), result.reducedCost(shelves)]).toEqual(closeTo(0, 1.5, 1, 0, 1.5, -2));
    expect(result.basis()).toEqual({
      variables: ["basic", "basic", "lower"],
      constraints: ["basic", "upper", "upper", "basic"],
    });
  });

  test("agrees with exact arithmetic, with and without presolve, and returns evidence that holds", () => {
    const statuses = new Set<string>();
    for (let seed = 0; seed < 200; seed++) {
      const lp = randomLp(seed);
      const expected = solveExactly(lp);
      const result = solveProblem(lp, optionsFor(seed));
      statuses.add(result.status);
      expect(result.status).toBe(expected.status);
      if (result.status === "optimal") assertClose(result.objective, expected.objective, `seed ${seed}`);
      if (result.status === "infeasible") assertProvesInfeasible(lp, result.farkasRay);
      if (result.status !== "unbounded") continue;
      const far = result.point.map((value, column) => value + 1e6 * result.ray[column]);
      expect(satisfiesLinear(lp, result.point) && satisfiesLinear(lp, far)).toBe(true);
      expect(objectiveAt(lp, far)).toBeLessThan(objectiveAt(lp, result.point) - 1000);
    }
    expect(statuses.size).toBe(3);
  });

  test.each([
    { rows: 9, columns: 0, objective: 0 },
    { rows: 0, columns: 9, objective: 0 },
    { rows: 0, columns: 0, objective: 9 },
    { rows: 4, columns: 5, objective: 4 },
  ])("gives the same answers in other units: %o", (spread) => {
    for (let seed = 0; seed < 200; seed++) {
      const lp = seed % 2 === 0 ? reducibleLp(seed, 6) : randomLp(seed >> 1);
      const expected = solveProblem(lp);
      const { problem, objectiveFactor } = rescaled(lp, seed, spread);
      const result = solveProblem(problem, optionsFor(seed));
      expect(result.status).toBe(expected.status);
      if (result.hasSolution) assertClose(result.objective / objectiveFactor, expected.objective!, `seed ${seed}`);
    }
  });

  test("agrees with exact arithmetic when every number has a size of its own, from 1e-9 to 1e9", () => {
    for (let seed = 0; seed < 3000; seed++) {
      const lp = wildLp(seed);
      const exact = solveExactly(lp);
      const result = solveProblem(lp);
      // A program that is infeasible by less than the tolerance may be reported either way.
      if (exact.status === "infeasible" && result.status !== "infeasible") {
        expect(result.status, `seed ${seed}`).toMatch(/optimal|unbounded/);
        if (result.hasSolution) expect(satisfiesLinear(lp, result.values), `seed ${seed}`).toBe(true);
        continue;
      }
      expect(result.status, `seed ${seed}`).toBe(exact.status);
      if (result.hasSolution) assertClose(result.objective, exact.objective, `seed ${seed}`);
    }
  });

  test.each([
    ["no variables", denseLp([], []), "optimal"],
    ["an empty row that holds", denseLp([1], [[[0], -1, 1]]), "optimal"],
    ["an empty row that can't hold", denseLp([], [[[], 1, 2]]), "infeasible"],
    ["no rows and a free variable", denseLp([1], [], [FREE]), "unbounded"],
    ["crossed bounds", denseLp([1], [], [[2, 1]]), "infeasible"],
    ["crossed sides", denseLp([1], [[[1], 2, 1]]), "infeasible"],
    ["no point and an improving ray", denseLp([-1, 0], [[[0, 1], -Infinity, -1]]), "infeasible"],
    ["a side that is zero but for rounding", denseLp([1], [[[1], 0.1 + 0.2 - 0.3, Infinity]], [[-1, 0]]), "optimal"],
    ["a tiny cost beside a huge one", denseLp([-1e-9, 3e9], []), "unbounded"],
    ["a tiny row out of reach", denseLp([1], [[[1e-9], 1e-9, Infinity]], [[0, 0.5]]), "infeasible"],
    ["a huge coefficient on a tiny violation", denseLp([0], [[[1e9], -Infinity, -10]]), "infeasible"],
    [
      "sides that differ by rounding",
      denseLp(
        [1],
        [
          [[1], 0.1 + 0.2, Infinity],
          [[1], -Infinity, 0.3],
        ],
      ),
      "optimal",
    ],
  ])("%s", (_, lp, status) => {
    for (let seed = 0; seed < 15; seed++) expect(solveProblem(lp, optionsFor(seed)).status).toBe(status);
  });

  test("gives the same answers when huge bounds stand for none, and rests on one that binds", () => {
    for (let seed = 0; seed < 300; seed++) {
      const lp = reducibleLp(seed);
      const { status, objective } = solveProblem(lp);
      if (status === "unbounded") continue;
      const lower = lp.lower.map((bound) => Math.max(bound, -1e20));
      const upper = lp.upper.map((bound) => Math.min(bound, 1e20));
      const result = solveProblem({ ...lp, lower, upper }, optionsFor(seed));
      expect(result).toMatchObject({ status, objective: objective === null ? null : expect.closeTo(objective, 6) });
    }
    expect(solveProblem(denseLp([-1], [], [[0, 1e12]])).objective).toBe(-1e12);
    expect(solveProblem(denseLp([-1], [[[1], -Infinity, 9e8]], [[0, 1e9]])).objective).toBe(-9e8);
    expect(solveProblem(denseLp([-1], [[[1e-3], -Infinity, 9e8]], [[0, 1e9]])).objective).toBe(-1e9);
  });

  test("takes a looser tolerance at its word", () => {
    const lp = denseLp(
      [1, 1],
      [
        [[1, 1], 1.00001, Infinity],
        [[1, 1], -Infinity, 1],
      ],
    );
    expect(solveProblem(lp).status).toBe("infeasible");
    const result = solveProblem(lp, { primalTolerance: 1e-4 }) as LpOptimal;
    expect(combine(lp.columns, result.values, 2)[0]).toBeCloseTo(1, 4);
  });

  test("starts from a stored basis, also after the model has grown", () => {
    const { model, doors } = glassModel();
    const basis = JSON.parse(JSON.stringify((solveLp(model) as LpOptimal).basis()));
    expect(solveLp(model, { basis })).toMatchObject({ status: "optimal", iterations: 0 });
    model.addConstraint([[1, doors]], { upper: 1 });
    expect(solveLp(model, { basis })).toMatchObject({ objective: expect.closeTo(33), iterations: 1 });
  });

  test("reports limits and aborts, and gives the same answer asynchronously", async () => {
    const model = Model.fromProblem(reducibleLp(4, 25));
    const { status, objective, work } = solveLp(model);
    expect(await solveLpAsync(model)).toMatchObject({ status, objective, work });
    expect(solveLp(model, { iterationLimit: 1 })).toMatchObject({
      status: "limit",
      limit: "iterations",
      objective: null,
    });
    expect((await solveLpAsync(model, { signal: AbortSignal.abort() })).status).toBe("interrupted");
  });

  test("refuses integers unless told to relax them, and bad options", () => {
    const model = new Model();
    const x = model.addVariable({ type: "semi-integer", lower: 2, upper: 9 });
    model.addConstraint([[2, x]], { lower: 1 });
    model.minimize([[1, x]]);
    expect(() => solveLp(model)).toThrow(ModelError);
    expect(solveLp(model, { relax: true }).objective).toBe(0.5);
    expect(() => solveLp(model, { primalTolerance: 1 })).toThrow(OptionError);
    const basis = { variables: ["up"], constraints: [] } as never;
    expect(() => solveLp(model, { relax: true, basis })).toThrow(/basis.variables\[0\]/);
    expect(() => solveLp({} as Model)).toThrow(/must be a Model/);
  });
});
