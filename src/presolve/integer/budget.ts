// How much work the costly sweeps get.
import type { Sweep } from "../sweep.js";
import type { Workspace } from "../workspace.js";

/** The weight of a reduction that only changes a number. Those come by the thousand, and seldom lead to others. */
export const MINOR = 0.1;
/** A sweep that found nothing rests until there has been a reduction for every so many rows and columns. */
const LINES_PER_WAKING = 20;
/** A small problem is given the budget of one with this many more nonzeros. */
const SMALLEST_SIZE = 10_000;
/** Enough to sample any problem: a sweep that finds nothing in this much work seldom finds much later. */
const LARGEST_START = 4_000_000;
/** One reduction for every so many rows and columns doubles the budget. */
const LINES_PER_DOUBLING = 50;

/** The work that a costly sweep may do: a start that grows with the problem, and more for each reduction it finds. */
export class Budget {
  private readonly workspace: Workspace;
  private readonly workLimit: number;
  private readonly reward: number;

  /** The start is `passes` times the nonzeros, and at most `largestStart`. */
  constructor(workspace: Workspace, passes: number, largestStart = LARGEST_START) {
    const { rows, columns, run } = workspace;
    let size = SMALLEST_SIZE;
    for (let row = 0; row < rows.count; row++) if (rows.isRemoved[row] === 0) size += rows.length[row];
    this.workspace = workspace;
    const start = Math.min(passes * size, largestStart);
    this.reward = (LINES_PER_DOUBLING * start) / (LINES_PER_DOUBLING + rows.remaining + columns.remaining);
    this.workLimit = run.work + start - this.reward * workspace.progress;
  }

  /** Also true once presolve has to end. */
  get isSpent(): boolean {
    const { run, progress, isInfeasible } = this.workspace;
    return run.work > this.workLimit + this.reward * progress || isInfeasible || run.stop !== undefined;
  }
}

/** The sweep, but left out while the problem is much as it was when it last found nothing. */
export function restingWhenIdle(sweep: Sweep): Sweep {
  let idleAt = -Infinity;
  return function* (workspace) {
    const { rows, columns, progress } = workspace;
    if (LINES_PER_WAKING * (progress - idleAt) < rows.remaining + columns.remaining) return;
    yield* sweep(workspace);
    idleAt = workspace.progress === progress ? progress : -Infinity;
  };
}
