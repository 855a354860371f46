// The problem as a local search sees it. A column with a cost and a single entry, such as a shortfall or overtime, only takes
// up its row's slack, and moving it would take a step of its own after every other move. So it is held at its cheaper bound.
// Its row is widened by what it could absorb, and a soft copy of the row prices each unit of violation at its cost.
import type { Domain } from "../../../domain/index.js";
import { INTEGER, type Problem, type SparseMatrix, type SparseRow, transpose } from "../../../model/index.js";
import { withRows } from "../../problem/derived-problems.js";

/** A column that is held at a bound, and how far it moves from there for each unit by which its soft row is violated. */
interface Slack {
  readonly column: number;
  readonly rate: number;
}

export interface SoftenedProblem {
  /** Its rows from `hardRowCount` on are soft, one for each slack. */
  readonly problem: Problem;
  readonly rows: SparseMatrix;
  readonly hardRowCount: number;
  readonly slacks: readonly Slack[];
}

/** `rows` is the problem's matrix by row. The result has the domain's present global bounds. */
export function soften(problem: Problem, rows: SparseMatrix, { globalLower, globalUpper }: Domain): SoftenedProblem {
  const { cost, columns, kind, rowCount } = problem;
  const [lower, upper] = [globalLower.slice(), globalUpper.slice()];
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const slacks: Slack[] = [];
  const softRows: SparseRow[] = [];
  for (let column = 0; column < cost.length; column++) {
    const k = columns.start[column];
    const range = upper[column] - lower[column];
    const cheapest = (cost[column] > 0 ? lower : upper)[column];
    if (columns.start[column + 1] !== k + 1 || cost[column] === 0 || range === 0 || !Number.isFinite(cheapest))
      continue;
    const row = columns.index[k];
    const direction = Math.sign(cost[column]);
    const rise = direction * columns.value[k];
    const [sides, givenSides] = rise > 0 ? [rowLower, problem.rowLower] : [rowUpper, problem.rowUpper];
    const side = sides[row];
    // Each side of a row takes one slack.
    if (!Number.isFinite(side) || side !== givenSides[row]) continue;
    if (kind[column] & INTEGER && !(Math.abs(rise) === 1 && Number.isInteger(side) && isIntegral(problem, rows, row)))
      continue;
    sides[row] -= rise * range;
    lower[column] = upper[column] = cheapest;
    slacks.push({ column, rate: direction / Math.abs(rise) });
    softRows.push({
      index: rows.index.subarray(rows.start[row], rows.start[row + 1]),
      value: rows.value.subarray(rows.start[row], rows.start[row + 1]),
      lower: rise > 0 ? side : -Infinity,
      upper: rise > 0 ? Infinity : side,
    });
  }
  const softened = withRows({ ...problem, lower, upper, rowLower, rowUpper }, softRows);
  const allRows = slacks.length > 0 ? transpose(softened.columns, softened.rowCount) : rows;
  return { problem: softened, rows: allRows, hardRowCount: rowCount, slacks };
}

/** Whether the row's activity is always an integer. */
function isIntegral({ kind }: Problem, { start, index, value }: SparseMatrix, row: number): boolean {
  for (let k = start[row]; k < start[row + 1]; k++)
    if (!(kind[index[k]] & INTEGER) || !Number.isInteger(value[k])) return false;
  return true;
}
