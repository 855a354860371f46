// The rows and auxiliary columns that enforce each kind of definition.
import { add } from "../arithmetic.js";
import type { Interval } from "../descriptions.js";
import { CONTINUOUS, type Definition, INTEGER } from "../problem.js";
import type { TermList } from "../sparse.js";
import { type Analysis, segmentsOf } from "./analysis.js";

/** A factor times an expression, or times a column. */
export type Part = readonly [factor: number, operand: TermList | number];

/** Takes a formulation down. */
export interface Writer {
  /** An auxiliary column from 0 to `upper`. */
  column(upper: number, kind: number): number;
  row(lower: number, upper: number, parts: readonly Part[]): void;
  /** The error for an argument that has no finite bound on this side. */
  missingBound(argument: TermList, side: keyof Interval): Error;
}

/** Writes the definition, and returns its `choices`. If it throws, it does so before it has written anything. */
export function formulate(definition: Definition, analysis: Analysis, writer: Writer): number[] {
  const { kind } = definition;
  if (kind === "piecewise") writePiecewise(definition, analysis, writer);
  else if (kind === "product") writeProduct(definition, analysis, writer);
  else if (kind === "and" || kind === "or") writeLogic(definition, writer);
  else return writeMaximum(definition, analysis, writer);
  return [];
}

/**
 * t = max(e_i), with min(e_i) = -max(-e_i) and |e| = max(e, -e). The convex half is t >= e_i. The other half is
 * t <= e_i + M_i (1 - z_i), where the binaries z_i add up to 1, and M_i is the most by which another can exceed e_i.
 */
function writeMaximum(definition: Definition, { ranges, needsExact }: Analysis, writer: Writer): number[] {
  const { kind, column, arguments: given } = definition;
  const sign = kind === "min" ? -1 : 1;
  const signed = (k: number, factor: number): Interval & { factor: number; list: TermList } => {
    const { lower, upper } = ranges[k];
    return { list: given[k], factor, lower: factor > 0 ? lower : -upper, upper: factor > 0 ? upper : -lower };
  };
  const all = kind === "abs" ? [signed(0, 1), signed(0, -1)] : given.map((_, k) => signed(k, sign));
  // An argument that can't exceed the greatest lower bound never has to be chosen.
  const surest = all.reduce((a, b) => (b.lower > a.lower ? b : a));
  const choices = needsExact ? [...all.keys()].filter((k) => all[k] === surest || all[k].upper > surest.lower) : [];
  const chosen = choices.map((k) => all[k]);
  for (const { list, factor, lower, upper } of chosen.length > 1 ? chosen : []) {
    if (upper === Infinity) throw writer.missingBound(list, factor > 0 ? "upper" : "lower");
    if (lower === -Infinity) throw writer.missingBound(list, factor > 0 ? "lower" : "upper");
  }
  const excessOver = ({ list, factor }: (typeof all)[number]): Part[] => [
    [sign, column],
    [-factor, list],
  ];
  // A constant argument is already the column's bound.
  for (const argument of all) if (argument.list.columns.length > 0) writer.row(0, Infinity, excessOver(argument));
  if (chosen.length === 1) writer.row(-Infinity, 0, excessOver(chosen[0]));
  if (chosen.length <= 1) return choices;
  const [highest, second] = chosen.slice().sort((a, b) => b.upper - a.upper);
  const binaries = chosen.map((argument): Part => {
    const binary = writer.column(1, INTEGER);
    const bigM = add((argument === highest ? second : highest).upper, -argument.lower);
    writer.row(-Infinity, bigM, [...excessOver(argument), [bigM, binary]]);
    return [1, binary];
  });
  writer.row(1, 1, binaries);
  return choices;
}

/**
 * The incremental formulation: x and y advance from the first point by the length d_k that is used of each segment.
 * Convexity fills the segments in order. Otherwise a binary z_k does: segment k is full if z_k, and k + 1 empty if not.
 * A jump is a segment of length 1 that is used whole or not at all, and moves only y.
 */
function writePiecewise(definition: Definition, { needsExact }: Analysis, writer: Writer): void {
  const { column, points, arguments: given } = definition;
  const [[firstX, firstY]] = points;
  const xParts: Part[] = [[1, given[0]]];
  const yParts: Part[] = [[1, column]];
  const segments = segmentsOf(definition).map(({ length, dx, dy }) => {
    const used = writer.column(length, dx > 0 ? CONTINUOUS : INTEGER);
    if (dx > 0) xParts.push([-dx, used]);
    yParts.push([-dy, used]);
    return { used, length };
  });
  writer.row(firstX, firstX, xParts);
  writer.row(firstY, firstY, yParts);
  for (let k = 1; needsExact && k < segments.length; k++) {
    const binary = writer.column(1, INTEGER);
    const beyond = ({ used, length }: (typeof segments)[number]): Part[] => [
      [1, used],
      [-length, binary],
    ];
    writer.row(0, Infinity, beyond(segments[k - 1]));
    writer.row(-Infinity, 0, beyond(segments[k]));
  }
}

/** t = b e for a binary b and L <= e <= U: L b <= t <= U b, and L (1 - b) <= e - t <= U (1 - b). */
function writeProduct({ column, arguments: [binary, factor] }: Definition, { ranges }: Analysis, writer: Writer): void {
  const sides = ["lower", "upper"] as const;
  for (const side of sides) if (!Number.isFinite(ranges[1][side])) throw writer.missingBound(factor, side);
  for (const side of sides) {
    const bound = ranges[1][side];
    const sign = side === "lower" ? 1 : -1;
    writer.row(0, Infinity, [
      [sign, column],
      [-sign * bound, binary],
    ]);
    writer.row(sign * bound, Infinity, [
      [sign, factor],
      [-sign, column],
      [sign * bound, binary],
    ]);
  }
}

/** or: t >= b_i and t <= sum of b_i. and: t <= b_i and t >= sum of b_i - (n - 1). */
function writeLogic({ kind, column, arguments: given }: Definition, writer: Writer): void {
  const sign = kind === "or" ? 1 : -1;
  const others = given.map((list): Part => [-sign, list]);
  for (const other of others) writer.row(0, Infinity, [[sign, column], other]);
  writer.row(-Infinity, kind === "or" ? 0 : given.length - 1, [[sign, column], ...others]);
}
