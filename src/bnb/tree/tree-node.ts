// A node of the search tree, as plain data. It stores only how it differs from its parent, so a node is kept for as long as an open
// node descends from it, and no longer.
import { negative, NONE, positive } from "../../domain/index.js";
import type { SavedBasis } from "../relaxation/saved-basis.js";

export interface TreeNode {
  id: number;
  readonly parent: TreeNode | undefined;
  readonly depth: number;
  /** Pairs of a literal and its lower bound: the branching decisions that made the node, then what solving it added. */
  readonly boundChanges: number[];
  readonly decisionCount: number;
  /** No solution in the node has a smaller objective. */
  bound: number;
  /** A guess at the objective of the best solution in the node. */
  estimate: number;
  /** The optimum of its LP, once that is solved. Unlike `bound`, it only guides the search. */
  lpObjective: number;
  /** How far its one decision moves a column from the parent's LP optimum, or 0 if the pseudocosts are not to learn from it. */
  distance: number;
  /** While the node is open: the parent's final basis, which siblings share. */
  basis: SavedBasis | undefined;
  /** While the node is open: its place in each heap of the queue. */
  placeByBound: number;
  placeByPriority: number;
}

/** What JavaScript takes to store an open node and an inner node, and to store a basis, apart from their arrays. */
const NODE_BYTES = 560;
const BASIS_BYTES = 300;

export function createNode(
  parent: TreeNode | undefined,
  boundChanges: number[],
  decisionCount: number = boundChanges.length / 2,
): TreeNode {
  return {
    id: NONE,
    parent,
    depth: parent === undefined ? 0 : parent.depth + 1,
    boundChanges,
    decisionCount,
    bound: parent === undefined ? -Infinity : parent.bound,
    estimate: parent === undefined ? -Infinity : Math.max(parent.estimate, parent.bound),
    lpObjective: NaN,
    distance: 0,
    basis: undefined,
    placeByBound: NONE,
    placeByPriority: NONE,
  };
}

/** Roughly the memory that an open node keeps alive. A tree has about as many inner nodes as open ones. */
export function bytesOf({ boundChanges, parent, basis }: TreeNode): number {
  const basisBytes = basis === undefined ? 0 : BASIS_BYTES + basis.packed.length + 8 * basis.tightRows.length;
  return NODE_BYTES + 8 * (boundChanges.length + (parent?.boundChanges.length ?? 0)) + basisBytes;
}

/** The children `column <= below` and `column >= below + 1`, in the order to search them. */
export function splitColumn(parent: TreeNode, column: number, below: number, upFirst: boolean): TreeNode[] {
  const down = createNode(parent, [negative(column), -below]);
  const up = createNode(parent, [positive(column), below + 1]);
  return upFirst ? [up, down] : [down, up];
}
