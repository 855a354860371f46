import { describe, expect, test } from "vitest";
import { bestIntegerPoint, faultOfOutcome, trueMinimum } from "./oracle.js";
import { build, randomModel } from "./random-models.js";
import { FUZZ_SCALE, search, VARIANTS } from "./variants.js";

const FAMILIES = [
  { family: "integer", models: 400, statuses: ["infeasible", "optimal"] },
  { family: "binary", models: 50, statuses: ["infeasible", "optimal"] },
  { family: "symmetric", models: 25, statuses: ["optimal"] },
  { family: "mixed", models: 80, statuses: ["infeasible", "optimal", "unbounded"] },
  { family: "bigM", models: 40, statuses: ["infeasible", "optimal"] },
  { family: "logical", models: 70, statuses: ["infeasible", "optimal", "unbounded"] },
];

describe("random models agree with enumeration, with each feature on and off", () => {
  test.each(FAMILIES)("$family", ({ family, models, statuses }) => {
    const seen = new Set();
    for (let seed = 0; seed < models * FUZZ_SCALE; seed++) {
      const description = randomModel(family, seed);
      const minimum = trueMinimum(description);
      for (const variant of [0, 1 + (seed % (VARIANTS.length - 1))]) {
        const outcome = search(build(description), VARIANTS[variant]);
        expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}, variant ${variant}`).toBeUndefined();
        seen.add(outcome.status);
      }
    }
    // A big-M model is unbounded so seldom that only a long run meets one. The oracle has confirmed it above.
    if (family === "bigM" && FUZZ_SCALE > 1) seen.delete("unbounded");
    expect([...seen].sort()).toEqual(statuses);
  });
});

test("a huge bound in place of none loses no optimum", () => {
  for (let seed = 0; seed < 30 * FUZZ_SCALE; seed++) {
    const description = randomModel(["mixed", "bigM"][seed % 2], seed);
    if (trueMinimum(description) === -Infinity) continue;
    const huge = [1e9, 1e12, 1e20][seed % 3];
    const columns = description.columns.map((column) => ({
      ...column,
      lower: Math.max(column.lower, -huge),
      upper: Math.min(column.upper, huge),
    }));
    // Beside a big M of 1e9, even such a bound may bind.
    const bounded = { ...description, columns };
    const outcome = search(build(bounded), { presolve: seed % 4 < 2 });
    expect(faultOfOutcome(bounded, outcome, trueMinimum(bounded)), `seed ${seed}`).toBeUndefined();
  }
});

test("a column without a cost isn't sent to a bound of 1e20, and one that gains by it is", () => {
  const description = randomModel("mixed", 1130);
  description.columns.forEach((column, j) => j % 2 === 1 && (column.cost = 0));
  const columns = description.columns.map((column) => ({
    ...column,
    lower: Math.max(column.lower, -1e20),
    upper: Math.min(column.upper, 1e20),
  }));
  const outcome = search(build({ ...description, columns }), { presolve: false });
  expect(faultOfOutcome(description, outcome, trueMinimum(description))).toBeUndefined();
  const gainer = [{ cost: -1, lower: 0, upper: 4e9, type: "integer" }];
  expect(search(build({ columns: gainer, rows: [] }), { presolve: false }).objective).toBe(-4e9);
});

describe("a search that ends early", () => {
  const cases = Array.from({ length: 40 }, (_, seed) => randomModel("binary", seed)).map((description) => ({
    model: build(description),
    minimum: trueMinimum(description),
  }));
  const plain = { presolve: false, cuts: false, heuristics: false };

  test("brackets the optimum at every limit", () => {
    let stopped = 0;
    for (const [seed, { model, minimum }] of cases.entries()) {
      const limits = [
        [{ nodeLimit: seed % 6 }, {}],
        [{}, { workLimit: 500 * seed }],
        [{}, { iterationLimit: seed }],
      ];
      for (const [settings, options] of limits) {
        const { status, bound, objective, run } = search(model, { ...plain, ...settings }, {}, options);
        expect(bound).toBeLessThanOrEqual(minimum + 1e-6);
        expect(objective).toBeGreaterThanOrEqual(minimum - 1e-6);
        if (status === "stopped") stopped++;
        expect(status === "stopped" ? run.stop !== undefined : objective === minimum).toBe(true);
      }
    }
    expect(stopped).toBeGreaterThan(40);
  });

  test("keeps within the gap that it was allowed", () => {
    let short = 0;
    for (const { model, minimum } of cases.filter(({ minimum }) => minimum < Infinity)) {
      for (const [settings, allowed] of [
        [{ gap: 0.2 }, (objective) => 0.2 * Math.max(1, Math.abs(objective))],
        [{ absoluteGap: 15 }, () => 15],
      ]) {
        const { status, bound, objective } = search(model, { ...plain, ...settings });
        expect(status).toBe("optimal");
        expect(bound).toBeLessThanOrEqual(minimum + 1e-6);
        expect(objective - bound).toBeLessThanOrEqual(allowed(objective) + 1e-6);
        if (bound < objective) short++;
      }
    }
    expect(short).toBeGreaterThan(10);
  });

  test("finds only what is below its cutoff", () => {
    for (const { model, minimum } of cases.filter(({ minimum }) => minimum < Infinity)) {
      expect(search(model, { cutoff: minimum })).toMatchObject({ status: "infeasible", bound: minimum });
      for (const cutoff of [minimum + 1e-5, minimum + 1e-4, minimum + 0.25]) {
        expect(search(model, { ...plain, cutoff })).toMatchObject({ status: "optimal", objective: minimum });
      }
    }
  });
});

test("no step excludes a debug solution that is optimal", () => {
  for (let seed = 0; seed < 60 * FUZZ_SCALE; seed++) {
    const description = randomModel(["integer", "binary", "symmetric"][seed % 3], seed);
    const { point, objective } = bestIntegerPoint(description.columns, description.rows);
    if (point === undefined) continue;
    const settings = {
      ...VARIANTS[seed % VARIANTS.length],
      heuristics: false,
      debugSolution: Float64Array.from(point),
    };
    expect(search(build(description), settings).objective).toBeCloseTo(objective + description.offset, 5);
  }
});
