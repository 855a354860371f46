import { Model } from "../../src/index.js";
import { Random } from "../../src/model/index.js";

/** Maximise 30 chairs + 50 tables with chairs + 2 tables <= 40 and at most 15 tables. The optimum is 40 chairs. */
export function workshop() {
  const model = new Model();
  const chairs = model.addVariable({ name: "chairs", type: "integer" });
  const tables = model.addVariable({ name: "tables", type: "integer", upper: 15 });
  model.addConstraint(
    [
      [1, chairs],
      [2, tables],
    ],
    { name: "wood", upper: 40 },
  );
  model.maximize([
    [30, chairs],
    [50, tables],
  ]);
  return { model, chairs, tables };
}

/** A knapsack whose values follow its weights, so that it needs a tree, with its optimum by dynamic programming. */
export function knapsack(count = 25, seed = 1) {
  const random = new Random(seed);
  const model = new Model();
  const items = Array.from({ length: count }, () => 20 + random.below(80)).map((weight) => ({
    weight,
    worth: weight + 10 + random.below(3),
    variable: model.addVariable({ type: "binary" }),
  }));
  const capacity = 29 * count;
  model.addConstraint(
    items.map(({ weight, variable }) => [weight, variable]),
    { upper: capacity },
  );
  model.maximize(items.map(({ worth, variable }) => [worth, variable]));
  const best = new Float64Array(capacity + 1);
  for (const { weight, worth } of items) {
    for (let room = capacity; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + worth);
  }
  return { model, items, capacity, optimum: best[capacity] };
}

/** Market split (Cornuéjols and Dawande, 1999): solutions come at once, and the proof takes longer than any test. */
export function marketSplit() {
  const random = new Random(5);
  const model = new Model();
  const shops = Array.from({ length: 50 }, () => model.addVariable({ type: "binary" }));
  const misses = Array.from({ length: 6 }, () => model.addVariable());
  for (const miss of misses) {
    const terms = shops.map((shop) => [random.below(100), shop]);
    model.addConstraint([...terms, [1, miss]], { equal: terms.reduce((sum, [demand]) => sum + demand, 0) >> 1 });
  }
  model.minimize(misses.map((miss) => [1, miss]));
  return model;
}
