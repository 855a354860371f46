// Conflict-driven clause learning over integer bounds: decide a column, propagate, and on a conflict learn a nogood and
// jump back to where it first applies. It solves no LP, but can learn from the proof of one that its caller has solved.
// A run lasts from one restart to the next.
//
// What a plain run learns holds for every point of the domain whose objective is below the cutoff. A run with assumptions,
// or one that aims below the cutoff, learns temporary nogoods, which leave those out and are dropped at the restart.
import {
  ConflictAnalysis,
  ASSUMPTION,
  DECISION,
  PERMANENT,
  type Domain,
  LARGEST_NOGOOD_BOUND,
  negative,
  NONE,
  positive,
  type Proof,
} from "../../domain/index.js";
import { INTEGER, type Problem, type Run } from "../../model/index.js";
import { ActivityOrder } from "./activity-order.js";

/**
 * What a run has to tell. "solution": every integer column is fixed. "exhausted": no point is left at all. "refuted": none is left with the
 * run's assumptions and aim. "undecided": it has had its conflicts. "stuck": the numbers have grown too large to go on.
 */
export type RunEnd = "solution" | "exhausted" | "refuted" | "undecided" | "stuck";

/** Whether the phases follow the latest values of the columns, those of the longest trail, or stay as they were set. */
export type PhaseRule = "latest" | "longest" | "fixed";

const WIDE_RANGE = 20;
/** The pool of nogoods starts with this capacity, and gains a place with every so many conflicts. */
const FIRST_CAPACITY = 2000;
const CONFLICTS_PER_CAPACITY = 20;
/** Bounds that creep could fill the memory, so the trail may have only this many entries beyond one for each column. */
const LONGEST_TRAIL = 1_000_000;

export class ClauseSearch {
  readonly domain: Domain;
  /** The value that each column is tried at. The caller may set it between runs. */
  readonly phase: Float64Array;
  /** A continuous or wide column, such as a slack or a time, is decided last, and takes its cheapest value. */
  readonly isFollower: Uint8Array;
  conflicts = 0;
  private readonly run: Run;
  private readonly cost: Float64Array;
  private readonly analysis: ConflictAnalysis;
  private readonly order: ActivityOrder;
  private conflictsLeft = 0;
  private phaseRule: PhaseRule = "latest";
  /** The longest trail without a conflict since the rule became "longest". */
  private longestTrail = 0;
  /** The columns that the run has yet to put at their phases, from the last. */
  private assumptions: number[] = [];
  /** The latest nogood. */
  private literals: readonly number[] = [];
  private lowerBounds: readonly number[] = [];

  constructor(
    domain: Domain,
    { cost, kind }: Problem,
    run: Run,
    onLearned: (literals: readonly number[], lowerBounds: readonly number[]) => void,
  ) {
    const { lower, upper } = domain;
    this.domain = domain;
    this.cost = cost;
    this.run = run;
    const keep: typeof onLearned = (literals, lowerBounds) => {
      this.literals = literals;
      this.lowerBounds = lowerBounds;
      if (this.analysis.givenMark === NONE) onLearned(literals, lowerBounds);
    };
    this.analysis = new ConflictAnalysis(domain, run, keep, Infinity);
    this.isFollower = Uint8Array.from(cost, (_, column) =>
      kind[column] & INTEGER && upper[column] - lower[column] <= WIDE_RANGE ? 0 : 1,
    );
    this.phase = cost.map((_, column) => this.cheapestValue(column));
    const largestCost = cost.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    // Until conflicts say otherwise, the dearest columns get their cheap values first.
    const activity = cost.map(
      (value, column) =>
        (Math.abs(value) / (largestCost || 1) + 1e-3 * run.random.next()) / 2 - this.isFollower[column],
    );
    this.order = new ActivityOrder(activity, run);
    for (let column = 0; column < cost.length; column++) if (domain.isInteger[column]) this.order.insert(column);
  }

  /** Ends the present run and goes back to the root. */
  restart(): void {
    this.backtrack(0);
    this.domain.nogoods.dropTemporary();
    this.analysis.givenMark = NONE;
  }

  /** At the root. The run first puts the assumed columns at their phases, and never takes that back. */
  beginRun(conflicts: number, phaseRule: PhaseRule, assumptions: number[]): void {
    if (phaseRule !== this.phaseRule) this.longestTrail = 0;
    this.phaseRule = phaseRule;
    this.conflictsLeft = conflicts;
    this.assumptions = assumptions;
  }

  /** For the rest of the run, looks only below a cutoff that may be too low. What it then learns ends with the run. */
  aimBelow(cutoff: number): void {
    this.analysis.givenMark = Math.max(0, this.analysis.givenMark);
    this.domain.setCutoff(cutoff);
  }

