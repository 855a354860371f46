// Solves the linear relaxation of a stage at a first-stage point, and gives the cut (Benders 1962; Van Slyke and Wets
// 1969). One LP engine serves all the stage's scenarios, each of which keeps only its basis between rounds.
import { LpEngine, type BoundOutcome } from "../lp/index.js";
import {
  type Basis,
  PRIMAL_TOLERANCE,
  type Run,
  satisfiesLinear,
  scaledToUnit,
  SHARP_TOLERANCE,
  type Task,
} from "../model/index.js";
import type { Affine } from "./affine.js";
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
   * After "optimal": an affine function that is at most the recourse cost at every first-stage point, and close to it at this one.
   * After "infeasible": one that is at most zero at every feasible first-stage point, and should be positive at this one.
   * Like `values`, it holds until the next solve.
   */
  cut: Affine;
  /** After "optimal": the solution. After "unbounded": the ray. */
  readonly values: Float64Array;

  private readonly run: Run;
  private readonly fixed: FixedStage;
  private readonly unchanged: Instance = { changes: NO_CHANGES, basis: undefined };
  private readonly warmStarts = new WarmStartChooser();
  private engine: LpEngine | undefined = undefined;
  /** What the engine holds at present. */
  private current = this.unchanged;
  private readonly held: Readonly<Record<"cost" | "lower" | "upper", Float64Array>>;

  constructor(stage: Stage, run: Run) {
    const byColumn = (): Float64Array => new Float64Array(stage.columnCount);
    this.run = run;
    this.fixed = new FixedStage(stage);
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
    fixed.fix(first, isRay);
    const conflict = fixed.applyBoundRows(PRIMAL_TOLERANCE);
    if (conflict !== undefined) return this.conclude("infeasible", conflict);
    const [engine, outcome] = yield* this.solveLp(instance);
    const { status, values, objective, proof } = outcome;
    if (status === "optimal" && satisfiesLinear(engine.program, values, SHARP_TOLERANCE))
      return this.concludeOptimal(values, objective, proof.multipliers, isRay);
    if (status === "infeasible") return this.concludeInfeasible(proof.multipliers);
    if (status === "stopped") return status;
    // `solveForBound` doesn't check its point, and this one becomes part of a solution. So if the point has failed the test
    // above, or the LP has no verdict yet, the LP is solved again with the full check that a user's LP gets.
    const checked = yield* engine.solve();
    if (checked.status === "optimal")
      return this.concludeOptimal(checked.values, checked.objective, checked.duals, isRay);
    if (checked.status === "infeasible") return this.concludeInfeasible(checked.farkasRay);
    if (checked.status === "unbounded") this.values.set(checked.ray);
    return checked.status;
  }

  private concludeOptimal(
    values: Float64Array,
    objective: number,
    duals: Float64Array,
    isRay: boolean,
  ): SubproblemStatus {
    this.values.set(values);
    this.objective = objective + (isRay ? 0 : this.fixed.view.offset);
    return this.conclude("optimal", this.fixed.cutOf(duals, "optimality", values));
  }

  private concludeInfeasible(farkasRay: Float64Array): SubproblemStatus {
    return this.conclude("infeasible", this.fixed.cutOf(scaledToUnit(farkasRay), "feasibility", this.values));
  }

  private conclude(status: SubproblemStatus, cut: Affine | undefined): SubproblemStatus {
    if (cut === undefined) return "numerical-error";
    this.cut = cut;
    return status;
  }

  /** Loads the scenario's costs, bounds and sides into the engine, and solves. A different matrix needs a new engine. */
  private *solveLp(instance: Instance): Task<[LpEngine, BoundOutcome]> {
    const { current, fixed, held, run } = this;
    const { stage } = fixed.view;
    const workBefore = run.work;
    const isNewMatrix =
      instance !== current && [instance, current].some(({ changes }) => changesMatrix(stage, changes));
    const reused = isNewMatrix ? undefined : this.engine;
    const engine = (this.engine = reused ?? new LpEngine(fixed.program(), run));
    if (reused !== undefined) this.update(engine);
    held.cost.set(fixed.view.cost);
    held.lower.set(fixed.lower);
    held.upper.set(fixed.upper);
    this.current = instance;

    const start = reused && instance !== current && instance.basis ? this.warmStarts.choose() : undefined;
    const basis = reused ? (start === "own" ? instance.basis : undefined) : (instance.basis ?? current.basis);
    if (basis !== undefined) engine.setBasis(basis);
    const outcome = yield* engine.solveForBound();
    if (start !== undefined) this.warmStarts.learn(start, run.work - workBefore);
    instance.basis = engine.simplex.getBasis(instance.basis);
    return [engine, outcome];
  }

  private update(engine: LpEngine): void {
    const { lower, upper, rowLower, rowUpper, keptRows } = this.fixed;
    const { cost } = this.fixed.view;
    const { held } = this;
    for (let column = 0; column < cost.length; column++) {
      if (cost[column] !== held.cost[column]) engine.setCost(column, cost[column]);
      if (lower[column] !== held.lower[column] || upper[column] !== held.upper[column]) {
        engine.setBounds(column, lower[column], upper[column]);
      }
    }
    for (let place = 0; place < keptRows.length; place++) {
      engine.setBounds(cost.length + place, rowLower[keptRows[place]], rowUpper[keptRows[place]]);
    }
  }
}
