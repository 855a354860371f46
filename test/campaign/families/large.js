// Models with 20 to 60 integers, on which cuts, conflicts, restarts and sub-searches have something to do.
import { activity, decimalOf, numberOf, plus } from "../decimal.js";
import { Draft, isInteger, relaxed, renumbered } from "../draft.js";
import { list } from "../draw.js";
import { enumerate } from "../judges/enumeration.js";
import { addRowAround, money, parallel, softRows } from "./around-a-point.js";
import { facility, lotSizing, network, units } from "./planning.js";

/** Small models side by side, tied by rows that their optima meet. The minimum is therefore the sum of theirs. */
export function divisions(draw, ties = draw.integer(1, 3), fewestIntegers = 20) {
  const model = new Draft();
  const [optimum, integers, minima] = [[], [], []];
  const kinds = draw.some([facility, lotSizing, network, units, money, softRows], 1, 3);
  for (const wanted = fewestIntegers + draw.integer(0, 10); integers.length < wanted;) {
    const part = draw.pick(kinds)(draw).model;
    const { minimum, point } = enumerate(part) ?? {};
    if (point === undefined) continue;
    const start = model.columns.length;
    integers.push(...part.columns.flatMap((column, j) => (isInteger(column) ? [start + j] : [])));
    model.columns.push(...part.columns);
    model.rows.push(...part.rows.map((row) => renumbered(row, (column) => start + column)));
    optimum.push(...point);
    minima.push(minimum);
  }
  for (let count = ties; count > 0; count--) {
    const terms = draw.some(integers, 6, 12).map((column) => [draw.integer(1, 30), column]);
    addRowAround(model, draw, terms, optimum, () => draw.integer(0, 10));
  }
  const minimum = minima.reduce((sum, part) => plus(sum, decimalOf(part)), decimalOf(0));
  return { model, minimum: numberOf(minimum) };
}

/** Rows times columns. The LP engine does not solve a program of this size in exact arithmetic. */
const BEYOND_EXACT_SIZE = 21_000;

/** Small linear programs side by side, in one that is large. The minimum is the sum of theirs. */
export function ledgers(draw) {
  const model = new Draft();
  const kind = draw.pick([money, parallel]);
  let minimum = decimalOf(0);
  while (model.rows.length * model.columns.length < BEYOND_EXACT_SIZE) {
    const part = relaxed(kind(draw).model);
    const solved = enumerate(part);
    if (solved?.point === undefined) continue;
    const start = model.columns.length;
    model.columns.push(...part.columns);
    model.rows.push(...part.rows.map((row) => renumbered(row, (column) => start + column)));
    minimum = plus(minimum, decimalOf(solved.minimum));
  }
  return { model, minimum: numberOf(minimum) };
}

/** Projects under several budgets, with pairs that exclude each other. Some budgets are spent to the cent. */
export function portfolio(draw) {
  const model = new Draft();
  const scale = draw.pick([1, 1, 1e3, 1e6]);
  const planted = list(draw.integer(20, 45), () => {
    const most = draw.pick([1, 1, 1, 3]);
    model.integer(-draw.price(scale, 100 * scale), 0, most);
    return draw.integer(0, most);
  });
  const projects = list(planted.length);
  for (let count = draw.integer(2, 4); count > 0; count--) {
    const terms = draw.some(projects, 8, 20).map((column) => [draw.price(scale, 100 * scale), column]);
    const spent = numberOf(activity(terms, planted));
    model.atMost(terms, spent + (draw.chance(0.5) ? 0 : draw.price(0, 20 * scale)));
  }
  for (let count = draw.integer(0, 15); count > 0; count--) {
    const group = draw.some(projects, 2, 4).map((column) => [1, column]);
    model.atMost(group, Math.max(1, numberOf(activity(group, planted))));
  }
  return { model, planted, isLarge: true };
}

/** Shifts that cover each duty exactly once, where a duty may be left open at a penalty. */
export function roster(draw) {
  const model = new Draft();
  const duties = list(draw.integer(10, 16), () => []);
  const planted = [];
  const addShift = (covered, cost, isPlanted) => {
    const shift = model.binary(cost);
    for (const terms of covered) terms.push([1, shift]);
    planted.push(isPlanted ? 1 : 0);
  };
  const base = draw.pick([0, 1000, 1e6]);
  const addPaidShift = (covered, isPlanted) =>
    addShift(covered, covered.length * base + draw.price(50, 300), isPlanted);
  for (const left = draw.shuffled(duties); left.length > 0;) addPaidShift(left.splice(0, draw.integer(2, 4)), true);
  for (let count = draw.integer(25, 45); count > 0; count--) addPaidShift(draw.some(duties, 2, 4), false);
  const penalty = draw.large();
  for (const terms of draw.some(duties, 0, 6)) addShift([terms], penalty, false);
  for (const terms of duties) model.equal(terms, 1);
  return { model, planted, isLarge: true };
}

/** Loads whose worth follows their weights, which makes the search long enough for RINS and RENS to start. */
export function cargo(draw) {
  const model = new Draft();
  const scale = draw.pick([1, 1e3, 1e5]);
  const weights = list(draw.integer(50, 60), () => list(6, () => draw.price(1, 1000)));
  const planted = weights.map((load) => {
    const worth = load.reduce((sum, weight) => sum + weight) / load.length + draw.price(0, 300);
    model.binary(-Number((scale * worth).toFixed(2)));
    return draw.integer(0, 1);
  });
  weights[0].forEach((_, resource) => {
    const terms = weights.map((load, column) => [scale * load[resource], column]);
    model.atMost(terms, numberOf(activity(terms, planted)) + 0.01);
  });
  return { model, planted, isLarge: true };
}
