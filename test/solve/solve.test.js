import { describe, expect, test } from "vitest";
import { DebugSolutionError, Model, ModelError, OptionError, solve, solveAsync } from "../../src/index.js";
import { activity, build, randomModel } from "../bnb/random-models.js";
import { knapsack, marketSplit, workshop } from "./models.js";

const BARE = { presolve: false, cuts: false, heuristics: false };

function eventsOf(model, options, type) {
  const events = [];
  const result = solve(model, { ...options, onTrace: (event) => event.type === type && events.push(event) });
  return { result, events };
}

describe("results", () => {
  test("speak in the model's sense, by handle and by name", () => {
    const { model, chairs } = workshop();
    const result = solve(model);
    expect(result).toMatchObject({ status: "optimal", objective: 1200, bound: 1200, gap: 0 });
    expect([result.value(chairs), result.value("tables"), result.activity("wood")]).toEqual([40, 0, 40]);
    expect("duals" in result).toBe(false);
  });

  test("have duals for a linear model or a relaxation", () => {
    expect(solve(workshop().model, { relax: true }).dual("wood")).toBeCloseTo(30);
  });

  test("of an unbounded model hold a solution and an improving ray", () => {
    let seen = 0;
    for (let seed = 0; seed < 60; seed++) {
      const description = randomModel("mixed", seed);
      const { status, point, ray } = solve(build(description));
      if (status !== "unbounded") continue;
      const far = point.map((value, j) => value + 1000 * ray[j]);
      for (const { terms, lower, upper } of description.rows) {
        for (const x of [point, far])
          expect(Math.max(lower - activity(terms, x), activity(terms, x) - upper)).toBeLessThan(1e-5);
      }
      expect(
        activity(
          description.columns.map(({ cost }) => cost),
          ray,
        ),
      ).toBeLessThan(0);
      seen++;
    }
    expect(seen).toBeGreaterThan(3);
  });

  test("say infeasible when the relaxation is unbounded but holds no integer point", () => {
    const model = new Model();
    const x = model.addVariable({ type: "integer", lower: 0.2, upper: 10 });
    const y = model.addVariable({ type: "integer", upper: 10 });
    model.addConstraint(
      [
        [4, x],
        [-4, y],
      ],
      { lower: 1, upper: 3 },
    );
    model.maximize([[1, model.addVariable()]]);
    for (const options of [{}, BARE]) expect(solve(model, options).status).toBe("infeasible");
  });

  test("hold exact integers even with a loose integrality tolerance", () => {
    const { model, optimum } = knapsack();
    const result = solve(model, { ...BARE, integralityTolerance: 0.1 });
    expect(result.objective).toBe(optimum);
    expect(result.values.every(Number.isInteger)).toBe(true);
  });

  test("are the same from solveAsync", async () => {
    const { model } = knapsack(40);
    const { values, nodes, work } = solve(model);
    expect(await solveAsync(model)).toMatchObject({ status: "optimal", values, nodes, work });
  });
});

describe("limits", () => {
  test.each([
    [{ nodeLimit: 50 }, "nodes"],
    [{ iterationLimit: 400 }, "iterations"],
    [{ workLimit: 2e6 }, "work"],
    [{ memoryLimit: 0.05 }, "memory"],
  ])("%o gives the incumbent and a bound", (options, limit) => {
    const result = solve(marketSplit(), options);
    expect(result).toMatchObject({ status: "limit", limit, hasSolution: true });
    expect(result.bound).toBeLessThan(result.objective);
  });

  test("a time limit of zero proves nothing", () => {
    expect(solve(marketSplit(), { timeLimit: 0 })).toMatchObject({ status: "limit", limit: "time" });
  });

  test("an abort from the event loop interrupts solveAsync", async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 0);
    expect((await solveAsync(marketSplit(), { signal: controller.signal })).status).toBe("interrupted");
  });

  test("progress closes in on the optimum from both sides", () => {
    const { model, optimum } = knapsack(40);
    const reports = [];
    solve(model, { ...BARE, onProgress: (progress) => reports.push(progress) });
    const objectives = reports.map(({ objective }) => objective ?? -Infinity);
    const bounds = reports.map(({ bound }) => bound ?? Infinity);
    expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
    expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
    expect(objectives.at(-1)).toBe(optimum);
    expect(bounds.at(-1)).toBeGreaterThanOrEqual(optimum);
  });
});

