// The clause-learning search, given all the work before the root, against enumeration and against the tree without it.
import { describe, expect, test, vi } from "vitest";
import { ClauseSearch } from "../../src/bnb/logic/clause-search.js";
import { Completion } from "../../src/bnb/logic/completion.js";
import { hasIntegralCompletions } from "../../src/bnb/logic/integral-columns.js";
import { NogoodPool } from "../../src/domain/index.js";
import { Random } from "../../src/model/index.js";
import { VARIANTS } from "../campaign/variants.js";
import { bestIntegerPoint, faultOfOutcome, trueMinimum } from "./oracle.js";
import { activity, build, randomModel, termsOf } from "./random-models.js";
import { ALL_OFF, FUZZ_SCALE, LOGIC_FIRST, search } from "./variants.js";

const ALONE = { ...ALL_OFF, ...LOGIC_FIRST, integralObjective: true, clauseLearningHeadStart: 2e8, gap: 0 };
const list = (length, make) => Array.from({ length }, (_, k) => make(k));
const seeds = (count) => list(count * FUZZ_SCALE, (seed) => seed);
const rowOver = (count, entries, lower, upper) => ({ terms: list(count, (j) => entries[j] ?? 0), lower, upper });

/** Clauses, at-most-one rows and knapsacks, over binaries and a few small integers. */
function logicModel(seed, count) {
  const random = new Random(seed);
  const columns = list(count, (j) => ({
    cost: random.below(19) - 9,
    lower: 0,
    upper: j % 9 === 8 ? 3 : 1,
    type: "integer",
  }));
  const some = (size, weight) => Object.fromEntries(list(size, () => [random.below(count), weight()]));
  const clause = () => {
    const entries = some(3, () => 2 * random.below(2) - 1);
    return rowOver(count, entries, 1 - Object.values(entries).filter((sign) => sign < 0).length, Infinity);
  };
  const rows = [
    ...list(2 * count, clause),
    ...list(count >> 3, () =>
      rowOver(
        count,
        some(4, () => 1),
        random.below(2),
        1,
      ),
    ),
    ...list(2, () =>
      rowOver(
        count,
        some(2 * count, () => 1 + random.below(9)),
        -Infinity,
        2 * count,
      ),
    ),
  ];
  return { columns, rows };
}

describe("it proves the optimum without branching", () => {
  test("of small models, as enumeration finds it", () => {
    const seen = new Set();
    for (const seed of seeds(40)) {
      const description = logicModel(seed, 11);
      const outcome = search(build(description), ALONE);
      expect(faultOfOutcome(description, outcome, trueMinimum(description)), `seed ${seed}`).toBeUndefined();
      expect(outcome.run.iterations, `seed ${seed}`).toBe(0);
      seen.add(outcome.status);
    }
    expect([...seen].sort()).toEqual(["infeasible", "optimal"]);
  });

  test("of larger ones, and learns nothing that excludes the optimum which the tree finds", () => {
    for (const seed of seeds(8)) {
      const description = logicModel(seed, 44);
      const { objective, values } = search(build(description), { clauseLearning: false, conflicts: false, gap: 0 });
      const outcome = search(build(description), { ...ALONE, debugSolution: values });
      expect(faultOfOutcome(description, outcome, objective), `seed ${seed}`).toBeUndefined();
      expect(outcome.run.iterations, `seed ${seed}`).toBe(0);
    }
  });

  test.each([
    ["minutes", 1],
    ["decimal hours", 100],
  ])("of a schedule in %s, as the best order of the jobs gives it", (_, parts) => {
    for (const seed of seeds(10)) {
      const random = new Random(seed);
      const jobs = list(6, () => ({
        release: random.below(60 * parts) / parts,
        length: 1 + random.below(30 * parts) / parts,
        weight: random.below(5),
      }));
      const pairs = jobs.flatMap((_, i) => list(i, (j) => [i, j]));
      const columns = [
        ...jobs.map(({ release, weight }) => ({ cost: weight, lower: release, upper: 300, type: "continuous" })),
        ...pairs.map(() => ({ cost: 0, lower: 0, upper: 1, type: "integer" })),
      ];
      const rows = pairs.flatMap(([i, j], k) => [
        rowOver(columns.length, { [j]: 1, [i]: -1, [6 + k]: 400 }, jobs[i].length, Infinity),
        rowOver(columns.length, { [i]: 1, [j]: -1, [6 + k]: -400 }, jobs[j].length - 400, Infinity),
      ]);
      const best = (left, time) => {
        const costs = left.map((job) => {
          const start = Math.max(time, job.release);
          const others = left.filter((other) => other !== job);
          return job.weight * start + best(others, start + job.length);
        });
        return left.length === 0 ? 0 : Math.min(...costs);
      };
      const outcome = search(build({ columns, rows }), { ...ALONE, gap: 1e-6 });
      expect(faultOfOutcome({ columns, rows }, outcome, best(jobs, 0)), `seed ${seed}`).toBeUndefined();
      expect(outcome.run.nodes, `seed ${seed}`).toBeLessThanOrEqual(1);
    }
  });

  test("and that eight pigeons don't fit seven holes, which takes more nogoods than the pool holds", () => {
    const forgetting = vi.spyOn(NogoodPool.prototype, "forgetIdle");
    const columns = list(56, () => ({ cost: 0, lower: 0, upper: 1, type: "integer" }));
    const rows = [
      ...list(8, (pigeon) => ({ terms: list(56, (j) => +(j % 8 === pigeon)), lower: 1, upper: Infinity })),
      ...list(7, (hole) => ({ terms: list(56, (j) => +(j >> 3 === hole)), lower: -Infinity, upper: 1 })),
    ];
    const outcome = search(build({ columns, rows }), ALONE);
    expect([outcome.status, outcome.run.iterations]).toEqual(["infeasible", 0]);
    expect(forgetting).toHaveBeenCalled();
    forgetting.mockRestore();
  });
});

