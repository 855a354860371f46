// Builds the clique table of the workspace, and keeps what it has learned valid while reductions change the columns.
//
// Postsolve takes each feasible point of a later problem to one of an earlier problem with the same objective. So an
// implication survives any reduction, dual ones too, as long as postsolve leaves the values of its columns alone.
import { CliqueTable, type Implications, literalOf, renumbered } from "../../domain/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";

/** The workspace's implications about the given columns, which are numbered by their places in the list. */
export function implicationsAmong(workspace: Workspace, columns: Int32Array): Implications {
  const { implications, isRedefined } = workspace;
  const newColumn = new Int32Array(workspace.columns.count).fill(NONE);
  columns.forEach((column, place) => {
    if (isRedefined[column] === 0 && workspace.columns.isRemoved[column] === 0) newColumn[column] = place;
  });
  workspace.run.work += 5 * (implications.cliques.length + implications.bounds.length);
  return renumbered(implications, newColumn, workspace);
}

/** A table whose first cliques are sides of the rows in `rowOf`. */
export interface RowCliques {
  readonly table: CliqueTable;
  readonly rowOf: readonly number[];
}

/** From now on the workspace keeps what this table learns. */
export function openCliqueTable(workspace: Workspace): RowCliques {
  const { rows, columns } = workspace;
  const table = new CliqueTable(columns.count, workspace.run);
  const rowOf: number[] = [];
  for (let row = 0; row < rows.count; row++) {
    for (let sign = -1; sign <= 1 && rows.isRemoved[row] === 0; sign += 2) {
      const clique = cliqueOf(workspace, row, sign);
      if (clique === undefined) continue;
      table.addClique(clique);
      rowOf.push(row);
    }
  }
  const everyColumn = new Int32Array(columns.count);
  for (let column = 0; column < columns.count; column++) everyColumn[column] = column;
  table.learnAll(implicationsAmong(workspace, everyColumn), false);
  workspace.implications = table.learned;
  workspace.isRedefined.fill(0);
  return { table, rowOf };
}

/** The literals of a side, if it says no more and no less than that they are a clique. */
function cliqueOf(workspace: Workspace, row: number, sign: number): number[] | undefined {
  const { rows, matrix, lower, upper, arithmetic } = workspace;
  const literals: number[] = [];
  let room = workspace.side(row, sign);
  for (let entry = rows.first[row]; entry !== NONE && room < Infinity; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    const coefficient = sign * matrix.value[entry];
    if (lower[column] === upper[column]) room = arithmetic.sum(room, arithmetic.product(-coefficient, lower[column]));
    else if (Math.abs(coefficient) !== 1 || !workspace.isBinary(column)) return undefined;
    else {
      literals.push(literalOf(column, coefficient));
      if (coefficient < 0) room = arithmetic.sum(room, 1);
    }
  }
  return room === 1 && literals.length > 1 ? literals : undefined;
}
