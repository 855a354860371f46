// What a Benders solve knows so far: its best solution, its bound and its counts. Every evaluation passes through here.
import { DEFAULT_TREE_SETTINGS, type TreeSettings, violationOf } from "../bnb/index.js";
import {
  CONTINUOUS,
  FEASIBILITY_TOLERANCE,
  GAP_SHARE,
  inSense,
  isFeasible,
  objectiveAt,
  type Problem,
  RELATIVE_GAP,
  type Run,
  type SparseRow,
} from "../model/index.js";
import type { CutGenerator, Evaluation } from "./generator.js";
import type { BendersRound, DriverOutcome, DriverSettings } from "./settings.js";

/** A master with no more binaries than this has a tree so small that strengthening it costs more than searching it. */
const SMALL_MASTER = 16;
const PLAIN_SEARCH: Partial<TreeSettings> = {
  presolve: false,
  probing: false,
  cuts: false,
  heuristics: false,
  restarts: false,
};

function isSmall({ kind, lower, upper }: Problem): boolean {
  const choices = kind.reduce(
    (product, flags, j) => (flags === CONTINUOUS ? product : product * (1 + upper[j] - lower[j])),
    1,
  );
  return choices <= 1 << SMALL_MASTER;
}

export class Ledger {
  readonly master: Problem;
  readonly generator: CutGenerator;
  readonly run: Run;
  readonly settings: DriverSettings;
  readonly tree: TreeSettings;
  incumbent: Float64Array | undefined = undefined;
  objective = Infinity;
  bound = -Infinity;
  failure: Evaluation["failure"] = undefined;
  private rounds = 0;
  private cuts = 0;
  private readonly history: BendersRound[] = [];

  constructor(master: Problem, generator: CutGenerator, run: Run, settings: DriverSettings) {
    this.master = master;
    this.generator = generator;
    this.run = run;
    this.settings = settings;
    this.tree = { ...DEFAULT_TREE_SETTINGS, ...(isSmall(master) && PLAIN_SEARCH), ...settings.tree };
    if (settings.roundLimit === 0) run.halt("iterations");
  }

  /** Only objectives below this are still of use. */
  get cutoff(): number {
    const { objective, tree } = this;
    if (objective === Infinity) return tree.cutoff;
    const step = tree.objectiveStep * (1 - 10 * FEASIBILITY_TOLERANCE);
    return objective - Math.max(step, GAP_SHARE * this.allowedGap(tree.gap));
  }

  get isFinished(): boolean {
    return this.failure !== undefined || this.run.stop !== undefined || this.bound >= this.cutoff;
  }

  /** Takes note of a round, whose cuts are those that go to the master. A relaxation's point is no solution. */
  record({ cuts, completed, failure }: Evaluation, isRelaxed: boolean = false): void {
    this.failure ??= failure;
    this.cuts += cuts.length;
    if (++this.rounds >= this.settings.roundLimit) this.run.halt("iterations");
    if (completed !== undefined && !isRelaxed) this.consider(completed);
    const entry = this.standing();
    const last = this.history.at(-1);
    if (entry.objective !== last?.objective || entry.bound !== last.bound) this.history.push(entry);
    this.run.trace?.({ type: "benders-round", ...entry, cuts: cuts.length });
  }

  /** For the cuts that don't pass through the outermost tree, which traces its own. */
  traceCuts(cuts: readonly SparseRow[], point: Float64Array): void {
    for (const cut of cuts) {
      const nonzeros = cut.index.length;
      this.run.trace?.({ type: "cut", source: "benders", node: null, nonzeros, violation: violationOf(cut, point) });
    }
  }

  raiseBound(bound: number): void {
    const step = this.tree.objectiveStep;
    const rounded = step > 0 ? step * Math.ceil(bound / step - FEASIBILITY_TOLERANCE) : bound;
    this.bound = Math.max(this.bound, rounded);
    this.publish();
  }

  /** Whether the point meets every condition of the master, with exact integers. */
  accepts(point: Float64Array): boolean {
    return isFeasible(this.master, point, FEASIBILITY_TOLERANCE, 0);
  }

  /** The settings for a search of the master, which may use up only its share of the gap. */
  searchSettings(): TreeSettings {
    const { tree } = this;
    return { ...tree, gap: GAP_SHARE * tree.gap, absoluteGap: GAP_SHARE * tree.absoluteGap };
  }

  outcome(): DriverOutcome {
    const last = this.standing();
    const history = [...this.history.filter(({ round }) => round !== last.round), last];
    const { incumbent: values, objective, rounds, cuts } = this;
    return { status: this.status(), values, objective, bound: Math.min(this.bound, objective), rounds, cuts, history };
  }

  private consider(solution: Float64Array): void {
    const objective = objectiveAt(this.master, solution);
    if (!(objective < Math.min(this.objective, this.tree.cutoff) && this.accepts(solution))) return;
    this.incumbent = solution;
    this.objective = objective;
    this.generator.keepLatest?.();
    this.publish();
    this.run.report();
  }

  /** The verdict follows from the two bounds alone, whatever the master's solver said. */
  private status(): DriverOutcome["status"] {
    if (this.bound >= this.cutoff) return this.incumbent === undefined ? "infeasible" : "optimal";
    if (this.failure === "unbounded") return "unbounded";
    if (this.run.stop !== undefined) return "stopped";
    // Cuts hold only within a tolerance, so a search that has run dry is granted the default gap at least.
    const allowed = this.allowedGap(Math.max(this.tree.gap, RELATIVE_GAP));
    return this.incumbent !== undefined && this.objective - this.bound <= allowed ? "optimal" : "numerical-error";
  }

  private allowedGap(gap: number): number {
    return Math.max(this.tree.absoluteGap, gap * Math.max(1, Math.abs(this.objective)));
  }

  private standing(): BendersRound {
    const { sense } = this.master;
    const bound = Math.min(this.bound, this.objective);
    return { round: this.rounds, objective: inSense(sense, this.objective), bound: inSense(sense, bound) };
  }

  private publish(): void {
    if (!this.tree.isOutermost) return;
    const { objective, bound } = this.standing();
    this.run.objective = objective;
    this.run.bound = bound;
  }
}
