import { expect, test } from "vitest";
import { Model, solve } from "../../src/index.js";
import { readModel } from "../../src/public/formats.js";
import { solveExactly } from "../support/exact-lp.js";
import { wildLp } from "../support/random-lp.js";

/** The least objective over the three values of the one integer, in exact arithmetic. */
function trueMinimum(problem) {
  const objectives = [0, 1, 2].map((value) => {
    const { status, objective } = solveExactly({
      ...problem,
      lower: problem.lower.with(0, value),
      upper: problem.upper.with(0, value),
    });
    return { optimal: objective, infeasible: Infinity, unbounded: -Infinity }[status];
  });
  return Math.min(...objectives);
}

test("no solution and no ray is overlooked when every number has a size of its own, from 1e-9 to 1e9", () => {
  let unbounded = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const problem = wildLp(seed, 1);
    const minimum = trueMinimum(problem);
    // The tolerance may admit points that exact arithmetic doesn't, so only this direction can be checked.
    if (minimum === Infinity) continue;
    const { status, objective } = solve(Model.fromProblem(problem), { presolve: seed % 2 === 0 });
    expect(status, `seed ${seed}`).toBe(minimum === -Infinity ? "unbounded" : "optimal");
    if (status === "unbounded") unbounded++;
    else expect(objective, `seed ${seed}`).toBeLessThan(minimum + 2e-6 * Math.max(1, Math.abs(minimum)));
  }
  expect(unbounded).toBeGreaterThan(100);
});

test.each([
  [
    "a small gain beside a large penalty",
    `minimize
     0.000001 a + 0.00005 b - 0.006 c + 1000000 x + 4 y
     subject to
     700000 a + 2 b + 400000 c - 40000 y <= 400000
     -800000 a - 3000 c - 0.0001 x + 800000 y <= 500000
     bounds
     a <= 3
     b <= 3
     c <= 2
     general
     a b c
     end`,
    -0.006,
  ],
  [
    "a point that only a tiny coefficient allows",
    `minimize
     0.009 a - 0.07 x - 6e-7 y + 900000 z
     subject to
     7e-8 a - 0.003 x + 800000000 y + 2000000 z >= 7e-7
     -0.00001 x - 3000000 y + 0.00006 z = 0.8
     -0.004 a - 100000000 x - 0.00001 z <= 0.0004
     bounds
     a <= 3
     x <= 10
     y <= 3
     general
     a
     end`,
    12e9,
  ],
  [
    "a small cost beside a steep Benders cut",
    `minimize
     0.000007 a + 0.009 b - 0.07 c + 600 x + 0.09 y
     subject to
     0.4 a + 50000 b - 0.1 c + 0.000003 y >= 0
     0.0006 b + 0.9 c - 6 x + 30000 y <= 8000
     bounds
     a <= 2
     b <= 1
     c <= 2
     x <= 400000
     general
     a b c
     end`,
    -0.139993,
    { benders: true },
  ],
])("finds %s", (_, text, optimum, options = {}) => {
  expect(solve(readModel(text, { format: "lp" }), options).objective / optimum).toBeCloseTo(1, 6);
});
