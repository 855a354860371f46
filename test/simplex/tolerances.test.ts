import { expect, it } from "vitest";
import { Random } from "../../src/model/index.js";
import { solveExactly } from "../support/exact-lp.js";
import { randomLp } from "../support/random-lp.js";
import { expectExactAnswer, start } from "./evidence.js";

it("mends an optimum for a tighter dual tolerance by primal steps, and so keeps its point feasible", () => {
  const steps = [];
  for (let seed = 1; seed <= 300; seed++) {
    const random = new Random(seed);
    const drawn = randomLp(seed, { rows: 10, columns: 14, feasible: true });
    // Most costs are within the loose tolerance of zero.
    const lp = { ...drawn, cost: drawn.cost.map((cost) => (random.below(4) === 0 ? cost : cost / 1024)) };
    const exact = solveExactly(lp);
    if (exact.status !== "optimal") continue;
    const events = [];
    const { simplex, solve } = start(lp, { dualTolerance: 0.1 }, { onTrace: (event) => events.push(event) });
    expect(solve()).toBe("optimal");
    events.length = 0;
    simplex.setTolerances(1e-7, 1e-10);
    expectExactAnswer(lp, simplex, solve(), exact);
    steps.push(...events.filter(({ type }) => type === "pivot").map(({ algorithm }) => algorithm));
  }
  expect(steps.length).toBeGreaterThan(20);
  expect(new Set(steps)).toEqual(new Set(["primal"]));
});
