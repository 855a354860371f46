import { expect, it } from "vitest";
import { valueAt } from "../../src/benders/affine.js";
import { liftedCut } from "../../src/benders/integer-recourse.js";
import { stageOf, Subproblem } from "../../src/benders/index.js";
import { solveLinearProgram } from "../../src/lp/index.js";
import { finish, type Problem, ProblemBuilder, Random, Run } from "../../src/model/index.js";

const POINTS = [0, 1, 2, 3].flatMap((a) => [0, 1, 2, 3].map((b) => [a, b]));

/** Two first-stage columns, then three of the second stage. Many rows hold only one of those, or none. */
function randomStage(seed: number): Problem {
  const random = new Random(seed);
  const builder = new ProblemBuilder();
  for (let column = 0; column < 5; column++)
    builder.addColumn(column < 2 ? 0 : random.below(9) - 4, -random.below(3), 5);
  for (let row = 0; row < 5; row++) {
    builder.addRow(random.below(2) ? -Infinity : -random.below(8), random.below(9));
    for (let column = 0; column < 5; column++)
      if (random.below(5) < 2) builder.addEntry(row, column, random.below(7) - 3);
  }
  return builder.build();
}

/** The optimum with the first stage fixed by its bounds, or Infinity. */
function recourseAt(problem: Problem, point: number[]): number {
  const [lower, upper] = [problem.lower, problem.upper].map((bounds) =>
    bounds.map((bound, column) => point[column] ?? bound),
  );
  const run = new Run();
  const outcome = finish(solveLinearProgram({ ...problem, lower, upper }, run), run);
  return outcome.status === "optimal" ? outcome.objective : Infinity;
}

it("makes cuts that are tight where they were made, and valid everywhere", () => {
  const seen = { optimal: 0, infeasible: 0 };
  for (let seed = 0; seed < 80; seed++) {
    const problem = randomStage(seed);
    const truth = POINTS.map((point) => recourseAt(problem, point));
    const run = new Run();
    const subproblem = new Subproblem(stageOf(problem, 2), run);
    POINTS.forEach((point, here) => {
      const status = finish(subproblem.solve(point), run);
      const heights = POINTS.map((other) => valueAt(subproblem.cut, other));
      expect(status).toBe(truth[here] < Infinity ? "optimal" : "infeasible");
      seen[status as keyof typeof seen]++;
      if (status === "optimal")
        expect([subproblem.objective, heights[here]]).toEqual([
          expect.closeTo(truth[here], 7),
          expect.closeTo(truth[here], 7),
        ]);
      else expect(heights[here]).toBeGreaterThan(1e-6);
      const ceilings = truth.map((value) => (status === "optimal" || value === Infinity ? value : 0));
      expect(heights.filter((height, there) => height > ceilings[there] + 1e-7)).toEqual([]);
    });
  }
  expect(Math.min(seen.optimal, seen.infeasible)).toBeGreaterThan(100);
});

it("lifts an LP cut at one binary point and at no other", () => {
  const lpCut = { constant: 4, index: Int32Array.of(0, 1, 2), value: Float64Array.of(-3, 0, 2) };
  const lifted = liftedCut(lpCut, Float64Array.of(1, 0, 1), 10);
  for (let bits = 0; bits < 8; bits++) {
    const point = [bits & 1, (bits >> 1) & 1, bits >> 2];
    if (bits === 0b101) expect(valueAt(lifted, point)).toBe(10);
    else expect(valueAt(lifted, point)).toBeLessThanOrEqual(valueAt(lpCut, point));
  }
});
