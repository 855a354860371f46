// The loop of one tree: choose an open node, solve it, queue its children, and keep the bound, until no node is left.
import { inSense, type NodeEvent, type Task } from "../../model/index.js";
import { LatticeAttempts } from "../lattice/attempt.js";
import { LogicTurns } from "../logic/turns.js";
import { NodeSelector } from "./node-selection.js";
import { type Interruption, NodeSolver } from "./node-solver.js";
import { fixedShare, mayAbandonTree, SHARE_TO_PRESOLVE_AGAIN, SHARE_TO_RESTART_TREE } from "./restarts.js";
import type { SearchParts } from "./search-parts.js";
import { TreeSize } from "./tree-size.js";
import { createNode, type TreeNode } from "./tree-node.js";

/** "unresolved" also means that the tree is done, apart from nodes that numerical trouble left without a verdict. */
export type SearchEnd = "finished" | Interruption;

const WORK_PER_NODE = 200;
/** With a share s of the integer columns fixed globally, a tree restarts if it has fewer than this times s / (1 - s) nodes. */
const NODES_WORTH_A_RESTART = 2000;
const NO_CHILDREN: readonly TreeNode[] = [];

export class Search {
  private readonly parts: SearchParts;
  private readonly solver: NodeSolver;
  private readonly selector: NodeSelector;
  private readonly lattice: LatticeAttempts;
  private readonly logic: LogicTurns;
  /** The latest cutoff that was used to prune the queue and to fix columns by the root's reduced costs. */
  private appliedCutoff = Infinity;
  private solvedCount = 0;
  private size: TreeSize;

  constructor(parts: SearchParts) {
    this.parts = parts;
    this.logic = new LogicTurns(parts);
    this.solver = new NodeSolver(parts, this.logic);
    this.selector = new NodeSelector(parts.openNodes, parts.solveState);
    this.lattice = new LatticeAttempts(parts);
    this.size = new TreeSize(parts.solveState.experience.abandonedTrees);
  }

  *run(): Task<SearchEnd> {
    const { parts } = this;
    const { solveState, openNodes, run, domain } = parts;
    if (this.logic.isDue) yield* this.logic.takeTurn();
    let children = this.plantRoot();
    for (let node = this.selector.choose(children); node !== undefined; node = this.selector.choose(children)) {
      if (run.due) yield;
      if (this.hasReachedLimit()) return "stopped";
      this.begin(node);
      const result = yield* this.solver.solve(node);
      node.basis = undefined;
      if (result === "stopped" || result === "restart" || result === "unbounded" || result === "unresolved")
        return result;
      children = typeof result === "string" ? NO_CHILDREN : result;
      if (children.length === 0) this.close(node);
      parts.debug?.leaveNode(children);
      if (node.distance > 0) parts.pseudocosts.recordOutcome(node.boundChanges[0], children.length === 0);
      this.enqueue(children);
      parts.openNodes.publishBound();
      this.trace(node, typeof result === "string" ? result : "branched");
      for (const child of children) if (parts.solveState.canPrune(child.bound)) this.discard([child]);
      if (this.lattice.isDue(this.solvedCount) && openNodes.size > 0)
        openNodes.publishOutsideBound(yield* this.lattice.attempt());
      if (this.logic.isDue && openNodes.size > 0) yield* this.logic.takeTurn();
      if (solveState.cutoff < this.appliedCutoff) this.applyCutoff();
      if (domain.isGloballyEmpty || solveState.canPrune(solveState.bound)) this.discard(openNodes.nodesFrom(-Infinity));
      if (openNodes.size === 0) break;
      if (domain.isBehind && this.shouldRestart()) return "restart";
      if (!this.size.isHopeless(solveState.objective - solveState.bound, parts.workDone()) || !mayAbandonTree(parts))
        continue;
      this.size = new TreeSize(++solveState.experience.abandonedTrees);
      if (fixedShare(parts) >= SHARE_TO_PRESOLVE_AGAIN) return "restart";
      for (const open of openNodes.nodesFrom(-Infinity)) openNodes.remove(open);
      children = this.plantRoot();
    }
    parts.openNodes.publishBound();
    return openNodes.hasUnresolved ? "unresolved" : "finished";
  }

  private plantRoot(): readonly TreeNode[] {
    const { solveState, openNodes } = this.parts;
    const root = createNode(undefined, []);
    root.bound = solveState.bound;
    if (!solveState.canPrune(root.bound)) this.enqueue([root]);
    else openNodes.recordPruned(root.bound);
    return [root];
  }

  private hasReachedLimit(): boolean {
    const { solveState, openNodes, run, settings, nesting } = this.parts;
    if (nesting.level === 0 && run.nodes >= settings.nodeLimit) run.halt("nodes");
    if (openNodes.bytes + solveState.lazy.bytes > settings.memoryLimit * 1e6) run.halt("memory");
    return solveState.isStopped || solveState.nodes >= settings.nodeBudget;
  }

  private begin(node: TreeNode): void {
    const { solveState, openNodes, run, nesting } = this.parts;
    openNodes.remove(node);
    solveState.currentNode = node.id;
    solveState.nodes++;
    this.solvedCount++;
    run.work += WORK_PER_NODE;
    if (nesting.level === 0) run.nodes++;
  }

  private enqueue(children: readonly TreeNode[]): void {
    const { parts } = this;
    for (const child of children) {
      child.id = parts.solveState.nodesMade++;
      parts.openNodes.add(child);
    }
  }

  private applyCutoff(): void {
    const { parts } = this;
    const { solveState, openNodes } = parts;
    this.appliedCutoff = solveState.cutoff;
    this.discard(openNodes.nodesFrom(solveState.closingBound));
    parts.reducedCosts.fixGlobally(solveState.cutoff);
    parts.debug?.checkStep("the root's reduced costs", true);
  }

  private close(node: TreeNode): void {
    this.parts.openNodes.recordPruned(node.bound);
    this.size.recordClosed(node);
  }

  private discard(nodes: readonly TreeNode[]): void {
    const { parts } = this;
    for (const node of nodes) {
      this.close(node);
      parts.openNodes.remove(node);
      node.basis = undefined;
      this.trace(node, "pruned");
    }
  }

  /** The larger the tree, the more a restart would throw away. */
  private shouldRestart(): boolean {
    const share = fixedShare(this.parts);
    return share >= SHARE_TO_RESTART_TREE && this.solvedCount * (1 - share) < NODES_WORTH_A_RESTART * share;
  }

  private trace(node: TreeNode, outcome: NodeEvent["outcome"]): void {
    const { solveState, run, settings } = this.parts;
    if (run.trace === undefined || !settings.isOutermost) return;
    const { sense } = solveState.problem;
    run.trace({
      type: "node",
      id: node.id,
      parent: node.parent?.id ?? null,
      depth: node.depth,
      branch: this.describeDecision(node),
      outcome,
      bound: inSense(sense, node.bound),
      globalBound: inSense(sense, solveState.bound),
    });
  }

  private describeDecision({ boundChanges, decisionCount }: TreeNode): string | null {
    if (decisionCount === 0) return null;
    const [literal, lowerBound] = boundChanges;
    const column = this.parts.presolved.originalColumn[literal >> 1];
    const name = this.parts.solveState.problem.columnNames[column] ?? `column ${column}`;
    const first = literal & 1 ? `${name} >= ${lowerBound}` : `${name} <= ${-lowerBound}`;
    return decisionCount === 1 ? first : `${first} and ${decisionCount - 1} more`;
  }
}
