// Cuts the stages out of a problem. Each costs time in proportion to its own size, however large the problem is.
import { gather, type Problem, problemOf, SEMI, type SparseMatrix, transpose } from "../model/index.js";
import { linkedStage, type Stage } from "./stage.js";

export class Extractor {
  /** The problem's matrix by row. */
  readonly rows: SparseMatrix;
  /** The problem's column of each first-stage column, and the reverse, with -1 for the second stage. */
  readonly firstColumns: number[] = [];
  readonly firstPlace: Int32Array;
  private readonly problem: Problem;
  /** Each column's place in the latest part that held it. */
  private readonly place: Int32Array;

  constructor(problem: Problem, isFirstColumn: Uint8Array) {
    this.problem = problem;
    this.rows = transpose(problem.columns, problem.rowCount);
    this.place = new Int32Array(problem.columnCount);
    this.firstPlace = Int32Array.from(isFirstColumn, (isFirst, column) =>
      isFirst ? this.firstColumns.push(column) - 1 : -1,
    );
  }

  /** A second-stage column of the row, or -1 if it has none. */
  secondColumnOf(row: number): number {
    const { start, index } = this.rows;
    for (let k = start[row]; k < start[row + 1]; k++) if (this.firstPlace[index[k]] < 0) return index[k];
    return -1;
  }

  /** The rows may hold only first-stage columns, and so may the problem's sets and indicators. */
  firstStage(rows: readonly number[]): Problem {
    const { problem, firstColumns, firstPlace } = this;
    const renumbered = (columns: Int32Array): Int32Array => columns.map((column) => firstPlace[column]);
    return {
      ...this.part(firstColumns, rows),
      offset: problem.offset,
      sense: problem.sense,
      name: problem.name,
      objectiveName: problem.objectiveName,
      columnNames: firstColumns.map((column) => problem.columnNames[column]),
      rowNames: rows.map((row) => problem.rowNames[row]),
      orderedSets: problem.orderedSets.map((set) => ({ ...set, columns: renumbered(set.columns) })),
      indicators: problem.indicators.map(({ column, row, ...rest }) => ({
        ...rest,
        column: firstPlace[column],
        row: { ...row, index: renumbered(row.index) },
      })),
    };
  }

  /** The rows may hold only these second-stage columns, and any of the first stage. */
  stage(columns: readonly number[], rows: readonly number[]): Stage {
    const { start, index } = this.rows;
    const found = new Set<number>();
    for (const row of rows) {
      for (let k = start[row]; k < start[row + 1]; k++) if (this.firstPlace[index[k]] >= 0) found.add(index[k]);
    }
    const linked = Int32Array.from(found).sort();
    return linkedStage(
      this.part([...linked, ...columns], rows),
      linked.map((column) => this.firstPlace[column]),
    );
  }

  private part(columns: readonly number[], rows: readonly number[]): Problem {
    const { problem, place, rows: source } = this;
    columns.forEach((column, k) => (place[column] = k));
    const start = new Int32Array(rows.length + 1);
    rows.forEach((row, k) => (start[k + 1] = start[k] + source.start[row + 1] - source.start[row]));
    const index = new Int32Array(start[rows.length]);
    const value = new Float64Array(start[rows.length]);
    let size = 0;
    for (const row of rows) {
      for (let k = source.start[row]; k < source.start[row + 1]; k++) {
        index[size] = place[source.index[k]];
        value[size++] = source.value[k];
      }
    }
    const lp = {
      rowCount: rows.length,
      columnCount: columns.length,
      columns: transpose({ start, index, value }, columns.length),
      cost: gather(problem.cost, columns),
      offset: 0,
      lower: gather(problem.lower, columns),
      upper: gather(problem.upper, columns),
      rowLower: gather(problem.rowLower, rows),
      rowUpper: gather(problem.rowUpper, rows),
    };
    return problemOf(lp, new Uint8Array(gather(problem.kind, columns)));
  }
}

/** Marks the columns that no subproblem can hold: those in a set or an indicator, and the semi-continuous ones. */
export function combinatorialColumns({ kind, orderedSets, indicators }: Problem): Uint8Array {
  const marks = kind.map((flags) => (flags & SEMI ? 1 : 0));
  for (const set of orderedSets) for (const column of set.columns) marks[column] = 1;
  for (const indicator of indicators)
    for (const column of [indicator.column, ...indicator.row.index]) marks[column] = 1;
  return marks;
}
