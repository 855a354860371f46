import { describe, expect, test } from "vitest";
import { finish, ProblemBuilder, Run } from "../../src/model/index.js";
import { presolveLinear } from "../../src/presolve/index.js";
import { denseLp } from "../support/random-lp.js";
import { CAMPAIGNS } from "./campaigns.js";
import { checkLinearPresolve } from "./checks.js";
import { reducibleLp } from "./reducible.js";

describe("linear presolve", () => {
  test("keeps the exact answer, and restores duals and a basis that need no pivot", () => {
    for (let seed = 0; seed < 200; seed++) CAMPAIGNS["linear, exact"](seed);
  });

  test("does so for every rule on larger problems", () => {
    const rules = new Set<string>();
    for (let seed = 200; seed < 900; seed++) CAMPAIGNS["linear, larger"](seed, rules);
    const expected = `dominated-column dominated-parallel-column doubleton-equation dual-fixing empty-column empty-row
      fixed-column forcing-row free-column implied-row parallel-columns parallel-rows redundant-row redundant-side
      row-activity singleton-row slack-column tight-row`;
    expect([...rules].sort()).toEqual(expected.split(/\s+/));
  });

  test("leaves a slack basic in its equation when it lands exactly on a bound", () => {
    CAMPAIGNS["linear, exact"](362);
  });

  test("makes an equation of parallel rows that leave only a rounding error between them", () => {
    CAMPAIGNS["linear, larger"](27108);
  });

  test("keeps a column whose movement its dual bounds rely on", () => {
    CAMPAIGNS["linear, larger"](52153);
  });

  test("doesn't take a row for forcing because its coefficients are tiny", () => {
    const lp = denseLp([-1, -2], [[[1e-9, 1e-9], -Infinity, 5e-10]]);
    checkLinearPresolve(lp, { status: "optimal", objective: -1 });
  });

  test("leaves the penalty on a shortfall in place, so that no cost turns negative", () => {
    // Two demands are met by cheap processes that share one capacity, or by buying at 40.
    const lp = denseLp(
      [1, 2, 3, 40, 40],
      [
        [[1, 0, 1, 1, 0], 10, 10],
        [[0, 1, 2, 0, 1], 20, 20],
        [[2, 3, 5, 0, 0], -Infinity, 50],
      ],
    );
    const run = new Run();
    const reduced = finish(presolveLinear(lp, run), run)?.lp ?? lp;
    expect(reduced.cost.filter((cost, column) => cost < 0 && reduced.upper[column] === Infinity)).toHaveLength(0);
  });

  test("does work in proportion to the nonzeros on a chain that keeps changing one long row", () => {
    const workFor = (length: number): number => {
      const builder = new ProblemBuilder();
      const total = builder.addRow(-Infinity, 1e6);
      for (let column = 0; column < length; column++) {
        builder.addEntry(total, builder.addColumn(-1, 0, column === 0 ? 0 : 10), 1);
        if (column === 0) continue;
        const link = builder.addRow(-Infinity, 0);
        builder.addEntry(link, column, 1);
        builder.addEntry(link, column - 1, -1);
      }
      const run = new Run();
      expect(finish(presolveLinear(builder.build(), run), run)?.lp.columnCount).toBe(0);
      return run.work;
    };
    expect(workFor(8000) / workFor(1000)).toBeLessThan(12);
  });

  test("returns nothing once the run has stopped", () => {
    const run = new Run({ workLimit: 50 });
    expect(finish(presolveLinear(reducibleLp(1, 25), run), run)).toBeUndefined();
    expect(run.stop).toBe("work");
  });
});
