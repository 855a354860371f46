// The dual simplex with bounded variables (after Lemke, 1954, and Koberstein, 2005). It starts from a dual
// feasible tableau and keeps it so, shifting costs where rounding would break that. Each iteration takes a basic
// variable that violates a bound out of the basis, and the objective never falls. Its steps are:
//
//   CHUZR   choose the leaving row                     dual-pricing.ts
//   BTRAN   compute that row of B's inverse
//   PRICE   multiply it by A, for the pivot row        row-copy.ts
//   CHUZC   choose the entering column                 dual-ratio-test.ts, sifting.ts
//   FTRAN   compute the pivot column
//   UPDATE  flip bounds; update the edge weights, the primal and dual values, the factorisation and the basis
import { PIVOT_TOLERANCE, ROUNDING_TOLERANCE } from "../model/index.js";
import { DualPricing } from "./dual-pricing.js";
import { DualRatioTest } from "./dual-ratio-test.js";
import { PERTURBATION, perturbCosts, settleNonbasics, shiftCost, shiftToDualFeasibility } from "./feasibility.js";
import { farkasRayFrom, type Ray, type Step } from "./outcome.js";
import { PackedVector } from "./packed-vector.js";
import { verifyPivot } from "./pivot-check.js";
import { infeasibilityProvenBy, isConclusive } from "./proofs.js";
import type { SimplexSettings } from "./settings.js";
import { NONE } from "./shortlist.js";
import { Sifting } from "./sifting.js";
import { EITHER_WAY, type Tableau, UP } from "./tableau.js";

/** The costs are perturbed after this many iterations in a row with no progress, and more strongly after each longer run. */
const FIRST_STALL = 8;
const LATER_STALL = 300;
/**
 * Harris's test treats ratios within the tolerance as ties, and shifts costs by that much. Over a long solve this wears
 * away a perturbation of a few tolerances, so the first is one of a hundred.
 */
const FIRST_PERTURBATION = 20 * PERTURBATION;
const STRONGEST_PERTURBATION = 100 * PERTURBATION;
/** A step of less than this share of the tolerance is degenerate. */
const LEAST_PROGRESS = 0.01;

export class DualSimplex {
  private readonly tableau: Tableau;
  private readonly pricing: DualPricing;
  private readonly ratioTest: DualRatioTest;
  private readonly flipEffect: PackedVector;
  private readonly sifting: Sifting;
  private phase: 1 | 2 = 2;
  private stalledFor = 0;
  private perturbation = 0;

  constructor(tableau: Tableau, settings: SimplexSettings) {
    this.tableau = tableau;
    this.pricing = new DualPricing(tableau, settings.pricing);
    this.ratioTest = new DualRatioTest(tableau);
    this.sifting = new Sifting(tableau, () => this.recomputeValues());
    this.flipEffect = new PackedVector(tableau.lp.rowCapacity);
  }

  /** Call before the first phase. A warm start is one near the optimum. */
  plan(isWarm: boolean): void {
    this.pricing.plan(isWarm);
  }

  /** Begins a phase. The tableau must be dual feasible, with its values computed. */
  start(phase: 1 | 2): void {
    this.phase = phase;
    this.sifting.start(phase === 2);
    this.stalledFor = 0;
    if (this.tableau.working.hasTrueCosts) this.perturbation = 0;
    this.pricing.reset();
  }

  iterate(): Step {
    const { tableau, pricing, ratioTest, sifting } = this;
    const { row, column } = tableau;
    if (tableau.needsRefactorisation) this.refactorise();
    // CHUZR, with the BTRAN for the chosen row.
    const leaving = pricing.chooseLeaving();
    if (leaving === NONE) return "optimal";
    // PRICE, then CHUZC.
    const workBefore = tableau.run.work;
    const violation = pricing.violationAt(leaving);
    tableau.price(tableau.inverseRow, row);
    const place = ratioTest.chooseEntering(violation, PIVOT_TOLERANCE, false);
    const pricingWork = tableau.run.work - workBefore + 3 * row.count;
    const dualStep = place === NONE ? violation * Infinity : tableau.reducedCost[row.index[place]] / row.value[place];
    if (sifting.recallBlockers(dualStep)) return "continue";
    if (place === NONE) return this.handleNoEnteringColumn(leaving);
    // FTRAN, which gives the pivot a second time.
    tableau.ftranColumn(row.index[place]);
    const pivot = column.valueAt(leaving);
    const quality = verifyPivot(tableau, row.value[place], pivot);
    if (quality === "noise") return this.handleNoEnteringColumn(leaving);
    if (quality === "refactorise") this.refactorise();
    else this.update(leaving, place, pivot);
    sifting.afterPivot(pricingWork);
    return "continue";
  }

  /** Breaks ties among the reduced costs. */
  perturb(): void {
    this.perturbation = Math.min(Math.max(FIRST_PERTURBATION, 4 * this.perturbation), STRONGEST_PERTURBATION);
    this.stalledFor = 0;
    perturbCosts(this.tableau, this.perturbation);
  }

