// The look-ahead of the exact search as hooks of the branch-and-bound tree.
//
// The root branches on the number of pools. Each level below places one sample, in the ways that the look-ahead allows,
// and skips its LP, whose bound would prune nothing. A complete design gets its LP, and so becomes a candidate.
import type { BoundChange, BranchView, Hooks, NodeView } from "../../bnb/index.js";
import { PartialDesign } from "../exact/partial-design.js";
import type { PlacingOrder } from "../exact/placing-order.js";
import type { Incumbent } from "../incumbent.js";
import type { FirstStage } from "./first-stage.js";

export class NodeCheck {
  readonly hooks: Pick<Hooks, "onNode" | "onBranch"> = {
    onNode: (node) => this.check(node),
    onBranch: (node) => this.branch(node),
  };
  private readonly stage: FirstStage;
  private readonly order: PlacingOrder;
  private readonly incumbent: Incumbent;
  private readonly designs: PartialDesign[] = [];
  /** The children of the node that was checked last. */
  private children: BoundChange[][] = [];

  constructor(stage: FirstStage, order: PlacingOrder, incumbent: Incumbent) {
    this.stage = stage;
    this.order = order;
    this.incumbent = incumbent;
  }

  private check(node: NodeView): void {
    this.children = [];
    if (node.depth === 0 || node.depth > this.stage.samples.length) return;
    const design = this.designAt(node);
    if (!this.incumbent.isOpen(design.poolCount)) return node.prune();
    const sample = this.order.sampleAt[design.depth];
    for (const mask of design.choices(this.incumbent.total - 1)) {
      const changes: BoundChange[] = [];
      for (let pool = 0; pool < design.poolCount; pool++) {
        changes.push(fixed(this.stage.memberColumn(pool, sample), (mask >> pool) & 1));
      }
      this.children.push(changes);
    }
    if (this.children.length === 0) node.prune();
    else node.skipLp();
  }

  /** Testing everyone needs no child: the incumbent is at least as good. */
  private branch(node: BranchView): void {
    const { stage } = this;
    const withPools = (last: number): BoundChange[] => [
      ...stage.pools.map((pool) => fixed(stage.usedColumn(pool), Number(pool <= last))),
      ...stage.pools
        .slice(last + 1)
        .flatMap((pool) => stage.samples.map((sample) => fixed(stage.memberColumn(pool, sample), 0))),
    ];
    if (node.depth === 0) node.branch(stage.pools.map(withPools));
    else if (this.children.length > 0) node.branch(this.children);
  }

  /** The partial design that the node's bounds describe. It keeps what it has in common with the last one. */
  private designAt({ lower, depth }: NodeView): PartialDesign {
    const { stage, order, incumbent } = this;
    let poolCount = 0;
    for (const pool of stage.pools) poolCount += lower[stage.usedColumn(pool)];
    const design = (this.designs[poolCount] ??= new PartialDesign(incumbent.instance, order, poolCount, incumbent.run));
    while (design.depth > depth - 1) design.takeBack();
    for (let position = 0; position < depth - 1; position++) {
      const sample = order.sampleAt[position];
      let mask = 0;
      for (let pool = 0; pool < poolCount; pool++) mask |= lower[stage.memberColumn(pool, sample)] << pool;
      if (position < design.depth && design.masks[position] === mask) continue;
      while (design.depth > position) design.takeBack();
      design.place(mask);
    }
    return design;
  }
}

function fixed(column: number, value: number): BoundChange {
  return { column, lower: value, upper: value };
}
