// Decides whether what a simplex found may be returned, and asks it for more work when it may not.
//
// Sharp evidence ends the matter. Lesser evidence is held in reserve, and returned if more work brings nothing better.
import {
  type Basis,
  DUAL_TOLERANCE,
  type LinearProgram,
  PRIMAL_TOLERANCE,
  type Run,
  type Task,
} from "../model/index.js";
import type { ReducedLp } from "../presolve/index.js";
import { Simplex, type SimplexSettings, type SimplexStatus } from "../simplex/index.js";
import { checkOptimum, checkPoint, type Standard } from "./check-optimum.js";
import { checkFarkasRay, checkImprovingRay, crossedVariable } from "./check-rays.js";
import type { LpOutcome, Verdict } from "./outcome.js";
import { CHECK_MARGIN, SHARP_MARGIN, TIGHTENINGS } from "./tolerances.js";

/** Passes the strict check with little but rounding error in the point. */
const SHARP = 0;
/** Passes the strict check. */
const SOUND = 1;
/** Is within the absolute tolerances. */
const TOLERABLE = 2;

/** What a new simplex changes when a warm one has failed. */
const FRESH_STARTS: readonly Partial<SimplexSettings>[] = [
  { scaling: false, algorithm: "dual" },
  { scaling: true, algorithm: "primal" },
  { scaling: false, algorithm: "primal" },
];

export class Referee {
  private readonly lp: LinearProgram;
  private readonly run: Run;
  private readonly settings: Partial<SimplexSettings>;
  private readonly primalTolerance: number;
  private readonly dualTolerance: number;
  private accepted: Verdict | undefined = undefined;
  private reserve: Verdict | undefined = undefined;
  private reserveGrade = Infinity;

  constructor(lp: LinearProgram, run: Run, settings: Partial<SimplexSettings>) {
    this.lp = lp;
    this.run = run;
    this.settings = settings;
    this.primalTolerance = settings.primalTolerance ?? PRIMAL_TOLERANCE;
    this.dualTolerance = settings.dualTolerance ?? DUAL_TOLERANCE;
    if (crossedVariable(lp) >= 0) this.accepted = { status: "infeasible", farkasRay: new Float64Array(lp.rowCount) };
  }

  get isDone(): boolean {
    return this.accepted !== undefined || this.run.stop !== undefined;
  }

  get outcome(): LpOutcome {
    return this.accepted ?? (this.run.stop ? { status: "stopped" } : (this.reserve ?? { status: "numerical-error" }));
  }

  /** Solves a presolved problem. Unless that settles it, returns a basis of the original to go on from. */
  *solveReduced(reduced: ReducedLp): Task<Basis | undefined> {
    const simplex = new Simplex(reduced.lp, this.run, this.settings);
    let basis: Basis | undefined;
    for (const tightening of TIGHTENINGS.slice(0, 2)) {
      const status = yield* tightening === 1 ? simplex.solve() : this.solveTightened(simplex, tightening);
      if (status !== "optimal" && status !== "infeasible" && status !== "unbounded") break;
      if (status === "infeasible") {
        const ray = reduced.restoreFarkasRay(simplex.farkasRay());
        this.judge((standard) => this.checkInfeasibility(ray, standard));
        if (this.isDone) break;
      }
      const restored = reduced.restore({
        values: simplex.columnValues(),
        reducedCosts: simplex.reducedCosts(),
        duals: simplex.duals(),
        basis: simplex.getBasis(),
      });
      basis = restored.basis;
      if (status !== "optimal") break;
      this.judge((standard) => checkOptimum(this.lp, restored.values, restored.duals, restored.basis, standard));
      if (this.isDone) break;
    }
    return basis;
  }

  /** Solves the problem itself with the given simplex and, if need be, with new ones. */
  *solveOriginal(simplex: Simplex): Task<void> {
    yield* this.refine(simplex);
    for (const changes of FRESH_STARTS) {
      if (this.isDone || this.reserve?.status === "optimal") return;
      yield* this.refine(new Simplex(this.lp, this.run, { ...this.settings, ...changes }));
    }
  }

  private *refine(simplex: Simplex): Task<void> {
    for (const tightening of TIGHTENINGS) {
      if (this.isDone) return;
      const status = yield* tightening === 1 ? simplex.solve() : this.solveTightened(simplex, tightening);
      if (status !== "optimal" && status !== "infeasible" && status !== "unbounded") return;
      this.judge((standard) => this.checkSimplex(simplex, status, standard));
    }
  }

  /** Near the limits of precision a simplex may never settle, so a tightened solve gets only so many iterations. */
  private *solveTightened(simplex: Simplex, tightening: number): Task<SimplexStatus> {
    simplex.setTolerances(tightening * this.primalTolerance, tightening * this.dualTolerance);
    const status = yield* simplex.solve({ iterationLimit: 1000 + simplex.rowCount });
    simplex.setTolerances(this.primalTolerance, this.dualTolerance);
    return status;
  }

  private checkSimplex(simplex: Simplex, status: Verdict["status"], standard: Standard): Verdict | undefined {
    const { lp } = this;
    if (status === "infeasible") return this.checkInfeasibility(simplex.farkasRay(), standard);
    if (status === "optimal")
      return checkOptimum(lp, simplex.columnValues(), simplex.duals(), simplex.getBasis(), standard);
    const ray = checkImprovingRay(lp, simplex.unboundedRay(), standard.isStrict);
    const point = ray && checkPoint(lp, simplex.columnValues(), undefined, standard);
    return ray && point && { status, values: point.values, ray };
  }

  private checkInfeasibility(ray: Float64Array, { isStrict }: Standard): Verdict | undefined {
    const farkasRay = checkFarkasRay(this.lp, ray, isStrict);
    return farkasRay && { status: "infeasible", farkasRay };
  }

  private judge(check: (standard: Standard) => Verdict | undefined): void {
    const dualTolerance = CHECK_MARGIN * this.dualTolerance;
    // Whoever loosens a tolerance wants no more than that.
    const isLoosened = this.primalTolerance > PRIMAL_TOLERANCE || this.dualTolerance > DUAL_TOLERANCE;
    for (let grade = isLoosened ? TOLERABLE : SHARP; grade <= TOLERABLE; grade++) {
      const primalTolerance = (grade === SHARP ? SHARP_MARGIN : CHECK_MARGIN) * this.primalTolerance;
      const verdict = check({ primalTolerance, dualTolerance, isStrict: grade !== TOLERABLE });
      this.run.work += 4 * this.lp.columns.start[this.lp.columnCount];
      if (verdict !== undefined) return this.consider(verdict, isLoosened ? SHARP : grade);
    }
  }

  private consider(verdict: Verdict, grade: number): void {
    const { reserve, reserveGrade } = this;
    // Rounded data can leave a model infeasible by a hair. A sound point shows that its author meant it to be feasible.
    if (verdict.status === "infeasible" && reserveGrade === SOUND) this.accepted = reserve;
    else if (grade === SHARP) this.accepted = verdict;
    else if (grade < reserveGrade || (grade === reserveGrade && verdict.status === "optimal")) {
      this.reserve = verdict;
      this.reserveGrade = grade;
    }
  }
}
