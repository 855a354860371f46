// Finds out how much of each definition `t = f(arguments)` has to be enforced.
//
// If the objective and the constraints only ever gain from a smaller t, then `t >= f` is enough: lowering t to f keeps
// a point feasible and no worse. That half is linear for a convex f, and `t <= f` is linear for a concave one. The
// other half takes binary variables. These are the up-locks and down-locks of Achterberg (2007), with the objective
// counted as a row.
import { add, multiply } from "../arithmetic.js";
import { decimalProduct } from "../decimals.js";
import type { Interval } from "../descriptions.js";
import { type Definition, type Problem, SEMI } from "../problem.js";
import type { SparseRow, TermList } from "../sparse.js";
import { ROUNDING_TOLERANCE } from "../tolerances.js";
import { blockParts } from "./parts.js";

/** Flags for the directions in which the rest of the model would like to move a defined column. */
const DOWN = 1;
const UP = 2;
const BOTH = DOWN | UP;

export interface Analysis {
  /** The range of each argument. */
  readonly ranges: readonly Interval[];
  /** Whether the half that isn't convex is needed. */
  readonly needsExact: boolean;
}

/** The analysis of each of the problem's definitions, as if it also had the row `extra`. */
export function analyse(problem: Problem, extra?: SparseRow): Analysis[] {
  const { definitions = [] } = problem;
  const ranges = argumentRanges(problem);
  const pushes = pushesOn(problem, extra);
  const analyses: Analysis[] = [];
  // An argument can only hold columns that were defined earlier.
  for (let k = definitions.length - 1; k >= 0; k--) {
    const definition = definitions[k];
    const push = definition.alwaysExact ? BOTH : pushes[definition.column];
    const { linear, onArguments } = shapeOf(definition, push, ranges[k][0]);
    analyses[k] = { ranges: ranges[k], needsExact: (push & ~linear) !== 0 };
    for (const { columns, coefficients } of definition.arguments) {
      columns.forEach((column, term) => (pushes[column] |= through(coefficients[term], onArguments)));
    }
  }
  return analyses;
}

/** The part of a problem, or of its builder, that ranges are derived from. */
export interface Columns {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly kind: ArrayLike<number>;
  readonly definitions?: readonly Definition[] | undefined;
}

/** A column's range: its bounds, or for a defined column what its arguments allow. */
export function columnRanges({ lower, upper, kind, definitions = [] }: Columns): (column: number) => Interval {
  const defined = new Map<number, Interval>();
  const rangeOfColumn = (column: number): Interval =>
    defined.get(column) ?? hull([lower[column], upper[column], ...(kind[column] & SEMI ? [0] : [])]);
  for (const definition of definitions) {
    const ranges = definition.arguments.map((argument) => rangeOf(argument, rangeOfColumn));
    defined.set(definition.column, rangeOfResult(definition, ranges));
  }
  return rangeOfColumn;
}

export function rangeOf({ columns, coefficients, constant }: TermList, range: (column: number) => Interval): Interval {
  let [least, most] = [constant, constant];
  columns.forEach((column, k) => {
    const { lower, upper } = range(column);
    least = add(least, multiply(coefficients[k], coefficients[k] > 0 ? lower : upper));
    most = add(most, multiply(coefficients[k], coefficients[k] > 0 ? upper : lower));
  });
  return { lower: least, upper: most };
}

/** The slope of each segment. A jump has an infinite one. */
function slopesOf({ points }: Definition): number[] {
  return points.slice(1).map(([x, y], k) => add(y, -points[k][1]) / add(x, -points[k][0]));
}

/** A segment's column runs from 0 to `length`, and each unit of it moves x by `dx` and y by `dy`. */
export interface Segment {
  readonly length: number;
  readonly dx: number;
  readonly dy: number;
}

/**
 * A segment is measured along x if its slope is a short decimal. A slope such as 1/6 would be rounded, and an exact solve
 * would miss the next point, so that segment's length is the next power of ten above its width.
 */
