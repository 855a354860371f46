// Benders decomposition, the race of the LP methods and the pooling searches in several threads.
import { expect, test } from "vitest";
import { solveTwoStage } from "../../src/benders/index.js";
import { Model, solve } from "../../src/index.js";
import { Random } from "../../src/model/index.js";
import { designPools, drawScenarios, evaluateDesign } from "../../src/pooling/index.js";
import { assertAgrees } from "../benders/compare.js";
import { builtModel, METHODS, randomTwoStage, RISKS, SHAPES, writtenOut } from "../benders/random-two-stage.js";
import { keepsLimits, optimaByEnumeration, poolsOf, randomProblem, statesOf, worstTotal } from "../pooling/oracle.js";
import { Traffic } from "./team.js";

const list = (length, make) => Array.from({ length }, (_, k) => make(k));

test("scenarios that are shared out give the extensive form's answer", () => {
  const traffic = new Traffic();
  for (const [name, shape] of Object.entries(SHAPES)) {
    for (let seed = 0; seed < 4; seed++) {
      const risk = RISKS[seed % RISKS.length];
      const data = randomTwoStage(seed, { ...shape, risk });
      const model = builtModel(data);
      const result = solveTwoStage(model, {
        ...METHODS[seed % METHODS.length],
        risk,
        ...traffic.team(2 + (seed % 3), 100),
      });
      assertAgrees(result, solve(writtenOut(data).model), data.sense, `${name}, seed ${seed}`);
    }
  }
  expect([...traffic.jobs]).toEqual(expect.arrayContaining(["scenarios", "integer recourse"]));
});

/** A dense LP on which the simplex is slow. Its optimum is planted: the point and the duals are complementary. */
function plantedLp(rows, columns) {
  const random = new Random(rows);
  const matrix = list(rows, () => list(columns, () => random.below(19) - 9));
  const point = list(columns, (j) => (j < rows ? 1 + random.below(9) : 0));
  const duals = list(rows, () => random.below(9) - 4);
  const model = new Model();
  const x = point.map(() => model.addVariable());
  const dot = (first, second) => first.reduce((sum, value, k) => sum + value * second[k], 0);
  for (const row of matrix)
    model.addConstraint(
      row.map((value, j) => [value, x[j]]),
      { equal: dot(row, point) },
    );
  const costs = point.map(
    (value, j) =>
      dot(
        duals,
        matrix.map((row) => row[j]),
      ) + (value > 0 ? 0 : 1 + random.below(5)),
  );
  model.minimize(costs.map((cost, j) => [cost, x[j]]));
  return { model, optimum: dot(costs, point) };
}

test("the barrier races the simplex to the planted optimum", () => {
  const traffic = new Traffic();
  const { model, optimum } = plantedLp(200, 420);
  const result = solve(model, traffic.team(2, 100_000));
  expect(result.objective).toBeCloseTo(optimum, 5);
  expect([...traffic.jobs]).toEqual(["barrier"]);
  expect(traffic.fromHelpers.report).toBeGreaterThan(0);
});

test("the exact search finds the enumerated optimum when its subtrees are shared", () => {
  const traffic = new Traffic();
  for (let seed = 0; seed < 12; seed++) {
    const problem = { ...randomProblem(seed, 6, 3), objective: "wasserstein", radius: 0 };
    if (problem.scenarios === undefined) continue;
    const [alone, shared] = [{}, traffic.team(2 + (seed % 3), 200)].map((team) =>
      designPools(problem, { method: "search", ...team }),
    );
    expect([shared.status, shared.objectiveValue]).toEqual(["optimal", expect.closeTo(alone.objectiveValue, 9)]);
    const worst = randomProblem(seed, 6, 3);
    const result = designPools(worst, { method: "search", ...traffic.team(2, 200) });
    expect(result.totalTests).toBe(Math.min(...optimaByEnumeration(worst)));
  }
  expect([...traffic.jobs]).toContain("pooling mean subtrees");
});

test("a shared search for the worst case proves what one thread proves", () => {
  const traffic = new Traffic();
  const lists = [1, 2].map((seed) => ({ scenarios: drawScenarios({ samples: 10, count: 12, positives: 3, seed }) }));
  for (const [k, states] of [...lists, { maxPositives: 2 }].entries()) {
    const problem = { samples: 10, maxPools: 5, maxPoolSize: 5, maxSplits: 10, ...states };
    const [alone, shared] = [{}, traffic.team(2 + k, 20_000)].map((team) =>
      designPools(problem, { method: "search", ...team }),
    );
    expect([shared.status, shared.totalTests]).toEqual(["optimal", alone.totalTests]);
    expect(worstTotal(10, poolsOf(shared.design), statesOf(problem))).toBe(shared.totalTests);
  }
  expect([...traffic.jobs]).toEqual(expect.arrayContaining(["pooling subtrees", "pooling masks"]));
});

test.each([
  ["pooling leads", { samples: 40, maxPositives: 2, maxPoolSize: 9 }, 6e7],
  ["pooling refinement", { samples: 14, prevalence: 0.05, objective: "expected" }, 4e7],
  ["pooling means", { samples: 20, objective: "wasserstein", radius: 0.2, scenarios: [[1], [2, 9], [], [5]] }, 1e7],
])("%s give a design that keeps the limits, and scores as promised", (job, stated, workLimit) => {
  const traffic = new Traffic();
  const problem = { maxPoolSize: 8, maxSplits: 3, ...stated };
  const result = designPools(problem, { workLimit, ...traffic.team(2, 100_000) });
  expect([...traffic.jobs]).toContain(job);
  expect(keepsLimits(problem, poolsOf(result.design))).toBe(true);
  expect(evaluateDesign(result.design).objectiveValue).toBeLessThanOrEqual(result.objectiveValue + 0.05);
});
