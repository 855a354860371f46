// Exact search with no LP: for each number of pools, a depth-first search that places one sample per level.
//
// It closes the gap from both ends. The *descent* looks for any design that beats the incumbent, and ends in a proof. The
// *ascent* refutes the lower bound, one test at a time. Each test less makes the trees far smaller, so a small share of the
// work keeps the bound close, and a search that is stopped still has a useful one. For the same reason annealing
// runs alongside: finding the best design can take the descent far longer than proving it.
import { Crew, crewJob, type Task } from "../../model/index.js";
import { worstCase } from "../evaluation/worst-case.js";
import type { Incumbent } from "../incumbent.js";
import type { Assignment, Instance, Scenario } from "../instance.js";
import { ForwardCheck } from "./forward-check.js";
import { Frontiers } from "./frontiers.js";
import { MaskAnnealing } from "./mask-annealer.js";
import { isSearchable } from "./masks.js";
import { PartialDesign } from "./partial-design.js";
import { PlacingOrder } from "./placing-order.js";
import { SharedWalk, type WalkOrder, type WalkReport, walkSubtrees } from "./shared-walk.js";
import { hasHope, TreeWalk } from "./tree-walk.js";

/** A search with a budget runs this long before it judges its chances. It often finds better designs meanwhile. */
const TRIAL_WORK = 20_000_000;
/** The descent gets this many times the work of the ascent. */
const DESCENT_SHARE = 4;
/** Annealing starts after a few turns. It gets as much work as the descent up to this amount, and then a smaller share. */
const EVEN_ANNEALING_WORK = 600_000_000;
const LATER_ANNEALING_SHARE = 0.08;
const TURNS_BEFORE_ANNEALING = 3;
/** The trees of one end take turns of this much work. */
const TURN_WORK = 1_000_000;
/** A walk is lost if, at its pace, it needs this many times the budget. The pace varies, so the margin is wide. */
const LOST_FACTOR = 10_000;

/** What a helper must know to walk a tree. */
interface Goal {
  readonly poolCount: number;
  readonly target: number;
  /** Those that have joined the placing order since the last turn. */
  readonly scenarios: readonly Scenario[];
}

export const walkJob = /* @__PURE__ */ crewJob((instance: Instance, run) => {
  const order = new PlacingOrder(instance);
  const frontiers = new Frontiers(order, run);
  return (walkOrder: WalkOrder<Goal>) => {
    const { poolCount, target, scenarios } = walkOrder.goal;
    for (const scenario of scenarios) order.add(scenario);
    const design = new PartialDesign(instance, order, poolCount, run);
    return walkSubtrees(new ForwardCheck(instance, design, frontiers, () => target, run), walkOrder, run);
  };
});

/** "met": a design was found that meets the target. */
type TurnOutcome = "exhausted" | "met" | "paused";

/** One end of the gap. */
interface End {
  /** It looks for the designs with at most this total. */
  target: number;
  /** By number of pools: the walk, and the share of its tree that its latest full turn covered. */
  readonly walks: Map<number, TreeWalk | SharedWalk<Goal>>;
  readonly paces: Map<number, number>;
  turns: number;
  work: number;
}

/** Keeps its trees between calls, so no node is searched twice. */
export class ExactSearch {
  readonly annealing: MaskAnnealing;
  private readonly incumbent: Incumbent;
  private readonly order: PlacingOrder;
  private readonly frontiers: Frontiers;
  private readonly descent: End = { target: Infinity, walks: new Map(), paces: new Map(), turns: 0, work: 0 };
  private readonly ascent: End = { target: -1, walks: new Map(), paces: new Map(), turns: 0, work: 0 };
  /** Set when a design could be neither accepted nor refuted, after which no tree proves anything. */
  private isStuck = false;
  private readonly crew: Crew<Instance, WalkOrder<Goal>, WalkReport>;
  /** How many of the placing order's scenarios the helpers have. */
  private toldScenarios: number;

  constructor(incumbent: Incumbent) {
    this.incumbent = incumbent;
    this.annealing = new MaskAnnealing(incumbent);
    this.order = new PlacingOrder(incumbent.instance);
    this.frontiers = new Frontiers(this.order, incumbent.run);
    this.crew = new Crew("pooling subtrees", incumbent.run, () => incumbent.instance);
    this.toldScenarios = this.order.scenarios.length;
  }

  /**
   * Ends with the incumbent proven optimal, unless the run stops, the work can't suffice or the pools are too many.
   * Returns false if it gave up because a proof looked out of reach.
   */
  *search(work: number = Infinity): Task<boolean> {
    const { ascent, descent } = this;
    const { run } = this.incumbent;
    const workLimit = run.work + work;
    yield* this.takeTurns([descent, ascent], Math.min(workLimit, run.work + TRIAL_WORK));
    if (work < Infinity && !(yield* this.hasHope(descent, work))) return false;
    yield* this.takeTurns([descent, ascent], workLimit);
    return true;
  }

  /** Raises the lower bound for as long as the work may suffice for the next test. */
  *raiseBound(work: number): Task<void> {
    const { ascent } = this;
    const { run } = this.incumbent;
    const workLimit = run.work + work;
    while (run.work < workLimit && (yield* this.hasHope(ascent, workLimit - run.work))) {
      yield* this.takeTurns([ascent], workLimit, ascent.target);
    }
  }

