// Builds the domain that the clause-learning search works on. A row that says no more than
// "one of these binaries" becomes a nogood, whose two watches cost far less than keeping the row's activity.
import { Domain, InequalityList, literalOf, lowerBoundsOf, PERMANENT } from "../../domain/index.js";
import {
  FEASIBILITY_TOLERANCE,
  INTEGER,
  type Problem,
  type Run,
  type SparseMatrix,
  transpose,
} from "../../model/index.js";

/** With no LP to fall back on, even wide ranges are narrowed step by step. */
const NARROW_RANGE = 100_000;

/** With `isIntegral`, the continuous columns become integers too. */
export function logicDomainOf(problem: Problem, isIntegral: boolean, run: Run): Domain {
  const { cost, rowCount, rowLower, rowUpper } = problem;
  const columns = isIntegral ? inIntegers(problem) : problem;
  const lowerBound = lowerBoundsOf(columns);
  const rows = transpose(problem.columns, rowCount);
  const list = new InequalityList(lowerBound, cost.length + 2 * rows.index.length);
  for (let column = 0; column < cost.length; column++) if (cost[column] !== 0) list.addTerm(column, cost[column]);
  list.close(Infinity);
  const clauses: number[][] = [];
  for (let row = 0; row < rowCount; row++) {
    const below = clauseOf(rows, row, -1, -rowLower[row], lowerBound, columns.kind);
    const above = clauseOf(rows, row, 1, rowUpper[row], lowerBound, columns.kind);
    if (below) clauses.push(below);
    if (above) clauses.push(above);
    const [lower, upper] = [below ? -Infinity : rowLower[row], above ? Infinity : rowUpper[row]];
    list.addRow(rows, rows.start[row], rows.start[row + 1], lower, upper);
  }
  const domain = new Domain(columns, list.build(), run, true);
  domain.narrowRange = NARROW_RANGE;
  for (const literals of clauses) {
    const lowerBounds = literals.map((literal) => lowerBound[literal] + 1);
    domain.addNogood(literals, lowerBounds, PERMANENT);
  }
  run.work += 30 * rows.index.length + 50 * (rowCount + cost.length);
  return domain;
}

function inIntegers(problem: Problem): Problem {
  return {
    ...problem,
    lower: problem.lower.map((bound) => Math.ceil(bound - FEASIBILITY_TOLERANCE) + 0),
    upper: problem.upper.map((bound) => Math.floor(bound + FEASIBILITY_TOLERANCE)),
    kind: problem.kind.map(() => INTEGER),
  };
}

/**
 * The literals of `sign * row <= rhs` if it is over binaries, and is violated exactly when all of them are true. Only
 * 32-bit integers are taken as weights, so the sums are exact.
 */
function clauseOf(
  { start, index, value }: SparseMatrix,
  row: number,
  sign: number,
  rhs: number,
  lowerBound: Float64Array,
  kind: Problem["kind"],
): number[] | undefined {
  if (!Number.isInteger(rhs)) return undefined;
  const literals: number[] = [];
  let greatestActivity = 0;
  let leastWeight = Infinity;
  for (let k = start[row]; k < start[row + 1]; k++) {
    const literal = literalOf(index[k], sign * value[k]);
    const weight = Math.abs(value[k]);
    const isBinary = lowerBound[literal | 1] === 0 && lowerBound[literal & ~1] === -1;
    if (!isBinary || !(kind[index[k]] & INTEGER) || (weight | 0) !== weight) return undefined;
    literals.push(literal);
    greatestActivity -= weight * lowerBound[literal ^ 1];
    leastWeight = Math.min(leastWeight, weight);
  }
  const isExact = greatestActivity <= Number.MAX_SAFE_INTEGER;
  return isExact && greatestActivity > rhs && greatestActivity - leastWeight <= rhs ? literals : undefined;
}
