// When a solve from nothing goes to the barrier method. With `auto` the simplex always begins, since nothing cheap tells
// how long it will take. The barrier's work can be predicted, so it takes over once the simplex has cost nearly as much.
import { type BarrierPlan, planBarrier } from "../barrier/index.js";
import type { Basis, LinearProgram, Run, Task } from "../model/index.js";
import type { Rival, SimplexSettings } from "../simplex/index.js";
import { barrierWork, OVERRUN, SimplexForecast, unplannedBarrierWork } from "./forecasts.js";
import { withoutHugeBounds } from "./huge-bounds.js";

/** A plan may take this share of the simplex's predicted work. If it needs more, it waits until that has grown by the factor. */
const PLANNING_SHARE = 0.15;
const PLANNING_GROWTH = 4;

export class BarrierRival implements Rival {
  /** What the barrier has found. */
  basis: Basis | undefined = undefined;
  protected readonly source: { readonly program: LinearProgram };
  protected readonly run: Run;
  protected readonly settings: Partial<SimplexSettings>;
  protected readonly forecast: SimplexForecast;
  private plan: BarrierPlan | undefined = undefined;
  /** The simplex's predicted work at which a plan is next worth trying. */
  private planningAt: number | undefined = undefined;

  constructor(source: { readonly program: LinearProgram }, run: Run, settings: Partial<SimplexSettings>) {
    this.source = source;
    this.run = run;
    this.settings = settings;
    this.forecast = new SimplexForecast(run);
  }

  get dueAt(): number {
    return this.forecast.dueAt;
  }

  /** Runs the barrier whatever it costs. */
  *solve(): Task<Basis | undefined> {
    yield* this.makePlan();
    return this.plan && (yield* this.plan.findBasis());
  }

  *takeTurn(infeasibilities: number): Task<boolean> {
    const { run, forecast } = this;
    const simplexWork = forecast.look(infeasibilities);
    this.planningAt ??= unplannedBarrierWork(this.source.program);
    if (this.plan === undefined && simplexWork >= this.planningAt) {
      const deadline = run.ownWork + PLANNING_SHARE * simplexWork;
      yield* this.makePlan(deadline);
      // With time to spare, the factor must have been too large.
      if (this.plan === undefined && run.ownWork <= deadline) return false;
      this.planningAt = PLANNING_GROWTH * simplexWork;
    }
    if (this.plan !== undefined && simplexWork >= barrierWork(this.plan.iterationWork)) {
      this.basis = yield* this.plan.findBasis(OVERRUN * barrierWork(this.plan.iterationWork));
      this.plan = undefined;
      return this.basis !== undefined;
    }
    forecast.resume();
    return false;
  }

  private *makePlan(deadline?: number): Task<void> {
    this.plan = yield* planBarrier(withoutHugeBounds(this.source.program), this.run, this.settings, deadline);
  }
}
