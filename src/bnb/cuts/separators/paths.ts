// Path cuts. From a tight row, a path follows what flows out of it, such as the stock that a period leaves to the next.
// The sums of its first one, two, three and more rows say that ever more demand must be met, and are paired into one cut.
import type { Task } from "../../../model/index.js";
import type { Cut } from "../cut.js";
import type { Workspace } from "../workspace.js";
import { TightRows } from "./tight-rows.js";

const MAX_PATH_LENGTH = 20;
/** A path is given up after this many rows that add no demand. */
const MAX_IDLE_ROWS = 3;
/** As a share of the demand. */
const SMALLEST_PATH_VIOLATION = 0.001;

export function* separatePaths(workspace: Workspace): Task<void> {
  const rows = new TightRows(workspace, workspace.point.modelRowCount);
  for (const start of rows.starts) {
    if (workspace.point.run.due) yield;
    if (workspace.mustStop) return;
    workspace.keep(followPath(workspace, rows, start, 1));
    workspace.keep(followPath(workspace, rows, start, -1));
  }
}

/** The deepest cut along the path. */
function followPath(
  { combination, pairing }: Workspace,
  rows: TightRows,
  start: number,
  sign: number,
): Cut | undefined {
  const { knapsack, equation } = combination;
  let best: Cut | undefined;
  rows.begin(start);
  pairing.clear();
  do {
    if (!knapsack.load(equation, sign) || !pairing.add(knapsack)) continue;
    if (pairing.violation() < SMALLEST_PATH_VIOLATION) continue;
    const cut = pairing.toCut("path");
    if (cut !== undefined && cut.efficacy > (best?.efficacy ?? 0)) best = cut;
  } while (rows.length < MAX_PATH_LENGTH && rows.length - pairing.length < MAX_IDLE_ROWS && rows.extend(sign));
  return best;
}
