// Goes through all rows, or all columns, with pauses.
import type { Task } from "../model/index.js";
import type { Lines } from "./matrix.js";
import type { Workspace } from "./workspace.js";

const LINES_PER_BATCH = 64;

/** A rule that looks at the whole problem. */
export type Sweep = (workspace: Workspace) => Task<void>;

/** Visits each line that isn't removed. Ends early if the run stops or the problem proves infeasible. */
export function* visitEach(workspace: Workspace, lines: Lines, visit: (line: number) => void): Task<void> {
  let next = 0;
  while (next < lines.count && !workspace.isInfeasible && workspace.run.stop === undefined) {
    next = visitBatch(workspace, lines, visit, next);
    if (workspace.run.due) yield;
  }
}

/** Apart from the generator, since engines optimise loops in plain functions sooner. */
function visitBatch(workspace: Workspace, lines: Lines, visit: (line: number) => void, from: number): number {
  const { isRemoved } = lines;
  const end = Math.min(lines.count, from + LINES_PER_BATCH);
  for (let line = from; line < end && !workspace.isInfeasible; line++) if (isRemoved[line] === 0) visit(line);
  workspace.run.work += 3 * (end - from);
  return end;
}
