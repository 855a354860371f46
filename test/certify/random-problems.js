// Small seeded problems of every status, and their exact answers by enumeration.
import { INTEGER, Random } from "../../src/model/index.js";
import { solveExactly } from "../support/exact-lp.js";
import { randomLp } from "../support/random-lp.js";

/** Scales some numbers by decimals, and moves others by less than any tolerance. Every third problem is a maximisation. */
export function awkwardLp(seed, size) {
  const random = new Random(seed + 1);
  const lp = randomLp(seed, size);
  const nudged = (value) => (random.below(4) === 0 ? value + (random.below(5) - 2) * 1e-11 : value);
  const scaled = (value) => (random.below(4) === 0 ? Number(`${value * (1 + random.below(30))}e-1`) : value);
  const change = seed % 2 === 0 ? nudged : scaled;
  return {
    ...lp,
    sense: seed % 3 === 0 ? -1 : 1,
    cost: lp.cost.map(change),
    rowUpper: lp.rowUpper.map((upper, row) => Math.max(lp.rowLower[row], nudged(upper))),
    columns: { ...lp.columns, value: lp.columns.value.map(change) },
  };
}

/** Up to four columns become integer, within a few values of a bound. */
export function randomMilp(seed) {
  const random = new Random(seed + 2);
  const lp = awkwardLp(seed, { rows: 5, columns: 6, density: 0.7 });
  const [kind, lower, upper] = [lp.kind.slice(), lp.lower.slice(), lp.upper.slice()];
  for (let column = 0; column < Math.min(4, lp.columnCount); column++) {
    if (random.below(5) === 0) continue;
    kind[column] = INTEGER;
    if (lower[column] === -Infinity) lower[column] = Math.min(upper[column], 3) - 3.5;
    upper[column] = Math.min(upper[column], lower[column] + 3);
  }
  const half = (side) => (random.below(3) === 0 ? side - 0.5 : side);
  return { ...lp, kind, lower, upper, rowLower: lp.rowLower.map(half) };
}

/** Binary or small integer knapsack rows with an integral objective, which take cuts and a real tree. */
export function randomKnapsack(seed, columnCount = 10) {
  const random = new Random(seed);
  const weights = () => Array.from({ length: columnCount }, () => 3 + random.below(40));
  const rows = [weights(), weights(), weights()];
  const capacities = rows.map((row) => Math.floor(row.reduce((sum, weight) => sum + weight) / 2));
  const profits = weights().map((noise, j) => 2 * (rows[0][j] + rows[1][j] + (noise % 9)));
  const total = (row, subset) => row.reduce((sum, value, j) => sum + value * ((subset >> j) & 1), 0);
  let optimum = 0;
  for (let subset = 0; subset < 1 << columnCount; subset++) {
    if (rows.every((row, i) => total(row, subset) <= capacities[i]))
      optimum = Math.max(optimum, total(profits, subset));
  }
  return { rows, capacities, profits, optimum };
}

/** What a certificate must prove: { claim } and, for an optimum, both bounds as exact fractions in the author's sense. */
export function exactAnswer(problem) {
  const outcomes = [...integerFixings(problem, 0)].map(solveExactly);
  if (outcomes.some(({ status }) => status === "unbounded")) return { claim: "unbounded" };
  const values = outcomes.flatMap(({ exactObjective }) => exactObjective ?? []);
  if (values.length === 0) return { claim: "infeasible" };
  const optimum = values
    .reduce((least, value) => (value.lt(least) ? value : least))
    .mul(problem.sense)
    .toFraction();
  return { claim: "optimal", lowerBound: optimum, upperBound: optimum };
}

function* integerFixings(lp, from) {
  const column = lp.kind.indexOf(INTEGER, from);
  if (column < 0) return yield lp;
  for (let value = Math.ceil(lp.lower[column]) + 0; value <= lp.upper[column]; value++) {
    yield* integerFixings(
      { ...lp, lower: lp.lower.with(column, value), upper: lp.upper.with(column, value) },
      column + 1,
    );
  }
}
