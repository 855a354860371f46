// A problem as files state it: row by row, with the rows of indicators among the others.
import { INTEGER, type Problem, type SparseRow, transpose, vectorAt } from "../../model/index.js";

export interface Row extends SparseRow {
  readonly name: string;
  readonly condition?: { readonly column: number; readonly value: 0 | 1 };
}

export function rowsOf(problem: Problem): Row[] {
  const matrix = transpose(problem.columns, problem.rowCount);
  const plain = problem.rowNames.map((name, row): Row => {
    const { index, value } = vectorAt(matrix, row);
    return { name, index, value, lower: problem.rowLower[row], upper: problem.rowUpper[row] };
  });
  return plain.concat(
    problem.indicators.map(({ name, row, column, value }) => ({ ...row, name, condition: { column, value } })),
  );
}

export function isBinary({ kind, lower, upper }: Problem, column: number): boolean {
  return kind[column] === INTEGER && lower[column] === 0 && upper[column] === 1;
}
