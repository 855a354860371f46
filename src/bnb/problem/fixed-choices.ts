// The linear program that is left of a problem once every discrete choice is made as in a given point.
import {
  appendRows,
  decimalProduct,
  decimalSum,
  DROP_TOLERANCE,
  SHARP_TOLERANCE,
  INTEGER,
  type LinearProgram,
  type Problem,
  selectRows,
  SEMI,
  type SparseRow,
} from "../../model/index.js";

/** Beside a term of this size, a row's allowance for rounding is more than a sharp point may miss it by. */
const BIG_TERM = SHARP_TOLERANCE / DROP_TOLERANCE;

/** The point's integers must be exact and within their bounds. The indicators that it turns on become rows, after `extraRows`. */
export function withChoicesOf(
  problem: Problem,
  point: Float64Array,
  extraRows: readonly SparseRow[] = [],
): LinearProgram {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  problem.kind.forEach((kind, column) => {
    const value = point[column];
    if (kind & INTEGER) lower[column] = upper[column] = value;
    else if (kind & SEMI && isSwitchedOff(value, lower[column], upper[column])) lower[column] = upper[column] = 0;
  });
  for (const { columns, type } of problem.orderedSets) {
    const first = heaviestRun(columns, type, point);
    columns.forEach((column, member) => {
      if (member >= first && member < first + type) return;
      lower[column] = Math.max(lower[column], 0);
      upper[column] = Math.min(upper[column], 0);
    });
  }
  const switchedOn = problem.indicators.filter(({ column, value }) => point[column] === value).map(({ row }) => row);
  return appendRows({ ...problem, lower, upper }, [...extraRows, ...switchedOn]);
}

/**
 * The same program with the big terms of its fixed columns moved into the sides, wherever that is exact. So x + 3e7 y <= 29999997.96
 * becomes x <= -2.04 at y = 1, and is then solved and checked at that scale. A large penalty would magnify what is lost otherwise.
 */
export function withBigTermsInSides(lp: LinearProgram): LinearProgram {
  const { start, index, value } = lp.columns;
  let moved: { rowLower: Float64Array; rowUpper: Float64Array; value: Float64Array } | undefined;
  for (let column = 0; column < lp.columnCount; column++) {
    const fixedAt = lp.lower[column];
    if (fixedAt === 0 || fixedAt !== lp.upper[column]) continue;
    for (let k = start[column]; k < start[column + 1]; k++) {
      if (Math.abs(value[k] * fixedAt) < BIG_TERM) continue;
      moved ??= { rowLower: lp.rowLower.slice(), rowUpper: lp.rowUpper.slice(), value: value.slice() };
      const shift = decimalProduct(-value[k], fixedAt);
      const [lower, upper] = [moved.rowLower[index[k]], moved.rowUpper[index[k]]].map((side) =>
        Number.isFinite(side) ? decimalSum(side, shift) : side,
      );
      if (Number.isNaN(lower) || Number.isNaN(upper)) continue;
      moved.rowLower[index[k]] = lower;
      moved.rowUpper[index[k]] = upper;
      moved.value[k] = 0;
    }
  }
  if (moved === undefined) return lp;
  const { rowLower, rowUpper } = moved;
  return { ...lp, rowLower, rowUpper, columns: selectRows({ start, index, value: moved.value }) };
}

/** The first of the `length` neighbouring members that carry the most weight in the point. */
function heaviestRun(columns: Int32Array, length: number, point: Float64Array): number {
  const weightFrom = (first: number): number =>
    columns.subarray(first, first + length).reduce((sum, column) => sum + Math.abs(point[column]), 0);
  return columns.reduce((best, _, first) => (weightFrom(first) > weightFrom(best) ? first : best), 0);
}

/** Whether a semi-continuous column's value is nearer to zero than to its bounds. */
function isSwitchedOff(value: number, lower: number, upper: number): boolean {
  return Math.abs(value) < Math.max(lower - value, value - upper);
}