export function segmentsOf({ points }: Definition): Segment[] {
  return points.slice(1).map(([x, y], k) => {
    const [width, rise] = [add(x, -points[k][0]), add(y, -points[k][1])];
    if (width === 0) return { length: 1, dx: 0, dy: rise };
    const slope = rise / width;
    if (rise === 0 || decimalProduct(slope, width) === rise) return { length: width, dx: 1, dy: slope };
    const exponent = Number(width.toExponential().split("e")[1]) + 1;
    const unit = Number(`1e${-exponent}`);
    return { length: Number(`1e${exponent}`), dx: multiply(width, unit), dy: multiply(rise, unit) };
  });
}

function argumentRanges(problem: Problem): Interval[][] {
  const range = columnRanges(problem);
  return (problem.definitions ?? []).map((definition) => definition.arguments.map((list) => rangeOf(list, range)));
}

function rangeOfResult({ kind, points }: Definition, ranges: readonly Interval[]): Interval {
  if (kind === "piecewise") return hull(points.map(([, y]) => y));
  if (kind === "product") return hull([0, ranges[1].lower, ranges[1].upper]);
  const { lower, upper } = ranges[0];
  if (kind === "abs") return { lower: Math.max(0, lower, -upper), upper: Math.max(upper, -lower) };
  const end = kind === "max" || kind === "or" ? "upper" : "lower";
  return { lower: hull(ranges.map((range) => range.lower))[end], upper: hull(ranges.map((range) => range.upper))[end] };
}

function hull(values: readonly number[]): Interval {
  return { lower: values.reduce((a, b) => Math.min(a, b)), upper: values.reduce((a, b) => Math.max(a, b)) };
}

/** The pushes that linear rows can resist, and how a push on the result passes on to the arguments. */
function shapeOf(definition: Definition, push: number, range: Interval): { linear: number; onArguments: number } {
  const { kind, points } = definition;
  if (kind === "max" || kind === "min") return { linear: kind === "max" ? DOWN : UP, onArguments: push };
  if (kind === "abs") return { linear: DOWN, onArguments: push && BOTH };
  if (kind !== "piecewise") return { linear: BOTH, onArguments: BOTH };
  const slopes = slopesOf(definition);
  if (!slopes.every(Number.isFinite)) return { linear: 0, onArguments: BOTH };
  let linear = BOTH;
  // The argument must also stay between the first point and the last.
  let onArguments = (range.lower < points[0][0] ? UP : 0) | (range.upper > points[slopes.length][0] ? DOWN : 0);
  slopes.forEach((slope, k) => {
    const bend = k === 0 ? 0 : slope - slopes[k - 1];
    if (Math.abs(bend) > ROUNDING_TOLERANCE * Math.abs(slope)) linear &= bend > 0 ? DOWN : UP;
    onArguments |= through(slope, push);
  });
  return { linear, onArguments };
}

/** The push on a variable that has this coefficient in a sum that is pushed. */
function through(coefficient: number, push: number): number {
  if (coefficient === 0) return 0;
  return coefficient > 0 || push === BOTH || push === 0 ? push : BOTH - push;
}

function pushOfSides(lower: number, upper: number): number {
  return (lower > -Infinity ? UP : 0) | (upper < Infinity ? DOWN : 0);
}

/** The pushes on the defined columns by everything but the definitions' own rows. */
function pushesOn(problem: Problem, extra: SparseRow | undefined): Uint8Array {
  const { definitions = [], rowLower, rowUpper } = problem;
  const { start, index, value } = problem.columns;
  const ownRows = blockParts(problem).rows;
  const pushes = new Uint8Array(problem.columnCount);
  for (const definition of definitions) {
    const { column } = definition;
    pushes[column] = through(problem.cost[column], DOWN);
    for (let k = start[column]; k < start[column + 1]; k++) {
      const row = index[k];
      if (!ownRows.has(row)) pushes[column] |= through(value[k], pushOfSides(rowLower[row], rowUpper[row]));
    }
    // Only a copy of the model can have changed these bounds.
    if (problem.lower[column] > definition.bounds.lower) pushes[column] |= UP;
    if (problem.upper[column] < definition.bounds.upper) pushes[column] |= DOWN;
  }
  for (const { columns } of problem.orderedSets) for (const column of columns) pushes[column] = BOTH;
  for (const row of [...problem.indicators.map((indicator) => indicator.row), ...(extra ? [extra] : [])]) {
    row.index.forEach((column, k) => (pushes[column] |= through(row.value[k], pushOfSides(row.lower, row.upper))));
  }
  return pushes;
}
