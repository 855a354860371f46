// The loop of one search: solve the next node, give the side work its turn, and restart when that pays, until no node is left.
import type { Task } from "../../model/index.js";
import { Lead } from "../helpers/lead.js";
import { LatticeAttempts } from "../lattice/attempt.js";
import { LogicTurns } from "../logic/turns.js";
import { type Interruption, NodeSolver } from "./node-solver.js";
import {
  fixedShare,
  mayAbandonTree,
  SHARE_TO_PRESOLVE_AGAIN,
  SHARE_TO_RESTART_ROOT,
  SHARE_TO_RESTART_TREE,
} from "./restarts.js";
import type { SearchParts } from "./search-parts.js";
import { TreeSize } from "./tree-size.js";
import { Tree } from "./tree.js";

/** "unresolved" also means that the tree is done, apart from nodes that numerical trouble left without a verdict. */
export type SearchEnd = "finished" | Interruption;

/** With a share s of the integer columns fixed globally, a tree restarts if it has fewer than this times s / (1 - s) nodes. */
const NODES_WORTH_A_RESTART = 2000;

export class Search {
  private readonly parts: SearchParts;
  private readonly tree: Tree;
  private readonly lead: Lead;
  private readonly solver: NodeSolver;
  private readonly lattice: LatticeAttempts;
  private readonly nodesBefore: number;
  private size: TreeSize;

  constructor(parts: SearchParts) {
    this.parts = parts;
    this.tree = new Tree(parts);
    this.lead = new Lead(parts, this.tree, new LogicTurns(parts));
    this.solver = new NodeSolver(parts, this.lead);
    this.lattice = new LatticeAttempts(parts);
    this.nodesBefore = parts.solveState.nodes;
    this.size = new TreeSize(parts.solveState.experience.abandonedTrees);
  }

  *run(): Task<SearchEnd> {
    const end = yield* this.searchTree();
    this.lead.dismiss();
    return end;
  }

  private *searchTree(): Task<SearchEnd> {
    const { parts, tree, lead, lattice } = this;
    const { solveState, openNodes, run, domain } = parts;
    if (lead.isDue) yield* lead.takeTurn();
    tree.plantRoot();
    while (this.isOpen) {
      if (run.due) yield;
      if (this.hasReachedLimit()) return "stopped";
      const interrupted = openNodes.size > 0 ? yield* tree.solveNext(this.solver) : lead.idle();
      if (interrupted) return interrupted.reason;
      if (lattice.isDue(this.solvedCount) && this.isOpen) openNodes.publishOutsideBound(yield* lattice.attempt());
      if (lead.isDue && this.isOpen) yield* lead.takeTurn();
      tree.prune();
      if (openNodes.size === 0 && lead.hasNodesElsewhere) openNodes.publishBound();
      if (tree.isSettled) lead.forgetNodesElsewhere("closed");
      if (!this.isOpen) break;
      if (domain.isBehind && this.shouldRestart()) return "restart";
      if (!this.findsTreeHopeless() || !mayAbandonTree(parts)) continue;
      this.size = new TreeSize(++solveState.experience.abandonedTrees);
      if (fixedShare(parts) >= SHARE_TO_PRESOLVE_AGAIN) return "restart";
      tree.clear();
      lead.forgetNodesElsewhere("replanted");
      tree.plantRoot();
    }
    openNodes.publishBound();
    return openNodes.hasUnresolved ? "unresolved" : "finished";
  }

  private get isOpen(): boolean {
    return this.parts.openNodes.size > 0 || this.lead.hasNodesElsewhere;
  }

  /** By all threads, in this search. */
  private get solvedCount(): number {
    return this.parts.solveState.nodes - this.nodesBefore;
  }

  private hasReachedLimit(): boolean {
    const { solveState, openNodes, run, settings, nesting } = this.parts;
    const bytes = openNodes.bytes + this.lead.elsewhere("bytes") + solveState.lazy.bytes;
    if (nesting.level === 0 && run.nodes >= settings.nodeLimit) run.halt("nodes");
    if (bytes > settings.memoryLimit * 1e6) run.halt("memory");
    return solveState.isStopped || solveState.nodes >= settings.nodeBudget;
  }

  /** The larger the tree, the more a restart would throw away. */
  private shouldRestart(): boolean {
    const share = fixedShare(this.parts);
    const least = this.lead.isRootUnsettled ? SHARE_TO_RESTART_ROOT : SHARE_TO_RESTART_TREE;
    return share >= least && this.solvedCount * (1 - share) < NODES_WORTH_A_RESTART * share;
  }

  private findsTreeHopeless(): boolean {
    const { tree, lead, size } = this;
    const { solveState, workDone } = this.parts;
    if (tree.solvedCount + lead.elsewhere("solvedCount") < size.nextLookAt) return false;
    const closedShare = tree.closedShare + lead.elsewhere("closedShare");
    return size.look(closedShare, solveState.objective - solveState.bound, workDone()) === "hopeless";
  }
}
