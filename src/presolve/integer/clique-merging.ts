// A clique is a set of binary literals of which at most one is true. Each row that states a clique is extended with the
// literals that conflict with all of its own, and the rows within the larger clique go. So the three rows x + y <= 1,
// y + z <= 1 and x + z <= 1 become the stronger x + y + z <= 1. And where x and y each need z, x + y <= 1 becomes x + y <= z.
import type { CliqueTable } from "../../domain/index.js";
import type { Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";
import { Budget } from "./budget.js";
import type { RowCliques } from "./clique-rows.js";

const PASSES = 50;

export function* mergeCliques(workspace: Workspace, cliques: RowCliques): Task<void> {
  const merger = new CliqueMerger(workspace, cliques);
  const budget = new Budget(workspace, PASSES);
  for (let clique = 0; clique < merger.rowOf.length && !budget.isSpent; clique++) {
    if (merger.isReplaceable(clique)) merger.merge(clique, budget);
    if (workspace.run.due) yield;
  }
  for (const [clique, added] of merger.postponed) if (merger.isReplaceable(clique)) merger.extend(clique, added);
}

class CliqueMerger {
  /** By clique, for those that are sides of rows. These come first in the table. */
  readonly rowOf: readonly number[];
  /** Extensions that make no row redundant. They wait, since their own rows may yet go. */
  readonly postponed = new Map<number, readonly number[]>();
  private readonly workspace: Workspace;
  private readonly table: CliqueTable;
  /** By clique: how many of its literals are in the one being merged. All zero between merges. */
  private readonly covered: Int32Array;
  private readonly isExtended: Uint8Array;

  constructor(workspace: Workspace, { table, rowOf }: RowCliques) {
    this.workspace = workspace;
    this.table = table;
    this.rowOf = rowOf;
    this.covered = new Int32Array(rowOf.length);
    this.isExtended = new Uint8Array(rowOf.length);
  }

  /** Whether a clique is all that its row says. */
  isReplaceable(clique: number): boolean {
    const row = this.rowOf[clique];
    return (
      this.workspace.rows.isRemoved[row] === 0 && this.workspace.onlySide(row) !== 0 && this.isExtended[clique] === 0
    );
  }

  merge(clique: number, budget: Budget): void {
    const { workspace } = this;
    const own = this.table.cliques[clique];
    const added = this.extensionOf(own, budget);
    if (added.length === 0) return;
    const redundant = this.cliquesWithin([...own, ...added]).filter((other) => other !== clique);
    if (redundant.length === 0) this.postponed.set(clique, added);
    if (redundant.length === 0 || !this.extend(clique, added)) return;
    for (const other of redundant) {
      workspace.removeRow(this.rowOf[other]);
      workspace.record("clique-merging", this.rowOf[other], NONE);
    }
  }

  /** Returns whether there was room. */
  extend(clique: number, added: readonly number[]): boolean {
    const { workspace } = this;
    if (!workspace.matrix.hasRoomFor(added.length)) return false;
    const row = this.rowOf[clique];
    const sign = workspace.onlySide(row);
    for (const literal of added) {
      workspace.addToCoefficient(row, literal >> 1, literal & 1 ? sign : -sign);
      if ((literal & 1) === 0) workspace.moveToSides(row, sign);
    }
    this.isExtended[clique] = 1;
    workspace.record("clique-extension", row, NONE);
    return true;
  }

  /** Greedy: literals that conflict with every one of the clique and with each other. */
  private extensionOf(clique: readonly number[], budget: Budget): number[] {
    const { table } = this;
    let candidates = table.commonNeighboursOf(clique);
    const added: number[] = [];
    while (candidates.length > 0 && !budget.isSpent) {
      added.push(candidates[0]);
      candidates = table.neighboursAmong(candidates[0], candidates);
    }
    return added;
  }

  /** The replaceable cliques that have no literal outside the given ones. */
  private cliquesWithin(literals: readonly number[]): number[] {
    const { table, covered } = this;
    const touched: number[] = [];
    for (const literal of literals) {
      for (const clique of table.cliquesOf(literal)) {
        if (clique < covered.length && covered[clique]++ === 0) touched.push(clique);
      }
    }
    const within = touched.filter(
      (clique) => covered[clique] === table.cliques[clique].length && this.isReplaceable(clique),
    );
    for (const clique of touched) covered[clique] = 0;
    return within;
  }
}
