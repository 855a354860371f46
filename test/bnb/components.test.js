import { expect, test } from "vitest";
import { Random } from "../../src/model/index.js";
import { bestIntegerPoint, faultOf, faultOfOutcome } from "./oracle.js";
import { build } from "./random-models.js";
import { ALL_OFF, search } from "./variants.js";

const list = (length, make) => Array.from({ length }, (_, k) => make(k));
const PRESOLVE_ALONE = { ...ALL_OFF, presolve: true };

/** Eight items with prices in cents, and two capacities. */
function knapsack(random, price = () => (100 + random.below(900)) / 100) {
  const columns = list(8, () => ({ cost: -price(), lower: 0, upper: 1, type: "integer" }));
  const rows = list(2, () => ({ terms: list(8, () => 10 + random.below(30)), lower: -Infinity, upper: 90 }));
  return { columns, rows, ...bestIntegerPoint(columns, rows) };
}

function sideBySide(parts) {
  const widened = (terms, own) => parts.flatMap((part) => (part === own ? terms : part.columns.map(() => 0)));
  return {
    columns: parts.flatMap(({ columns }) => columns),
    rows: parts.flatMap((part) => part.rows.map((row) => ({ ...row, terms: widened(row.terms, part) }))),
    offset: 12.5,
    minimum: parts.reduce((sum, { objective }) => sum + objective, 12.5),
  };
}

test("independent parts give the sum of their minima, in trees that add up", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const parts = list(8, () => knapsack(random, seed % 3 === 0 ? () => 1 + 9 * random.next() : undefined));
    const whole = sideBySide(parts);
    const debugSolution = Float64Array.from(parts.flatMap(({ point }) => point));
    const outcome = search(build(whole), { ...(seed % 2 === 0 ? PRESOLVE_ALONE : {}), debugSolution });
    expect(faultOfOutcome(whole, outcome, whole.minimum), `seed ${seed}`).toBeUndefined();
    // A part has at most 511 nodes.
    expect(outcome.run.nodes).toBeLessThan(8 * 511);
  }
});

test("one part without a solution makes the whole infeasible", () => {
  const random = new Random(1);
  const parts = list(4, () => knapsack(random));
  const isFull = (weight) => ({ ...parts[1].rows[0], lower: weight, upper: weight });
  const rowsFor = (weight) => [isFull(weight), { ...parts[1].rows[1], lower: weight, upper: weight }];
  const weight = [80, 81, 82, 83].find((side) => !bestIntegerPoint(parts[1].columns, rowsFor(side)).point);
  parts[1].rows = rowsFor(weight);
  expect(search(build(sideBySide(parts)), PRESOLVE_ALONE).status).toBe("infeasible");
});

test("a limit at any point leaves a valid bound and a feasible solution", () => {
  const random = new Random(2);
  const whole = sideBySide(list(6, () => knapsack(random)));
  const statuses = new Set();
  for (let workLimit = 10_000; !statuses.has("optimal"); workLimit *= 1.5) {
    const { status, bound, values } = search(build(whole), PRESOLVE_ALONE, {}, { workLimit });
    statuses.add(status);
    expect(bound).toBeLessThanOrEqual(whole.minimum + 1e-9);
    expect(values && faultOf(whole, [...values])).toBeUndefined();
  }
  expect([...statuses]).toEqual(["stopped", "optimal"]);
});

test("a limit of one node still gives a solution and a bound of the whole", () => {
  const random = new Random(3);
  const whole = sideBySide(list(6, () => knapsack(random)));
  const { status, bound, values } = search(build(whole), { ...PRESOLVE_ALONE, heuristics: true, nodeLimit: 1 });
  expect(status).toBe("stopped");
  expect(bound).toBeGreaterThan(2 * whole.minimum);
  expect(bound).toBeLessThanOrEqual(whole.minimum + 1e-9);
  expect(faultOf(whole, [...values])).toBeUndefined();
});

/** Plants with fixed and unit costs that must meet one demand. The cheapest open plants are filled first. */
function plants(random) {
  const demand = 100_000.3;
  const sites = list(6, (k) => ({
    fixed: 500 + random.below(900),
    unit: 90.07 + k,
    size: 30_000.5 + random.below(9000),
  }));
  const costOf = (open) => {
    let left = demand;
    let cost = 0;
    for (const { fixed, unit, size } of sites.filter((_, k) => (open >> k) & 1)) {
      cost += fixed + unit * Math.min(left, size);
      left -= Math.min(left, size);
    }
    return left > 0 ? Infinity : cost;
  };
  const columns = [
    ...sites.map(({ fixed }) => ({ cost: fixed, lower: 0, upper: 1, type: "integer" })),
    ...sites.map(({ unit }) => ({ cost: unit, lower: 0, upper: Infinity, type: "continuous" })),
  ];
  const limits = sites.map(({ size }, k) => list(12, (j) => (j === k ? -size : +(j === 6 + k))));
  const rows = [
    ...limits.map((terms) => ({ terms, lower: -Infinity, upper: 0 })),
    { terms: list(12, (j) => +(j >= 6)), lower: demand, upper: Infinity },
  ];
  return { columns, rows, objective: Math.min(...list(64, costOf)) };
}

/** Fourteen orders at one price, which all fit on four lines in many ways. */
function orders(random, price) {
  const columns = list(56, () => ({ cost: -price, lower: 0, upper: 1, type: "integer" }));
  const once = list(14, (order) => ({ terms: list(56, (j) => +(j >> 2 === order)), lower: -Infinity, upper: 1 }));
  const hours = list(4, (line) => list(56, (j) => (j % 4 === line ? 10 + random.below(16) : 0)));
  const rows = [...once, ...hours.map((terms) => ({ terms, lower: -Infinity, upper: 100 }))];
  return { columns, rows, objective: -14 * price };
}

test.each([900, 0])("costs of millions and sales that cancel to about %d don't keep the gap open", (balance) => {
  const random = new Random(4);
  const costs = plants(random);
  const whole = sideBySide([costs, orders(random, Math.round((costs.objective + balance) / 14))]);
  const outcome = search(build(whole), {}, {}, { workLimit: 2e7 });
  expect(faultOfOutcome(whole, outcome, whole.minimum)).toBeUndefined();
});
