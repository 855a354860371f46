// Decides when the clause-learning search runs. It has a first turn before the root's LP, and then a share of the work that
// follows its record, so a problem that doesn't suit it pays little.
import type { Problem, Task } from "../../model/index.js";
import type { Nogood } from "../helpers/messages.js";
import { findObjectiveStep } from "../incumbent/objective-step.js";
import { hasIntegralCompletions } from "./integral-columns.js";
import { type LogicParts, LogicSearch } from "./logic-search.js";

/** The root's LP takes work that grows with the square of its rows, and so does the first turn, up to a limit. */
const FIRST_WORK_PER_SQUARED_ROW = 5;
const MOST_FIRST_WORK = 50_000_000;
/** After that it waits until the tree has had this much work, which settles small problems. */
const TREE_WORK_ALONE = 20_000_000;
/** Unless the problem is mostly logic, the first turn is shorter and the wait longer by this factor. */
const RELUCTANCE = 3;
/** A turn is worth taking if it has this much work, and pays for some passes over the problem. */
const LEAST_TURN = 1_000_000;
const PASSES_PER_TURN = 100;
/** Its share of the tree's work: without an incumbent, with one of its own, and with one that was found otherwise. */
const SHARE_WITHOUT_INCUMBENT = 0.4;
const SHARE_WHEN_AHEAD = 0.4;
const SHARE_WHEN_BEHIND = 0.12;
/** The last two are halved once it has been idle for this many turns plus the work that led to its latest solution. */
const TURNS_OF_PATIENCE = 5;
const LEAST_SHARE = 0.03;
/** In a problem that is mostly logic it may be the one to find the proof, so it keeps this share even while idle. */
const LEAST_SHARE_IN_LOGIC = 0.6;

/** There it gets up to this many times as much while the tree's nodes are dear, since such a tree will hardly end. */
const MOST_BOOST = 4;
const WORK_OF_A_DEAR_NODE = 5_000_000;
/** The root is counted as this many nodes. */
const NODES_PER_ROOT = 30;
/** All its work is scaled by this if LPs must complete its points. */
const MIXED_SCALE = 0.4;

/** Many rows make the LP dear, and with costs on few columns the cutoff gives short nogoods. */
function isMostlyLogic({ cost, rowCount, columnCount }: Problem): boolean {
  const costCount = cost.reduce((count, value) => count + (value === 0 ? 0 : 1), 0);
  return 2 * rowCount >= columnCount && 5 * costCount <= columnCount;
}

export class LogicTurns {
  private readonly parts: LogicParts;
  private readonly leastTurn: number;
  private readonly isMostlyLogic: boolean;
  private readonly isIntegral: boolean;
  private search: LogicSearch | undefined = undefined;
  private isOver: boolean;
  /** The work that it may still spend, and the run's work up to which that has been earned. */
  private credit: number;
  private earnedUpTo: number;
  /** The work that it has had since it last found an incumbent. */
  private idleWork = 0;
  private latestSolution: Float64Array | undefined = undefined;

  constructor(parts: LogicParts) {
    const { problem, settings, nesting, solveState, run } = parts;
    const { isSteered, experience } = solveState;
    this.parts = parts;
    this.leastTurn = LEAST_TURN + PASSES_PER_TURN * (problem.columns.index.length + problem.columnCount);
    this.isMostlyLogic = isMostlyLogic(problem);
    // A caller who steers the nodes may rely on that to keep points out.
    this.isOver = !settings.clauseLearning || nesting.level > 0 || isSteered || problem.orderedSets.length > 0;
    this.isIntegral = !this.isOver && hasIntegralCompletions(problem, parts.presolved.impliedInteger);
    const firstWork = Math.min(MOST_FIRST_WORK, FIRST_WORK_PER_SQUARED_ROW * problem.rowCount * problem.rowCount);
    const reluctance = this.isMostlyLogic ? 1 : RELUCTANCE;
    this.credit =
      settings.clauseLearningHeadStart + (experience.logicWork === 0 ? (this.scale * firstWork) / reluctance : 0);
    this.earnedUpTo = Math.max(run.work, experience.startWork + reluctance * TREE_WORK_ALONE);
  }

