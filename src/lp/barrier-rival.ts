// When a solve from nothing goes to the barrier method. With `auto` the simplex always begins, since nothing cheap tells
// how long it will take. The barrier's work can be predicted, so it takes over once the simplex has cost nearly as much.
import { type BarrierPlan, leastIterationWork, planBarrier } from "../barrier/index.js";
import type { Basis, LinearProgram, Run, Task } from "../model/index.js";
import type { Rival, SimplexSettings } from "../simplex/index.js";
import { withoutHugeBounds } from "./huge-bounds.js";

/** The simplex's work at the first turn. It grows by the factor from each turn to the next. */
const FIRST_TURN = 10e6;
const TURN_GROWTH = 1.2;
/** The barrier is charged for this many iterations, and for the time that a new process takes to compile it. */
const USUAL_ITERATIONS = 25;
const STARTING_WORK = 30e6;
/** The simplex is charged for this many more pivots for each infeasibility. */
const PIVOTS_PER_INFEASIBILITY = 4;
/** Until it is planned, an iteration is taken to cost this many times the least that it can. */
const USUAL_OVER_LEAST = 3;
/** A plan may take this share of the simplex's predicted work. If it needs more, it waits until that has grown by the factor. */
const PLANNING_SHARE = 0.15;
const PLANNING_GROWTH = 4;
/** A barrier that isn't near the optimum after this many times its predicted work gives the solve back. */
const OVERRUN = 5;

export class BarrierRival implements Rival {
  dueAt: number;
  /** What the barrier has found. */
  basis: Basis | undefined = undefined;
  private readonly source: { readonly program: LinearProgram };
  private readonly run: Run;
  private readonly settings: Partial<SimplexSettings>;
  private plan: BarrierPlan | undefined = undefined;
  /** The simplex's predicted work at which a plan is next worth trying. */
  private planningAt: number | undefined = undefined;
  /** The simplex's own work so far, and the run's counts and the estimate of its remaining work at the last turn. */
  private spent = 0;
  private lastWork: number;
  private lastIterations: number;
  private lastRemaining = 0;

  constructor(source: { readonly program: LinearProgram }, run: Run, settings: Partial<SimplexSettings>) {
    this.source = source;
    this.run = run;
    this.settings = settings;
    this.lastWork = run.ownWork;
    this.lastIterations = run.iterations;
    this.dueAt = run.ownWork + FIRST_TURN;
  }

  /** Runs the barrier whatever it costs. */
  *solve(): Task<Basis | undefined> {
    yield* this.makePlan();
    return this.plan && (yield* this.plan.findBasis());
  }

  *takeTurn(infeasibilities: number): Task<boolean> {
    const { run } = this;
    const workPerPivot = (run.ownWork - this.lastWork) / Math.max(1, run.iterations - this.lastIterations);
    const remaining = PIVOTS_PER_INFEASIBILITY * infeasibilities * workPerPivot;
    this.spent += run.ownWork - this.lastWork;
    // The count of infeasibilities jumps about, so two turns must agree.
    const simplexWork = this.spent + Math.min(remaining, this.lastRemaining);
    const predicted = (iterationWork: number): number => STARTING_WORK + USUAL_ITERATIONS * iterationWork;
    this.dueAt = Infinity;
    this.planningAt ??= predicted(USUAL_OVER_LEAST * leastIterationWork(this.source.program));
    if (this.plan === undefined && simplexWork >= this.planningAt) {
      const deadline = run.ownWork + PLANNING_SHARE * simplexWork;
      yield* this.makePlan(deadline);
      // With time to spare, the factor must have been too large.
      if (this.plan === undefined && run.ownWork <= deadline) return false;
      this.planningAt = PLANNING_GROWTH * simplexWork;
    }
    if (this.plan !== undefined && simplexWork >= predicted(this.plan.iterationWork)) {
      this.basis = yield* this.plan.findBasis(OVERRUN * predicted(this.plan.iterationWork));
      this.plan = undefined;
      return this.basis !== undefined;
    }
    this.lastWork = run.ownWork;
    this.lastIterations = run.iterations;
    this.lastRemaining = remaining;
    this.dueAt = run.ownWork + (TURN_GROWTH - 1) * this.spent;
    return false;
  }

  private *makePlan(deadline?: number): Task<void> {
    this.plan = yield* planBarrier(withoutHugeBounds(this.source.program), this.run, this.settings, deadline);
  }
}