  private update(leaving: number, place: number, pivot: number): void {
    const { tableau, pricing } = this;
    const { row, column, basicValue, working } = tableau;
    const entering = row.index[place];
    const leavingVariable = tableau.basic[leaving];
    const bound = pricing.violationAt(leaving) < 0 ? working.lower[leavingVariable] : working.upper[leavingVariable];
    const way = tableau.direction[entering];
    // Harris's test may choose a reduced cost of the wrong sign. A step from it would go backwards, so take none.
    const isBackward = way === EITHER_WAY || way * tableau.reducedCost[entering] < 0;
    if (isBackward && tableau.reducedCost[entering] !== 0) shiftCost(tableau, entering, -tableau.reducedCost[entering]);
    const enteringCost = tableau.reducedCost[entering];

    if (this.ratioTest.flipCount > 0) this.flipBounds();
    const step = (basicValue[leaving] - bound) / pivot;
    pricing.updateWeights(leaving, pivot);
    pricing.updatePrimal(column, step);
    tableau.updateDuals(leavingVariable, enteringCost / row.value[place]);
    tableau.objective += enteringCost * step;
    tableau.exchange(leaving, entering, pivot, tableau.value[entering] + step, bound);
    pricing.watch(leaving);
    tableau.countIteration("dual", this.phase, entering, leavingVariable);

    if (Math.abs(enteringCost) > LEAST_PROGRESS * working.dualTolerance) this.stalledFor = 0;
    else if (++this.stalledFor >= (this.perturbation === 0 ? FIRST_STALL : LATER_STALL)) this.perturb();
  }

  /** Moves the variables that the ratio test passed to their other bounds, and the basic values with them. */
  private flipBounds(): void {
    const { tableau, flipEffect } = this;
    const { flips, flipCount } = this.ratioTest;
    const { value, direction, reducedCost } = tableau;
    for (let k = 0; k < flipCount; k++) {
      const variable = flips[k];
      const before = value[variable];
      tableau.rest(variable, direction[variable] === UP);
      tableau.objective += reducedCost[variable] * (value[variable] - before);
      tableau.subtractColumn(variable, value[variable] - before);
    }
    flipEffect.takeFromColumns(tableau.scratch, tableau.lp.columns, flips, flipCount);
    tableau.factor.ftran(flipEffect, flipEffect, false);
    this.pricing.updatePrimal(flipEffect, -1);
  }

  /** The ratio test found no acceptable pivot. Either the row proves infeasibility, or the trouble is numerical. */
  private handleNoEnteringColumn(leaving: number): Step {
    const { tableau, pricing } = this;
    const variable = tableau.basic[leaving];
    const violation = Math.abs(pricing.violationAt(leaving));
    const ray = this.phase === 2 ? this.farkasRayAt(leaving, ROUNDING_TOLERANCE) : undefined;
    if (ray !== undefined) return ray;
    // The bounds that sifting has set may be to blame.
    const isSifted = this.phase === 2 && !tableau.working.hasTrueBounds;
    if (isSifted) {
      tableau.working.restoreBounds();
      this.sifting.start(false);
    }
    if (isSifted || tableau.factor.updates > 0) {
      this.refactorise();
      return "continue";
    }
    if (isConclusive(tableau, variable, violation)) {
      if (this.takeAnyPivot(leaving)) return "continue";
      // Phase 1 may end early, since cost shifts remove the dual infeasibilities that it leaves.
      if (this.phase === 1) return "optimal";
      const roughRay = this.farkasRayAt(leaving, PIVOT_TOLERANCE);
      if (roughRay !== undefined) return roughRay;
      if (violation > this.roundingIn(leaving)) return "numerical-error";
    }
    tableau.working.widenTolerance(variable, 2 * (violation + tableau.working.primalToleranceOf[variable]));
    pricing.watch(leaving);
    return "continue";
  }

  /** The leaving row of B's inverse, if it proves infeasibility once entries up to `negligible` count as zero. */
  private farkasRayAt(leaving: number, negligible: number): Ray | undefined {
    const { tableau } = this;
    const { inverseRow } = tableau;
    tableau.btranRow(leaving);
    if (this.pricing.violationAt(leaving) < 0) for (let k = 0; k < inverseRow.count; k++) inverseRow.value[k] *= -1;
    const violation = infeasibilityProvenBy(tableau, inverseRow, negligible);
    return isConclusive(tableau, tableau.basic[leaving], violation) ? farkasRayFrom(tableau, inverseRow) : undefined;
  }

  /** How much of a basic value could be rounding error, given the size of the terms that it is the sum of. */
  private roundingIn(leaving: number): number {
    const { tableau } = this;
    const { inverseRow } = tableau;
    tableau.btranRow(leaving);
    return 4 * ROUNDING_TOLERANCE * Math.max(inverseRow.largestSize(), 1) * tableau.largestValue();
  }

  /** Pivots even if the flips leave some violation, and on any entry that its column confirms to be real. */
  private takeAnyPivot(leaving: number): boolean {
    const { tableau } = this;
    const { row, column } = tableau;
    tableau.btranRow(leaving);
    tableau.price(tableau.inverseRow, row);
    for (;;) {
      const place = this.ratioTest.chooseEntering(this.pricing.violationAt(leaving), 0, true);
      if (place === NONE) return false;
      tableau.ftranColumn(row.index[place]);
      const pivot = column.valueAt(leaving);
      if (Math.abs(pivot) > ROUNDING_TOLERANCE && verifyPivot(tableau, row.value[place], pivot) === "sound") {
        this.update(leaving, place, pivot);
        return true;
      }
      row.value[place] = 0;
    }
  }

  private refactorise(): void {
    const { tableau } = this;
    tableau.factorise();
    tableau.computeReducedCosts();
    if (settleNonbasics(tableau, true) > 0) shiftToDualFeasibility(tableau);
    this.recomputeValues();
  }

  private recomputeValues(): void {
    this.tableau.computeValues();
    this.pricing.reset();
  }
}
