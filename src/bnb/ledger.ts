// What a solve has established so far, in the caller's own columns: the incumbent, the cutoff, the bound and the lazy
// rows. It outlives restarts. `submit` is the one gate through which a point becomes the incumbent.
import {
  EQUALITY_TOLERANCE,
  FEASIBILITY_TOLERANCE,
  INTEGER,
  inSense,
  isFeasible,
  objectiveAt,
  type Problem,
  type Run,
  SEMI,
  type Task,
} from "../model/index.js";
import { Experience } from "./experience.js";
import { CandidateHookView } from "./hook-views.js";
import type { Hooks } from "./hooks.js";
import { LazyPool } from "./lazy-pool.js";
import { isDiscernible, type ObjectiveStep, roundUpToStep, stepBelow } from "./objective-step.js";
import type { TreeSettings } from "./settings.js";

/** "cut-off": it violates a lazy row. "rejected": the hook ruled it out without one. */
export type Verdict = "accepted" | "no-better" | "infeasible" | "cut-off" | "rejected" | "stopped";

export class Ledger {
  readonly problem: Problem;
  readonly run: Run;
  readonly settings: TreeSettings;
  readonly hooks: Hooks;
  readonly lazy: LazyPool;
  readonly experience: Experience;
  /** Whether conditions exist that the problem doesn't show, so that the columns must stay as the caller knows them. */
  readonly hasHiddenRows: boolean;
  incumbent: Float64Array | undefined = undefined;
  objective = Infinity;
  /** Only objectives below this are of use. Every deduction of the search may assume it. */
  cutoff = Infinity;
  /** A node whose bound reaches this needs no search, since the gap would be small enough. At most the cutoff. */
  closingBound = Infinity;
  /** No solution has a smaller objective. */
  bound = -Infinity;
  nodes = 0;
  cuts = 0;
  /** Nodes are numbered across restarts. */
  nodesMade = 0;
  currentNode: number | null = null;
  isAbandoned = false;
  /** Once the problem is known to be unbounded: a direction in which the objective falls for ever. */
  ray: Float64Array | undefined = undefined;
  /** Points that hooks have offered, waiting for `submitOffers`. */
  readonly offers: Float64Array[] = [];
  private step: ObjectiveStep | undefined = undefined;
  private readonly workEnd: number;
  private readonly candidateView = new CandidateHookView(this);

  constructor(problem: Problem, run: Run, settings: TreeSettings, hooks: Hooks) {
    this.problem = problem;
    this.run = run;
    this.settings = settings;
    this.hooks = hooks;
    this.lazy = new LazyPool(run);
    this.experience = new Experience(run.work);
    for (const row of settings.lazyRows) this.lazy.add(row);
    this.hasHiddenRows = settings.lazyRows.length > 0 || Object.values(hooks).some((hook) => hook !== undefined);
    this.workEnd = run.work + settings.workBudget;
    if (settings.objectiveStep > 0) this.step = { size: settings.objectiveStep, origin: 0 };
    this.updateCutoff();
  }

  /** Whether the search must end without a verdict. */
  get isStopped(): boolean {
    return this.run.stop !== undefined || this.isAbandoned || this.run.work > this.workEnd;
  }

  /** The objective that a solution must beat. */
  get best(): number {
    return Math.min(this.objective, this.settings.cutoff);
  }

  /** Pauses after a step whose work wasn't counted, and returns whether the search must end. */
  *pause(): Task<boolean> {
    yield;
    return this.isStopped;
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
    this.bound = Math.min(Math.max(this.bound, this.roundBound(bound)), this.best);
    if (this.settings.isOutermost) this.run.bound = inSense(this.problem.sense, this.bound);
  }

  /** Checks a point with its integers rounded: the problem's conditions, the lazy rows, and last the caller's hook. */
  *submit(values: Float64Array, source: string): Task<Verdict> {
    const verdict = yield* this.judge(values, source);
    if (this.offers.length > 0) yield* this.submitOffers();
    return verdict;
  }

  *submitOffers(): Task<void> {
    for (let offer = this.offers.shift(); offer !== undefined; offer = this.offers.shift()) {
      yield* this.judge(offer, "offer");
      if (this.run.due) yield;
    }
  }

  /** Swaps in a more accurate form of the incumbent, unless that would open the gap too far. No hook is asked. */
  refineIncumbent(values: Float64Array): void {
    const point = this.feasibleFormOf(values);
    if (point === undefined) return;
    const objective = objectiveAt(this.problem, point);
    if (objective - this.bound <= EQUALITY_TOLERANCE * Math.max(1, Math.abs(objective))) this.bound = objective;
    else if (objective - this.bound > this.gapAllowedAt(objective)) return;
    this.incumbent = point;
    this.objective = objective;
  }

  private *judge(values: Float64Array, source: string): Task<Verdict> {
    const point = this.feasibleFormOf(values);
    if (point === undefined) return "infeasible";
    const objective = objectiveAt(this.problem, point);
    if (!(objective < this.cutoff || objective + EQUALITY_TOLERANCE * Math.max(1, Math.abs(objective)) < this.best))
      return "no-better";
    if (!this.lazy.allows(point)) return "cut-off";
    const { onCandidate } = this.hooks;
    if (onCandidate !== undefined) {
      if (this.isStopped) return "stopped";
      const knownRows = this.lazy.rows.length;
      const task = onCandidate(this.candidateView.show(point, objective, source));
      if (task) yield* task;
      if (this.isStopped) return "stopped";
      if (!this.lazy.allows(point, knownRows)) return "cut-off";
      if (this.candidateView.isRejected) return "rejected";
    }
    this.accept(point, objective, source);
    return "accepted";
  }

  /** A copy with exact integers, and moved onto the bounds that it just misses unless that breaks a row. */
  private feasibleFormOf(values: Float64Array): Float64Array | undefined {
    const { problem } = this;
    const { kind, lower, upper } = problem;
    this.run.work += 6 * problem.columnCount + problem.columns.index.length;
    const rounded = values.map((value, column) => (kind[column] & INTEGER ? Math.round(value) : value) + 0);
    const snapped = rounded.map((value, column) => {
      const inside = Math.max(lower[column], Math.min(value, upper[column]));
      const target = kind[column] & SEMI && Math.abs(value) < Math.abs(value - inside) ? 0 : inside;
      return kind[column] & INTEGER || Math.abs(target - value) > FEASIBILITY_TOLERANCE ? value : target;
    });
    if (isFeasible(problem, snapped)) return snapped;
    return isFeasible(problem, rounded) ? rounded : undefined;
  }

  private accept(point: Float64Array, objective: number, source: string): void {
    const { run } = this;
    this.incumbent = point;
    this.objective = objective;
    this.updateCutoff();
    this.raiseBound(this.bound);
    if (!this.settings.isOutermost) return;
    run.objective = this.problem.sense * objective + 0;
    run.trace?.({ type: "incumbent", source, node: this.currentNode, objective: run.objective });
    run.report();
  }

  private updateCutoff(): void {
    const { best, objective, step } = this;
    if (best === Infinity) return;
    const justBelow = best - EQUALITY_TOLERANCE * Math.max(1, Math.abs(best));
    this.cutoff = Math.min(this.cutoff, step && isDiscernible(step, best) ? stepBelow(step, best) : justBelow);
    this.closingBound =
      objective < Infinity ? Math.min(this.cutoff, objective - this.gapAllowedAt(objective)) : this.cutoff;
  }

  private gapAllowedAt(objective: number): number {
    return Math.max(this.settings.absoluteGap, this.settings.gap * Math.max(1, Math.abs(objective)));
  }
}
