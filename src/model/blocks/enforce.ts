// Writes the definitions into a model's rows just before it is solved, when its objective and its bounds are known.
// After an edit they are written again over the same rows and columns, so that every index stays valid.
import { add, multiply } from "../arithmetic.js";
import type { Interval } from "../descriptions.js";
import { describeValue, ModelError } from "../errors.js";
import type { ProblemBuilder } from "../problem-builder.js";
import { CONTINUOUS, type Definition, INTEGER, type Problem } from "../problem.js";
import type { SparseRow, TermList } from "../sparse.js";
import { type Analysis, analyse, type Columns, columnRanges, rangeOf } from "./analysis.js";
import { formulate, type Part, type Writer } from "./formulations.js";

/** Adds an empty row or a column to the model, under this name or one like it, and returns its index. */
export type Append = (part: "row" | "column", name: string) => number;

export function enforceDefinitions(builder: ProblemBuilder, append: Append): void {
  const problem = builder.build();
  const range = columnRanges(problem);
  analyse(problem).forEach((analysis, k) => {
    const definition = builder.definitions[k];
    const { name, kind, arguments: given } = definition;
    const conditions = kind === "and" || kind === "or" ? given : kind === "product" ? [given[0]] : [];
    for (const condition of conditions) checkBinary(describeValue(name), condition, problem, range);
    const writer = new Overwriter(builder, append, definition, problem);
    const choices = formulate(definition, analysis, writer);
    const { rows, auxiliaries } = writer.finish();
    const assumed = choices.length > 0 || kind === "product" ? analysis.ranges : [];
    builder.definitions[k] = { ...definition, rows, auxiliaries, choices, assumed, isExact: analysis.needsExact };
  });
}

/** Throws unless the expression can only be 0 or 1. */
export function checkBinary(
  place: string,
  list: TermList,
  { kind }: Columns,
  range: (column: number) => Interval,
): void {
  const { lower, upper } = rangeOf(list, range);
  const isInteger = list.columns.every((column, k) => kind[column] & INTEGER && Number.isInteger(list.coefficients[k]));
  if (isInteger && Number.isInteger(list.constant) && lower >= 0 && upper <= 1) return;
  throw new ModelError(
    `${place}: a condition must be 0 or 1. Use a variable of the type "binary", or model.not of one.`,
  );
}

/**
 * Throws if rows that were written for a model don't enforce its definitions in `problem`, an edited copy of it, with
 * the row `extra` added.
 */
export function checkDefinitions(caller: string, problem: Problem, extra?: SparseRow): void {
  const { definitions = [] } = problem;
  if (definitions.length === 0 || (extra && !definitions.some(({ column }) => extra.index.includes(column)))) return;
  analyse(problem, extra).forEach(({ needsExact, ranges }: Analysis, k) => {
    const { name, column, bounds, isExact, assumed } = definitions[k];
    const place = `${caller}: ${describeValue(name)} was formulated`;
    if (problem.lower[column] < bounds.lower || problem.upper[column] > bounds.upper) {
      throw new ModelError(`${place} with bounds that are part of its definition. Don't widen them.`);
    }
    if (needsExact && !isExact) {
      throw new ModelError(
        `${place} for the one direction in which the model uses it. Create it with { exact: true }, ` +
          "which for a soft constraint means model.max([excess, 0], { exact: true }).",
      );
    }
    if (assumed.some(({ lower, upper }, place) => ranges[place].lower < lower || ranges[place].upper > upper)) {
      throw new ModelError(`${place} for the model's bounds. Give its variables their widest bounds in the model.`);
    }
  });
}

/** Writes over a definition's earlier rows and columns, and appends those that it lacks. */
class Overwriter implements Writer {
  private readonly builder: ProblemBuilder;
  private readonly append: Append;
  private readonly name: string;
  private readonly problem: Problem;
  private readonly rows: number[];
  private readonly auxiliaries: number[];
  private rowCount = 0;
  private columnCount = 0;

  constructor(builder: ProblemBuilder, append: Append, { name, rows, auxiliaries }: Definition, problem: Problem) {
    this.builder = builder;
    this.append = append;
    this.name = name;
    this.problem = problem;
    this.rows = rows.slice();
    this.auxiliaries = auxiliaries.slice();
  }

  column(upper: number, kind: number): number {
    const place = this.columnCount++;
    const column = (this.auxiliaries[place] ??= this.append("column", `${this.name}.x${place + 1}`));
    this.builder.upper[column] = upper;
    this.builder.kind[column] = kind;
    return column;
  }

  row(lower: number, upper: number, parts: readonly Part[]): void {
    const place = this.rowCount++;
    const row = (this.rows[place] ??= this.append("row", `${this.name}.c${place + 1}`));
    const entries: [column: number, value: number][] = [];
    let constant = 0;
    for (const [factor, operand] of parts) {
      if (typeof operand === "number") entries.push([operand, factor]);
      else {
        operand.columns.forEach((column, k) => entries.push([column, factor * operand.coefficients[k]]));
        constant = add(constant, multiply(factor, operand.constant));
      }
    }
    this.builder.setRowEntries(row, entries);
    this.builder.rowLower[row] = add(lower, -constant);
    this.builder.rowUpper[row] = add(upper, -constant);
  }

  missingBound(argument: TermList, side: keyof Interval): Error {
    const { definitions = [], columnNames } = this.problem;
    const range = columnRanges(this.problem);
    for (const [k, column] of argument.columns.entries()) {
      const own = argument.coefficients[k] > 0 === (side === "upper") ? "upper" : "lower";
      if (Number.isFinite(range(column)[own])) continue;
      // A defined column takes its range from its arguments, so the bound is missing among those.
      const inner = definitions.find((definition) => definition.column === column)?.arguments ?? [];
      for (const end of [own, own === "upper" ? "lower" : "upper"] as const) {
        const open = inner.find((list) => !Number.isFinite(rangeOf(list, range)[end]));
        if (open !== undefined) return this.missingBound(open, end);
      }
      return new ModelError(
        `${describeValue(this.name)} isn't convex as the model uses it, and so needs bounds on its arguments. ` +
          `Give ${describeValue(columnNames[column])} a finite ${own} bound.`,
      );
    }
    return new ModelError(`The range of ${describeValue(this.name)} overflows. Scale its arguments down.`);
  }

  /** Switches off what an earlier formulation had and this one hasn't. */
  finish(): Pick<Definition, "rows" | "auxiliaries"> {
    const { rows, auxiliaries } = this;
    while (this.rowCount < rows.length) this.row(-Infinity, Infinity, []);
    while (this.columnCount < auxiliaries.length) this.column(0, CONTINUOUS);
    return { rows, auxiliaries };
  }
}