test("it proves mixed models right by the dual proofs of their LPs, with and without a wide gap", () => {
  const completing = vi.spyOn(Completion.prototype, "solve");
  for (const family of ["mixed", "bigM"]) {
    for (const seed of seeds(60)) {
      const description = randomModel(family, seed);
      const minimum = trueMinimum(description);
      const outcome = search(build(description), { ...ALONE, gap: 1e-6 });
      expect(faultOfOutcome(description, outcome, minimum), `${family} ${seed}`).toBeUndefined();
      expect(search(build(description), { ...ALONE, gap: 0.3 }).bound).toBeLessThanOrEqual(minimum + 1e-6);
    }
  }
  expect(completing.mock.calls.length).toBeGreaterThan(100);
  completing.mockRestore();
});

/** Eight suppliers with a fee, a size and a unit price. Of those that are used, the cheapest are drawn on first. */
function suppliers(random) {
  const offers = list(8, (k) => [20 + random.below(300) / 10, 10.5 + random.below(20), 2 + k / 4]);
  const costOf = (used) => {
    let [cost, left] = [0, 60];
    for (const [fee, size, price] of offers.filter((_, k) => (used >> k) & 1)) {
      cost += fee + price * Math.min(left, size);
      left -= Math.min(left, size);
    }
    return left > 0 ? Infinity : cost;
  };
  const columns = [
    ...offers.map(([cost]) => ({ cost, lower: 0, upper: 1, type: "integer" })),
    ...offers.map(([, , cost]) => ({ cost, lower: 0, upper: Infinity, type: "continuous" })),
  ];
  const rows = offers.map(([, size], k) => rowOver(16, { [k]: -size, [8 + k]: 1 }, -Infinity, 0));
  rows.push({ terms: list(16, (j) => +(j >= 8)), lower: 60, upper: Infinity });
  return { columns, rows, minimum: Math.min(...list(256, costOf)) };
}

