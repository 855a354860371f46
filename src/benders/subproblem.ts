// Solves the linear relaxation of a stage at a first-stage point, and gives the cut (Benders 1962; Van Slyke and Wets
// 1969). One simplex serves all the stage's scenarios, each of which keeps only its basis between rounds.
import {
  type Basis,
  CUT_DUAL_TOLERANCE,
  dot,
  LENIENT_TOLERANCE,
  PRIMAL_TOLERANCE,
  type Run,
  type Task,
} from "../model/index.js";
import { Simplex, type SimplexStatus } from "../simplex/index.js";
import { type Affine, normalised, valueAt } from "./affine.js";
import { FixedStage } from "./fixed-stage.js";
import { type Changes, changesMatrix, NO_CHANGES, type Stage } from "./stage.js";
import { WarmStartChooser } from "./warm-start.js";

export type SubproblemStatus = "optimal" | "infeasible" | "unbounded" | "stopped" | "numerical-error";

/** A scenario as a subproblem sees it. The subproblem starts from the basis, and replaces it. */
export interface Instance {
  readonly changes: Changes;
  basis: Basis | undefined;
}

export class Subproblem {
  /** After "optimal": the recourse, or along a ray its slope. */
  objective = NaN;
  /**
   * After "optimal": at most the recourse at every first stage, and equal to it at this one.
   * After "infeasible": at most zero at every feasible first stage, and positive at this one.
   */
  cut: Affine;
  /** After "optimal": the solution. After "unbounded": the ray. */
  readonly values: Float64Array;

  private readonly run: Run;
  private readonly fixed: FixedStage;
  private readonly byRow: Float64Array;
  private readonly unchanged: Instance = { changes: NO_CHANGES, basis: undefined };
  private readonly warmStarts = new WarmStartChooser();
  private simplex: Simplex | undefined = undefined;
  /** What the simplex holds at present. */
  private current = this.unchanged;
  private tolerance = PRIMAL_TOLERANCE;
  private readonly held: Readonly<Record<"cost" | "lower" | "upper", Float64Array>>;

  constructor(stage: Stage, run: Run) {
    const byColumn = (): Float64Array => new Float64Array(stage.columnCount);
    this.run = run;
    this.fixed = new FixedStage(stage);
    this.byRow = new Float64Array(this.fixed.keptRows.length);
    this.cut = { constant: -Infinity, index: stage.linked, value: new Float64Array(stage.linked.length) };
    this.values = byColumn();
    this.held = { cost: byColumn(), lower: byColumn(), upper: byColumn() };
  }

  /** With `isRay`, `first` is a direction, and the results describe the recourse far out along it. */
  *solve(
    first: ArrayLike<number>,
    instance: Instance = this.unchanged,
    isRay: boolean = false,
  ): Task<SubproblemStatus> {
    const { fixed, run } = this;
    fixed.view.load(instance.changes);
    run.work += 2 * fixed.view.stage.numbers.length;
    if (run.due) {
      yield;
      if (run.stop !== undefined) return "stopped";
    }
    let status = yield* this.solveWithin(PRIMAL_TOLERANCE, first, instance, isRay);
    if (status === "numerical-error") {
      // Nothing of the failed attempt is kept.
      this.simplex = instance.basis = undefined;
      status = yield* this.solveWithin(PRIMAL_TOLERANCE, first, instance, isRay);
    }
    if (status !== "infeasible") return status;
    // The master can't act on a cut that it satisfies within its own tolerance.
    const violation = isRay ? dot(this.cut, first) : valueAt(this.cut, first);
    return violation > 10 * LENIENT_TOLERANCE
      ? status
      : yield* this.solveWithin(LENIENT_TOLERANCE, first, instance, isRay);
  }

  private *solveWithin(
    tolerance: number,
    first: ArrayLike<number>,
    instance: Instance,
    isRay: boolean,
  ): Task<SubproblemStatus> {
    const { fixed } = this;
    fixed.fix(first, isRay);
    const conflict = fixed.applyBoundRows(tolerance);
    if (conflict !== undefined) return this.conclude("infeasible", conflict);
    const [simplex, status] = yield* this.runSimplex(instance, tolerance);
    if (status === "infeasible")
      return this.conclude(status, fixed.cutOf(normalised(simplex.farkasRay()), "feasibility"));
    if (status === "unbounded") this.values.set(simplex.unboundedRay());
    if (status === "unbounded" || status === "stopped") return status;
    if (status !== "optimal") return "numerical-error";
    if (!fixed.allows(simplex.columnValues(this.values), simplex.rowActivities(this.byRow))) return "numerical-error";
    this.objective = simplex.objective() + (isRay ? 0 : fixed.view.offset);
    return this.conclude(status, fixed.cutOf(simplex.duals(this.byRow), "optimality"));
  }

  private conclude(status: SubproblemStatus, cut: Affine | undefined): SubproblemStatus {
    if (cut === undefined) return "numerical-error";
    this.cut = cut;
    return status;
  }

  /** Brings the simplex to the instance, and solves. Only a different matrix takes a new simplex. */
  private *runSimplex(instance: Instance, tolerance: number): Task<[Simplex, SimplexStatus]> {
    const { current, fixed, held, run } = this;
    const { stage } = fixed.view;
    const workBefore = run.work;
    const isNewMatrix =
      instance !== current && [instance, current].some(({ changes }) => changesMatrix(stage, changes));
    const reused = isNewMatrix ? undefined : this.simplex;
    const simplex = (this.simplex = reused ?? new Simplex(fixed.program(), run));
    if (reused !== undefined) this.update(simplex);
    held.cost.set(fixed.view.cost);
    held.lower.set(fixed.lower);
    held.upper.set(fixed.upper);
    if (tolerance !== this.tolerance || reused === undefined) simplex.setTolerances(tolerance, CUT_DUAL_TOLERANCE);
    this.tolerance = tolerance;
    this.current = instance;

    const start = reused && instance !== current && instance.basis ? this.warmStarts.choose() : undefined;
    const basis = reused ? (start === "own" ? instance.basis : undefined) : (instance.basis ?? current.basis);
    if (basis !== undefined) simplex.setBasis(basis);
    const status = yield* simplex.solve();
    if (start !== undefined) this.warmStarts.learn(start, run.work - workBefore);
    instance.basis = simplex.getBasis();
    return [simplex, status];
  }

  private update(simplex: Simplex): void {
    const { lower, upper, rowLower, rowUpper, keptRows } = this.fixed;
    const { cost } = this.fixed.view;
    const { held } = this;
    for (let column = 0; column < cost.length; column++) {
      if (cost[column] !== held.cost[column]) simplex.setCost(column, cost[column]);
      if (lower[column] !== held.lower[column] || upper[column] !== held.upper[column]) {
        simplex.setColumnBounds(column, lower[column], upper[column]);
      }
    }
    for (let place = 0; place < keptRows.length; place++) {
      simplex.setRowBounds(place, rowLower[keptRows[place]], rowUpper[keptRows[place]]);
    }
  }
}
