// Applies rules until they stop paying. Local rules look at one queued row or column; a sweep looks at the whole problem.
import type { Task } from "../model/index.js";
import { fixByLocks } from "./rules/dual-fixing.js";
import { substituteDoubleton } from "./rules/doubleton-equation.js";
import { removeIfFixed } from "./rules/fixed-column.js";
import { eliminateFreeColumn } from "./rules/free-column.js";
import { reduceByActivity } from "./rules/row-activity.js";
import { removeSingletonRow } from "./rules/singleton-row.js";
import type { Sweep } from "./sweep.js";
import type { Workspace } from "./workspace.js";

const VISITS_PER_BATCH = 32;

export type LocalRule = (workspace: Workspace, line: number) => void;

export class Schedule {
  /** Applied to each queued row or column that the common rules leave in place. */
  rowRule: LocalRule | undefined = undefined;
  columnRule: LocalRule | undefined = undefined;
  private readonly workspace: Workspace;
  private readonly workLimit: number;
  private columnsDue = 0;

  /** `budget` is the work after which presolve settles for what it has. */
  constructor(workspace: Workspace, budget: number) {
    this.workspace = workspace;
    this.workLimit = workspace.run.work + budget;
  }

  get isOver(): boolean {
    const { isInfeasible, run } = this.workspace;
    return isInfeasible || run.stop !== undefined || run.work > this.workLimit;
  }

  /**
   * Runs the sweeps in turn, with the local rules before and after each. Starts again while a round makes at least
   * `leastGain` reductions for each row and column that is left.
   */
  *repeat(sweeps: readonly Sweep[], leastGain: number): Task<void> {
    const { workspace } = this;
    const { rows, columns } = workspace;
    yield* this.applyLocalRules();
    while (!this.isOver && columns.remaining > 0) {
      const before = workspace.progress;
      workspace.activities.startRound(workspace.waitingRows);
      for (const sweep of sweeps) {
        if (this.isOver) return;
        yield* sweep(workspace);
        yield* this.applyLocalRules();
      }
      if (workspace.progress - before <= leastGain * (rows.remaining + columns.remaining)) return;
    }
  }

  private *applyLocalRules(): Task<void> {
    const { run, waitingRows, waitingColumns } = this.workspace;
    do {
      if (run.due) yield;
      if (this.isOver) return;
      this.visitQueued();
    } while (waitingRows.size + waitingColumns.size > 0);
  }

  /**
   * Rows go first, since theirs are the cheap reductions that add no fill. The integer rules make a row's visit dear, so
   * there all the waiting columns then have their turn before a row is visited again.
   */
  private visitQueued(): void {
    const { workspace } = this;
    const { run, waitingRows, waitingColumns } = workspace;
    for (let visits = 0; visits < VISITS_PER_BATCH && !workspace.isInfeasible; visits++) {
      if (waitingRows.size === 0 && this.columnsDue === 0)
        this.columnsDue = workspace.isPrimalOnly ? waitingColumns.size : Math.min(1, waitingColumns.size);
      if (this.columnsDue > 0) {
        this.columnsDue--;
        this.visitColumn(waitingColumns.take());
      } else if (waitingRows.size > 0) this.visitRow(waitingRows.take());
      else return;
      run.work += 10;
    }
  }

  private visitRow(row: number): void {
    const { workspace } = this;
    const { isRemoved, length } = workspace.rows;
    if (isRemoved[row] === 1) return;
    if (length[row] === 1) return removeSingletonRow(workspace, row);
    reduceByActivity(workspace, row);
    if (workspace.isInfeasible) return;
    if (isRemoved[row] === 0 && length[row] === 2 && workspace.isEquation(row)) substituteDoubleton(workspace, row);
    if (isRemoved[row] === 0 && !workspace.isInfeasible) this.rowRule?.(workspace, row);
  }

  private visitColumn(column: number): void {
    const { workspace } = this;
    const { isRemoved, length } = workspace.columns;
    if (isRemoved[column] === 1 || workspace.isKept[column] === 1) return;
    if (removeIfFixed(workspace, column)) return;
    if (workspace.dualReductions && fixByLocks(workspace, column)) return;
    if (length[column] === 1) eliminateFreeColumn(workspace, column);
    if (isRemoved[column] === 0) this.columnRule?.(workspace, column);
  }
}
