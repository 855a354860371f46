// Lets a heuristic fix columns and solve LPs on the node's own domain and relaxation, and puts both back afterwards.
import {
  countLocks,
  type Heuristic,
  INTEGRALITY_TOLERANCE,
  type Locks,
  objectiveAt,
  type SparseMatrix,
  type Task,
  transpose,
} from "../../model/index.js";
import type { SavedBasis } from "../relaxation/saved-basis.js";
import type { HeuristicContext, SubMipLimits } from "./context.js";

/** An LP may take this many iterations even when the work is used up, so that a nearly finished attempt isn't lost. */
const FEWEST_ITERATIONS = 50;
/** The same for the continuous columns of a point that was found without the LP, in passes over the problem. */
const PASSES_TO_COMPLETE = 200;
/** Even a turn that does nothing counts, so that turns in a row come to an end. */
const WORK_PER_TURN = 100;
/** In a narrower gap the proof matters more than a better solution. */
const NARROWEST_GAP = 0.02;
const SIZE_OF_A_SLOW_ROOT = 30_000;
const WORK_OF_A_SLOW_SOLVE = 40_000_000;

export class Sandbox implements Locks {
  readonly context: HeuristicContext;
  readonly integers: readonly number[];
  readonly downLocks: Int32Array;
  readonly upLocks: Int32Array;
  /** The problem's rows, columns and entries: about the work of one pass over it. */
  readonly size: number;
  /** The name of the heuristic that is running. */
  source = "";
  /** Whether the root LP has been solved, so that further LPs are cheap. */
  hasSolvedLp = false;
  /** Those of the root's latest optimum, once there is one. */
  rootReducedCosts: Float64Array = new Float64Array(0);

  private workLimit = 0;
  private byRow: SparseMatrix | undefined = undefined;
  private savedBasis: SavedBasis | undefined = undefined;

  constructor(context: HeuristicContext) {
    const { columns, columnCount, rowCount } = context.problem;
    const integers: number[] = [];
    for (let column = 0; column < columnCount; column++) if (context.domain.isInteger[column]) integers.push(column);
    this.context = context;
    this.integers = integers;
    ({ downLocks: this.downLocks, upLocks: this.upLocks } = countLocks(context.problem));
    this.size = columns.start[columnCount] + columnCount + rowCount;
  }

  /** The problem's matrix by row. */
  get rows(): SparseMatrix {
    const { problem, run } = this.context;
    if (this.byRow === undefined) run.work += 3 * this.size;
    return (this.byRow ??= transpose(problem.columns, problem.rowCount));
  }

  /** With many columns to a row, every LP is dear and most columns are of no use. */
  get isWide(): boolean {
    return this.integers.length > 1000 + 5 * this.context.problem.rowCount;
  }

  /** Whether the solve is large or has gone on for some time. In any other, the LP soon leads to better solutions. */
  get isSlow(): boolean {
    const { run, experience } = this.context;
    return this.size >= SIZE_OF_A_SLOW_ROOT || run.work - experience.startWork >= WORK_OF_A_SLOW_SOLVE;
  }

  /** Whether any solution at all would be of use. Never so in a heuristic's own search. */
  get needsFirstSolution(): boolean {
    return this.context.cutoff === Infinity && this.context.solveSubMip !== undefined;
  }

  /** What there is to gain on the incumbent, taken to be between a small share of its size and the whole. */
  get gap(): number {
    const { objective, bound } = this.context;
    const size = Math.max(1, Math.abs(objective));
    return Math.min(Math.max(objective - bound, NARROWEST_GAP * size), size);
  }

  /** About as many simplex iterations as the turn's work still pays for. */
  get iterationsLeft(): number {
    const { run } = this.context;
    const workPerIteration = Math.min(run.work / (1 + run.iterations), 10 * this.size);
    return FEWEST_ITERATIONS + Math.ceil(Math.max(0, this.workLeft) / workPerIteration);
  }

  get workLeft(): number {
    return this.workLimit - this.context.run.work;
  }

