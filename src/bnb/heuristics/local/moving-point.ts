// A point whose columns move one at a time, with its row activities kept up to date.
import type { Domain } from "../../../domain/index.js";
import { combine, type LinearProgram, PRIMAL_TOLERANCE, type Run } from "../../../model/index.js";

export class MovingPoint {
  readonly values: Float64Array;
  readonly activities: Float64Array;
  private readonly problem: LinearProgram;
  private readonly run: Run;

  constructor(problem: LinearProgram, run: Run, start: Float64Array) {
    const { columns, rowCount, columnCount } = problem;
    this.problem = problem;
    this.run = run;
    this.values = start.slice();
    this.activities = combine(columns, start, rowCount);
    run.work += columnCount + columns.start[columnCount];
  }

  /** How far a column can move up (direction 1) or down (-1) within its global bounds and the rows. */
  room(column: number, direction: number, domain: Domain): number {
    const { problem, run } = this;
    const { start, index, value } = problem.columns;
    let room = direction * ((direction > 0 ? domain.globalUpper : domain.globalLower)[column] - this.values[column]);
    for (let k = start[column]; k < start[column + 1] && room > 0; k++) {
      const rate = direction * value[k];
      const side =
        rate > 0 ? problem.rowUpper[index[k]] + PRIMAL_TOLERANCE : problem.rowLower[index[k]] - PRIMAL_TOLERANCE;
      room = Math.min(room, (side - this.activities[index[k]]) / rate);
      run.work += 2;
    }
    return Math.max(room, 0);
  }

  moveTo(column: number, target: number): void {
    const { start, index, value } = this.problem.columns;
    const step = target - this.values[column];
    this.values[column] = target;
    for (let k = start[column]; k < start[column + 1]; k++) this.activities[index[k]] += step * value[k];
    this.run.work += start[column + 1] - start[column];
  }
}
