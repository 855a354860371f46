// The clause-learning search as a partner of the tree. It works on a domain of its own, so that it can go on where it left
// off. It takes the tree's cutoff, global bounds and lazy rows, and hands back solutions, global bounds and short nogoods.
// When it has exhausted its domain, the tree's is marked as empty.
//
// If some columns are truly continuous, an LP completes each choice of the integers. Propagation can't tell the cutoff from
// the incumbent's objective then, so the search looks only for solutions that are better by the allowed gap. The tree may
// not assume that much, and gets only the solutions and the bound.
import { type Domain, negative, positive } from "../../domain/index.js";
import { SumFromBelow } from "../../lp/index.js";
import type { Task } from "../../model/index.js";
import type { Nogood } from "../helpers/messages.js";
import type { SearchParts } from "../tree/search-parts.js";
import { ClauseSearch, type RunEnd } from "./clause-search.js";
import { Completion } from "./completion.js";
import { logicDomainOf } from "./logic-domain.js";
import { Strategies } from "./strategies.js";

export type LogicParts = Pick<
  SearchParts,
  | "problem"
  | "presolved"
  | "integers"
  | "domain"
  | "gate"
  | "solveState"
  | "settings"
  | "nesting"
  | "run"
  | "root"
  | "openNodes"
  | "debug"
>;

/** The search looks whether the run must pause after this much work. */
const WORK_PER_STEP = 50_000;
/** The tree gets the nogoods of up to this many bounds. */
const LONGEST_SHARED = 2;
/** Each run ends in a failure to get further, which divides the stride by this. */
const STRIDE_CUT = 1.5;

export class LogicSearch {
  /** Whether it has nothing more to give. */
  isOver = false;
  /** How many incumbents it has found. */
  successes = 0;
  /** No solution below the cutoff has a smaller objective. */
  bound = -Infinity;
  /** Nogoods from other threads, which join at the next run. */
  readonly inbox: Nogood[] = [];
  private readonly parts: LogicParts;
  private readonly domain: Domain;
  private readonly search: ClauseSearch;
  private readonly strategies: Strategies;
  private readonly isIntegral: boolean;
  private completion: Completion | undefined = undefined;
  private isRunning = false;
  /** What the present run has taken in. */
  private lazyRowCount = 0;
  private cutoff = Infinity;
  /** How far below the cutoff it aims. This doubles with each solution, so that it doesn't creep down a step at a time. */
  private stride = 0;
  private successesBeforeRun = 0;
  /** Once it has excluded a point without proof, it only proposes solutions. */
  private isProving = true;
  /** The work of its turns so far. */
  private work = 0;

  /** `isIntegral` says that every choice of the integer columns that can be completed has a best completion in integers. */
  constructor(parts: LogicParts, isIntegral: boolean) {
    const { problem, run } = parts;
    this.parts = parts;
    this.isIntegral = isIntegral;
    this.domain = logicDomainOf(problem, isIntegral, run);
    this.search = new ClauseSearch(this.domain, problem, run, (literals, lowerBounds) =>
      this.shareNogood(literals, lowerBounds),
    );
    this.strategies = new Strategies(this.search, problem, run);
  }

  /** Searches for about this much work, or until it has a new incumbent. */
  *takeTurn(work: number): Task<void> {
    const { run, solveState } = this.parts;
    const { successes } = this;
    const start = run.work;
    while (!this.isOver && this.successes === successes && run.work < start + work && !solveState.isStopped) {
      if (!this.isRunning) this.beginRun();
      const end = this.search.advance(Math.min(start + work, run.work + WORK_PER_STEP));
      if (end !== undefined) yield* this.react(end, this.work + run.work - start);
      if (run.due) yield;
    }
    this.work += run.work - start;
  }

  private beginRun(): void {
    const { domain, parts } = this;
    const { lazy } = parts.solveState;
    this.search.restart();
    if (lazy.rows.length > this.lazyRowCount) domain.addRows(lazy.rows.slice(this.lazyRowCount));
    this.lazyRowCount = lazy.rows.length;
    for (const { literals, lowerBounds, glue } of this.inbox.splice(0)) domain.addNogood(literals, lowerBounds, glue);
    this.takeCutoff();
    this.successesBeforeRun = this.successes;
    this.copyBounds(parts.domain, domain);
    if (domain.commit() && this.isProving) {
      if (this.isIntegral) this.copyBounds(domain, parts.domain);
      this.bound = Math.min(this.leastObjective(), this.cutoff);
    }
    this.strategies.beginRun(parts.gate.incumbent, parts.root.values);
    if (this.strategies.isInNeighbourhood) this.search.aimBelow(this.cutoff - this.stride);
    this.isRunning = true;
  }

