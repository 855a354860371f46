// Trees that are begun again for their estimated size, against dynamic programming.
import { expect, test } from "vitest";
import { TreeSize } from "../../src/bnb/tree/tree-size.js";
import { giveUpTrees, knapsacks } from "./knapsacks.js";
import { faultOfOutcome } from "./oracle.js";
import { activity, build, termsOf } from "./random-models.js";
import { search } from "./variants.js";

test("a search whose first trees are given up still proves the optimum, also with a lazy row", () => {
  let restarts = 0;
  for (let seed = 0; seed < 12; seed++) {
    const { columns, rows, minimum } = knapsacks(seed);
    const verdict = giveUpTrees([5, 15, 40]);
    const model = build({ columns, rows: seed % 2 === 0 ? rows : [rows[0]] });
    const onCandidate = (view) => {
      const { terms, upper } = rows[1];
      if (activity(terms, view.values) > upper)
        view.addLazyRow(model.rowFrom("test", termsOf(model, terms), { upper }));
    };
    const outcome = search(model, { gap: 0 }, seed % 2 === 0 ? {} : { onCandidate });
    expect(faultOfOutcome({ columns, rows }, outcome, minimum), `seed ${seed}`).toBeUndefined();
    restarts += verdict.restore();
  }
  expect(restarts).toBeGreaterThan(15);
});

test("a tree is hopeless only if neither its closed share nor its gap promises an end", () => {
  const verdicts = (depth, gapAt) => {
    const size = new TreeSize(0);
    const look = (nodes) => size.look(nodes / 2 ** depth, gapAt(nodes), 1e9);
    return [look(size.nextLookAt), look(size.nextLookAt)].includes("hopeless");
  };
  expect(verdicts(25, () => 100)).toBe(true);
  expect(verdicts(12, () => 100)).toBe(false);
  expect(verdicts(25, (node) => 2000 - node)).toBe(false);
});