describe("a start", () => {
  const { model, items, optimum } = knapsack();
  const firstIncumbent = (start) => eventsOf(model, { ...BARE, start }, "incumbent").events[0];

  test("is the first incumbent", () => {
    expect(firstIncumbent(solve(model).values)).toMatchObject({ source: "start", objective: optimum });
  });

  test("is filled in when it is partial", () => {
    const result = solve(model, { nodeLimit: 0, start: new Map(items.slice(2).map(({ variable }) => [variable, 0])) });
    expect(result.objective).toBe(items[0].worth + items[1].worth);
  });

  test("is ignored when it is infeasible", () => {
    const start = items.map(() => 1);
    expect(firstIncumbent(start).source).not.toBe("start");
    expect(solve(model, { start }).objective).toBe(optimum);
  });
});

test("the trace is a tree whose bounds are valid", () => {
  const { model, optimum } = knapsack();
  const { result, events } = eventsOf(model, BARE, "node");
  const branched = new Set();
  for (const { id, parent, branch, outcome, globalBound } of events) {
    expect(parent === null || (branched.has(parent) && /^x\d+ (>= 1|<= 0)$/.test(branch))).toBe(true);
    expect(globalBound).toBeGreaterThanOrEqual(optimum);
    if (outcome === "branched") branched.add(id);
  }
  expect(result.nodes).toBeGreaterThan(3);
  expect(events.length).toBe(2 * branched.size + 1);
});

describe("a debug solution", () => {
  const { model, items } = knapsack();
  const debugSolution = solve(model).values;
  const { variable } = items.find((_, k) => debugSolution[k] === 1);

  test.each([
    [{ onFractional: (point) => point.addCut([[1, variable]], { upper: 0 }) }, /a row of the kind "user" at node 0/],
    [{ onNode: (node) => node.addLazyConstraint([[1, variable]], { upper: 0 }) }, /a row of the kind "lazy"/],
    [{ onNode: (node) => node.tighten(variable, { upper: 0 }) }, /the node hook at node 0/],
    [{ onNode: (node) => node.depth === 1 && node.prune() }, /the node hook at node [12]/],
    [{ onBranch: (node) => node.branch([[[variable, { upper: 0 }]]]) }, /branching at node 0/],
  ])("names the step that loses it (%#)", (callbacks, message) => {
    const attempt = () => solve(model, { ...BARE, debugSolution, ...callbacks });
    expect(attempt).toThrow(DebugSolutionError);
    expect(attempt).toThrow(message);
  });
});

test.each([
  [{ gap: -1 }, OptionError, /"gap" must be a number from 0 to 1/],
  [{ nodelimit: 3 }, OptionError, /unknown option "nodelimit"/],
  [{ start: [1] }, ModelError, /one for each of the 2 variables, not 1/],
  [{ start: [["chairs", NaN]] }, ModelError, /"chairs" must be a finite number/],
  [{ start: { chairs: 1 } }, ModelError, /\[variable, value\] pairs/],
  [{ start: [["stools", 1]] }, ModelError, /stools/],
  [{ debugSolution: [99, 0] }, OptionError, /doesn't satisfy the model/],
  [{ benders: true, onNode() {} }, OptionError, /"benders" can't be used together with "onNode"/],
  [{ basis: {} }, OptionError, /give "start"/],
])("%o is refused", (options, kind, message) => {
  expect(() => solve(workshop().model, options)).toThrow(kind);
  expect(() => solve(workshop().model, options)).toThrow(message);
});
