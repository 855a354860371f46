import { describe, expect, test } from "vitest";
import { type Problem } from "../../src/model/index.js";
import { type Interval, type LpOptimal, Model, solveLp } from "../../src/public/lp.js";
import { assertClose } from "../presolve/checks.js";
import { solveExactly } from "../support/exact-lp.js";
import { randomLp } from "../support/random-lp.js";
import { glassModel } from "./models.js";

const near = (lower: number, upper: number) => ({ lower: expect.closeTo(lower, 9), upper: expect.closeTo(upper, 9) });

function changed(values: Float64Array, place: number, value: number): Float64Array {
  return values.map((old, k) => (k === place ? value : old));
}

/** At each end of the range the exact optimum has moved at `rate`, and just beyond it the basis no longer serves. */
function checkRange(
  result: LpOptimal,
  range: Interval,
  present: number,
  rate: number,
  moveTo: (value: number) => Problem,
) {
  for (const [end, outwards] of [
    [range.lower, -1],
    [range.upper, 1],
  ]) {
    const inside = Number.isFinite(end) ? present + 0.999 * (end - present) : present + 100 * outwards;
    const value = Math.abs(inside - present) < 1e-9 ? present : inside;
    assertClose(solveExactly(moveTo(value)).objective, result.objective + rate * (value - present), "objective");
    if (!Number.isFinite(end)) continue;
    const beyond = solveLp(Model.fromProblem(moveTo(end + 0.01 * outwards)), { basis: result.basis() });
    const isSame = beyond.status === "optimal" && JSON.stringify(beyond.basis()) === JSON.stringify(result.basis());
    expect(isSame).toBe(false);
  }
}

describe("ranging", () => {
  test("gives the textbook's ranges for a maximisation", () => {
    const { model, doors, windows, frames, wood, glass } = glassModel();
    const result = solveLp(model) as LpOptimal;
    expect([doors, windows].map(result.costRange)).toEqual([near(0, 7.5), near(2, Infinity)]);
    expect([frames, wood, glass].map(result.sideRange)).toEqual(
      [near(2, Infinity), near(6, 18), near(12, 24)].map((range) => ({ side: "upper", ...range })),
    );
  });

  test("holds up to each end, in exact arithmetic, and no further", () => {
    let checked = 0;
    for (let seed = 0; seed < 40; seed++) {
      const lp = randomLp(seed, { rows: 4, columns: 5 });
      const model = Model.fromProblem(lp);
      const result = solveLp(model, { presolve: seed % 2 === 0 });
      if (result.status !== "optimal") continue;
      for (const { index, name } of model.variables) {
        const withCost = (cost: number) => ({ ...lp, cost: changed(lp.cost, index, cost) });
        checkRange(result, result.costRange(name), lp.cost[index], result.values[index], withCost);
      }
      for (const { index, name } of model.constraints) {
        const { side, ...range } = result.sideRange(name);
        const present = (side === "lower" ? lp.rowLower : lp.rowUpper)[index];
        if (!Number.isFinite(present)) continue;
        checkRange(result, range, present, result.duals[index], (value) => ({
          ...lp,
          rowLower: side === "upper" ? lp.rowLower : changed(lp.rowLower, index, value),
          rowUpper: side === "lower" ? lp.rowUpper : changed(lp.rowUpper, index, value),
        }));
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(30);
  });
});
