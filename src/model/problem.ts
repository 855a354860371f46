// The one computational form that every solver takes:
//
//   minimise cost . x + offset   subject to   rowLower <= Ax <= rowUpper,   lower <= x <= upper.
//
// A missing bound is an infinity. Solvers never write to a problem that they were given.
import type { SparseMatrix, SparseRow, TermList } from "./sparse.js";

export interface LinearProgram {
  readonly rowCount: number;
  readonly columnCount: number;
  /** A, by column. */
  readonly columns: SparseMatrix;
  readonly cost: Float64Array;
  readonly offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
}

// The kinds of column are flags: a semi-integer column is INTEGER | SEMI.
export const CONTINUOUS = 0;
export const INTEGER = 1;
/** The column is either zero or within its bounds. */
export const SEMI = 2;

/** A special ordered set: at most `type` members are nonzero, and those are neighbours. Members are sorted by weight. */
export interface OrderedSet {
  readonly name: string;
  readonly type: 1 | 2;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** A row that holds only while a binary column has the given value. It is not among the rows of A. */
export interface Indicator {
  readonly name: string;
  readonly column: number;
  readonly value: 0 | 1;
  readonly row: SparseRow;
}

/** A column that stands for a function of earlier ones. Ordinary rows enforce it, so solvers needn't know: see blocks/. */
export interface Definition {
  readonly kind: "abs" | "max" | "min" | "piecewise" | "and" | "or" | "product";
  readonly name: string;
  readonly column: number;
  /** The column's bounds, which hold whatever its arguments are. */
  readonly bounds: { readonly lower: number; readonly upper: number };
  /** With no repeated column and no zero. */
  readonly arguments: readonly TermList[];
  /** The breakpoints of a piecewise linear function. */
  readonly points: readonly (readonly [x: number, y: number])[];
  /** By how much each unit of the column worsens the objective, whatever that is set to. */
  readonly penalty: number;
  /** The penalty as the present objective has it, which may be a multiple of an earlier objective. */
  readonly charge: number;
  /** Whether to enforce both `>=` and `<=` even if the model needs only one. */
  readonly alwaysExact: boolean;
  /** The rest describes the rows as they were last written. */
  readonly isExact: boolean;
  readonly rows: readonly number[];
  readonly auxiliaries: readonly number[];
  /** The arguments among which an exact maximum chooses. */
  readonly choices: readonly number[];
  /** The arguments' ranges, if the rows rely on them. */
  readonly assumed: readonly Definition["bounds"][];
}

/**
 * A double stands for its shortest round-trip decimal. These are the numbers of a file for which that isn't what was
 * written, as exact decimals such as "-1.5e-3". Like the doubles, costs and the offset are those of the minimisation.
 */
export interface ExactDecimals {
  readonly offset?: string | undefined;
  readonly cost: ReadonlyMap<number, string>;
  readonly lower: ReadonlyMap<number, string>;
  readonly upper: ReadonlyMap<number, string>;
  readonly rowLower: ReadonlyMap<number, string>;
  readonly rowUpper: ReadonlyMap<number, string>;
  /** By `row * columnCount + column`. */
  readonly entries: ReadonlyMap<number, string>;
}

/** A linear program with its discrete conditions and the names that its author uses. */
export interface Problem extends LinearProgram {
  /** -1 when the author maximises: `cost` and `offset` are then negated, and the author's objective is sense times ours. */
  readonly sense: 1 | -1;
  readonly kind: Uint8Array;
  readonly orderedSets: readonly OrderedSet[];
  readonly indicators: readonly Indicator[];
  readonly name: string;
  readonly objectiveName: string;
  /** Unique names, one for each column or row. Empty in a problem that a solver derived for its own use. */
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly decimals?: ExactDecimals | undefined;
  readonly definitions?: readonly Definition[] | undefined;
}

/** The status of each column and then of each row's activity. A valid basis has `rowCount` basic variables. */
export type Basis = Uint8Array;
export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = 2;
/** Nonbasic with no bound to rest on. */
export const AT_ZERO = 3;

/** A linear program as a nameless problem. */
export function problemOf(lp: LinearProgram, kind: Uint8Array = new Uint8Array(lp.columnCount)): Problem {
  return {
    rowCount: lp.rowCount,
    columnCount: lp.columnCount,
    columns: lp.columns,
    cost: lp.cost,
    offset: lp.offset,
    lower: lp.lower,
    upper: lp.upper,
    rowLower: lp.rowLower,
    rowUpper: lp.rowUpper,
    sense: 1,
    kind,
    orderedSets: [],
    indicators: [],
    name: "",
    objectiveName: "",
    columnNames: [],
    rowNames: [],
    decimals: undefined,
    definitions: undefined,
  };
}

/** Whether the simplex alone solves the problem. */
export function isContinuous(problem: Problem): boolean {
  if (problem.orderedSets.length > 0 || problem.indicators.length > 0) return false;
  for (let column = 0; column < problem.columnCount; column++) if (problem.kind[column] !== CONTINUOUS) return false;
  return true;
}

/** The bounds of the linear relaxation, in which a semi-continuous column may be anywhere between zero and its bounds. */
export function relaxedBounds({ kind, lower, upper }: Problem): { lower: Float64Array; upper: Float64Array } {
  return {
    lower: lower.map((bound, column) => (kind[column] & SEMI ? Math.min(bound, 0) : bound)),
    upper: upper.map((bound, column) => (kind[column] & SEMI ? Math.max(bound, 0) : bound)),
  };
}

export function objectiveAt(lp: LinearProgram, point: ArrayLike<number>): number {
  let objective = lp.offset;
  for (let column = 0; column < lp.columnCount; column++) objective += lp.cost[column] * point[column];
  return objective;
}
