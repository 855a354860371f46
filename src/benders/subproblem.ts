// Solves the linear relaxation of a stage at a first-stage point, and gives the cut (Benders 1962; Van Slyke and Wets
// 1969). One simplex serves all the stage's scenarios, each of which keeps only its basis between rounds.
import { type Basis, dot, PRIMAL_TOLERANCE, type Run, type Task } from "../model/index.js";
import { Simplex } from "../simplex/index.js";
import { type Affine, valueAt } from "./affine.js";
import { FixedStage } from "./fixed-stage.js";
import { type Changes, changesMatrix, NO_CHANGES, type Stage } from "./stage.js";
import { CUT_DUAL_TOLERANCE, LENIENT_TOLERANCE } from "./tolerances.js";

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
  private readonly duals: Float64Array;
  private readonly unchanged: Instance = { changes: NO_CHANGES, basis: undefined };
  private simplex: Simplex | undefined = undefined;
  /** What the simplex holds at present. */
  private current: Instance | undefined = undefined;
  private readonly held: Readonly<Record<"cost" | "lower" | "upper", Float64Array>>;

  constructor(stage: Stage, run: Run) {
    const byColumn = (): Float64Array => new Float64Array(stage.columnCount);
    this.run = run;
    this.fixed = new FixedStage(stage);
    this.duals = new Float64Array(this.fixed.keptRows.length);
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
    const status = yield* this.solveWithin(PRIMAL_TOLERANCE, first, instance, isRay);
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
    const simplex = this.simplexFor(instance);
    simplex.setTolerances(tolerance, CUT_DUAL_TOLERANCE);
    const status = yield* simplex.solve();
    instance.basis = simplex.getBasis();
    if (status === "infeasible")
      return this.conclude(status, fixed.cutOf(normalised(simplex.farkasRay()), "feasibility"));
    if (status === "unbounded") this.values.set(simplex.unboundedRay());
    if (status === "unbounded" || status === "stopped") return status;
    if (status !== "optimal") return "numerical-error";
    simplex.columnValues(this.values);
    this.objective = simplex.objective() + (isRay ? 0 : fixed.view.offset);
    return this.conclude(status, fixed.cutOf(simplex.duals(this.duals), "optimality"));
  }

  private conclude(status: SubproblemStatus, cut: Affine | undefined): SubproblemStatus {
    if (cut === undefined) return "numerical-error";
    this.cut = cut;
    return status;
  }

  private simplexFor(instance: Instance): Simplex {
    const { current, fixed, held } = this;
    const { stage } = fixed.view;
    const isSameInstance = instance === current;
    const hasSameMatrix =
      isSameInstance ||
      !(changesMatrix(stage, instance.changes) || changesMatrix(stage, current?.changes ?? NO_CHANGES));
    const reused = hasSameMatrix ? this.simplex : undefined;
    const simplex = reused ?? new Simplex(fixed.program(), this.run);
    if (reused !== undefined) this.update(simplex);
    held.cost.set(fixed.view.cost);
    held.lower.set(fixed.lower);
    held.upper.set(fixed.upper);
    const basis = instance.basis ?? (reused === undefined ? current?.basis : undefined);
    if (!isSameInstance && basis !== undefined) simplex.setBasis(basis);
    this.current = instance;
    return (this.simplex = simplex);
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

/** Scaled to a largest entry of 1. */
export function normalised(ray: Float64Array): Float64Array {
  const largest = ray.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return largest > 0 ? ray.map((entry) => entry / largest) : ray;
}
