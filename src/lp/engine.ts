// The one LP engine, under `solveLp`, the tree and Benders decomposition: a linear program that can be edited and
// solved again from its last basis. The simplex proposes, a check weighs its evidence on the unscaled program, and the
// recovery table says what to try while the check isn't satisfied. There are three ways to solve:
//
//   estimate        the simplex's status, unchecked, for heuristics, which exclude nothing
//   solveForBound   a checked status and a safe bound, for whatever excludes points
//   solve           a checked point, duals and basis as well, for users
import { exactEvidence } from "../exact/index.js";
import {
  type Basis,
  DUAL_TOLERANCE,
  type Evidence,
  type EvidenceCheck,
  floats,
  type LinearProgram,
  type LpStart,
  PRIMAL_TOLERANCE,
  type Refinement,
  type Run,
  type SparseColumn,
  type SparseRow,
  type Task,
} from "../model/index.js";
import { Simplex, type SimplexLimits, type SimplexSettings, type SimplexStatus } from "../simplex/index.js";
import { BarrierRace } from "./barrier-race.js";
import { BarrierRival } from "./barrier-rival.js";
import { basisNear } from "./basis.js";
import { BoundCheck } from "./bound-check.js";
import { HugeBounds } from "./huge-bounds.js";
import { LoadedLp } from "./loaded-lp.js";
import { isAutomatic } from "./methods.js";
import type { BoundGoal, BoundOutcome, LpOutcome } from "./outcome.js";
import { RECOVERY, type RecoveryAction } from "./recovery.js";
import { type ColumnBounds, SafeBound } from "./safe-bound.js";
import { VerdictCheck } from "./verdict-check.js";

/** With tightened tolerances the simplex may never converge, so it gets this many iterations plus one for each row. */
const TIGHTENED_ITERATIONS = 1000;
/** Exact arithmetic gets about a second if the answer depends on it. */
const EXACT_WORK_TO_ANSWER = 400_000_000;
/** The work of a step that would only make a proven answer sharper. */
const WORK_TO_SHARPEN = 50_000_000;

export interface EngineSettings extends SimplexSettings {
  /** Whether the run's other threads, if it has any, are free to run the barrier beside the simplex. */
  readonly mayRace: boolean;
}

/** What callers may read from the simplex and do with it directly. None of it is checked. */
export type SimplexView = Omit<
  Simplex,
  | "setColumnBounds"
  | "setCost"
  | "setTolerances"
  | "addRows"
  | "removeRows"
  | "addColumns"
  | "setBasis"
  | "save"
  | "restore"
>;

export class LpEngine {
  private readonly lp: LoadedLp;
  private readonly run: Run;
  private readonly settings: Partial<EngineSettings>;
  private readonly impliedBounds: ColumnBounds | undefined;
  private method!: Simplex;
  private hugeBounds!: HugeBounds;
  private boundCheck: BoundCheck | undefined = undefined;
  /** Whether the engine has neither been given a basis nor been asked for a full solve. */
  private isCold = true;
  private hasLookedForRay = false;
  private values: Float64Array = floats(0);
  private duals: Float64Array = floats(0);

  /**
   * Copies `lp`. If the caller knows that only points within `impliedBounds` matter, `solveForBound` speaks of those
   * alone. The caller keeps these arrays up to date.
   */
  constructor(lp: LinearProgram, run: Run, settings: Partial<EngineSettings> = {}, impliedBounds?: ColumnBounds) {
    this.lp = new LoadedLp(lp);
    this.run = run;
    this.settings = settings;
    this.impliedBounds = impliedBounds;
    this.load(settings);
  }

  /** Recovery may replace the simplex with a new one, so don't keep this reference across a solve. */
  get simplex(): SimplexView {
    return this.method;
  }

  /** The program as it stands. Later edits may show in it. */
  get program(): LinearProgram {
    return this.lp.toProgram();
  }

  /** Entry k is LP row `rowCount + k`, where `rowCount` is that of the program that the engine was made with. */
  get addedRows(): readonly SparseRow[] {
    return this.lp.addedRows;
  }

  /** Variables are the columns and then the rows' activities. */
  setBounds(variable: number, lower: number, upper: number): void {
    this.lp.setBounds(variable, lower, upper);
    this.hugeBounds.pass(variable);
  }

  setCost(column: number, cost: number): void {
    this.lp.base.cost[column] = cost;
    this.method.setCost(column, cost);
    this.hasLookedForRay = false;
  }

