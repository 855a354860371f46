import { CONTINUOUS, type Problem, Random } from "../../src/model/index.js";

/**
 * The same problem in other units: each row, each continuous column and the objective is multiplied by a power of ten of at most
 * `spread` either way. The optimum is multiplied by `objectiveFactor`.
 */
export function rescaled(lp: Problem, seed: number, spread: { rows: number; columns: number; objective: number }) {
  const random = new Random(seed);
  const power = (most: number): number => random.below(2 * most + 1) - most;
  // Shifting the printed decimal keeps the problem exactly the same.
  const shift = (value: number, places: number): number =>
    Number.isFinite(value) ? Number(`${value}e${places}`) : value;
  const rows = Array.from(lp.rowLower, () => power(spread.rows));
  const columns = Array.from(lp.kind, (kind) => (kind === CONTINUOUS ? power(spread.columns) : 0));
  const objective = power(spread.objective);
  const { start, index } = lp.columns;
  const value = lp.columns.value.slice();
  columns.forEach((places, column) => {
    for (let k = start[column]; k < start[column + 1]; k++) value[k] = shift(value[k], places + rows[index[k]]);
  });
  const problem: Problem = {
    ...lp,
    columns: { start, index, value },
    cost: lp.cost.map((cost, column) => shift(cost, columns[column] + objective)),
    offset: shift(lp.offset, objective),
    lower: lp.lower.map((bound, column) => shift(bound, -columns[column])),
    upper: lp.upper.map((bound, column) => shift(bound, -columns[column])),
    rowLower: lp.rowLower.map((side, row) => shift(side, rows[row])),
    rowUpper: lp.rowUpper.map((side, row) => shift(side, rows[row])),
  };
  return { problem, objectiveFactor: shift(1, objective) };
}
