// One thread's open nodes, and the step that solves the next of them and queues its children.
import { inSense, type NodeEvent, type Task } from "../../model/index.js";
import { NodeSelector } from "./node-selection.js";
import type { Interruption, NodeSolver } from "./node-solver.js";
import type { SearchParts } from "./search-parts.js";
import { createNode, type TreeNode } from "./tree-node.js";

const WORK_PER_NODE = 200;
const NO_CHILDREN: readonly TreeNode[] = [];

export class Tree {
  /** Counts the trees that were given up. */
  serial = 0;
  /** This thread's part of the present tree. A closed node at depth d stands for 2^-d of it. */
  solvedCount = 0;
  closedShare = 0;
  private readonly parts: SearchParts;
  private readonly selector: NodeSelector;
  /** The latest cutoff that was used to prune the queue and to fix columns by the root's reduced costs. */
  private appliedCutoff = Infinity;
  /** Those of the node that was solved last. */
  private children = NO_CHILDREN;

  constructor(parts: SearchParts) {
    this.parts = parts;
    this.selector = new NodeSelector(parts.openNodes, parts.solveState);
  }

  /** Whether no node is of any more use, wherever it is. */
  get isSettled(): boolean {
    const { domain, solveState } = this.parts;
    return domain.isGloballyEmpty || solveState.canPrune(solveState.bound);
  }

  plantRoot(): void {
    const { solveState, openNodes } = this.parts;
    const root = createNode(undefined, []);
    root.bound = solveState.bound;
    this.children = [root];
    if (solveState.canPrune(root.bound)) return openNodes.recordPruned(root.bound);
    root.id = solveState.nextNodeId();
    openNodes.add(root);
  }

  /** Drops the open nodes, since a new tree covers them again. */
  clear(serial: number = this.serial + 1): void {
    const { openNodes } = this.parts;
    for (const open of openNodes.nodesFrom(-Infinity)) openNodes.remove(open);
    this.serial = serial;
    this.solvedCount = this.closedShare = 0;
  }

  /** There must be an open node. If the search can't go on, returns why, and the node, which has left the queue. */
  *solveNext(solver: NodeSolver): Task<{ readonly reason: Interruption; readonly node: TreeNode } | undefined> {
    const { solveState, openNodes, debug, pseudocosts } = this.parts;
    const node = this.selector.choose(this.children)!;
    this.children = NO_CHILDREN;
    this.begin(node);
    const result = yield* solver.solve(node);
    node.basis = undefined;
    if (result === "stopped" || result === "restart" || result === "unbounded" || result === "unresolved")
      return { reason: result, node };
    const children = (this.children = typeof result === "string" ? NO_CHILDREN : result);
    if (children.length === 0) this.close(node);
    debug?.leaveNode(children);
    if (node.distance > 0) pseudocosts.recordOutcome(node.boundChanges[0], children.length === 0);
    for (const child of children) {
      child.id = solveState.nextNodeId();
      openNodes.add(child);
    }
    openNodes.publishBound();
    this.trace(node, typeof result === "string" ? result : "branched");
    this.discardClosed(children);
    return undefined;
  }

  /** Takes over nodes from another thread. */
  adopt(nodes: readonly TreeNode[]): void {
    for (const node of nodes) this.parts.openNodes.add(node);
    this.discardClosed(nodes);
  }

  /** Discards the nodes that a new cutoff or bound has closed. */
  prune(): void {
    const { solveState, openNodes, reducedCosts, debug } = this.parts;
    if (solveState.cutoff < this.appliedCutoff) {
      this.appliedCutoff = solveState.cutoff;
      this.discard(openNodes.nodesFrom(solveState.closingBound));
      reducedCosts.fixGlobally(solveState.cutoff);
      debug?.checkStep("the root's reduced costs", true);
    }
    if (this.isSettled) this.discard(openNodes.nodesFrom(-Infinity));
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

  private close({ bound, depth }: TreeNode): void {
    this.parts.openNodes.recordPruned(bound);
    if (depth < 31) this.closedShare += 1 / (1 << depth);
  }

  private discardClosed(nodes: readonly TreeNode[]): void {
    for (const node of nodes) if (this.parts.solveState.canPrune(node.bound)) this.discard([node]);
  }

  private discard(nodes: readonly TreeNode[]): void {
    for (const node of nodes) {
      this.close(node);
      this.parts.openNodes.remove(node);
      node.basis = undefined;
      this.trace(node, "pruned");
    }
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
