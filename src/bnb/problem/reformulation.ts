// Rewrites the caller's problem with the only two discrete conditions that the search knows: integers and ordered sets.
// The caller's columns keep their places, and auxiliary ones follow.
//
// A semi-continuous column gets a binary that says whether it is on. An indicator becomes a big-M row when the bounds
// give a moderate M. Otherwise its row gets a slack, which shares an SOS1 with the binary, so no M is ever invented.
import { NO_IMPLICATIONS } from "../../domain/index.js";
import {
  CONTINUOUS,
  decimalProduct,
  decimalSum,
  dot,
  FEASIBILITY_TOLERANCE,
  type Indicator,
  INTEGER,
  type Problem,
  ProblemBuilder,
  ROUNDING_TOLERANCE,
  SEMI,
  type SparseVector,
  SUM_ERROR,
} from "../../model/index.js";
import { integerBelow } from "./derived-problems.js";
import type { PresolvedProblem } from "./presolved-problem.js";

/** With a larger M, a binary that is integral within the tolerance would leave the row all but switched off. */
const LARGEST_BIG_M = 1e5;

/** Computes an auxiliary column from the columns before it. */
type Definition = (values: Float64Array) => number;

/** The first presolved problem, or `undefined` if the bounds of some column admit no value. */
export function reformulate(original: Problem, debugSolution: Float64Array | undefined): PresolvedProblem | undefined {
  let problem = withTidyBounds(original);
  let definitions: readonly Definition[] = [];
  if (problem.indicators.length > 0 || problem.kind.some((kind) => kind & SEMI)) {
    const rewriter = new Rewriter(problem);
    problem = rewriter.build();
    definitions = rewriter.definitions;
  }
  const { lower, upper, columnCount } = problem;
  if (lower.some((bound, column) => bound > upper[column])) return undefined;
  const reduce = (values: Float64Array): Float64Array => {
    const extended = new Float64Array(columnCount);
    extended.set(values);
    definitions.forEach((define, auxiliary) => (extended[original.columnCount + auxiliary] = define(extended)));
    return extended;
  };
  return {
    problem,
    isReduced: false,
    impliedInteger: new Uint8Array(columnCount),
    implications: NO_IMPLICATIONS,
    originalColumn: new Int32Array(columnCount).map((_, column) => column),
    undoLogs: [],
    debugSolution: debugSolution && reduce(debugSolution),
    restore: (values) => values.subarray(0, original.columnCount),
    reduce,
  };
}

/** Rounds the bounds of integer columns, and joins bounds that cross only by rounding, as 0.1 + 0.2 and 0.3 do. */
function withTidyBounds(problem: Problem): Problem {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  problem.kind.forEach((kind, column) => {
    if (kind & INTEGER) {
      lower[column] = 0 - integerBelow(-lower[column]);
      upper[column] = integerBelow(upper[column]);
    } else if (lower[column] - upper[column] < ROUNDING_TOLERANCE * Math.abs(upper[column]))
      lower[column] = Math.min(lower[column], upper[column]);
  });
  return { ...problem, lower, upper };
}

/** The exact sum of the decimals `sum + factor * value` if a double stands for it, or else a little more. */
function addUpwards(sum: number, factor: number, value: number): number {
  const exact = decimalSum(sum, decimalProduct(factor, value));
  return Number.isNaN(exact) ? sum + factor * value + SUM_ERROR * (Math.abs(sum) + Math.abs(factor * value)) : exact;
}

class Rewriter {
  readonly definitions: Definition[] = [];
  private readonly builder: ProblemBuilder;

  constructor(problem: Problem) {
    this.builder = ProblemBuilder.from({ ...problem, indicators: [] });
    for (let column = 0; column < problem.columnCount; column++)
      if (problem.kind[column] & SEMI) this.rewriteSemi(column);
    for (const indicator of problem.indicators) this.rewriteIndicator(indicator);
  }

  build(): Problem {
    return this.builder.build();
  }

  private rewriteSemi(column: number): void {
    const { builder } = this;
    const lower = builder.lower[column];
    const upper = builder.upper[column];
    builder.kind[column] &= INTEGER;
    builder.lower[column] = lower > upper ? 0 : Math.min(lower, 0);
    builder.upper[column] = lower > upper ? 0 : Math.max(upper, 0);
    if (lower > upper || (lower <= 0 && upper >= 0)) return;
    const isOn = this.addColumn(1, INTEGER, (values) =>
      Math.sign(Math.max(0, Math.abs(values[column]) - FEASIBILITY_TOLERANCE)),
    );
    const sign = lower > 0 ? 1 : -1;
    const size = { index: Int32Array.of(column), value: Float64Array.of(sign) };
    this.addRow(size, isOn, -Math.min(sign * lower, sign * upper), 0, Infinity);
    this.limitWhile(isOn, 0, size, 0);
  }

  private rewriteIndicator({ column, value, row }: Indicator): void {
    if (row.upper < Infinity) this.limitWhile(column, value, row, row.upper);
    if (row.lower > -Infinity)
      this.limitWhile(column, value, { index: row.index, value: row.value.map((a) => -a) }, -row.lower);
  }

  /** Requires `terms <= side` while the binary has the value. */
  private limitWhile(binary: number, value: 0 | 1, terms: SparseVector, side: number): void {
    const { lower, upper, orderedSets } = this.builder;
    let excess = -side;
    terms.index.forEach(
      (column, k) => (excess = addUpwards(excess, terms.value[k], (terms.value[k] > 0 ? upper : lower)[column])),
    );
    if (excess <= 0) return;
    // With the binary among the terms, M would be added to its coefficient and round it.
    const ownCoefficient = terms.value[terms.index.indexOf(binary)] ?? 0;
    const bigM = value === 1 ? excess : -excess;
    if (excess <= LARGEST_BIG_M && decimalSum(ownCoefficient, bigM) === ownCoefficient + bigM) {
      this.addRow(terms, binary, bigM, -Infinity, addUpwards(side, value, excess));
      return;
    }
    const slack = this.addColumn(Infinity, CONTINUOUS, (values) => Math.max(0, dot(terms, values) - side));
    this.addRow(terms, slack, -1, -Infinity, side);
    const columns = Int32Array.of(value === 1 ? binary : this.addComplement(binary), slack);
    orderedSets.push({ name: "", type: 1, columns, weights: Float64Array.of(1, 2) });
  }

  private addComplement(binary: number): number {
    const complement = this.addColumn(1, INTEGER, (values) => 1 - values[binary]);
    this.addRow({ index: Int32Array.of(binary), value: Float64Array.of(1) }, complement, 1, 1, 1);
    return complement;
  }

  private addColumn(upper: number, kind: number, definition: Definition): number {
    this.definitions.push(definition);
    return this.builder.addColumn(0, 0, upper, kind);
  }

  /** Adds `lower <= terms + coefficient * column <= upper`. */
  private addRow(terms: SparseVector, column: number, coefficient: number, lower: number, upper: number): void {
    const { builder } = this;
    const row = builder.addRow(lower, upper);
    terms.index.forEach((term, k) => builder.addEntry(row, term, terms.value[k]));
    builder.addEntry(row, column, coefficient);
  }
}
