// When to end the root's rounds of cuts. Closing a share of the gap saves a multiple of that share of the tree's work.
// Nobody knows that work in advance, so it is guessed from the problem's size and the search so far. The rounds go on
// while they save about what they cost. An easy problem thus gets few, and one whose tree was given up gets many.
import { EQUALITY_TOLERANCE } from "../../model/index.js";
import type { CutContext } from "./context.js";

/** The guess at the tree's work: so many passes over the problem, and a share of the work so far. */
const TREE_PASSES = 1500;
const PAST_SHARE = 0.2;
/** Slow LPs make slow nodes, so in judging a round's gain the tree counts as this many of its LPs more. */
const TREE_LPS = 20;
/** Closing 1% of the gap saves this many percent of the tree. */
const LEVERAGE = 3;
/** The rounds end once they have cost this share of the tree's work more than they have saved. */
const TOLERATED_LOSS = 0.25;
/** After a tree was given up for its size, the guess is this many times larger. */
const HARDNESS = 8;
/** Any other restart has fixed many columns, which is a sign of an easy problem. */
const EASE = 0.2;
/** While the gap is over this share of the incumbent's objective, the tree will be large, and the rounds may lose this many times as much. */
const WIDE_GAP = 0.5;
const WIDE_GAP_PATIENCE = 4;
/** In a search with a budget, as for a heuristic, the rounds end after this share of what was left of it. */
const BUDGET_SHARE = 0.25;
/** A relative gap wider than this usually means a poor incumbent, or none. */
export const WIDEST_GAP = 0.1;
/** The gap is taken to be what the cuts have gained so far, plus this share of what the incumbent suggests. */
const TRUST_IN_INCUMBENT = 0.05;

export class Patience {
  private readonly context: CutContext;
  private readonly treeWork: number;
  private readonly workLimit: number;
  private loss = 0;
  /** The first round of a solve is free, since it often only moves the LP to another of its optima. */
  private isFree: boolean;
  /** After the latest round. */
  private bound: number;
  private work: number;

  /** Make one before the first round, with the LP solved. */
  constructor(context: CutContext, size: number) {
    const { relaxation, run, experience } = context;
    this.context = context;
    const guess = TREE_PASSES * size + PAST_SHARE * (run.work - experience.startWork);
    this.treeWork = guess * (experience.abandonedTrees > 0 ? HARDNESS : experience.roots > 1 ? EASE : 1);
    this.workLimit = run.work + BUDGET_SHARE * (context.workEnd - run.work);
    this.isFree = experience.firstBound === Infinity;
    this.work = run.work;
    this.bound = relaxation.simplex.objective();
    experience.firstBound = Math.min(experience.firstBound, this.bound);
  }

  /** Call after each round, with the work of solving its LP. */
  lastsAnotherRound(lpWork: number): boolean {
    const { relaxation, run, experience, cutoff } = this.context;
    const { bound: before, treeWork } = this;
    const size = Math.max(1, Math.abs(before));
    this.bound = relaxation.simplex.objective();
    const suggested = Math.min(cutoff - before, WIDEST_GAP * size);
    const gap = this.bound - experience.firstBound + TRUST_IN_INCUMBENT * suggested;
    const gain = this.bound - before - EQUALITY_TOLERANCE * size;
    const cost = this.isFree ? 0 : run.work - this.work;
    this.isFree = false;
    const saving = gain > 0 ? (LEVERAGE * (treeWork + TREE_LPS * lpWork) * gain) / gap : 0;
    this.loss = Math.max(0, this.loss + cost - saving);
    this.work = run.work;
    return this.workLeft > 0;
  }

  /** What the rounds may yet spend in vain. */
  get workLeft(): number {
    const { run, cutoff } = this.context;
    const isWide = cutoff < Infinity && cutoff - this.bound > WIDE_GAP * Math.max(1, Math.abs(cutoff));
    const tolerated = (isWide ? WIDE_GAP_PATIENCE : 1) * TOLERATED_LOSS * this.treeWork;
    return Math.min(tolerated - this.loss, this.workLimit - run.work);
  }
}