  /** Goes on until the work limit, or until the lower bound passes `lastTarget`. */
  private *takeTurns(ends: readonly End[], workLimit: number, lastTarget: number = Infinity): Task<void> {
    const { incumbent, ascent } = this;
    const { run } = incumbent;
    while (run.work < workLimit && incumbent.lowerBound <= lastTarget) {
      const open = ends.filter((end) => this.poolCountsOf(end).length > 0);
      if (open.length === 0) return;
      const end = open.includes(ascent) && DESCENT_SHARE * ascent.work < this.descent.work ? ascent : open[0];
      const poolCounts = this.poolCountsOf(end);
      const before = run.work;
      yield* this.walk(end, poolCounts[end.turns++ % poolCounts.length]);
      end.work += run.work - before;
      const { work } = this.descent;
      const share = Math.min(
        work - TURNS_BEFORE_ANNEALING * TURN_WORK,
        EVEN_ANNEALING_WORK + LATER_ANNEALING_SHARE * work,
      );
      yield* this.annealing.improve(share - this.annealing.work);
      if (run.due) yield;
    }
  }

  /** Brings the end's target up to date, and returns the numbers of pools whose trees it still has to search. */
  private poolCountsOf(end: End): number[] {
    const { incumbent } = this;
    const { instance, run, lowerBound, total } = incumbent;
    if (this.isStuck || run.stop !== undefined) return [];
    const target = end === this.ascent ? lowerBound : total - 1;
    // What a tree has ruled out stays so when its target falls, but not when it rises.
    if (target > end.target) end.walks.clear();
    end.target = target;
    const open = incumbent.openPoolCounts(target);
    const searchable = open.filter((poolCount) => isSearchable(instance, poolCount));
    if (end === this.descent) return searchable;
    const isOfUse = searchable.length === open.length && target < total - 1;
    return isOfUse ? searchable : [];
  }

  private *walk(end: End, poolCount: number): Task<void> {
    const { incumbent, crew } = this;
    const { run } = incumbent;
    const known = end.walks.get(poolCount);
    // Most trees end within their first turn, so a new one isn't shared.
    const walk = known ? SharedWalk.onceHelped(known, crew, run) : new TreeWalk(this.lookaheadFor(end, poolCount), run);
    end.walks.set(poolCount, walk);
    const { shareDone } = walk;
    const start = run.work;
    end.paces.delete(poolCount);
    const outcome = yield* walk instanceof TreeWalk
      ? this.walkAlone(walk, end)
      : this.walkTogether(walk, end, poolCount);
    if (outcome === "exhausted") {
      end.walks.delete(poolCount);
      incumbent.raiseBound(end.target + 1, [poolCount]);
    }
    // A new walk starts with branches that end at once, so its first turn says nothing.
    if (outcome !== "paused" || known === undefined) return;
    const turns = walk instanceof TreeWalk ? 1 : (run.work - start) / TURN_WORK;
    end.paces.set(poolCount, (walk.shareDone - shareDone) / turns);
  }

  private *walkAlone(walk: TreeWalk, end: End): Task<TurnOutcome> {
    const { run } = this.incumbent;
    const workLimit = run.work + TURN_WORK;
    while (run.work < workLimit && run.stop === undefined) {
      const state = walk.advance(workLimit);
      if (state === "exhausted") return state;
      const { design } = walk;
      if (state === "complete" && (yield* this.settle(design.assignment, design.poolCount, end.target))) return "met";
      if (run.due) yield;
    }
    return "paused";
  }

  private *walkTogether(walk: SharedWalk<Goal>, end: End, poolCount: number): Task<TurnOutcome> {
    const { incumbent, order } = this;
    const scenarios = order.scenarios.slice(this.toldScenarios);
    this.toldScenarios = order.scenarios.length;
    const designs = yield* walk.takeTurn({ poolCount, target: end.target, scenarios });
    let hasMet = false;
    // The walk has passed them all, so each is judged, against a target that falls with each success.
    for (const design of designs) {
      if (yield* this.settle(design, poolCount, Math.min(end.target, incumbent.total - 1))) hasMet = true;
    }
    return hasMet ? "met" : walk.isExhausted ? "exhausted" : "paused";
  }

  private lookaheadFor(end: End, poolCount: number): ForwardCheck {
    const { instance, run } = this.incumbent;
    const design = new PartialDesign(instance, this.order, poolCount, run);
    return new ForwardCheck(instance, design, this.frontiers, () => end.target, run);
  }

  /** Keeps the scenario that refutes a complete design and returns false, or else offers the design. */
  private *settle(assignment: Assignment, poolCount: number, target: number): Task<boolean> {
    const { incumbent } = this;
    const enough = target + 1 - poolCount;
    const { uncertainty, tolerate } = incumbent.instance;
    const worst = yield* worstCase(assignment, uncertainty, incumbent.run, { enough, tolerate });
    if (worst.retests >= enough) this.order.add(worst.scenario);
    else if (!(yield* incumbent.offer(assignment))) this.isStuck = true;
    return worst.retests < enough;
  }

  private *hasHope(end: End, work: number): Task<boolean> {
    const { incumbent } = this;
    const poolCounts = this.poolCountsOf(end);
    if (poolCounts.length === 0 || poolCounts.length < incumbent.openPoolCounts(end.target).length) return false;
    // Random descents miss a tree whose few deep branches hold nearly all its nodes. A walk that is lost in one shows it.
    const isLost = (poolCount: number): boolean => (end.paces.get(poolCount) ?? 1) * LOST_FACTOR * work < TURN_WORK;
    if (poolCounts.some(isLost)) return false;
    const lookaheadFor = (poolCount: number): ForwardCheck => this.lookaheadFor(end, poolCount);
    return yield* hasHope(poolCounts, lookaheadFor, work, incumbent.run);
  }
}
