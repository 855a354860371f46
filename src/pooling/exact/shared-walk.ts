// A walk through one tree by several threads. In each turn every thread gets some subtrees and the same amount of work,
// and returns what is left of them, with the complete designs that it has met. Only the lead judges those.
import type { Crew, Run, Task } from "../../model/index.js";
import { type Assignment, range, sum } from "../instance.js";
import { type Lookahead, type Subtrees, TreeWalk } from "./tree-walk.js";

/** A turn is this many grains of work. It ends sooner at so many designs, since the first may rule out the rest. */
const GRAINS_PER_TURN = 1;
const MOST_DESIGNS = 8;
/** A thread gets more subtrees if another holds this many times its share of the tree. */
const POVERTY = 3;

/** `goal` has what a thread needs to build the look-ahead. */
export interface WalkOrder<Goal> {
  readonly goal: Goal;
  readonly subtrees: readonly Subtrees[];
  readonly work: number;
}

export interface WalkReport {
  readonly left: Subtrees[];
  readonly designs: Assignment[];
}

export function* walkSubtrees(
  lookahead: Lookahead,
  { subtrees, work }: WalkOrder<unknown>,
  run: Run,
): Task<WalkReport> {
  const end = run.work + work;
  const left = [...subtrees];
  const designs: Assignment[] = [];
  const goesOn = (): boolean => run.work < end && designs.length < MOST_DESIGNS && run.stop === undefined;
  do {
    const next = left.shift();
    if (next === undefined) break;
    const walk = new TreeWalk(lookahead, run, next);
    let state;
    do {
      state = walk.advance(end);
      if (state === "complete") designs.push(walk.design.assignment);
      if (run.due) yield;
    } while (state !== "exhausted" && goesOn());
    left.unshift(...walk.remainder);
  } while (goesOn());
  return { left, designs };
}

export class SharedWalk<Goal> {
  private readonly lookahead: Lookahead;
  private readonly crew: Crew<unknown, WalkOrder<Goal>, WalkReport>;
  private readonly run: Run;
  /** By thread, the deepest first. */
  private readonly holdings: Subtrees[][];

  /** The same walk, or one that takes over from it if it is the lead's alone and the crew has helpers by now. */
  static onceHelped<Goal>(
    walk: TreeWalk | SharedWalk<Goal>,
    crew: Crew<unknown, WalkOrder<Goal>, WalkReport>,
    run: Run,
  ): TreeWalk | SharedWalk<Goal> {
    return walk instanceof TreeWalk && crew.muster() > 1 ? new SharedWalk(walk, crew, run) : walk;
  }

  private constructor(walk: TreeWalk, crew: Crew<unknown, WalkOrder<Goal>, WalkReport>, run: Run) {
    this.lookahead = walk.lookahead;
    this.crew = crew;
    this.run = run;
    this.holdings = range(crew.muster()).map((thread) => (thread === 0 ? walk.remainder : []));
  }

  get isExhausted(): boolean {
    return this.holdings.every((subtrees) => subtrees.length === 0);
  }

  get shareDone(): number {
    return 1 - sum(this.holdings.map(shareOf));
  }

  /** Returns the complete designs that were met. The tree proves nothing until each has been judged. */
  *takeTurn(goal: Goal): Task<Assignment[]> {
    const { holdings, lookahead, run } = this;
    this.balance();
    const work = GRAINS_PER_TURN * run.team!.grain;
    const orders = holdings.map((subtrees) => ({ goal, subtrees, work }));
    const reports = yield* this.crew.share(orders, (order) => walkSubtrees(lookahead, order, run));
    reports.forEach(({ left }, thread) => (holdings[thread] = left));
    return reports.flatMap(({ designs }) => designs);
  }

  /** A thread that may soon run out takes every other one of the richest thread's subtrees, at every depth. */
  private balance(): void {
    const { holdings } = this;
    holdings.forEach((poor, thread) => {
      const rich = holdings.reduce((richest, other) => (shareOf(other) > shareOf(richest) ? other : richest));
      if (POVERTY * shareOf(poor) >= shareOf(rich)) return;
      const halves: Subtrees[][] = [[...poor], []];
      let dealt = 0;
      for (const subtrees of [...rich].reverse()) {
        halves.forEach((half, parity) => {
          const masks = subtrees.masks.filter((_, k) => (dealt + k) % 2 === parity);
          if (masks.length > 0) half.push({ ...subtrees, masks });
        });
        dealt += subtrees.masks.length;
      }
      [holdings[thread], holdings[holdings.indexOf(rich)]] = halves.map((half) =>
        half.sort((a, b) => b.path.length - a.path.length),
      );
    });
  }
}

function shareOf(subtrees: readonly Subtrees[]): number {
  return sum(subtrees.map(({ share, masks }) => share * masks.length));
}