  get isDue(): boolean {
    return !this.isOver && this.credit + this.earnings >= this.leastTurn;
  }

  /** Passes on a nogood from another thread. */
  learn(nogood: Nogood): void {
    if (!this.isOver) this.search?.inbox.push(nogood);
  }

  /** The credit beyond `mostWork` is kept for later. */
  *takeTurn(mostWork: number = Infinity): Task<void> {
    const { run, solveState, openNodes } = this.parts;
    this.credit += this.earnings;
    const reserve = Math.max(0, this.credit - mostWork);
    this.credit -= reserve;
    const { leadWork } = solveState.experience;
    let before = run.work;
    const search = (this.search ??= this.newSearch());
    this.isOver = search === undefined;
    while (search !== undefined && !this.isOver && this.credit > 0 && !solveState.isStopped) {
      const { successes } = search;
      yield* solveState.experience.doSideWork(search.takeTurn(this.credit));
      this.credit -= run.work - before;
      this.idleWork += run.work - before;
      solveState.experience.logicWork += run.work - before;
      before = run.work;
      openNodes.publishOutsideBound(solveState.roundBound(search.bound));
      this.isOver = search.isOver || solveState.canPrune(solveState.bound);
      if (search.successes === successes) continue;
      this.idleWork = 0;
      this.latestSolution = solveState.incumbent;
    }
    this.credit += reserve;
    this.earnedUpTo = Math.max(this.earnedUpTo, run.work + leadWork);
  }

  private get earnings(): number {
    const { run, solveState } = this.parts;
    return this.scale * this.share * Math.max(0, run.work + solveState.experience.leadWork - this.earnedUpTo);
  }

  private get scale(): number {
    return this.isIntegral ? 1 : MIXED_SCALE;
  }

  private get leastShare(): number {
    if (!this.isMostlyLogic) return LEAST_SHARE;
    const { run, experience, nodes } = this.parts.solveState;
    const workPerNode =
      (run.work + experience.leadWork - experience.startWork - experience.logicWork) / (NODES_PER_ROOT + nodes);
    const boost = this.isIntegral ? Math.max(1, Math.min(workPerNode / WORK_OF_A_DEAR_NODE, MOST_BOOST)) : 1;
    return boost * LEAST_SHARE_IN_LOGIC;
  }

  private get share(): number {
    const { incumbent, experience } = this.parts.solveState;
    if (incumbent === undefined) return Math.max(this.leastShare, SHARE_WITHOUT_INCUMBENT);
    const patience = TURNS_OF_PATIENCE * this.leastTurn + experience.logicWork - this.idleWork;
    const share = incumbent === this.latestSolution ? SHARE_WHEN_AHEAD : SHARE_WHEN_BEHIND;
    return Math.max(this.leastShare, (share * patience) / (patience + this.idleWork));
  }

  /** Returns `undefined` if the problem isn't one for this search. */
  private newSearch(): LogicSearch | undefined {
    const { problem, solveState, settings, domain } = this.parts;
    const { cost, lower, upper } = problem;
    const { isIntegral } = this;
    // Hidden rows may ask for any value of a continuous column.
    if (solveState.hasHiddenRows && domain.isInteger.includes(0)) return undefined;
    const isBounded = cost.every(
      (value, column) =>
        value === 0 ||
        !(isIntegral || domain.isInteger[column]) ||
        Number.isFinite((value > 0 ? lower : upper)[column]),
    );
    if (!isBounded) return undefined;
    if (isIntegral && settings.integralObjective)
      solveState.useStep(findObjectiveStep(problem, new Uint8Array(problem.columnCount).fill(1)));
    return new LogicSearch(this.parts, isIntegral);
  }
}
