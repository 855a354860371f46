// Trees that are begun again for their estimated size, against dynamic programming.
import { expect, test, vi } from "vitest";
import { TreeSize } from "../../src/bnb/tree/tree-size.js";
import { Random } from "../../src/model/index.js";
import { faultOfOutcome } from "./oracle.js";
import { activity, build, termsOf } from "./random-models.js";
import { search } from "./variants.js";

const list = (length, make) => Array.from({ length }, (_, k) => make(k));

/** Two knapsacks over the same items, whose values follow their weights closely, which makes the tree large. */
function knapsacks(seed) {
  const random = new Random(seed);
  const weights = list(2, () => list(24, () => 5 + random.below(20)));
  const [first, second] = weights.map((terms) => terms.reduce((sum, weight) => sum + weight) >> 1);
  const values = list(24, (j) => (100 * (weights[0][j] + weights[1][j]) + 999 + random.below(50)) / 100);
  const best = list(first + 1, () => new Float64Array(second + 1));
  values.forEach((value, j) => {
    for (let a = first; a >= weights[0][j]; a--)
      for (let b = second; b >= weights[1][j]; b--)
        best[a][b] = Math.max(best[a][b], best[a - weights[0][j]][b - weights[1][j]] + value);
  });
  const columns = values.map((value) => ({ cost: -value, lower: 0, upper: 1, type: "integer" }));
  const rows = [first, second].map((upper, k) => ({ terms: weights[k], lower: -Infinity, upper }));
  return { columns, rows, minimum: -best[first][second] };
}

test("a search whose first trees are given up still proves the optimum, also with a lazy row", () => {
  let restarts = 0;
  for (let seed = 0; seed < 12; seed++) {
    const { columns, rows, minimum } = knapsacks(seed);
    let nodes = 0;
    const verdict = vi.spyOn(TreeSize.prototype, "isHopeless").mockImplementation(() => [5, 20, 60].includes(++nodes));
    const model = build({ columns, rows: seed % 2 === 0 ? rows : [rows[0]] });
    const onCandidate = (view) => {
      const { terms, upper } = rows[1];
      if (activity(terms, view.values) > upper)
        view.addLazyRow(model.rowFrom("test", termsOf(model, terms), { upper }));
    };
    const outcome = search(model, { gap: 0 }, seed % 2 === 0 ? {} : { onCandidate });
    expect(faultOfOutcome({ columns, rows }, outcome, minimum), `seed ${seed}`).toBeUndefined();
    restarts += verdict.mock.results.filter(({ value }) => value).length;
    verdict.mockRestore();
  }
  expect(restarts).toBeGreaterThan(15);
});

test("a tree is hopeless only if neither its closed share nor its gap promises an end", () => {
  const verdicts = (depth, gapAt) => {
    const size = new TreeSize(0);
    return list(1500, (node) => (size.recordClosed({ depth }), size.isHopeless(gapAt(node), 1e9))).includes(true);
  };
  expect(verdicts(25, () => 100)).toBe(true);
  expect(verdicts(12, () => 100)).toBe(false);
  expect(verdicts(25, (node) => 2000 - node)).toBe(false);
});
