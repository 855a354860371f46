// How much work each method may need for a solve from nothing. Only the choice between them rests on these guesses.
import { leastIterationWork } from "../barrier/index.js";
import type { LinearProgram, Run } from "../model/index.js";

/** The barrier is charged for this many iterations, and for the time that a new process takes to compile it. */
const USUAL_ITERATIONS = 25;
const STARTING_WORK = 30e6;
/** Until it is planned, an iteration is taken to cost this many times the least that it can. */
const USUAL_OVER_LEAST = 3;
/** A barrier that isn't near the optimum after this many times its predicted work gives the solve back. */
export const OVERRUN = 5;
/** The simplex is charged for this many more pivots for each infeasibility. */
const PIVOTS_PER_INFEASIBILITY = 4;
/** The simplex's work at the first look. It grows by the factor from each look to the next. */
const FIRST_LOOK = 10e6;
const LOOK_GROWTH = 1.2;

export function barrierWork(iterationWork: number): number {
  return STARTING_WORK + USUAL_ITERATIONS * iterationWork;
}

export function unplannedBarrierWork(program: LinearProgram): number {
  return barrierWork(USUAL_OVER_LEAST * leastIterationWork(program));
}

export class SimplexForecast {
  /** The run's `ownWork` at which the next look is due. */
  dueAt: number;
  /** The simplex's own work up to the last look. */
  spent = 0;
  private readonly run: Run;
  /** The run's counts, and the estimate of the remaining work, at the last look. */
  private lastWork: number;
  private lastIterations: number;
  private lastRemaining = 0;

  constructor(run: Run) {
    this.run = run;
    this.lastWork = run.ownWork;
    this.lastIterations = run.iterations;
    this.dueAt = run.ownWork + FIRST_LOOK;
  }

  /** Returns the simplex's work so far and to come. Call `resume` when the simplex goes on. */
  look(infeasibilities: number): number {
    const { run, lastRemaining } = this;
    const workPerPivot = (run.ownWork - this.lastWork) / Math.max(1, run.iterations - this.lastIterations);
    this.lastRemaining = PIVOTS_PER_INFEASIBILITY * infeasibilities * workPerPivot;
    this.spent += run.ownWork - this.lastWork;
    this.dueAt = Infinity;
    // The count of infeasibilities jumps about, so two looks must agree.
    return this.spent + Math.min(this.lastRemaining, lastRemaining);
  }

  resume(): void {
    const { run } = this;
    this.lastWork = run.ownWork;
    this.lastIterations = run.iterations;
    this.dueAt = run.ownWork + (LOOK_GROWTH - 1) * this.spent;
  }
}
