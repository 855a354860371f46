// What a solve has established so far, in the caller's own columns: the incumbent, the bounds, the lazy rows and the
// counts. It outlives restarts.
import type { Problem, Run, Task } from "../../model/index.js";
import type { Hooks } from "../callbacks/hooks.js";
import { Experience, type HelperRole } from "../heuristics/experience.js";
import type { TreeSettings } from "../settings.js";
import { LazyPool } from "./lazy-pool.js";
import { allowedGap, ObjectiveBounds } from "./objective-bounds.js";

export class SolveState extends ObjectiveBounds {
  readonly problem: Problem;
  readonly settings: TreeSettings;
  readonly hooks: Hooks;
  readonly lazy: LazyPool;
  readonly experience: Experience;
  /** Whether lazy rows or hooks may impose constraints that `problem` lacks. Presolve must then keep every column. */
  readonly hasHiddenRows: boolean;
  /** Whether the caller steers the search, by a hook on its nodes or its branching. */
  readonly isSteered: boolean;
  nodes = 0;
  cuts = 0;
  /** Nodes are numbered across restarts. */
  nodesMade = 0;
  /** Where the incumbent came from. */
  source = "";
  currentNode: number | null = null;
  isAbandoned = false;
  /** The search stops once the run's work has passed this. */
  workEnd: number;
  /** Whether the bound owes something to presolve or to another form of the problem. */
  restsOnReformulation = false;
  /** Once the problem is known to be unbounded: a direction in which the objective falls for ever. */
  ray: Float64Array | undefined = undefined;
  /** Points that hooks have offered, waiting for the gate. */
  readonly offers: Float64Array[] = [];
  readonly helper: HelperRole | undefined;

  constructor(problem: Problem, run: Run, settings: TreeSettings, hooks: Hooks, helper?: HelperRole) {
    super(problem.sense, run, settings);
    this.problem = problem;
    this.settings = settings;
    this.hooks = hooks;
    this.lazy = new LazyPool(run);
    this.experience = new Experience(run.work, helper);
    this.helper = helper;
    for (const row of settings.lazyRows) this.lazy.add(row);
    this.hasHiddenRows = settings.lazyRows.length > 0 || Object.values(hooks).some((hook) => hook !== undefined);
    this.isSteered = hooks.onNode !== undefined || hooks.onBranch !== undefined;
    this.workEnd = run.work + settings.workBudget;
  }

  /** Whether the search must end without a verdict. */
  get isStopped(): boolean {
    return this.run.stop !== undefined || this.isAbandoned || this.run.work > this.workEnd;
  }

  /** Each thread has numbers of its own. */
  nextNodeId(): number {
    const { thread = 0, helpers = (this.run.team?.size ?? 1) - 1 } = this.helper ?? {};
    return this.nodesMade++ * (helpers + 1) + thread;
  }

  /** Pauses after a step whose work wasn't counted, and returns whether the search must end. */
  *pause(): Task<boolean> {
    yield;
    return this.isStopped;
  }

  /** Only for a point that has passed the gate, in this thread or another. */
  accept(point: Float64Array, objective: number, source: string): void {
    const { run } = this;
    this.setIncumbent(point, objective);
    this.source = source;
    if (!this.settings.isOutermost) return;
    run.trace?.({ type: "incumbent", source, node: this.currentNode, objective: this.problem.sense * objective + 0 });
    run.report();
  }

  /** Swaps in a more accurate form of the final incumbent, unless that would open the gap too far. */
  refineIncumbent(point: Float64Array, objective: number): void {
    // The bound may be above the optimum by the resolution already, so it takes up only a small share more.
    if (objective - this.bound <= this.resolutionAt(objective) / 10) this.bound = objective;
    else if (objective - this.bound > allowedGap(this.settings, objective)) return;
    this.incumbent = point;
    this.objective = objective;
  }
}