  private *react(end: RunEnd, work: number): Task<void> {
    if (end === "solution" && (yield* this.completeSolution())) return;
    this.isRunning = false;
    this.stride /= STRIDE_CUT;
    if (end === "exhausted" && this.isProving) {
      this.bound = this.cutoff;
      if (this.isIntegral) this.parts.domain.isGloballyEmpty = true;
    }
    if (end === "exhausted" || end === "stuck") this.isOver = true;
    this.strategies.endRun(this.successes > this.successesBeforeRun, end === "refuted", work);
    this.parts.debug?.checkStep("the clause-learning search", true);
  }

  /** Like the next, it returns whether the run can go on. */
  private *completeSolution(): Task<boolean> {
    const { domain, search } = this;
    const { problem, run } = this.parts;
    if (this.isIntegral) return yield* this.submit(domain.lower);
    const outcome = yield* (this.completion ??= new Completion(problem, domain, run)).solve(this.cutoff);
    if (outcome.status === "found") return yield* this.submit(outcome.values);
    if (outcome.status === "failed" && search.learnFromProof(outcome.proof)) return true;
    // The LP's bound uses the domain's, so a failure under assumptions or a lower aim says nothing of other runs.
    const isLocalFailure = outcome.status === "failed" && search.isRestricted;
    if (run.stop === undefined && !isLocalFailure) this.rejectSolution(outcome.status === "failed");
    return false;
  }

  /** The run can go on if a lower cutoff puts the present point in conflict. */
  private *submit(values: Float64Array): Task<boolean> {
    const { gate, solveState } = this.parts;
    const { objective } = solveState;
    const verdict = yield* gate.submit(values, "clause-learning");
    if (verdict === "accepted") this.successes++;
    if (verdict === "stopped" || solveState.lazy.rows.length > this.lazyRowCount) return false;
    if (this.takeCutoff()) {
      if (objective === Infinity) return false;
      this.stride = 2 * this.stride + (objective - solveState.objective) / 2;
      this.stride = Math.max(0, Math.min(this.stride, (this.cutoff - Math.max(this.bound, solveState.bound)) / 2));
      this.search.aimBelow(this.cutoff - this.stride);
      return true;
    }
    this.rejectSolution(verdict === "rejected");
    return false;
  }

  /** The search must get past a point that is of no use, even if that hasn't been proven. */
  private rejectSolution(isProven: boolean): void {
    this.isProving &&= isProven;
    this.isOver = !this.search.rejectSolution();
  }

  /** Returns whether it has fallen. */
  private takeCutoff(): boolean {
    const { solveState } = this.parts;
    const cutoff = this.isIntegral ? solveState.cutoff : solveState.closingBound;
    const hasFallen = cutoff < this.cutoff;
    this.domain.setCutoff((this.cutoff = cutoff));
    return hasFallen;
  }

  private leastObjective(): number {
    const { problem, run } = this.parts;
    const { globalLower, globalUpper } = this.domain;
    const sum = new SumFromBelow();
    sum.add(problem.offset);
    problem.cost.forEach(
      (cost, column) => cost !== 0 && sum.add(cost * (cost > 0 ? globalLower : globalUpper)[column]),
    );
    run.work += 3 * problem.columnCount;
    return sum.value;
  }

  /** Only the true integers are shared, since the other columns are integers in this search alone. */
  private copyBounds(from: Domain, to: Domain): void {
    const { integers, run } = this.parts;
    for (const column of integers) {
      to.raiseGlobally(positive(column), from.globalLower[column]);
      to.raiseGlobally(negative(column), -from.globalUpper[column]);
    }
    run.work += 2 * integers.length;
  }

  private shareNogood(literals: readonly number[], lowerBounds: readonly number[]): void {
    const { domain, debug } = this.parts;
    const isShared = this.isIntegral && literals.length <= LONGEST_SHARED;
    if (!this.isProving) return;
    if ((!isShared && debug === undefined) || !literals.every((literal) => domain.isInteger[literal >> 1])) return;
    debug?.checkNogood(literals, lowerBounds);
    if (isShared) domain.addNogood(literals, lowerBounds, literals.length);
  }
}
