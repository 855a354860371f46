import { expect, test } from "vitest";
import { Random, Run } from "../../src/model/index.js";
import { Excess } from "../../src/pooling/heuristics/excess.js";
import { Neighbourhood } from "../../src/pooling/heuristics/neighbourhood.js";
import { designPools, drawScenarios } from "../../src/pooling/index.js";
import { invert } from "../../src/pooling/instance.js";
import { subsets } from "../../src/pooling/scenarios.js";
import { keepsLimits, poolsOf, retestsByDefinition, statesOf, statesUpTo, upTo, worstTotal } from "./oracle.js";

test.each([
  [7, 1],
  [8, 4],
  [7, 3],
  [34, 1],
  [36, 12],
])("annealing moves on %i pools of order %i keep the limits and the true excess", (poolCount, order) => {
  const run = new Run({ seed: poolCount });
  const limits = { samples: 12, maxPoolSize: poolCount > 30 ? 2 : 4, maxSplits: 3 };
  const neighbourhood = new Neighbourhood(
    { ...limits, sampleCount: 12, maxPools: poolCount, uncertainty: 2 },
    poolCount,
    order,
    run.random,
  );
  const scenarios = subsets(12, 2, order);
  const excess = new Excess(neighbourhood.start([], 2), poolCount, scenarios, 1, run);
  let accepted = 0;
  for (let step = 0; step < 150; step++) {
    const before = excess.total;
    const moves = neighbourhood.propose(excess.assignment, []);
    const undoing = excess.tryMoves(moves, 4);
    if (undoing !== undefined) neighbourhood.record(moves, undoing);
    if (undoing !== undefined && moves.length > 0) accepted++;
    const pools = invert(excess.assignment, poolCount);
    expect(keepsLimits(limits, pools)).toBe(true);
    expect(excess.total).toBeLessThanOrEqual(before + 4);
    expect(excess.total).toBe(
      scenarios.reduce((sum, state) => sum + Math.max(0, retestsByDefinition(12, pools, state) - 1), 0),
    );
  }
  const pools = invert(excess.assignment, poolCount);
  expect(worstTotal(12, pools, scenarios)).toBe(worstTotal(12, pools, statesUpTo(12, 2)));
  expect(accepted).toBeGreaterThan(10);
});

test("no design is worse than Dorfman pooling or an array, nor better than the counting bound", () => {
  const random = new Random(1);
  for (let round = 0; round < 25; round++) {
    const samples = 10 + random.below(500);
    const problem = {
      samples,
      maxPositives: 1 + random.below(round < 18 ? 5 : 30),
      maxPoolSize: 2 + random.below(30),
      maxSplits: 2,
    };
    const { maxPositives: k, maxPoolSize } = problem;
    const sizes = upTo(maxPoolSize).map((size) => size + 1);
    const dorfman = Math.min(samples, ...sizes.map((size) => Math.ceil(samples / size) + k * size));
    const arrays = sizes.flatMap((rows) =>
      sizes.map(
        (columns) =>
          Math.ceil(samples / (rows * columns)) * (rows + columns) + (k === 1 && rows > 1 && columns > 1 ? 0 : k * k),
      ),
    );
    const result = designPools(problem, { workLimit: 4e6 });
    expect(result.dorfmanTests).toBeLessThanOrEqual(dorfman);
    expect(result.totalTests, JSON.stringify(problem)).toBeLessThanOrEqual(Math.min(result.dorfmanTests, ...arrays));
    expect(keepsLimits(problem, poolsOf(result.design))).toBe(true);
    const bits = upTo(Math.min(k, samples)).reduce((sum, taken) => sum + Math.log2((samples - taken) / (taken + 1)), 0);
    expect(result.lowerBound).toBeGreaterThanOrEqual(bits);
  }
});

test("known optima and classic designs are reached", () => {
  // Sperner's theorem: with 10 pools of any size, 252 samples can each take a set of pools within no other's.
  expect(
    designPools({ samples: 252, maxPositives: 1, maxPoolSize: 126, maxSplits: 5 }, { workLimit: 2e7 }).totalTests,
  ).toBeLessThanOrEqual(10);
  // The 26 triples of a Steiner system on 13 points find two positives with no retest.
  const problem = { samples: 26, maxPositives: 2, maxPools: 26, maxPoolSize: 6, maxSplits: 3 };
  const controller = new AbortController();
  const onProgress = ({ objective }: { objective: number | null }) => void (objective! <= 13 && controller.abort());
  const result = designPools(problem, { signal: controller.signal, onProgress });
  expect(result.totalTests).toBeLessThanOrEqual(13);
  expect(worstTotal(26, poolsOf(result.design), statesOf(problem))).toBe(result.totalTests);
});

test("a long list is covered in full, though annealing sees only part of it", () => {
  const scenarios = drawScenarios({ samples: 60, count: 2000, prevalence: 0.02 });
  const problem = { samples: 60, maxPools: 60, maxPoolSize: 16, maxSplits: 3, scenarios };
  const result = designPools(problem, { workLimit: 4e7 });
  expect(worstTotal(60, poolsOf(result.design), statesOf(problem))).toBe(result.totalTests);
  expect(result.totalTests).toBeLessThan(result.dorfmanTests);
});
