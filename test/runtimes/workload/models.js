// The workload's models, each with an optimum that comes from its construction, from enumeration or from a book.
import { Model } from "clearcut";
import { TwoStageModel } from "clearcut/benders";

/** Whole numbers below a limit, by Park and Miller's generator, which doubles compute exactly. */
function generator(seed) {
  let state = seed;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

const range = (length) => Array.from({ length }, (_, index) => index);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function permutations(items) {
  if (items.length <= 1) return [items];
  return items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

/** A sparse program built around a point and duals that meet the optimality conditions. */
export function plantedProgram() {
  const below = generator(1);
  const model = new Model();
  const point = range(240).map(() => (below(2) === 0 ? 0 : 1 + below(9)));
  const variables = point.map(() => model.addVariable());
  const costs = point.map((value) => (value > 0 ? 0 : 1 + below(9)));
  for (const dual of range(180).map(() => (below(3) === 0 ? 0 : 1 + below(9)))) {
    const terms = range(6).map(() => [(below(199) - 60) / 7, variables[below(variables.length)]]);
    const activity = sum(terms.map(([coefficient, { index }]) => coefficient * point[index]));
    model.addConstraint(terms, { lower: dual > 0 ? activity : activity - 1 - below(9) });
    for (const [coefficient, { index }] of terms) costs[index] += dual * coefficient;
  }
  model.minimize(variables.map((variable) => [costs[variable.index], variable]));
  return { model, optimum: sum(costs.map((cost, index) => cost * point[index])) };
}

/** Two clusters of cities, so that the first candidates have subtours. */
export function travellingSalesman() {
  const below = generator(2);
  const cities = range(8);
  const distances = cities.map((from) => cities.map((to) => 1 + below(30) + ((from + to) % 2) * 100));
  const model = new Model();
  const arcs = cities.flatMap((from) =>
    cities.filter((to) => to !== from).map((to) => ({ from, to, used: model.addVariable({ type: "binary" }) })),
  );
  const count = (chosen) => arcs.filter(chosen).map(({ used }) => [1, used]);
  for (const city of cities) {
    model.addConstraint(
      count(({ from }) => from === city),
      { equal: 1 },
    );
    model.addConstraint(
      count(({ to }) => to === city),
      { equal: 1 },
    );
  }
  model.minimize(arcs.map(({ from, to, used }) => [distances[from][to], used]));

  function onCandidate(candidate) {
    const tour = new Set([0]);
    for (const city of tour) tour.add(arcs.find(({ from, used }) => from === city && candidate.value(used) > 0.5).to);
    if (tour.size === cities.length) return;
    candidate.addLazyConstraint(
      count(({ from, to }) => tour.has(from) && !tour.has(to)),
      { lower: 1 },
    );
  }

  const lengthOf = (order) => sum([0, ...order].map((city, place) => distances[city][order[place] ?? 0]));
  return { model, onCandidate, optimum: Math.min(...permutations(cities.slice(1)).map(lengthOf)) };
}

/** Items with three kinds of weight, whose values follow their weights. */
export function knapsack(size) {
  const below = generator(size);
  const weights = range(3).map(() => range(size).map(() => 20 + below(80)));
  const values = range(size).map((item) => sum(weights.map((row) => row[item])) + below(30));
  const capacities = weights.map((row) => Math.floor(sum(row) / 3));
  const model = new Model();
  const taken = values.map(() => model.addVariable({ type: "binary" }));
  weights.forEach((row, kind) =>
    model.addConstraint(
      row.map((weight, item) => [weight, taken[item]]),
      { upper: capacities[kind] },
    ),
  );
  model.maximize(values.map((value, item) => [value, taken[item]]));

  function best(item, room) {
    if (item === size) return 0;
    const left = room.map((capacity, kind) => capacity - weights[kind][item]);
    return Math.max(best(item + 1, room), Math.min(...left) < 0 ? 0 : values[item] + best(item + 1, left));
  }
  return { model, optimum: best(0, capacities) };
}

export function assignment() {
  const below = generator(3);
  const people = range(5);
  const costs = range(25).map(() => 1 + below(50));
  const A_eq = people.flatMap((k) =>
    [(cell) => Math.floor(cell / 5), (cell) => cell % 5].map((of) => range(25).map((cell) => Number(of(cell) === k))),
  );
  const totals = permutations(people).map((tasks) => sum(tasks.map((task, person) => costs[5 * person + task])));
  return { costs, A_eq, optimum: Math.min(...totals) };
}

/** The farmer's problem, from section 1.1 of Birge and Louveaux, Introduction to Stochastic Programming, with each scenario so many times. */
export function farmer(copies = 1) {
  const model = new Model();
  const acres = range(3).map(() => model.addVariable());
  const [buyWheat, buyCorn, sellWheat, sellCorn, sellExtraBeets] = range(5).map(() => model.addVariable());
  const sellBeets = model.addVariable({ upper: 6000 });
  const yields = [2.5, 3, 20];
  model.addConstraint(
    acres.map((crop) => [1, crop]),
    { upper: 500 },
  );
  const harvests = [
    model.addConstraint(
      [
        [yields[0], acres[0]],
        [1, buyWheat],
        [-1, sellWheat],
      ],
      { lower: 200 },
    ),
    model.addConstraint(
      [
        [yields[1], acres[1]],
        [1, buyCorn],
        [-1, sellCorn],
      ],
      { lower: 240 },
    ),
    model.addConstraint(
      [
        [yields[2], acres[2]],
        [-1, sellBeets],
        [-1, sellExtraBeets],
      ],
      { lower: 0 },
    ),
  ];
  const costs = [150, 230, 260, 238, 210, -170, -150, -10, -36];
  model.minimize(model.variables.map((variable) => [costs[variable.index], variable]));
  const plan = new TwoStageModel(model, acres);
  for (const weather of range(copies).flatMap(() => [0.8, 1, 1.2])) {
    plan.addScenario({ coefficients: harvests.map((row, crop) => [row, [[weather * yields[crop], acres[crop]]]]) });
  }
  return { plan, optimum: -108390 };
}

/** Tries every set of pools for every sample. A sample is tested again unless one of its pools is negative. */
export function bestPoolingByEnumeration(sampleCount, poolCount, scenarios) {
  function best(poolsOf) {
    if (poolsOf.length < sampleCount)
      return Math.min(...range(1 << poolCount).map((pools) => best([...poolsOf, pools])));
    const used = range(poolCount).filter((pool) => poolsOf.some((pools) => pools & (1 << pool))).length;
    const retests = scenarios.map((positives) => {
      const positivePools = positives.reduce((pools, sample) => pools | poolsOf[sample - 1], 0);
      return poolsOf.filter((pools) => (pools & ~positivePools) === 0).length;
    });
    return used + Math.max(...retests);
  }
  return best([]);
}
