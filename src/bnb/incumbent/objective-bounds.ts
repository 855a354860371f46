// The incumbent and the bounds on the optimum, for a tree or a Benders solve. Objectives are those of the minimisation.
//
//   bound  <=  the optimum  <=  objective,   and   closingBound  <=  cutoff  <  best
import { EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE, inSense, ROUNDING_TOLERANCE, type Run } from "../../model/index.js";
import { isDiscernible, type ObjectiveStep, roundUpToStep, stepBelow } from "./objective-step.js";
import type { TreeSettings } from "../settings.js";

export type GapSettings = Pick<TreeSettings, "gap" | "absoluteGap">;
type Goal = GapSettings & Pick<TreeSettings, "cutoff" | "objectiveStep" | "isOutermost">;

/** How far the bound may be below this objective when a search ends. */
export function allowedGap({ gap, absoluteGap }: GapSettings, objective: number): number {
  return Math.max(absoluteGap, gap * Math.max(1, Math.abs(objective)));
}

/** Objectives this close count as equal. A caller who asks for a smaller gap gets a finer resolution. */
export function resolutionOf(settings: GapSettings, objective: number): number {
  const size = Math.max(1, Math.abs(objective));
  const finest = Math.max(FEASIBILITY_TOLERANCE, ROUNDING_TOLERANCE * size);
  return Math.min(EQUALITY_TOLERANCE * size, Math.max(finest, allowedGap(settings, objective)));
}

export class ObjectiveBounds {
  readonly run: Run;
  incumbent: Float64Array | undefined = undefined;
  objective = Infinity;
  /** Only objectives below this are of use. Every deduction of the search may assume it. */
  cutoff = Infinity;
  /** A node whose bound reaches this needs no search, since the gap would be small enough. */
  closingBound = Infinity;
  /** No solution has a smaller objective. */
  bound = -Infinity;
  step: ObjectiveStep | undefined = undefined;

  private readonly sense: 1 | -1;
  private readonly goal: Goal;

  constructor(sense: 1 | -1, run: Run, goal: Goal) {
    this.sense = sense;
    this.run = run;
    this.goal = goal;
    if (goal.objectiveStep > 0) this.step = { size: goal.objectiveStep, origin: 0 };
    this.updateCutoff();
  }

  /** The objective that a solution must beat: the incumbent's, or the caller's cutoff. */
  get best(): number {
    return Math.min(this.objective, this.goal.cutoff);
  }

  /** Whether a node with this lower bound needs no search. */
  canPrune(bound: number): boolean {
    return bound >= this.closingBound;
  }

  isImprovement(objective: number): boolean {
    return objective < this.cutoff || objective + this.resolutionAt(objective) < this.best;
  }

  /** Adopts a step that holds for some optimum, if it is wider than the known one. */
  useStep(step: ObjectiveStep | undefined): void {
    if (step === undefined || step.size <= (this.step?.size ?? 0)) return;
    this.step = step;
    this.updateCutoff();
  }

  roundBound(bound: number): number {
    return this.step === undefined ? bound : roundUpToStep(this.step, bound);
  }

  /** Records that no unexplored part of the problem has an objective below `bound`. */
  raiseBound(bound: number): void {
    const raised = Math.max(this.bound, this.roundBound(bound));
    this.bound = raised >= this.cutoff ? this.best : raised;
    if (this.goal.isOutermost) this.run.bound = inSense(this.sense, this.bound);
  }

  /** The caller has checked the point. */
  protected setIncumbent(point: Float64Array, objective: number): void {
    this.incumbent = point;
    this.objective = objective;
    this.updateCutoff();
    this.raiseBound(this.bound);
    if (this.goal.isOutermost) this.run.objective = inSense(this.sense, objective);
  }

  protected resolutionAt(objective: number): number {
    return resolutionOf(this.goal, objective);
  }

  private updateCutoff(): void {
    const { best, objective, step } = this;
    if (best === Infinity) return;
    const justBelow = step && isDiscernible(step, best) ? stepBelow(step, best) : best - this.resolutionAt(best);
    this.cutoff = Math.min(this.cutoff, justBelow);
    this.closingBound =
      objective < Infinity ? Math.min(this.cutoff, objective - allowedGap(this.goal, objective)) : this.cutoff;
  }
}
