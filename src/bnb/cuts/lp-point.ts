// The LP optimum as separators see it. Variables are numbered as in the simplex: the columns, then each row's activity.
// Bounds are the global ones, so whatever is derived from them holds in the whole tree.
import { FEASIBILITY_TOLERANCE, type Run, type SparseRow, transpose, vectorAt } from "../../model/index.js";
import { integerBelow } from "../problem/derived-problems.js";
import type { CutContext } from "./context.js";

export class LpPoint {
  readonly run: Run;
  readonly columnCount: number;
  /** The problem's own rows come first in `rows`; cuts and lazy rows follow. */
  readonly modelRowCount: number;
  readonly rows: SparseRow[] = [];
  value = new Float64Array(0);
  lower = new Float64Array(0);
  upper = new Float64Array(0);
  /** Whether the variable is an integer at every feasible point. */
  isIntegral = new Uint8Array(0);

  private readonly context: CutContext;

  constructor(context: CutContext) {
    const { problem } = context;
    this.context = context;
    this.run = context.run;
    this.columnCount = problem.columnCount;
    this.modelRowCount = problem.rowCount;
    const matrix = transpose(problem.columns, problem.rowCount);
    for (let row = 0; row < problem.rowCount; row++) {
      const { index, value } = vectorAt(matrix, row);
      this.rows.push({ index, value, lower: problem.rowLower[row], upper: problem.rowUpper[row] });
    }
  }

  get variableCount(): number {
    return this.columnCount + this.rows.length;
  }

  /** Reads the relaxation, which must be solved. */
  refresh(): void {
    const { relaxation, domain, impliedInteger } = this.context;
    const { columnCount, rows } = this;
    rows.length = this.modelRowCount;
    for (const row of relaxation.extraRows) rows.push(row);
    if (this.variableCount > this.value.length) this.allocate(columnCount + 2 * rows.length);
    this.value.set(relaxation.simplex.columnValues());
    for (let column = 0; column < columnCount; column++) {
      const isIntegral = domain.isInteger[column] === 1 || impliedInteger[column] === 1;
      this.describe(column, isIntegral, domain.globalLower[column], domain.globalUpper[column]);
    }
    for (let row = 0; row < rows.length; row++) this.measureRow(row);
    this.run.work += 4 * this.variableCount;
  }

  isBinary(variable: number): boolean {
    return this.isIntegral[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  /** A row that the caller is about to go through, which this counts as work. */
  readRow(row: number): SparseRow {
    this.run.work += 5 + 2 * this.rows[row].index.length;
    return this.rows[row];
  }

  /** The distance of an integral variable from the nearest integer, and 0 for any other. */
  fractionality(variable: number): number {
    const value = this.value[variable];
    return this.isIntegral[variable] === 1 ? Math.abs(value - Math.round(value)) : 0;
  }

  /** The distance of a variable from its nearer bound. */
  slack(variable: number): number {
    const value = this.value[variable];
    return Math.min(value - this.lower[variable], this.upper[variable] - value);
  }

  isAtBound(variable: number): boolean {
    return this.slack(variable) <= FEASIBILITY_TOLERANCE;
  }

  /** The lower bound for the direction 1, and the upper for -1. */
  boundOf(variable: number, direction: number): number {
    return direction > 0 ? this.lower[variable] : this.upper[variable];
  }

  /** The largest absolute value that the variable's bounds allow. */
  reach(variable: number): number {
    return Math.max(Math.abs(this.lower[variable]), Math.abs(this.upper[variable]));
  }

  private allocate(length: number): void {
    this.value = new Float64Array(length);
    this.lower = new Float64Array(length);
    this.upper = new Float64Array(length);
    this.isIntegral = new Uint8Array(length);
  }

  private measureRow(row: number): void {
    const { index, value: coefficient, lower, upper } = this.rows[row];
    const { value, isIntegral } = this;
    let activity = 0;
    let isIntegralRow = true;
    for (let k = 0; k < index.length; k++) {
      activity += coefficient[k] * value[index[k]];
      isIntegralRow &&= isIntegral[index[k]] === 1 && Number.isInteger(coefficient[k]);
    }
    value[this.columnCount + row] = activity;
    this.describe(this.columnCount + row, isIntegralRow, lower, upper);
    this.run.work += index.length;
  }

  private describe(variable: number, isIntegral: boolean, lower: number, upper: number): void {
    this.isIntegral[variable] = isIntegral ? 1 : 0;
    this.lower[variable] = isIntegral ? 0 - integerBelow(-lower) : lower;
    this.upper[variable] = isIntegral ? integerBelow(upper) : upper;
  }
}
