import { expect, test } from "vitest";
import { branchAndBound } from "../../../src/bnb/index.js";
import { Model, solve, sum } from "../../../src/index.js";
import { finish, INTEGER, isFeasible, ProblemBuilder, Random, Run } from "../../../src/model/index.js";
import { addRow } from "../cuts/models.js";

/** Set covering with equal costs, whose LP takes many pivots. */
function covering(size, random) {
  const builder = new ProblemBuilder();
  for (let column = 0; column < size; column++) builder.addColumn(1, 0, 1, INTEGER);
  for (let row = 0; row < 2 * size; row++) {
    const members = new Set(Array.from({ length: 6 }, () => random.below(size)));
    addRow(
      builder,
      1,
      [...members].map((column) => [1, column]),
      Infinity,
    );
  }
  return builder.build();
}

test("solutions are found and improved during a slow root LP, the same however often the run pauses", () => {
  const problem = covering(600, new Random(1));
  const [usual, stepped] = [undefined, 0].map((slice) => {
    const incumbents = [];
    const onTrace = (event) => event.type === "incumbent" && event.work < 6e7 && incumbents.push(event);
    const run = new Run({ workLimit: 7e7, onTrace }, slice);
    return { ...finish(branchAndBound(problem, run, { presolve: false }), run), incumbents };
  });
  // The columns' own bounds give 0, and a solved LP would give more.
  expect(usual.bound).toBeLessThanOrEqual(0);
  expect(isFeasible(problem, usual.values)).toBe(true);
  expect(usual.incumbents.length).toBeGreaterThan(1);
  expect(stepped.incumbents).toEqual(usual.incumbents);
});

test("an incumbent's continuous columns have no needless slack, even when the search stops at once", () => {
  // 2 staff + short - over = 5. With one person, the start is both 7 short and 4 over, where 3 short is enough.
  const builder = new ProblemBuilder();
  const staff = builder.addColumn(1, 0, 4, INTEGER);
  const short = builder.addColumn(10, 0, Infinity);
  const over = builder.addColumn(3, 0, Infinity);
  addRow(
    builder,
    5,
    [
      [2, staff],
      [1, short],
      [-1, over],
    ],
    5,
  );
  const run = new Run();
  const outcome = finish(
    branchAndBound(builder.build(), run, { start: Float64Array.of(1, 7, 4), nodeLimit: 0, presolve: false }),
    run,
  );
  expect(outcome.status).toBe("stopped");
  expect([...outcome.values]).toEqual([1, 3, 0]);
});

/** Solves a knapsack problem with eight of its twelve rows hidden, until each wanted source has given an incumbent. */
function solveWithHiddenRows(seed, wanted) {
  const random = new Random(seed);
  const model = new Model();
  const items = Array.from({ length: 250 }, () => ({
    taken: model.addVariable({ type: "binary" }),
    weights: Array.from({ length: 12 }, () => 1 + random.below(1000)),
  }));
  const load = (k) => sum(items, ({ taken, weights }) => taken.times(weights[k]));
  const worth = ({ weights }) => weights.reduce((total, weight) => total + weight) / 10 + random.below(20000) / 100;
  model.maximize(sum(items, (item) => item.taken.times(worth(item))));
  for (let k = 0; k < 4; k++) model.add(load(k), "<=", 30000);
  const allowed = new Set();
  const signal = { aborted: false };
  const result = solve(model, {
    workLimit: 2.5e8,
    signal,
    onCandidate(candidate) {
      const overloaded = [4, 5, 6, 7, 8, 9, 10, 11].find((k) => candidate.value(load(k)) > 30000);
      if (overloaded !== undefined) candidate.addLazyConstraint(load(overloaded), "<=", 30000);
      else allowed.add(candidate.objective);
    },
    onTrace(event) {
      if (event.type !== "incumbent") return;
      expect(allowed.delete(event.objective)).toBe(true);
      wanted.delete(event.source);
      signal.aborted = wanted.size === 0;
    },
  });
  expect([...allowed]).toEqual([]);
  for (let k = 0; k < 12; k++) expect(result.value(load(k))).toBeLessThanOrEqual(30000);
}

test("local search and sub-MIPs improve on models with hidden rows, and every incumbent has been shown to the callback", () => {
  // Which heuristic improves first on one model is chance, and a strong early solution leaves the later ones nothing to find.
  const wanted = new Set(["local-search", "rens", "rins", "neighbourhood"]);
  for (let seed = 5; seed < 15 && wanted.size > 0; seed++) solveWithHiddenRows(seed, wanted);
  expect([...wanted]).toEqual([]);
});