  get mustStop(): boolean {
    return this.workLeft <= 0 || this.context.run.stop !== undefined;
  }

  *play(heuristic: Heuristic<Sandbox>, values: Float64Array, work: number): Task<void> {
    const { domain, relaxation, run } = this.context;
    const mark = domain.mark();
    this.source = heuristic.name;
    this.workLimit = run.work + work;
    run.work += WORK_PER_TURN;
    // A heuristic may begin by sorting every column, which on a wide problem is as long as a stop may wait.
    yield;
    if (run.stop === undefined) yield* heuristic.search(this, values);
    domain.backtrack(mark);
    if (this.savedBasis !== undefined) relaxation.setBasis(this.savedBasis);
    this.savedBasis = undefined;
  }

  /** Makes sure that the turn has work left for this many passes over the problem. */
  extendTurn(passes: number): void {
    this.workLimit = Math.max(this.workLimit, this.context.run.work + passes * this.size);
  }

  /** Narrows a column and propagates. If that empties the node, undoes it and returns false. */
  tryBounds(column: number, lower: number, upper: number): boolean {
    const { domain, run } = this.context;
    const mark = domain.mark();
    run.work += 10;
    domain.tighten(column, lower, upper);
    if (domain.propagate()) return true;
    domain.backtrack(mark);
    return false;
  }

  /** Fixes a column at the value within its bounds that is nearest to `value`. */
  tryValue(column: number, value: number): boolean {
    const within = this.clamp(column, value);
    return this.tryBounds(column, within, within);
  }

  clamp(column: number, value: number): number {
    const { lower, upper } = this.context.domain;
    return Math.min(Math.max(value, lower[column]), upper[column]);
  }

  fractionalColumns(values: Float64Array): number[] {
    this.context.run.work += 2 * this.integers.length;
    return this.integers.filter((column) => !isIntegral(values[column]));
  }

  /** The LP's optimum within the present bounds, unless there is none below the cutoff or it takes too long. */
  *solveLp(from?: SavedBasis): Task<Float64Array | undefined> {
    const { relaxation, cutoff } = this.context;
    this.savedBasis ??= relaxation.getBasis();
    if (from !== undefined) relaxation.setBasis(from);
    const status = yield* relaxation.estimate({ iterationLimit: this.iterationsLeft, cutoff });
    return status === "optimal" ? relaxation.simplex.columnValues() : undefined;
  }

  /** With every integer column fixed, offers the best values of the others. */
  *offerCompletion(): Task<boolean> {
    const { domain, problem } = this.context;
    if (this.integers.length === problem.columnCount) return yield* this.offer(domain.lower);
    if (this.hasSolvedLp) {
      const values = yield* this.solveLp();
      return values !== undefined && (yield* this.offer(values));
    }
    // The root's simplex may be in the midst of a solve, and presolve makes short work of fixed integers.
    const { cutoff } = this.context;
    yield* this.solveSubMip({
      cutoff,
      nodeLimit: 1,
      workLimit: Math.max(this.workLeft, PASSES_TO_COMPLETE * this.size),
    });
    return this.context.cutoff < cutoff;
  }

  /** Searches within the present bounds of the integer columns, and offers what it finds. */
  *solveSubMip(limits: SubMipLimits): Task<"solved" | "limit"> {
    const { domain, solveSubMip } = this.context;
    if (solveSubMip === undefined) return "limit";
    const lower = domain.globalLower.slice();
    const upper = domain.globalUpper.slice();
    for (const column of this.integers) {
      lower[column] = Math.max(lower[column], domain.lower[column]);
      upper[column] = Math.min(upper[column], domain.upper[column]);
      if (lower[column] > upper[column]) return "solved";
    }
    return yield* solveSubMip(lower, upper, limits, this.source);
  }

  *offer(values: Float64Array): Task<boolean> {
    const { context } = this;
    context.run.work += values.length;
    return objectiveAt(context.problem, values) < context.cutoff && (yield* context.offer(values, this.source));
  }
}

export function isIntegral(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= INTEGRALITY_TOLERANCE;
}
