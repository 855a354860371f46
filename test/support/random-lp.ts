// Seeded linear programs with small whole numbers, every kind of bound, and much degeneracy.
import { INTEGER, ProblemBuilder, Random } from "../../src/model/index.js";

/** A Problem of up to `rows` by `columns`. With `feasible`, its sides are laid around a point, so it has one. */
export function randomLp(seed, { rows = 6, columns = 7, density = 0.55, feasible = seed % 4 !== 0 } = {}) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const around = (centre, choices) => {
    const [below, above] = [centre - random.below(3), centre + random.below(4)];
    const sides = {
      lower: [below, Infinity],
      upper: [-Infinity, above],
      both: [below, above],
      fixed: [centre, centre],
    };
    return sides[choices[random.below(choices.length)]] ?? [-Infinity, Infinity];
  };
  const builder = new ProblemBuilder();
  const point = Array.from({ length: between(1, columns) }, () => between(-2, 4));
  const columnKinds = ["lower", "lower", "lower", "both", "both", "both", "both", "upper", "fixed", "free"];
  for (const x of point) builder.addColumn(random.below(5) === 0 ? 0 : between(-5, 7), ...around(x, columnKinds));
  for (let row = 0, count = between(0, rows); row < count; row++) {
    const entries = point.map(() => (random.next() < density ? between(-4, 5) : 0));
    const activity = entries.reduce((sum, entry, j) => sum + entry * point[j], feasible ? 0 : between(-9, 9));
    builder.addRow(
      ...around(activity, ["lower", "lower", "upper", "upper", "upper", "both", "fixed", "fixed", "free"]),
    );
    entries.forEach((entry, j) => builder.addEntry(row, j, entry));
  }
  builder.offset = between(-3, 3);
  return builder.build();
}

/**
 * A tiny Problem in which every number has a size of its own, from 1e-9 to 9e9, so that no scaling can tame it. Its
 * first columns are `integers`, each from 0 to 2.
 */
export function wildLp(seed, integers = 0) {
  const random = new Random(seed);
  const number = (negativeShare) =>
    Number(`${random.next() < negativeShare ? "-" : ""}${1 + random.below(9)}e${random.below(19) - 9}`);
  const builder = new ProblemBuilder();
  const [columns, rows] = [integers + 2 + random.below(3), 1 + random.below(4)];
  for (let j = 0; j < integers; j++) builder.addColumn(number(0.5), 0, 2, INTEGER);
  for (let j = integers; j < columns; j++)
    builder.addColumn(number(0.5), 0, random.next() < 0.5 ? Infinity : number(0));
  for (let row = 0; row < rows; row++) {
    const [kind, side] = [random.below(5), number(0.2)];
    builder.addRow(kind < 3 ? -Infinity : side, kind === 3 ? Infinity : side);
    for (let j = 0; j < columns; j++) if (random.next() < 0.7) builder.addEntry(row, j, number(0.3));
  }
  return builder.build();
}

/** A Problem from dense rows of the form [coefficients, lower, upper]. Bounds default to 0 and infinity. */
export function denseLp(cost, rows, bounds = []) {
  const builder = new ProblemBuilder();
  cost.forEach((c, j) => builder.addColumn(c, ...(bounds[j] ?? [0, Infinity])));
  for (const [coefficients, lower, upper] of rows) {
    const row = builder.addRow(lower, upper);
    coefficients.forEach((entry, j) => builder.addEntry(row, j, entry));
  }
  return builder.build();
}