  /** Keeps the rows without copying them. */
  addRows(rows: readonly SparseRow[]): void {
    for (const row of rows) this.lp.addedRows.push(row);
    this.method.addRows(rows);
  }

  /** Removes the added rows that `remove` marks, by their place among the added rows. */
  removeRows(remove: ArrayLike<number>): void {
    const { lp } = this;
    const marks = new Uint8Array(lp.rowCount);
    marks.set(remove, lp.base.rowCount);
    lp.addedRows = lp.addedRows.filter((_, added) => !remove[added]);
    this.method.removeRows(marks);
  }

  addColumns(columns: readonly SparseColumn[]): void {
    // The rows' variables are about to be renumbered.
    this.hugeBounds.discloseAll();
    this.lp.addColumns(columns);
    this.method.addColumns(columns);
    this.hugeBounds = new HugeBounds(this.lp, this.method);
    this.hugeBounds.discloseBinding(this.method.getBasis());
    this.boundCheck = undefined;
  }

  /** A basis that is singular, or has the wrong number of basic variables, is repaired. */
  setBasis(basis: Basis): void {
    this.isCold = false;
    this.hugeBounds.discloseBinding(basis);
    this.method.setBasis(basis);
  }

  startFrom(start: LpStart): void {
    this.setBasis("basis" in start ? start.basis : basisNear(this.program, start.values));
  }

  /** Replaces the simplex by a new one at the same basis, as after a callback has thrown halfway through a pivot. */
  reload(): void {
    const basis = this.method.getBasis();
    this.load(this.settings);
    this.setBasis(basis);
  }

  /** Remembers the basis and the solution. Any edit but one of bounds forgets them. */
  save(): void {
    this.method.save();
  }

  /** Goes back to the last `save`, as often as wanted. The caller then sets the bounds that it has changed since. */
  restore(): void {
    this.method.restore();
    this.hugeBounds.passDisclosed();
  }

  *estimate(limits: SimplexLimits = {}): Task<SimplexStatus> {
    if (this.isCold && limits.iterationLimit === undefined) return yield* this.estimateFromNothing(limits);
    for (;;) {
      const status = yield* this.method.solve(limits);
      const lacksBounds =
        status === "optimal"
          ? this.hugeBounds.discloseViolated()
          : status === "unbounded" && this.hugeBounds.discloseAll();
      if (!lacksBounds) return status;
    }
  }

  /** The next call overwrites the outcome and its arrays, so copy what you keep. */
  *solveForBound(goal: BoundGoal = {}): Task<BoundOutcome> {
    const check = (this.boundCheck ??= new BoundCheck(this.lp, new SafeBound(this.lp, this.run, this.impliedBounds)));
    check.begin(goal);
    const status = yield* this.attempt(check, goal);
    if (status === "iteration-limit") check.status = status;
    else if (goal.effort !== "once" && !check.isSatisfied) yield* this.recover(check, status);
    if (!check.isSatisfied && !check.hasOptimum && this.run.stop !== undefined) check.status = "stopped";
    if (!this.hasLookedForRay && (check.status === "optimal" || check.status === "cutoff"))
      yield* this.lookForRay(check);
    return check;
  }

  *solve(): Task<LpOutcome> {
    const check = new VerdictCheck(this.lp.toProgram(), this.run, this.settings);
    yield* this.satisfy(check);
    return check.outcome;
  }

  /** Gathers evidence until the check is satisfied, the run stops, or the first `steps` of the recovery table are used up. */
  *satisfy(check: EvidenceCheck, steps: number = RECOVERY.length): Task<void> {
    if (!check.isSatisfied) yield* this.recover(check, yield* this.attempt(check, {}), steps);
  }

  /** The first solve may go to the barrier method, and the simplex then goes on from its basis. */
  private *estimateFromNothing(limits: SimplexLimits): Task<SimplexStatus> {
    const { run, settings } = this;
    let basis: Basis | undefined;
    this.isCold = false;
    if (settings.algorithm === "barrier") basis = yield* new BarrierRival(this, run, settings).solve();
    else if (isAutomatic(settings)) {
      const race = settings.mayRace && run.team ? new BarrierRace(this, run, settings) : undefined;
      const rival = race ?? new BarrierRival(this, run, settings);
      const status = yield* this.estimate({ ...limits, rival });
      race?.close();
      basis = rival.basis;
      if (basis === undefined) return status;
    }
    if (basis !== undefined) this.setBasis(basis);
    return yield* this.estimate(limits);
  }

