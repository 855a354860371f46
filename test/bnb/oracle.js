// The truth about a small model description, by trying every discrete choice. What is continuous goes to an exact LP.
import { solveExactly } from "../support/exact-lp.js";
import { denseLp } from "../support/random-lp.js";
import { activity } from "./random-models.js";

/** The minimum: Infinity if the model is infeasible, and -Infinity if it is unbounded. */
export function trueMinimum(description) {
  const { columns, rows, sets = [], indicators = [], offset = 0 } = description;
  const isPure = sets.length + indicators.length === 0 && columns.every(({ type }) => type === "integer");
  return offset + (isPure ? bestIntegerPoint(columns, rows).objective : bestOfAllChoices(description));
}

/** The cheapest point of an all-integer model that `isAllowed`, without the offset. */
export function bestIntegerPoint(columns, rows, isAllowed = () => true) {
  const point = columns.map(() => 0);
  const best = { objective: Infinity, point: undefined };
  const holds = ({ terms, lower, upper }) => activity(terms, point) >= lower && activity(terms, point) <= upper;
  const visit = (j, objective) => {
    if (j === columns.length) {
      if (objective < best.objective && rows.every(holds) && isAllowed(point))
        Object.assign(best, { objective, point: [...point] });
      return;
    }
    const { cost, lower, upper, range = [lower, upper] } = columns[j];
    for (point[j] = range[0]; point[j] <= range[1]; point[j]++) visit(j + 1, objective + cost * point[j]);
  };
  visit(0, 0);
  return best;
}

function intervalsOf({ lower, upper, type }) {
  const isInteger = type.endsWith("integer");
  const on = isInteger ? Array.from({ length: upper - lower + 1 }, (_, k) => [lower + k, lower + k]) : [[lower, upper]];
  return type.startsWith("semi") ? [[0, 0], ...on] : on;
}

function* combinations(choices) {
  if (choices.length === 0) yield [];
  else for (const rest of combinations(choices.slice(1))) for (const first of choices[0]) yield [first, ...rest];
}

function bestOfAllChoices({ columns, rows, sets = [], indicators = [] }) {
  const zerosOf = ({ type, members }) =>
    Array.from({ length: Math.max(1, members.length - type + 1) }, (_, first) =>
      members.filter((_, k) => k < first || k >= first + type),
    );
  let best = Infinity;
  for (const zeros of combinations(sets.map(zerosOf))) {
    for (const bounds of combinations(columns.map(intervalsOf))) {
      const zeroed = zeros.flat();
      if (zeroed.some((j) => bounds[j][0] > 0 || bounds[j][1] < 0)) continue;
      const active = indicators.filter(({ column, value }) => bounds[column][0] === value).map(({ row }) => row);
      const lp = denseLp(
        columns.map(({ cost }) => cost),
        [...rows, ...active].map(({ terms, lower, upper }) => [terms, lower, upper]),
        bounds.map((interval, j) => (zeroed.includes(j) ? [0, 0] : interval)),
      );
      const { status, objective } = solveExactly(lp);
      if (status === "unbounded") return -Infinity;
      if (status === "optimal") best = Math.min(best, objective);
    }
  }
  return best;
}

/** What is wrong with a point, or `undefined`. Integers must be exact. */
export function faultOf({ columns, rows, sets = [], indicators = [] }, point) {
  const isNear = (value, { lower, upper }) => {
    const tolerance = 1e-6 + 1e-12 * Math.max(...point.map(Math.abs), Math.abs(value));
    return value >= lower - tolerance && value <= upper + tolerance;
  };
  const isZero = (j) => Math.abs(point[j]) <= 1e-6;
  for (const [j, column] of columns.entries()) {
    if (column.type.endsWith("integer") && !Number.isInteger(point[j])) return `column ${j} is fractional`;
    if (!isNear(point[j], column) && !(column.type.startsWith("semi") && isZero(j)))
      return `column ${j} is out of bounds`;
  }
  const active = indicators.filter(({ column, value }) => point[column] === value).map(({ row }) => row);
  if (![...rows, ...active].every((row) => isNear(activity(row.terms, point), row))) return "a row is violated";
  const isBroken = ({ type, members }) =>
    members.findLastIndex((j) => !isZero(j)) - members.findIndex((j) => !isZero(j)) >= type;
  return sets.some(isBroken) ? "an ordered set is violated" : undefined;
}

/** What is wrong with a finished search of the description, whose minimum is known, or `undefined`. */
export function faultOfOutcome(description, { status, objective, bound, values }, minimum) {
  const expected = minimum === Infinity ? "infeasible" : minimum === -Infinity ? "unbounded" : "optimal";
  if (status !== expected) return `${status} instead of ${expected}`;
  if (status !== "optimal") return undefined;
  const tolerance = 2e-6 * Math.max(1, Math.abs(minimum));
  if (!(Math.abs(objective - minimum) <= 5 * tolerance)) return `objective ${objective} instead of ${minimum}`;
  if (!(bound <= minimum + tolerance && bound >= objective - tolerance))
    return `bound ${bound} for the minimum ${minimum}`;
  return faultOf(description, Array.from(values));
}