test("a completion that fails only for a run's lower aim excludes nothing from later runs", () => {
  // An LP's safe bound may use the bounds that the aim has tightened. Here it always knows all that follows from the aim.
  const { solve } = Completion.prototype;
  const { aimBelow, restart } = ClauseSearch.prototype;
  let aim = Infinity;
  let localFailures = 0;
  vi.spyOn(ClauseSearch.prototype, "aimBelow").mockImplementation(function (cutoff) {
    aimBelow.call(this, (aim = cutoff));
  });
  vi.spyOn(ClauseSearch.prototype, "restart").mockImplementation(function () {
    aim = Infinity;
    restart.call(this);
  });
  vi.spyOn(Completion.prototype, "solve").mockImplementation(function* (cutoff) {
    const outcome = yield* solve.call(this, cutoff);
    if (outcome.status !== "found" || (yield* solve.call(this, Math.min(aim, cutoff))).status !== "failed")
      return yield* solve.call(this, cutoff);
    localFailures++;
    return { status: "failed", proof: { index: [], value: [], rhs: Infinity } };
  });
  try {
    for (const seed of seeds(16)) {
      const { minimum, ...description } = suppliers(new Random(seed));
      const outcome = search(build(description), { ...ALONE, gap: 1e-6 });
      expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}`).toBeUndefined();
    }
  } finally {
    vi.restoreAllMocks();
  }
  expect(localFailures).toBeGreaterThan(0);
});

test("the campaign's empty rows are enough to earn it a turn on a mixed model", () => {
  const completing = vi.spyOn(Completion.prototype, "solve");
  const { minimum, columns, rows } = suppliers(new Random(0));
  const { padding, options } = VARIANTS["logic-first"]({}, { chance: () => false });
  const description = { columns, rows: [...rows, ...list(padding, () => rowOver(16, {}, -Infinity, 1))] };
  expect(faultOfOutcome(description, search(build(description), options), minimum)).toBeUndefined();
  expect(completing).toHaveBeenCalled();
  completing.mockRestore();
});

test("every family agrees with enumeration when it goes first, with or without presolve", () => {
  for (const family of ["integer", "binary", "symmetric", "mixed", "bigM", "logical"]) {
    for (const seed of seeds(25)) {
      const description = randomModel(family, seed);
      const outcome = search(build(description), { ...LOGIC_FIRST, presolve: seed % 3 === 0 });
      expect(faultOfOutcome(description, outcome, trueMinimum(description)), `${family} ${seed}`).toBeUndefined();
    }
  }
});

test("it respects a hook that rejects points and reveals rows", () => {
  for (const seed of seeds(40)) {
    const { columns, rows } = logicModel(seed, 11);
    const [shown, hidden] = [rows.slice(12), rows.slice(0, 5)];
    const isAllowed = (point) => point.reduce((sum, value, j) => sum + (j + 1) * value, 0) % 3 === 0;
    const model = build({ columns, rows: shown });
    const onCandidate = (view) => {
      const row = hidden.find(({ terms, lower }) => activity(terms, view.values) < lower);
      if (row) view.addLazyRow(model.rowFrom("test", termsOf(model, row.terms), { lower: row.lower }));
      else if (!isAllowed(view.values)) view.reject();
    };
    const whole = { columns, rows: [...shown, ...hidden] };
    const outcome = search(model, ALONE, { onCandidate });
    const minimum = bestIntegerPoint(columns, whole.rows, isAllowed).objective;
    expect(faultOfOutcome(whole, outcome, minimum), `seed ${seed}`).toBeUndefined();
    expect(outcome.run.iterations, `seed ${seed}`).toBe(0);
  }
});

test("continuous columns count as integers only in a network with integer data", () => {
  const columns = [
    ...list(3, () => ({ cost: 1, lower: 0, upper: 9, type: "continuous" })),
    { cost: 0, lower: 0, upper: 1, type: "integer" },
  ];
  const isIntegral = (...rows) => {
    const model = build({ columns, rows: rows.map(([lower, ...terms]) => ({ terms, lower, upper: Infinity })) });
    return hasIntegralCompletions(model.toProblem(), new Uint8Array(4));
  };
  expect(isIntegral([1, 1, -1, 0, 5], [2, 1, 0, -1, 0], [0, 1, 0, 0, 3])).toBe(true);
  expect(isIntegral([1, 1, 1, 1, 5], [-4, -1, -1, 0, 0])).toBe(true);
  // An odd cycle has its optimum at one half each.
  expect(isIntegral([1, 1, 1, 0, 0], [1, 0, 1, 1, 0], [1, 1, 0, 1, 0])).toBe(false);
  expect(isIntegral([1.5, 1, -1, 0, 5])).toBe(false);
  expect(isIntegral([1, 1, -1, 0, 0.5])).toBe(false);
  expect(isIntegral([1, 2, -1, 0, 5])).toBe(false);
});