  /** Tighter bounds and more rows open no new ray, so once none is found, only new costs call for another look. */
  private *lookForRay(check: BoundCheck): Task<void> {
    this.hasLookedForRay = true;
    if (!check.proof.mayHideRay()) return;
    const evidence = yield* exactEvidence(this.program, this.method.getBasis(), this.run, WORK_TO_SHARPEN);
    if (evidence?.status !== "unbounded") return;
    this.hasLookedForRay = false;
    check.consider(evidence);
  }

  private *recover(check: EvidenceCheck, firstStatus: SimplexStatus, steps: number = RECOVERY.length): Task<void> {
    const firstMethod = this.method;
    let status = firstStatus;
    for (let step = 0; step < steps && !check.isSatisfied && this.run.stop === undefined; step++) {
      const { action, applies } = RECOVERY[step];
      if (!applies(check, status)) continue;
      const next = yield* this.take(action, check);
      if (next === "exact") break;
      status = next ?? status;
    }
    // The settings of a restart were for this solve alone.
    if (this.method !== firstMethod) this.reload();
  }

  /** Returns the simplex's new status, or "exact" if exact arithmetic has solved the LP, which ends the recovery. */
  private *take(action: RecoveryAction, check: EvidenceCheck): Task<SimplexStatus | "exact" | undefined> {
    if (action.kind === "exact") {
      const budget = check.hasAcceptableAnswer ? WORK_TO_SHARPEN : EXACT_WORK_TO_ANSWER;
      const evidence = yield* exactEvidence(this.lp.toProgram(), this.method.getBasis(), this.run, budget);
      if (evidence !== undefined) check.consider(evidence);
      return evidence && "exact";
    }
    if (action.kind === "restart") this.load({ ...this.settings, ...action.settings });
    if (action.kind === "trust-cancellation") check.trustCancellation();
    if (action.kind !== "continue" || action.factor === 1) return yield* this.attempt(check, {});
    const { primalTolerance = PRIMAL_TOLERANCE, dualTolerance = DUAL_TOLERANCE } = this.settings;
    this.method.setTolerances((check.isThorough ? action.factor : 1) * primalTolerance, action.factor * dualTolerance);
    const basis = check.hasAcceptableAnswer ? this.method.getBasis() : undefined;
    const status = yield* this.estimate({
      iterationLimit: TIGHTENED_ITERATIONS + this.lp.rowCount,
      workLimit: basis && WORK_TO_SHARPEN,
    });
    // The later steps do better from the basis of that answer than from that of an unfinished solve.
    if (status === "iteration-limit" && basis !== undefined) this.setBasis(basis);
    if (status === "optimal") this.method.refineValues();
    const evidence = this.evidenceFor(status);
    if (evidence?.status === "optimal" && check.isThorough) this.method.refineDuals(evidence.duals);
    if (evidence !== undefined) check.consider(evidence);
    this.method.setTolerances(primalTolerance, dualTolerance);
    return status;
  }

  private *attempt(check: EvidenceCheck, limits: SimplexLimits): Task<SimplexStatus> {
    const status = yield* this.estimate(limits);
    const evidence = this.evidenceFor(status);
    if (evidence !== undefined) check.consider(evidence);
    return status;
  }

  private evidenceFor(status: SimplexStatus): Evidence | undefined {
    if (status === "iteration-limit" || status === "stopped" || status === "numerical-error") return undefined;
    const { method, refine, getBasis } = this;
    if (this.values.length !== method.columnCount) this.values = floats(method.columnCount);
    if (this.duals.length !== method.rowCount) this.duals = floats(method.rowCount);
    const values = method.columnValues(this.values);
    if (status === "infeasible") return { status, values, farkasRay: method.farkasRay(this.duals), refine };
    if (status === "unbounded") return { status, values, ray: method.unboundedRay() };
    return { status, values, duals: method.duals(this.duals), getBasis, refine };
  }

  private readonly getBasis = (): Basis => this.method.getBasis();

  private readonly refine: Refinement = (byRow, residuals, isRay) =>
    this.method.refineMultipliers(byRow, residuals, isRay);

  private load(settings: Partial<SimplexSettings>): void {
    this.method = new Simplex(this.lp.toProgram(), this.run, settings);
    this.hugeBounds = new HugeBounds(this.lp, this.method);
  }
}
