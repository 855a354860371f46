// Decides whether what a simplex found may be returned, by checking it on the problem as it was given.
//
// Sharp evidence ends the matter. Lesser evidence is held in reserve, and returned if more work brings nothing better.
import {
  type Basis,
  CHECK_MARGIN,
  DUAL_TOLERANCE,
  type LinearProgram,
  PRIMAL_TOLERANCE,
  type Run,
  SHARP_MARGIN,
} from "../model/index.js";
import type { SimplexSettings } from "../simplex/index.js";
import { checkOptimum, checkPoint, type Standard } from "./check-optimum.js";
import { checkFarkasRay, checkImprovingRay, crossedVariable } from "./check-rays.js";
import type { LpOutcome, Verdict } from "./outcome.js";

/** Passes the strict check with little but rounding error in the point. */
const SHARP = 0;
/** Passes the strict check. */
const SOUND = 1;
/** Is within the absolute tolerances. */
const TOLERABLE = 2;

export class Referee {
  readonly lp: LinearProgram;
  readonly run: Run;
  readonly settings: Partial<SimplexSettings>;
  readonly primalTolerance: number;
  readonly dualTolerance: number;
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

  get hasSoundEvidence(): boolean {
    return this.reserveGrade === SOUND;
  }

  get outcome(): LpOutcome {
    return this.accepted ?? (this.run.stop ? { status: "stopped" } : (this.reserve ?? { status: "numerical-error" }));
  }

  judgeOptimum({ values, duals, basis }: { values: Float64Array; duals: Float64Array; basis: Basis }): void {
    this.judge((standard) => checkOptimum(this.lp, values, duals, basis, standard));
  }

  judgeInfeasibility(weights: Float64Array): void {
    this.judge(({ isStrict }) => {
      const farkasRay = checkFarkasRay(this.lp, weights, isStrict);
      return farkasRay && { status: "infeasible", farkasRay };
    });
  }

  judgeUnboundedness(direction: Float64Array, values: Float64Array): void {
    this.judge((standard) => {
      const ray = checkImprovingRay(this.lp, direction, standard.isStrict);
      const point = ray && checkPoint(this.lp, values, undefined, standard);
      return ray && point && { status: "unbounded", values: point.values, ray };
    });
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
