// Small seeded models with the structures that separators look for. Each is built around a point, so it is feasible.
import { CONTINUOUS, INTEGER, type Problem, ProblemBuilder, Random } from "../../../src/model/index.js";

export type Terms = readonly (readonly [coefficient: number, column: number])[];

export function addRow(builder: ProblemBuilder, lower: number, terms: Terms, upper: number): void {
  const row = builder.addRow(lower, upper);
  for (const [coefficient, column] of terms) builder.addEntry(row, column, coefficient);
}

class Draft {
  readonly builder = new ProblemBuilder();
  readonly point: number[] = [];
  readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  between(least: number, most: number): number {
    return least + this.random.below(most - least + 1);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  column(cost: number, lower: number, value: number, upper: number, kind: number): number {
    this.point.push(value);
    return this.builder.addColumn(cost, lower, upper, kind);
  }

  binaries(count: number, leastCost: number, mostCost: number): number[] {
    return Array.from({ length: count }, () =>
      this.column(this.between(leastCost, mostCost), 0, this.between(0, 1), 1, INTEGER),
    );
  }

  /** A row of random type that the point satisfies, with up to `slack` to spare. */
  rowAround(terms: Terms, slack: number): void {
    const activity = terms.reduce((sum, [coefficient, column]) => sum + coefficient * this.point[column], 0);
    const below = activity - this.between(0, slack);
    const above = activity + this.between(0, slack);
    const sides = [
      [-Infinity, above],
      [-Infinity, above],
      [below, Infinity],
      [below, above],
      [activity, activity],
    ];
    const [lower, upper] = this.pick(sides);
    addRow(this.builder, lower, terms, upper);
  }

  someTerms(coefficient: () => number): Terms {
    return this.point.flatMap((_, column) => (this.random.next() < 0.7 ? [[coefficient(), column] as const] : []));
  }
}

function knapsacks(draft: Draft): void {
  draft.binaries(draft.between(5, 9), -20, 5);
  const unit = draft.pick([1, 1, 0.1, 1000, 1e6]);
  for (let rows = draft.between(1, 3); rows > 0; rows--) {
    draft.rowAround(
      draft.someTerms(() => unit * draft.between(-8, 30) + draft.between(0, 1)),
      12 * unit,
    );
  }
}

function packings(draft: Draft): void {
  const columns = draft.binaries(draft.between(6, 9), -9, -6);
  draft.point.fill(0, 1);
  for (let rows = draft.between(6, 18); rows > 0; rows--) {
    draft.random.shuffle(columns);
    const terms = columns
      .slice(0, draft.pick([2, 2, 3]))
      .map((column) => [draft.pick([1, 1, 1, 1, 1, -1]), column] as const);
    const activity = terms.reduce((sum, [sign, column]) => sum + sign * draft.point[column], 0);
    addRow(draft.builder, -Infinity, terms, Math.max(activity, 1 - terms.filter(([sign]) => sign < 0).length));
  }
}

/** General integers and continuous columns, with negative and missing bounds. */
function mixed(draft: Draft): void {
  for (let count = draft.between(2, 4); count > 0; count--) {
    const value = draft.between(-3, 3);
    draft.column(draft.between(-9, 9), value - draft.between(0, 2), value, value + draft.between(0, 2), INTEGER);
  }
  for (let count = draft.between(0, 3); count > 0; count--) {
    const value = draft.between(-8, 8) / 4;
    const [below, above] = [0, 1].map(() => draft.pick([0, 0.5, 3, 1e6, Infinity]));
    draft.column(draft.between(-5, 5), value - below, value, value + above, CONTINUOUS);
  }
  for (let rows = draft.between(2, 4); rows > 0; rows--) {
    draft.rowAround(
      draft.someTerms(() => draft.between(-9, 9) / draft.pick([1, 1, 2, 10])),
      4,
    );
  }
}

/** Flows that a binary or a general integer switches on, through an M of up to 1e9. */
function fixedCharges(draft: Draft): void {
  const flows: number[] = [];
  for (let arc = 0; arc < 3; arc++) {
    const [open] = draft.binaries(1, 1, 40);
    const capacity = draft.pick([draft.between(4, 20), draft.between(4, 20), 1e3, 1e6, 1e9]);
    const least = draft.pick([0, 0, 2]);
    const value = draft.point[open] * draft.between(least, Math.min(capacity, 15));
    const flow = draft.column(draft.between(-4, 3), 0, value, draft.pick([Infinity, 25, capacity]), CONTINUOUS);
    draft.builder.upper[open] = draft.pick([1, 1, 1, 2]);
    addRow(
      draft.builder,
      -Infinity,
      [
        [1, flow],
        [-capacity, open],
      ],
      0,
    );
    if (least > 0)
      addRow(
        draft.builder,
        0,
        [
          [1, flow],
          [-least, open],
        ],
        Infinity,
      );
    flows.push(flow);
  }
  const extras = draft.binaries(draft.between(0, 2), -9, 9);
  for (let rows = draft.between(1, 3); rows > 0; rows--) {
    const terms = flows.map((flow) => [draft.pick([1, 1, -1, 0, 0.3]), flow] as const);
    draft.rowAround([...terms, ...extras.map((extra) => [draft.between(-9, 9), extra] as const)], 5);
  }
}

/**
 * Periods that pass on stock, some of which spoils. Each makes whole or broken lots after a set-up, which may be written
 * as a shutdown, and the demands are in cents.
 */
function periods(draft: Draft): void {
  const yieldRate = draft.pick([1, 1, 0.97]);
  const isWhole = draft.pick([false, true]);
  let carried: Terms = [];
  for (let period = isWhole ? 3 : 2; period > 0; period--) {
    const demand = draft.between(20, 150) / 100;
    const bigM = draft.pick([3, 3, 50, 1e6]);
    const isShutdown = draft.pick([false, false, true]);
    const setUp = draft.column((isShutdown ? -1 : 1) * draft.between(1, 30), 0, 0, 1, INTEGER);
    const most = isWhole ? 3 : draft.pick([4.5, Infinity]);
    const made = draft.column(draft.between(0, 3), 0, 0, most, isWhole ? INTEGER : CONTINUOUS);
    const left = draft.column(draft.between(1, 5), 0, 0, draft.pick([9, Infinity]), CONTINUOUS);
    addRow(draft.builder, demand, [...carried, [1, made], [-1, left]], demand);
    addRow(
      draft.builder,
      -Infinity,
      [
        [1, made],
        [isShutdown ? bigM : -bigM, setUp],
      ],
      isShutdown ? bigM : 0,
    );
    carried = [[yieldRate, left]];
  }
}

export const FAMILIES = { knapsacks, packings, mixed, fixedCharges, periods };

export function randomModel(family: keyof typeof FAMILIES, seed: number): Problem {
  const draft = new Draft(seed);
  FAMILIES[family](draft);
  return draft.builder.build();
}
