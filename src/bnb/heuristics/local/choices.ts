// The choices of a problem: rows in which at most one binary is 1, such as "each item goes into one bin". A local search
// moves the 1 from member to member in a single step, and lets two choices trade places.
import { INTEGER, type Problem, type Run, type SparseMatrix } from "../../../model/index.js";
import type { SoftenedProblem } from "./soft-rows.js";

export const NO_CHOICE = -1;

export class Choices {
  /** By column, the row of a choice that it belongs to. An equation is preferred, since no single flip keeps it. */
  readonly choiceOf: Int32Array;
  private readonly problem: Problem;
  private readonly rows: SparseMatrix;
  private readonly values: Float64Array;
  private readonly run: Run;
  /** By row, the column that was last set to 1. */
  private readonly latestIn: Int32Array;
  /** By row, a member of the choice that `indexMembers` was last called for, if one has an entry there. */
  private readonly memberIn: Int32Array;

  /** The caller keeps `values` up to date, and calls `noteChosen` for each column that becomes 1. */
  constructor({ problem, rows, hardRowCount }: SoftenedProblem, values: Float64Array, run: Run) {
    this.problem = problem;
    this.rows = rows;
    this.values = values;
    this.run = run;
    this.choiceOf = new Int32Array(problem.columnCount).fill(NO_CHOICE);
    this.latestIn = new Int32Array(problem.rowCount).fill(-1);
    this.memberIn = new Int32Array(problem.rowCount).fill(-1);
    for (let row = 0; row < hardRowCount; row++) if (this.isChoice(row)) this.add(row);
  }

  noteChosen(column: number): void {
    const { start, index } = this.problem.columns;
    for (let k = start[column]; k < start[column + 1]; k++) this.latestIn[index[k]] = column;
  }

  /** The member of the column's choice that is 1, or -1. */
  chosenFor(column: number): number {
    const choice = this.choiceOf[column];
    const latest = choice === NO_CHOICE ? -1 : this.latestIn[choice];
    return latest >= 0 && this.values[latest] === 1 ? latest : -1;
  }

  /** Prepares for `counterpartOf`. */
  indexMembers(choice: number): void {
    const { rows, memberIn } = this;
    const { start, index } = this.problem.columns;
    for (let place = rows.start[choice]; place < rows.start[choice + 1]; place++) {
      const member = rows.index[place];
      if (this.values[member] === 1) continue;
      for (let k = start[member]; k < start[member + 1]; k++) memberIn[index[k]] = member;
      this.run.work += 3 + start[member + 1] - start[member];
    }
  }

  /** A member of the indexed choice that is 0 and shares a row with the column, or -1. */
  counterpartOf(column: number, choice: number): number {
    const { start, index } = this.problem.columns;
    for (let k = start[column]; k < start[column + 1]; k++) {
      const member = this.memberIn[index[k]];
      if (member >= 0 && this.choiceOf[member] === choice && this.values[member] === 0) return member;
    }
    return -1;
  }

  private isChoice(row: number): boolean {
    const { rowLower, rowUpper, kind, lower } = this.problem;
    const { start, index, value } = this.rows;
    // A pair that may both be 0 is one conflict among many, and two flips serve as well as an exchange.
    if (rowUpper[row] !== 1 || (start[row + 1] - start[row] <= 2 && rowLower[row] < 1)) return false;
    for (let k = start[row]; k < start[row + 1]; k++)
      if (value[k] !== 1 || !(kind[index[k]] & INTEGER) || lower[index[k]] < 0) return false;
    return true;
  }

  private add(row: number): void {
    const { rowLower, lower, upper } = this.problem;
    const { start, index } = this.rows;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const column = index[k];
      if (lower[column] !== 0 || upper[column] !== 1) continue;
      const known = this.choiceOf[column];
      if (known === NO_CHOICE || (rowLower[row] === 1 && rowLower[known] !== 1)) this.choiceOf[column] = row;
      if (this.values[column] === 1) this.latestIn[row] = column;
    }
  }
}
