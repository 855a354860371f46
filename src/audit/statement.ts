// What a model says in exact arithmetic. Certificates are written about this, and checked against it.
import { INTEGER, ModelError, type Problem, SEMI, type SparseVector, transpose, vectorAt } from "../model/index.js";
import { fraction, negate, parseRational, type Rational } from "./rational.js";

/** The nonzero coefficients of a sum, by column. */
export type ExactTerms = ReadonlyMap<number, Rational>;

/** `lower <= terms <= upper`, where a missing side is `undefined`. */
export interface ExactRange {
  readonly name: string;
  readonly terms: ExactTerms;
  readonly lower: Rational | undefined;
  readonly upper: Rational | undefined;
}

export interface Statement {
  /** 1 to minimise, -1 to maximise. The objective and its constant are as the author wrote them. */
  readonly sense: 1 | -1;
  readonly objective: ExactTerms;
  readonly constant: Rational;
  readonly isInteger: readonly boolean[];
  /** One for each variable, under its name. */
  readonly bounds: readonly ExactRange[];
  readonly rows: readonly ExactRange[];
}

/** The kind of condition in the problem that a certificate has no words for, if there is one. */
export function inexpressiblePart(problem: Problem): string | undefined {
  if (problem.orderedSets.length > 0) return "special ordered sets";
  if (problem.indicators.length > 0) return "indicator constraints";
  return problem.kind.some((kind) => (kind & SEMI) !== 0) ? "semi-continuous variables" : undefined;
}

export function statementOf(problem: Problem): Statement {
  const { sense, columnCount, rowCount, decimals } = problem;
  const inAuthorSense = (value: Rational): Rational => (sense === 1 ? value : negate(value));
  const objective = new Map<number, Rational>();
  problem.cost.forEach((cost, column) => {
    setTerm(objective, column, inAuthorSense(exactValue(cost, decimals?.cost.get(column))));
  });

  const byRow = transpose(problem.columns, rowCount);
  const rowTerms = Array.from({ length: rowCount }, (_, row) => exactTerms(vectorAt(byRow, row)));
  for (const [key, text] of decimals?.entries ?? []) {
    setTerm(rowTerms[Math.floor(key / columnCount)], key % columnCount, exactValue(0, text));
  }

  return {
    sense,
    objective,
    constant: inAuthorSense(exactValue(problem.offset, decimals?.offset)),
    isInteger: Array.from(problem.kind, (kind) => kind === INTEGER),
    bounds: Array.from(problem.lower, (lower, column) => ({
      name: asWord(problem.columnNames[column] ?? `x${column + 1}`),
      terms: new Map([[column, fraction(1n)]]),
      lower: exactSide(lower, decimals?.lower.get(column)),
      upper: exactSide(problem.upper[column], decimals?.upper.get(column)),
    })),
    rows: rowTerms.map((terms, row) => ({
      name: asWord(problem.rowNames[row] ?? `c${row + 1}`),
      terms,
      lower: exactSide(problem.rowLower[row], decimals?.rowLower.get(row)),
      upper: exactSide(problem.rowUpper[row], decimals?.rowUpper.get(row)),
    })),
  };
}

/** The decimal that was written, or else the shortest one that reads as this double. */
export function exactValue(value: number, written?: string): Rational {
  if (written === undefined && Number.isSafeInteger(value)) return fraction(BigInt(value));
  const exact = parseRational(written ?? String(value));
  if (exact === undefined) throw new ModelError(`${written ?? value} has no exact value. Write it as a plain decimal.`);
  return exact;
}

export function exactSide(value: number, written?: string): Rational | undefined {
  return Number.isFinite(value) ? exactValue(value, written) : undefined;
}

export function exactTerms({ index, value }: SparseVector): Map<number, Rational> {
  const terms = new Map<number, Rational>();
  index.forEach((column, k) => terms.set(column, exactValue(value[k])));
  return terms;
}

function setTerm(terms: Map<number, Rational>, column: number, value: Rational): void {
  if (value.numerator === 0n) terms.delete(column);
  else terms.set(column, value);
}

/** A certificate separates words by white space and opens comments with "%", so names have both percent-encoded. */
function asWord(name: string): string {
  return name.replace(/[\s%\p{Cc}]/gu, encodeURIComponent);
}