  /** Searches until there is something to tell, or returns `undefined` once the work has reached `workEnd`. */
  advance(workEnd: number): RunEnd | undefined {
    const { domain, run, analysis } = this;
    while (run.work < workEnd) {
      if (domain.isGloballyEmpty) return "exhausted";
      if (!domain.propagate()) {
        if (this.isAtBase) return analysis.givenMark === NONE ? "exhausted" : "refuted";
        if (!analysis.learnFromPropagation()) return "stuck";
        if (!this.backjump()) return "refuted";
      } else if (this.conflictsLeft <= 0) return "undecided";
      else {
        const column = this.nextColumn();
        if (column === NONE) return "solution";
        if (this.isAtBase && analysis.givenMark !== NONE) analysis.givenMark = domain.size;
        if (!this.decide(column)) return "stuck";
        if (this.assumptions.length > 0) analysis.givenMark = domain.size;
      }
    }
    return undefined;
  }

  /** After the present solution has failed by this proof. Returns false if nothing was learned, or the run is refuted. */
  learnFromProof(proof: Proof): boolean {
    return proof.rhs < Infinity && this.analysis.learnFromProof(proof) && this.backjump();
  }

  /**
   * Rules out the present solution alone, and restarts. Its decisions wouldn't do as the nogood, since they may have led to
   * it only because of the run's aim. Returns false if its values are too large.
   */
  rejectSolution(): boolean {
    const { domain } = this;
    const literals = [...new Set(domain.literalAt.subarray(0, domain.size))].filter(
      (literal) => domain.isInteger[literal >> 1],
    );
    const lowerBounds = literals.map((literal) => domain.lowerBound[literal]);
    this.restart();
    if (lowerBounds.some((bound) => Math.abs(bound) >= LARGEST_NOGOOD_BOUND)) return false;
    domain.addNogood(literals, lowerBounds, PERMANENT);
    return true;
  }

  /** Whether the run has assumptions, or aims below the cutoff. */
  get isRestricted(): boolean {
    return this.analysis.givenMark !== NONE;
  }

  /** Whether no decision has been made beyond the assumptions. */
  private get isAtBase(): boolean {
    const { size, decisionAt } = this.domain;
    return size === 0 || decisionAt[size - 1] < Math.max(0, this.analysis.givenMark);
  }

  cheapestValue(column: number): number {
    const { lower, upper } = this.domain;
    if (this.cost[column] < 0) return upper[column];
    return lower[column] > -Infinity ? lower[column] : Math.min(0, upper[column]);
  }

  private saveTarget(mark: number): void {
    const { literalAt, boundAt } = this.domain;
    this.longestTrail = mark;
    for (let entry = 0; entry < mark; entry++)
      this.phase[literalAt[entry] >> 1] = literalAt[entry] & 1 ? boundAt[entry] : -boundAt[entry];
    this.run.work += 2 * mark;
  }

  /** Goes back to where the latest nogood applies. Returns false if it refutes the run. */
  private backjump(): boolean {
    const { domain, analysis, order, isFollower, literals, lowerBounds } = this;
    if (analysis.givenMark !== NONE && literals.length === 0) return false;
    if (this.phaseRule === "longest" && analysis.levelMark > this.longestTrail) this.saveTarget(analysis.levelMark);
    for (const entry of analysis.involved) {
      const column = domain.literalAt[entry] >> 1;
      if (!isFollower[column]) order.bump(column);
    }
    order.decay();
    this.conflicts++;
    this.conflictsLeft--;
    domain.nogoods.capacity = FIRST_CAPACITY + this.conflicts / CONFLICTS_PER_CAPACITY;
    this.backtrack(Math.max(analysis.backjumpMark, analysis.givenMark));
    if (analysis.givenMark === NONE) {
      if (domain.size === 0) domain.commit();
    } else if (literals.length > 1) domain.nogoods.addTemporary(literals, lowerBounds);
    else domain.raise(literals[0] ^ 1, 1 - lowerBounds[0], ASSUMPTION);
    return true;
  }

  private backtrack(mark: number): void {
    const { domain, order, phase } = this;
    const { literalAt, lower, upper, isInteger } = domain;
    const savesPhases = this.phaseRule === "latest";
    for (let entry = mark; entry < domain.size; entry++) {
      const column = literalAt[entry] >> 1;
      if (!isInteger[column]) continue;
      if (savesPhases && lower[column] === upper[column]) phase[column] = lower[column];
      order.insert(column);
    }
    this.run.work += 12 * (domain.size - mark);
    domain.backtrack(mark);
  }

  private nextColumn(): number {
    const { order, domain, assumptions } = this;
    while (assumptions.length > 0) {
      if (!domain.isFixed(assumptions[assumptions.length - 1])) return assumptions[assumptions.length - 1];
      assumptions.pop();
      this.run.work += 3;
    }
    while (order.top !== NONE && domain.isFixed(order.top)) order.removeTop();
    return order.top;
  }

  /** Moves one bound of the column to its target. A target inside the range takes two decisions. */
  private decide(column: number): boolean {
    const { domain } = this;
    const wanted = this.isFollower[column] ? this.cheapestValue(column) : this.phase[column];
    const target = Math.max(domain.lower[column], Math.min(wanted, domain.upper[column]));
    if (!(Math.abs(target) < LARGEST_NOGOOD_BOUND) || domain.size > LONGEST_TRAIL + this.phase.length) return false;
    if (target < domain.upper[column]) domain.raise(negative(column), -target, DECISION);
    else domain.raise(positive(column), target, DECISION);
    this.run.work += 20;
    return true;
  }
}
