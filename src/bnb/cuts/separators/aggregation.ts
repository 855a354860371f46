// Mixed-integer rounding of aggregated rows (after Marchand and Wolsey, 2001). Starting from one tight row, the columns
// that spoil a rounding cut are eliminated one at a time with further tight rows. In a network this grows a set of
// nodes, and the cuts are its cut-set and flow cover inequalities.
import type { Task } from "../../../model/index.js";
import type { Workspace } from "../workspace.js";
import { TightRows } from "./tight-rows.js";

const MAX_AGGREGATED = 10;

export function* separateAggregations(workspace: Workspace): Task<void> {
  const { combination, point } = workspace;
  const rows = new TightRows(workspace, point.rows.length);
  const seen = new Set<number>();
  for (const start of rows.starts) {
    if (point.run.due) yield;
    if (workspace.mustStop) return;
    rows.begin(start);
    do {
      // Paths from different starts soon meet, and would go on alike.
      const key = rows.hash();
      if (seen.has(key)) break;
      seen.add(key);
      const foundBelow = workspace.keep(combination.bestCut(1, "aggregation"));
      const foundAbove = workspace.keep(combination.bestCut(-1, "aggregation"));
      if (foundBelow || foundAbove) break;
    } while (rows.length < MAX_AGGREGATED && rows.extend());
  }
}
