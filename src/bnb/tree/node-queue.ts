// The open nodes, in two heaps: one gives the lowest bound, the other the node that the selection rule likes best.
import { NONE } from "../../domain/index.js";
import type { TreeSettings } from "../settings.js";
import { bytesOf, type TreeNode } from "./tree-node.js";

type Order = (first: TreeNode, second: TreeNode) => boolean;

/** Older nodes win ties, so that no node waits for ever in an endless tree. */
const byBound: Order = (a, b) => a.bound < b.bound || (a.bound === b.bound && a.id < b.id);
const byEstimate: Order = (a, b) => a.estimate < b.estimate || (a.estimate === b.estimate && byDepth(a, b));
const byDepth: Order = (a, b) => a.depth > b.depth || (a.depth === b.depth && a.id < b.id);

/** A binary heap whose nodes know their place in it, so that any of them can be removed. */
abstract class Heap {
  readonly nodes: TreeNode[] = [];
  private readonly precedes: Order;

  constructor(precedes: Order) {
    this.precedes = precedes;
  }

  add(node: TreeNode): void {
    this.settle(node, this.nodes.push(node) - 1);
  }

  removeAt(place: number): void {
    this.notePlace(this.nodes[place], NONE);
    const last = this.nodes.pop()!;
    if (place < this.nodes.length) this.settle(last, place);
  }

  protected abstract notePlace(node: TreeNode, place: number): void;

  /** Puts the node into the hole at `start`, after moving the hole up or down to where the node belongs. */
  private settle(node: TreeNode, start: number): void {
    const { nodes, precedes } = this;
    let hole = start;
    while (hole > 0 && precedes(node, nodes[(hole - 1) >> 1])) hole = this.fill(hole, (hole - 1) >> 1);
    for (let child = 2 * hole + 1; child < nodes.length; child = 2 * hole + 1) {
      if (child + 1 < nodes.length && precedes(nodes[child + 1], nodes[child])) child++;
      if (!precedes(nodes[child], node)) break;
      hole = this.fill(hole, child);
    }
    nodes[hole] = node;
    this.notePlace(node, hole);
  }

  private fill(hole: number, from: number): number {
    this.nodes[hole] = this.nodes[from];
    this.notePlace(this.nodes[hole], hole);
    return from;
  }
}

class BoundHeap extends Heap {
  protected notePlace(node: TreeNode, place: number): void {
    node.placeByBound = place;
  }
}

class PriorityHeap extends Heap {
  protected notePlace(node: TreeNode, place: number): void {
    node.placeByPriority = place;
  }
}

export class NodeQueue {
  /** Roughly the memory that the open nodes keep alive. */
  bytes = 0;
  private readonly bounds = new BoundHeap(byBound);
  private readonly priorities: Heap;

  constructor(selection: TreeSettings["nodeSelection"]) {
    this.priorities = new PriorityHeap(selection === "depth-first" ? byDepth : byEstimate);
  }

  get size(): number {
    return this.bounds.nodes.length;
  }

  get lowest(): TreeNode | undefined {
    return this.size > 0 ? this.bounds.nodes[0] : undefined;
  }

  get preferred(): TreeNode | undefined {
    return this.size > 0 ? this.priorities.nodes[0] : undefined;
  }

  has(node: TreeNode): boolean {
    return node.placeByBound !== NONE;
  }

  add(node: TreeNode): void {
    this.bounds.add(node);
    this.priorities.add(node);
    this.bytes += bytesOf(node);
  }

  remove(node: TreeNode): void {
    this.bounds.removeAt(node.placeByBound);
    this.priorities.removeAt(node.placeByPriority);
    this.bytes -= bytesOf(node);
  }

  /** So many nodes from the top of the heap of bounds, which has the lowest among them, by rising bound. */
  nearLowest(count: number): TreeNode[] {
    return this.bounds.nodes.slice(0, count).sort((a, b) => (byBound(a, b) ? -1 : 1));
  }

  /** The nodes whose bound is at least `bound`. They stay in the queue. */
  nodesFrom(bound: number): TreeNode[] {
    return this.bounds.nodes.filter((node) => node.bound >= bound);
  }
}
