// Models with a large tree, whose optimum dynamic programming gives, and a way to have such a tree begun again.
import { vi } from "vitest";
import { Search } from "../../src/bnb/tree/search.js";
import { Random } from "../../src/model/index.js";

const list = (length, make) => Array.from({ length }, (_, k) => make(k));

/** Two knapsacks over the same items, whose values follow their weights closely, which makes the tree large. */
export function knapsacks(seed, items = 24) {
  const random = new Random(seed);
  const weights = list(2, () => list(items, () => 5 + random.below(20)));
  const [first, second] = weights.map((terms) => terms.reduce((sum, weight) => sum + weight) >> 1);
  const values = list(items, (j) => (100 * (weights[0][j] + weights[1][j]) + 999 + random.below(50)) / 100);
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

/** Has the first trees given up, each after so many of the lead's steps. `restore` returns how many were. */
export function giveUpTrees(steps) {
  let [taken, givenUp] = [0, 0];
  const spy = vi.spyOn(Search.prototype, "findsTreeHopeless").mockImplementation(() => {
    if (++taken !== steps[givenUp]) return false;
    taken = 0;
    return ++givenUp > 0;
  });
  return { restore: () => (spy.mockRestore(), givenUp) };
}
