// Runs the phases of the dual and the primal simplex. Both perturb and shift costs and bounds, so each round ends by
// removing the perturbation. If the basis is then primal infeasible, the next round takes the dual simplex, and if it
// is only dual infeasible, the primal.
import { DROP_TOLERANCE, type Task } from "../model/index.js";
import { DualSimplex } from "./dual.js";
import {
  countInfeasibilities,
  isDualFeasible,
  isPrimalFeasible,
  settleNonbasics,
  shiftToDualFeasibility,
} from "./feasibility.js";
import { setUpDualFirstPhase, setUpPrimalFirstPhase } from "./first-phases.js";
import { farkasRayFrom, type Outcome, type Ray, statusOfOutcome } from "./outcome.js";
import { PrimalSimplex } from "./primal.js";
import { dualBound, infeasibilityProvenBy, isConclusive } from "./proofs.js";
import type { Rival, SimplexLimits, SimplexSettings } from "./settings.js";
import type { Tableau } from "./tableau.js";

/** After this many rounds, rounding errors are taken to be above the tightest tolerances. */
const STRICT_ROUNDS = 4;
const MOST_ROUNDS = 20;

/** Why a solve begins: with no useful basis, after a change of costs or their tolerance alone, or after any other change. */
export type Start = "cold" | "costs" | "warm";

export class Strategy {
  private readonly tableau: Tableau;
  private readonly settings: SimplexSettings;
  private dual: DualSimplex | undefined = undefined;
  private primal: PrimalSimplex | undefined = undefined;
  private lastIteration = 0;
  private deadline = Infinity;
  /** Steps left before the solve ends with `numerical-error`. */
  private stepsLeft = 0;
  private cutoff = Infinity;
  private rival: Rival | undefined = undefined;

  constructor(tableau: Tableau, settings: SimplexSettings) {
    this.tableau = tableau;
    this.settings = settings;
  }

  /** The tableau must be factorised, with the true costs and bounds, and with its reduced costs computed. */
  *solve(start: Start, limits: SimplexLimits): Task<Outcome> {
    const { iterationLimit = Infinity, workLimit = Infinity, cutoff = Infinity, rival } = limits;
    const { tableau } = this;
    const { lp, working } = tableau;
    const { algorithm } = this.settings;
    this.lastIteration = tableau.run.iterations + iterationLimit;
    this.deadline = tableau.run.ownWork + workLimit;
    this.rival = rival;
    this.stepsLeft = 10_000 + 200 * lp.variableCount;
    this.cutoff = (cutoff - lp.offset) / lp.costUnit;

    const keepsSides = algorithm === "primal" || (algorithm === "auto" && start === "costs");
    const dualInfeasibilities = settleNonbasics(tableau, !keepsSides);
    tableau.computeValues();
    let usePrimal =
      algorithm === "primal" || (algorithm === "auto" && dualInfeasibilities > 0 && isPrimalFeasible(tableau));
    let needsFirstPhase = dualInfeasibilities > 0;
    if (keepsSides && !usePrimal && needsFirstPhase) needsFirstPhase = this.flipToDualFeasibility() > 0;

    for (let round = 1; round <= MOST_ROUNDS; round++) {
      const outcome = usePrimal
        ? yield* this.solvePrimal()
        : yield* this.solveDual(needsFirstPhase, start === "cold" && round === 1);
      if (statusOfOutcome(outcome) === "unbounded" && !working.hasTrueBounds) {
        this.removePerturbation();
        if (isPrimalFeasible(tableau)) return outcome;
      } else if (outcome === "optimal") this.removePerturbation();
      else return outcome;

      if (tableau.factor.updates > 0 && !tableau.isAccurate()) this.recompute();
      if (round === STRICT_ROUNDS) working.loosenTolerances(DROP_TOLERANCE * tableau.largestValue());
      usePrimal = isPrimalFeasible(tableau);
      if (usePrimal && isDualFeasible(tableau)) return "optimal";
      needsFirstPhase = false;
      if (!usePrimal && this.flipToDualFeasibility() > 0) shiftToDualFeasibility(tableau);
    }
    return "numerical-error";
  }

