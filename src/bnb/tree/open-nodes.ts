// The queue of open nodes, and the lower bound of the whole search: the least bound of any node that is still open, was
// pruned only because the gap allows it, or could not be resolved.
import type { SolveState } from "../incumbent/solve-state.js";
import { NodeQueue } from "./node-queue.js";

export class OpenNodes extends NodeQueue {
  prunedBound = Infinity;
  unresolvedBound = Infinity;
  /** The lowest bound and the number of the nodes that other threads hold. A helper knows no such bound. */
  boundElsewhere = Infinity;
  countElsewhere = 0;
  private readonly solveState: SolveState;

  constructor(solveState: SolveState) {
    super(solveState.settings.nodeSelection);
    this.solveState = solveState;
  }

  /** Whether a node was dropped for numerical trouble while its bound is still too low for it to be pruned. */
  get hasUnresolved(): boolean {
    return !this.solveState.canPrune(this.unresolvedBound);
  }

  /** Call when a node leaves the search without children. If the gap was the reason, its bound stays on record. */
  recordPruned(nodeBound: number): void {
    const { solveState } = this;
    // The whole search's bound holds for the node too, and may be what has closed it.
    const bound = Math.max(nodeBound, solveState.bound);
    if (solveState.canPrune(bound) && bound < solveState.cutoff) this.prunedBound = Math.min(this.prunedBound, bound);
  }

  /** Call when a node can be neither solved nor split. */
  recordUnresolved(bound: number): void {
    this.unresolvedBound = Math.min(this.unresolvedBound, bound);
  }

  /** Takes in what another thread has on record. */
  recordElsewhere(prunedBound: number, unresolvedBound: number): void {
    this.prunedBound = Math.min(this.prunedBound, prunedBound);
    this.recordUnresolved(unresolvedBound);
  }

  /** Raises the solve's bound, given that of the node which is being solved, if any. */
  publishBound(currentBound: number = Infinity): void {
    const { solveState } = this;
    const openBound = Math.min(currentBound, this.lowest?.bound ?? Infinity, this.boundElsewhere);
    solveState.raiseBound(Math.min(openBound, this.prunedBound, this.unresolvedBound));
    if (solveState.settings.isOutermost) solveState.run.openNodes = this.size + this.countElsewhere;
  }

  /** Takes in a bound that was proven outside the tree, for all that the tree has yet to search. */
  publishOutsideBound(bound: number): void {
    this.solveState.restsOnReformulation ||= bound > this.solveState.bound;
    this.recordPruned(bound);
    this.solveState.raiseBound(Math.min(bound, this.prunedBound));
  }
}
