// A row can be passed by less than its bounds suggest where other rows allow only one of several of its binaries, or ask
// for exactly one. With that smaller excess the row may be redundant, or its big-M too large.
//
// Only cliques that rows state are used, and those rows are left alone, so no row is dropped on the strength of itself.
import { literalOf } from "../../domain/index.js";
import type { Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";
import { Budget } from "./budget.js";
import type { RowCliques } from "./clique-rows.js";
import { tightenToExcess } from "./coefficient-tightening.js";

const PASSES = 20;

/** The terms of a row on the literals of one clique. A negated binary's weight is minus its coefficient. */
interface Group {
  readonly clique: number;
  readonly terms: { readonly column: number; readonly weight: number }[];
}

export function* tightenByCliques(workspace: Workspace, cliques: RowCliques): Task<void> {
  const { rows, run } = workspace;
  const budget = new Budget(workspace, PASSES);
  const isClique = new Uint8Array(rows.count);
  for (const row of cliques.rowOf) isClique[row] = 1;
  for (let row = 0; row < rows.count && cliques.rowOf.length > 0 && !budget.isSpent; row++) {
    const sign = workspace.onlySide(row);
    if (rows.isRemoved[row] === 1 || isClique[row] === 1 || sign === 0 || rows.length[row] < 3) continue;
    if (workspace.activities.measure(row)) tightenRow(workspace, cliques, row, sign);
    if (run.due) yield;
  }
}

function tightenRow(workspace: Workspace, cliques: RowCliques, row: number, sign: number): void {
  const { arithmetic } = workspace;
  let excess = workspace.activities.excess(row, sign);
  if (excess === Infinity) return;
  const groups = groupsOf(workspace, cliques, row, sign)
    .map((group) => ({ ...group, saving: savingOf(workspace, cliques, group) }))
    .sort((a, b) => b.saving - a.saving);
  const grouped = new Set<number>();
  for (const { clique, terms } of groups) {
    const rest = terms.filter(({ column }) => !grouped.has(column));
    const saving = rest.length > 1 ? savingOf(workspace, cliques, { clique, terms: rest }) : 0;
    if (saving <= 0) continue;
    excess = arithmetic.sumUp(excess, -saving);
    for (const { column } of rest) grouped.add(column);
  }
  if (grouped.size === 0) return;
  if (excess > 0) return tightenToExcess(workspace, row, excess, "clique-coefficient", grouped);
  workspace.removeRow(row);
  workspace.record("clique-redundant-row", row, NONE);
}

/** Those with at least two terms. */
function groupsOf(workspace: Workspace, { table, rowOf }: RowCliques, row: number, sign: number): Group[] {
  const { rows, matrix, run } = workspace;
  const groups = new Map<number, Group>();
  for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
    const column = matrix.columnOf[entry];
    for (let direction = -1; direction <= 1 && workspace.isBinary(column); direction += 2) {
      const weight = direction * sign * matrix.value[entry];
      for (const clique of table.cliquesOf(literalOf(column, direction))) {
        if (clique >= rowOf.length) break;
        run.work += 3;
        if (weight < 0 && !workspace.isEquation(rowOf[clique])) continue;
        run.work += 30;
        if (!groups.has(clique)) groups.set(clique, { clique, terms: [] });
        groups.get(clique)!.terms.push({ column, weight });
      }
    }
  }
  return [...groups.values()].filter(({ terms }) => terms.length > 1);
}

/** At most the amount by which the greatest sum of the terms falls short of the sum of their greatest values. */
function savingOf(workspace: Workspace, { table, rowOf }: RowCliques, { clique, terms }: Group): number {
  const { arithmetic } = workspace;
  const takesOne = workspace.isEquation(rowOf[clique]) && terms.length === table.cliques[clique].length;
  let separately = 0;
  let together = takesOne ? -Infinity : 0;
  for (const { weight } of terms) {
    if (weight > 0) separately = arithmetic.sumDown(separately, weight);
    together = Math.max(together, weight);
  }
  workspace.run.work += 10 * terms.length;
  return arithmetic.sumDown(separately, -together);
}