  /** Brings back the true costs and bounds, and the reduced costs and values that go with them. */
  removePerturbation(): void {
    const { tableau } = this;
    const { working } = tableau;
    if (!working.hasTrueCosts) {
      working.restoreCosts();
      tableau.computeReducedCosts();
    }
    if (!working.hasTrueBounds) {
      working.restoreBounds();
      settleNonbasics(tableau, false);
      tableau.computeValues();
    }
  }

  /** Ends `optimal` at a primal feasible basis, which is dual feasible for costs that may be shifted. */
  private *solveDual(needsFirstPhase: boolean, isCold: boolean): Task<Outcome> {
    const { tableau } = this;
    const dual = (this.dual ??= new DualSimplex(tableau, this.settings));
    dual.plan(!isCold);
    if (needsFirstPhase) {
      setUpDualFirstPhase(tableau);
      dual.start(1);
      const outcome = yield* this.iterate(dual, Infinity);
      tableau.working.restoreBounds();
      // If the dual has no feasible point, the shift lets the second phase find out whether the primal has one.
      if (this.flipToDualFeasibility() > 0) shiftToDualFeasibility(tableau);
      if (outcome !== "optimal") return outcome;
    }
    dual.start(2);
    if (isCold) dual.perturb();
    return yield* this.iterate(dual, this.cutoff);
  }

  /** Also ends `optimal` when phase 1 reaches neither feasibility nor a proof. The next round then takes over. */
  private *solvePrimal(): Task<Outcome> {
    const { tableau } = this;
    const primal = (this.primal ??= new PrimalSimplex(tableau, this.settings));
    if (!isPrimalFeasible(tableau)) {
      const worst = setUpPrimalFirstPhase(tableau);
      primal.start(1);
      const outcome = yield* this.iterate(primal, Infinity);
      const farkasRay = outcome === "optimal" ? this.firstPhaseRay(worst) : undefined;
      if (farkasRay !== undefined) return farkasRay;
      this.removePerturbation();
      if (outcome !== "optimal" && statusOfOutcome(outcome) !== "unbounded") return outcome;
      if (!isPrimalFeasible(tableau)) return "optimal";
    }
    primal.start(2);
    return yield* this.iterate(primal, Infinity);
  }

  /** The duals of the primal first phase, if they prove infeasibility. `worst` had the largest violation. */
  private firstPhaseRay(worst: number): Ray | undefined {
    const { tableau } = this;
    const { spare: duals } = tableau;
    tableau.computeDuals(tableau.working.cost, duals);
    // The proof is about the sum of the violations, so it must exceed the tolerance of all the rows together.
    const violation = infeasibilityProvenBy(tableau, duals) / tableau.lp.rowCount;
    return isConclusive(tableau, worst, violation) ? farkasRayFrom(tableau, duals) : undefined;
  }

  private *iterate(algorithm: DualSimplex | PrimalSimplex, cutoff: number): Task<Outcome> {
    const { tableau, rival } = this;
    const { run, working } = tableau;
    let nextCutoffCheck = 0;
    let cutoffCheckInterval = 1;
    while (this.stepsLeft-- > 0) {
      if (tableau.objective > cutoff && run.iterations >= nextCutoffCheck) {
        if ((working.hasTrueCosts && working.hasTrueBounds) || dualBound(tableau) >= cutoff) return "cutoff";
        nextCutoffCheck = run.iterations + (cutoffCheckInterval *= 2);
      }
      if (run.iterations >= this.lastIteration || run.ownWork >= this.deadline)
        return isPrimalFeasible(tableau) && isDualFeasible(tableau) ? "optimal" : "iteration-limit";
      if (rival !== undefined && run.ownWork >= rival.dueAt && (yield* rival.takeTurn(countInfeasibilities(tableau))))
        return "iteration-limit";
      if (run.stop !== undefined) return "stopped";
      const step = algorithm.iterate();
      if (step !== "continue") return step;
      if (run.due) yield;
    }
    return "numerical-error";
  }

  /** Returns how many variables are still dual infeasible, because they have no other bound to flip to. */
  private flipToDualFeasibility(): number {
    const left = settleNonbasics(this.tableau, true);
    this.tableau.computeValues();
    return left;
  }

  private recompute(): void {
    this.tableau.factorise();
    this.tableau.computeValues();
    this.tableau.computeReducedCosts();
  }
}
