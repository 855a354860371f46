// Orbital fixing, after Margot (2003) and Ostrowski, Linderoth, Rossi and Smriglio (2011), for any integer columns.
//
// Order the tree so that each up branch comes before its sibling, and keep of each solution only the symmetric copies
// in the earliest node of their depth. Take a symmetry that keeps the lower bounds which a node's up branches have set.
// It maps a kept solution of the node to one that satisfies those bounds, and that satisfies the down branches too,
// since it would otherwise lie in an earlier node. So every bound of the node holds for the whole orbit of its column.
// This needs a problem without hidden rows, and every other deduction must hold for all improving solutions alike.
import { ASSUMPTION, negative, positive } from "../../domain/index.js";
import type { Task } from "../../model/index.js";
import type { SearchParts } from "../tree/search-parts.js";
import type { TreeNode } from "../tree/tree-node.js";
import { bringTo } from "./permutations.js";
import { Stabiliser } from "./stabiliser.js";

type SymmetryParts = Pick<
  SearchParts,
  "problem" | "presolved" | "integers" | "domain" | "solveState" | "nesting" | "settings" | "run" | "debug" | "workDone"
>;

/** Orbital fixing may take this share of the search's work, beyond a fixed allowance. */
const WORK_SHARE = 0.03;
const WORK_ALLOWANCE = 5_000_000;
/** A node that it tightens is taken to save the work of this many average nodes. */
const NODES_SAVED = 2;
/** It doesn't pause, so it gives up on a node after this much work. */
const MOST_WORK_PER_NODE = 10_000_000;

/** Returns `undefined` if the search may not use symmetry, or the problem has none. */
export function* orbitalFixerOf(parts: SymmetryParts): Task<OrbitalFixer | undefined> {
  const { problem, presolved, solveState, run, settings, integers } = parts;
  const isAllowed = settings.symmetry && !solveState.hasHiddenRows && problem.orderedSets.length === 0;
  if (!isAllowed || parts.nesting.level > 0) return undefined;
  const stabiliser = yield* Stabiliser.of(problem, presolved.impliedInteger, integers, run);
  return stabiliser && new OrbitalFixer(parts, stabiliser);
}

export class OrbitalFixer {
  private readonly parts: SymmetryParts;
  private readonly stabiliser: Stabiliser;
  /** By column: its cell when no set is kept. */
  private readonly firstCellOf: Int32Array;
  /** The integer columns that share that cell with another. */
  private readonly movable: Int32Array;
  private readonly startWork: number;
  private spent = 0;
  private saved = 0;
  private nodeCount = 0;

  constructor(parts: SymmetryParts, stabiliser: Stabiliser) {
    const { partition } = stabiliser;
    this.parts = parts;
    this.stabiliser = stabiliser;
    this.startWork = parts.run.work;
    this.firstCellOf = partition.cellOf.slice(0, parts.problem.columnCount);
    this.movable = parts.integers.filter((column) => partition.sizeOf(partition.cellOf[column]) > 1);
  }

  /** Tightens the domain, which must hold the node's bounds. Each of the node's ancestors has split an integer column. */
  fix(node: TreeNode): void {
    const { run, domain, workDone } = this.parts;
    const credit = WORK_ALLOWANCE + WORK_SHARE * workDone() + this.saved - this.spent;
    this.nodeCount++;
    if (credit <= 0) return;
    const workBefore = run.work;
    const workEnd = workBefore + Math.min(MOST_WORK_PER_NODE, credit + WORK_ALLOWANCE);
    const mark = domain.mark();
    this.stabiliser.keep(this.upBranchesOf(node));
    for (const cell of this.unevenCells()) {
      if (run.work > workEnd) break;
      for (const orbit of this.stabiliser.orbitsIn(cell, workEnd)) this.shareBounds(orbit);
    }
    const workPerNode = (workBefore - this.startWork - this.spent) / this.nodeCount;
    if (domain.size > mark || domain.isEmpty) this.saved += NODES_SAVED * workPerNode;
    this.spent += run.work - workBefore;
  }

  /** The columns that were branched up, in sets of those that are alike and got the same bound. The latest set is last. */
  private upBranchesOf(node: TreeNode): number[][] {
    const { firstCellOf } = this;
    const sets = new Map<string, number[]>();
    for (let ancestor = node; ancestor.parent !== undefined; ancestor = ancestor.parent) {
      const [literal, lowerBound] = ancestor.boundChanges;
      const column = literal >> 1;
      if (literal !== positive(column)) continue;
      const key = `${firstCellOf[column]} ${lowerBound}`;
      if (sets.has(key)) sets.get(key)!.push(column);
      else sets.set(key, [column]);
    }
    this.parts.run.work += 50 * node.depth;
    return [...sets.values()].reverse();
  }

  /** The cells whose members differ in their bounds. */
  private unevenCells(): Set<number> {
    const { lower, upper } = this.parts.domain;
    const { cellOf, vertexAt } = this.stabiliser.partition;
    const { movable } = this;
    const cells = new Set<number>();
    for (let k = 0; k < movable.length; k++) {
      const column = movable[k];
      const first = vertexAt[cellOf[column]];
      if (lower[column] !== lower[first] || upper[column] !== upper[first]) cells.add(cellOf[column]);
    }
    this.parts.run.work += 2 * movable.length;
    return cells;
  }

  private shareBounds(orbit: readonly number[]): void {
    const { domain, debug } = this.parts;
    const { lowerBound } = domain;
    for (const literalOf of [negative, positive]) {
      const tightest = orbit.reduce((best, column) =>
        lowerBound[literalOf(column)] > lowerBound[literalOf(best)] ? column : best,
      );
      const bound = lowerBound[literalOf(tightest)];
      for (const column of orbit) {
        debug?.allowForCopy(literalOf(column), bound, literalOf(tightest), (point) =>
          bringTo(tightest, (other) => other === column, this.stabiliser.generators, point),
        );
        domain.raise(literalOf(column), bound, ASSUMPTION);
      }
    }
  }
}
