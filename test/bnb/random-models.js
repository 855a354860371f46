// Seeded integer models as plain descriptions. A column is { cost, lower, upper, type }, and a row is
// { terms, lower, upper } with one coefficient for each column. An integer column without bounds of its own is held by
// a row, and `range` tells the oracle where to look.
import { Model, Random } from "../../src/model/index.js";

class Dice extends Random {
  between(least, most) {
    return least + this.below(most - least + 1);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  times(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, k) => make(k));
  }
}

export const activity = (terms, point) => terms.reduce((sum, term, j) => sum + term * point[j], 0);
const only = (columns, entries) => columns.map((_, j) => entries[j] ?? 0);
const binary = (cost) => ({ cost, lower: 0, upper: 1, type: "integer" });

/** A row laid around a point, which it misses now and then. */
function rowNear(dice, point, largest = 6) {
  const terms = point.map(() => (dice.next() < 0.65 ? dice.between(-largest, largest) : 0));
  const centre = activity(terms, point) + (dice.below(12) === 0 ? dice.between(-4, 4) : 0);
  const [lower, upper] = [centre - dice.below(4), centre + dice.below(4)];
  const sides = dice.pick([
    { lower },
    { lower },
    { upper },
    { upper },
    { lower, upper },
    { lower: centre, upper: centre },
  ]);
  return { terms, lower: -Infinity, upper: Infinity, ...sides };
}

function integerColumn(dice, widest) {
  const lower = dice.pick([0, 0, 0, -1, -3, 2]);
  return { cost: dice.between(-9, 9), lower, upper: lower + dice.between(1, widest), type: "integer" };
}

function continuousColumn(dice) {
  const [lower, upper] = dice.pick([
    [0, Infinity],
    [0, 4],
    [-2, 3],
    [-2.5, 7.5],
    [-Infinity, 5],
    [-Infinity, Infinity],
  ]);
  return { cost: dice.between(-4, 6), lower, upper, type: "continuous" };
}

const pointIn = (dice, columns) =>
  columns.map(({ lower, upper }) => dice.between(Math.ceil(Math.max(lower, -3)), Math.floor(Math.min(upper, 6))));

