// The chain of nodes from the root whose bounds the domain holds now. Moving to another node undoes the chain back to the
// common ancestor and replays the rest.
import { ASSUMPTION, DECISION, type Domain } from "../../domain/index.js";
import type { TreeNode } from "./tree-node.js";

export class Path {
  private readonly domain: Domain;
  /** By depth: the node, and the trail's mark before its bounds. Only the first `length` count. */
  private readonly nodes: TreeNode[] = [];
  private readonly marks: number[] = [];
  private length = 0;
  private readonly toReplay: TreeNode[] = [];

  constructor(domain: Domain) {
    this.domain = domain;
  }

  /** Gives the domain the node's bounds, propagated. Returns false if they hold nothing of use. */
  moveTo(target: TreeNode): boolean {
    const { domain, nodes, marks, toReplay } = this;
    // An emptied node may hold only some of its bounds, so it can't serve as an ancestor.
    if (domain.isEmpty) this.leaveBelow(Math.max(0, this.length - 2));
    if (domain.isBehind) this.leaveBelow(0);
    let node: TreeNode | undefined = target;
    for (; node !== undefined && (node.depth >= this.length || nodes[node.depth] !== node); node = node.parent) {
      toReplay.push(node);
    }
    this.leaveBelow(node?.depth ?? 0);
    if (node === undefined) this.length = 0;
    let isOpen = domain.isBehind || target.depth === 0 ? domain.commit() : true;
    for (node = toReplay.pop(); node !== undefined; node = toReplay.pop()) {
      if (!isOpen) continue;
      nodes[this.length] = node;
      marks[this.length++] = domain.mark();
      const { boundChanges, decisionCount } = node;
      for (let k = 0; k < boundChanges.length; k += 2) {
        domain.raise(boundChanges[k] | 0, boundChanges[k + 1], k < 2 * decisionCount ? DECISION : ASSUMPTION);
      }
      isOpen = domain.propagate();
    }
    return isOpen;
  }

  /** How many bounds the current node has moved beyond its parent's. */
  get changeCount(): number {
    return this.domain.size - this.marks[this.length - 1];
  }

  /** Stores in the current node those of its bounds that a replay couldn't derive again. */
  keepAssumptions(): void {
    const { domain } = this;
    const { boundChanges } = this.nodes[this.length - 1];
    for (let position = this.marks[this.length - 1]; position < domain.size; position++) {
      if (domain.reasonAt[position] === ASSUMPTION)
        boundChanges.push(domain.literalAt[position], domain.boundAt[position]);
    }
  }

  /** Undoes the nodes deeper than `depth`. */
  leaveBelow(depth: number): void {
    if (this.length <= depth + 1) return;
    this.length = depth + 1;
    this.domain.backtrack(this.marks[this.length]);
  }
}
