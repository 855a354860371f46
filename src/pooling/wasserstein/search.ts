// Exact search with no LP: for each number of pools in turn, a depth-first search that places one sample per level.
import { Crew, crewJob, type Task } from "../../model/index.js";
import { PlacingOrder } from "../exact/placing-order.js";
import { SharedWalk, type WalkOrder, type WalkReport, walkSubtrees } from "../exact/shared-walk.js";
import { hasHope, TreeWalk } from "../exact/tree-walk.js";
import type { MeanIncumbent, MeanSetup } from "./incumbent.js";
import { hasLookahead, MeanLookahead } from "./lookahead.js";

interface Goal {
  readonly poolCount: number;
  readonly cutoff: number;
}

export const meanWalkJob = /* @__PURE__ */ crewJob((setup: MeanSetup, run) => {
  const order = new PlacingOrder(setup.instance);
  return (walkOrder: WalkOrder<Goal>) => {
    const { poolCount, cutoff } = walkOrder.goal;
    return walkSubtrees(new MeanLookahead({ ...setup, run, cutoff }, order, poolCount), walkOrder, run);
  };
});

/** Keeps its tree between calls, so no node is searched twice. */
export class MeanSearch {
  private readonly incumbent: MeanIncumbent;
  private readonly order: PlacingOrder;
  private readonly crew: Crew<MeanSetup, WalkOrder<Goal>, WalkReport>;
  /** The tree that is under way. */
  private tree: { readonly poolCount: number; walk: TreeWalk | SharedWalk<Goal> } | undefined = undefined;

  constructor(incumbent: MeanIncumbent) {
    const { instance, ball, run } = incumbent;
    this.incumbent = incumbent;
    this.order = new PlacingOrder(instance);
    this.crew = new Crew("pooling mean subtrees", run, () => ({ instance, ball }));
  }

  /** Ends with the incumbent proven optimal, unless the run stops, the work can't suffice or the pools are too many. */
  *search(work: number = Infinity): Task<void> {
    const { incumbent, order } = this;
    const { instance, run } = incumbent;
    const workLimit = run.work + work;
    if (work < Infinity) {
      const poolCounts = incumbent.openPoolCounts();
      if (!poolCounts.every((poolCount) => hasLookahead(instance, poolCount))) return;
      if (!(yield* hasHope(poolCounts, (poolCount) => new MeanLookahead(incumbent, order, poolCount), work, run)))
        return;
    }
    for (const poolCount of incumbent.openPoolCounts()) {
      if (!hasLookahead(instance, poolCount)) return;
      while (incumbent.isOpen(poolCount)) {
        if (run.stop !== undefined || run.work >= workLimit) return;
        if (yield* this.advance(poolCount)) incumbent.raiseBound(incumbent.value.value, [poolCount]);
        if (run.due) yield;
      }
    }
  }

  /** Walks on, and offers the designs that it meets. Returns whether the tree is exhausted. */
  private *advance(poolCount: number): Task<boolean> {
    const { incumbent, order, crew } = this;
    const { run } = incumbent;
    if (this.tree?.poolCount !== poolCount)
      this.tree = { poolCount, walk: new TreeWalk(new MeanLookahead(incumbent, order, poolCount), run) };
    const walk = (this.tree.walk = SharedWalk.onceHelped(this.tree.walk, crew, run));
    if (walk instanceof TreeWalk) {
      const state = walk.advance();
      if (state === "complete") yield* incumbent.offer(walk.design.assignment, Infinity);
      return state === "exhausted";
    }
    const designs = yield* walk.takeTurn({ poolCount, cutoff: incumbent.cutoff });
    for (const design of designs) yield* incumbent.offer(design, Infinity);
    // A design whose evaluation was cut short has not been judged.
    return walk.isExhausted && run.stop === undefined;
  }
}