export const FAMILIES = {
  /** General integers with negative and missing bounds, equalities, and fractional costs. */
  integer(dice) {
    const columns = dice.times(1, 7, () => integerColumn(dice, 4));
    const point = pointIn(dice, columns);
    const rows = dice.times(0, 5, () => rowNear(dice, point, dice.pick([3, 9, 40])));
    const scale = dice.pick([1, 1, 0.25, 0.1, 1000, Math.SQRT2]);
    columns.forEach((column, j) => {
      column.cost *= scale;
      if (dice.below(5) > 0) return;
      rows.push({ terms: only(columns, { [j]: 2 }), lower: 2 * column.lower - 1, upper: 2 * column.upper + 1 });
      Object.assign(column, { range: [column.lower, column.upper], lower: -Infinity, upper: Infinity });
    });
    return { columns, rows };
  },

  /** Enough binaries for a real tree: knapsacks, covers, cliques and equations. */
  binary(dice) {
    const columns = dice.times(10, 15, () => binary(dice.between(-40, 15)));
    const point = pointIn(dice, columns);
    const knapsack = () => {
      const terms = columns.map(() => dice.between(0, 30));
      return { terms, lower: -Infinity, upper: Math.max(activity(terms, point), 60) };
    };
    const small = () => {
      const terms = columns.map(() => (dice.below(4) === 0 ? 1 : 0));
      return activity(terms, point) > 1 ? { terms, lower: 2, upper: Infinity } : { terms, lower: -Infinity, upper: 1 };
    };
    return {
      columns,
      rows: dice.times(2, 9, () => dice.pick([knapsack, knapsack, small, () => rowNear(dice, point, 12)])()),
    };
  },

  /** Interchangeable bins, items and costs, so that many optima are copies of one another. */
  symmetric(dice) {
    const [bins, items] = [dice.between(2, 3), dice.between(3, 5)];
    const weights = Array.from({ length: items }, () => dice.pick([3, 3, 4, 5]));
    const columns = Array.from({ length: bins * items }, (_, j) =>
      binary(-weights[j % items] - (weights[j % items] % 2)),
    );
    const rowOf = (weightOf, upper) => ({
      terms: columns.map((_, j) => weightOf(Math.floor(j / items), j % items)),
      lower: -Infinity,
      upper,
    });
    const [capacity, copies] = [dice.between(5, 11), dice.between(1, 2)];
    const capacities = Array.from({ length: bins }, () => capacity + (dice.below(6) === 0 ? 1 : 0));
    const rows = [
      ...capacities.map((upper, own) => rowOf((bin, item) => (bin === own ? weights[item] : 0), upper)),
      ...weights.map((_, own) => rowOf((_, item) => (item === own ? 1 : 0), copies)),
    ];
    return { columns, rows };
  },

  /** Integers beside continuous columns that may be free, so some models are unbounded. */
  mixed(dice) {
    const columns = [
      ...dice.times(1, 3, () => integerColumn(dice, 2)),
      ...dice.times(1, 3, () => continuousColumn(dice)),
    ];
    const point = pointIn(dice, columns);
    return { columns, rows: dice.times(1, 5, () => rowNear(dice, point)) };
  },

  /** Flows that are allowed by binaries through an M of up to 1e9. */
  bigM(dice) {
    const count = dice.between(2, 4);
    const flows = dice.times(count, count, () => ({
      cost: dice.between(-2, 6),
      lower: 0,
      upper: Infinity,
      type: "continuous",
    }));
    const columns = [...flows, ...flows.map(() => binary(dice.pick([1, 10, 1000]) * dice.between(1, 30)))];
    const links = flows.map((_, j) => {
      const bigM = dice.pick([1e3, 1e6, 1e7, 1e9]);
      if (dice.below(4) > 0)
        return { terms: only(columns, { [j]: 1, [count + j]: -bigM }), lower: -Infinity, upper: 0 };
      return {
        terms: only(columns, { [j]: 1, [(j + 1) % count]: -1, [count + j]: bigM }),
        lower: -Infinity,
        upper: bigM - 2,
      };
    });
    const demand = () => ({
      terms: only(
        columns,
        flows.map(() => dice.between(0, 3)),
      ),
      lower: dice.pick([0.5, 1, 7, 40]),
      upper: Infinity,
    });
    const capacity = () => ({
      terms: only(
        columns,
        flows.map(() => dice.between(1, 3)),
      ),
      lower: -Infinity,
      upper: dice.pick([30, 500]),
    });
    return { columns, rows: [...links, ...dice.times(1, 2, demand), ...dice.times(0, 1, capacity)] };
  },

  /** Semi-continuous and semi-integer columns, ordered sets and indicators. */
  logical(dice) {
    const semi = () => {
      const [lower, upper] = dice.pick([
        [2, 4],
        [1, 2],
        [-3, -2],
        [-1, 1],
        [1.5, Infinity],
        [-Infinity, -1],
        [2, 1e8],
      ]);
      const type = upper - lower < 5 && dice.below(2) === 0 ? "semi-integer" : "semi-continuous";
      return { cost: dice.between(-4, 6), lower, upper, type };
    };
    const columns = [
      binary(dice.between(-5, 9)),
      ...dice.times(0, 2, semi),
      ...dice.times(2, 3, () => continuousColumn(dice)),
    ];
    const point = columns.map((column) => (column.type.startsWith("semi") ? 0 : dice.between(0, 1)));
    const members = columns.map((_, j) => j).filter(() => dice.below(4) > 0);
    dice.shuffle(members);
    return {
      columns,
      rows: dice.times(1, 4, () => rowNear(dice, point, 4)),
      sets: dice.times(0, 1, () => ({ type: dice.between(1, 2), members })),
      indicators: dice.times(0, 2, () => ({
        column: 0,
        value: dice.below(2),
        row: rowNear(dice, pointIn(dice, columns).map(Math.sign), 3),
      })),
    };
  },
};

export function randomModel(family, seed) {
  const dice = new Dice(seed);
  return {
    sets: [],
    indicators: [],
    ...FAMILIES[family](dice),
    offset: dice.pick([0, 0, 2.5, -7]),
    sense: dice.pick([1, -1]),
  };
}

export const termsOf = (model, terms) => terms.map((term, j) => [term, model.variables[j]]);

/** The description as a Model. Its costs are those of a minimisation, which a sense of -1 turns into a maximisation. */
export function build({ columns, rows, sets = [], indicators = [], offset = 0, sense = 1 }) {
  const model = new Model();
  const variables = columns.map(({ lower, upper, type }) => model.addVariable({ lower, upper, type }));
  for (const { terms, lower, upper } of rows) model.addConstraint(termsOf(model, terms), { lower, upper });
  for (const { type, members } of sets)
    model.addSos(
      members.map((j) => variables[j]),
      { type },
    );
  for (const { column, value, row } of indicators) {
    model.addIndicator(variables[column], value, termsOf(model, row.terms), { lower: row.lower, upper: row.upper });
  }
  const objective = termsOf(
    model,
    columns.map(({ cost }) => sense * cost),
  );
  model[sense === 1 ? "minimize" : "maximize"](objective, sense * offset);
  return model;
}
