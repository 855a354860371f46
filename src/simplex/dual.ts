// The dual simplex (Lemke, 1954), with bounded variables as in Koberstein's thesis (2005). It starts from a dual
// feasible tableau and keeps it so, shifting costs where rounding would break that. Each iteration takes a basic
// variable that violates a bound out of the basis, and the objective never falls.
import { LAST_RESORT_PIVOT, PERTURBATION, PIVOT_TOLERANCE, ROUNDING_TOLERANCE } from "../model/index.js";
import { DualPricing } from "./dual-pricing.js";
import { DualRatioTest } from "./dual-ratio-test.js";
import { perturbCosts, settleNonbasics, shiftCost, shiftToDualFeasibility } from "./feasibility.js";
import { PackedVector } from "./packed-vector.js";
import { judgePivot } from "./pivot-check.js";
import { infeasibilityProvenBy, isConclusive } from "./proofs.js";
import type { SimplexSettings } from "./settings.js";
import { NONE } from "./shortlist.js";
import { EITHER_WAY, type Tableau, UP } from "./tableau.js";

/** With `infeasible`, the tableau's `inverseRow` is the proof. */
export type Step = "continue" | "optimal" | "infeasible" | "unbounded" | "numerical-error";

/** The costs are perturbed after this many iterations in a row with no progress, and more strongly after each longer run. */
const FIRST_STALL = 8;
const LATER_STALL = 300;
const STRONGEST_PERTURBATION = 100 * PERTURBATION;

export class DualSimplex {
  private readonly tableau: Tableau;
  private readonly pricing: DualPricing;
  private readonly ratioTest: DualRatioTest;
  private readonly flipEffect: PackedVector;
  private phase: 1 | 2 = 2;
  private stalledFor = 0;
  private perturbation = 0;

  constructor(tableau: Tableau, settings: SimplexSettings) {
    this.tableau = tableau;
    this.pricing = new DualPricing(tableau, settings.pricing);
    this.ratioTest = new DualRatioTest(tableau);
    this.flipEffect = new PackedVector(tableau.lp.rowCount);
  }

  /** Call before the first phase. A warm start is one near the optimum. */
  plan(isWarm: boolean): void {
    this.pricing.plan(isWarm);
  }

  /** Begins a phase. The tableau must be dual feasible, with its values computed. */
  start(phase: 1 | 2): void {
    this.phase = phase;
    this.stalledFor = 0;
    if (this.tableau.working.hasTrueCosts) this.perturbation = 0;
    this.pricing.reset();
  }

  iterate(): Step {
    const { tableau, pricing, ratioTest } = this;
    const { row, column } = tableau;
    if (tableau.isWorn) this.refactorise();
    const leaving = pricing.chooseLeaving();
    if (leaving === NONE) return "optimal";
    tableau.multiply(tableau.inverseRow, row);
    const place = ratioTest.chooseEntering(pricing.excessAt(leaving), PIVOT_TOLERANCE, false);
    if (place === NONE) return this.faceDeadEnd(leaving);
    tableau.computeColumn(row.index[place]);
    const pivot = column.valueAt(leaving);
    const quality = judgePivot(tableau, row.value[place], pivot);
    if (quality === "noise") return this.faceDeadEnd(leaving);
    if (quality === "refactorise") this.refactorise();
    else this.exchange(leaving, place, pivot);
    return "continue";
  }

  /** Breaks ties among the reduced costs. */
  perturb(): void {
    this.perturbation = Math.min(Math.max(PERTURBATION, 4 * this.perturbation), STRONGEST_PERTURBATION);
    this.stalledFor = 0;
    perturbCosts(this.tableau, this.perturbation);
  }

  private exchange(leaving: number, place: number, pivot: number): void {
    const { tableau, pricing } = this;
    const { row, column, basicValue, working, run } = tableau;
    const entering = row.index[place];
    const leavingVariable = tableau.basic[leaving];
    const bound = pricing.excessAt(leaving) < 0 ? working.lower[leavingVariable] : working.upper[leavingVariable];
    const way = tableau.direction[entering];
    // Harris's test may choose a reduced cost of the wrong sign. A step from it would go backwards, so take none.
    const isBackward = way === EITHER_WAY || way * tableau.reducedCost[entering] < 0;
    if (isBackward && tableau.reducedCost[entering] !== 0) shiftCost(tableau, entering, -tableau.reducedCost[entering]);
    const enteringCost = tableau.reducedCost[entering];

    if (this.ratioTest.flipCount > 0) this.flipBounds();
    const step = (basicValue[leaving] - bound) / pivot;
    pricing.updateWeights(leaving, pivot);
    pricing.moveValues(column, step);
    tableau.moveDuals(leavingVariable, enteringCost / row.value[place]);
    tableau.objective += enteringCost * step;
    tableau.exchange(leaving, entering, pivot, tableau.value[entering] + step, bound);
    pricing.watch(leaving);
    tableau.countIteration("dual", this.phase, entering, leavingVariable);
    run.work += 100;

    if (Math.abs(enteringCost) > 0.01 * working.dualTolerance) this.stalledFor = 0;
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
    tableau.factor.solve(flipEffect, flipEffect, false);
    this.pricing.moveValues(flipEffect, -1);
    tableau.run.work += 20 * flipCount;
  }

  /** The leaving row offers no usual pivot. Either it proves infeasibility, or the trouble is numerical. */
  private faceDeadEnd(leaving: number): Step {
    const { tableau, pricing } = this;
    const variable = tableau.basic[leaving];
    const excess = pricing.excessAt(leaving);
    if (this.phase === 2 && this.provesInfeasibility(leaving, LAST_RESORT_PIVOT)) return "infeasible";
    if (tableau.factor.updates > 0) {
      this.refactorise();
      return "continue";
    }
    if (isConclusive(tableau, variable, Math.abs(excess))) {
      if (this.takeAnyPivot(leaving)) return "continue";
      // The first phase is only a head start, and shifted costs can make up for the rest of it.
      if (this.phase === 1) return "optimal";
      if (this.provesInfeasibility(leaving, PIVOT_TOLERANCE)) return "infeasible";
      if (Math.abs(excess) > this.roundingIn(leaving)) return "numerical-error";
    }
    tableau.working.forgive(variable, 2 * (Math.abs(excess) + tableau.working.primalToleranceOf[variable]));
    pricing.watch(leaving);
    return "continue";
  }

  private provesInfeasibility(leaving: number, negligible: number): boolean {
    const { tableau } = this;
    const { inverseRow } = tableau;
    tableau.computeInverseRow(leaving);
    if (this.pricing.excessAt(leaving) < 0) for (let k = 0; k < inverseRow.count; k++) inverseRow.value[k] *= -1;
    return isConclusive(tableau, tableau.basic[leaving], infeasibilityProvenBy(tableau, inverseRow, negligible));
  }

  /** How much of a basic value could be rounding error, given the size of the terms that it is the sum of. */
  private roundingIn(leaving: number): number {
    const { tableau } = this;
    const { inverseRow } = tableau;
    tableau.computeInverseRow(leaving);
    return 4 * ROUNDING_TOLERANCE * Math.max(inverseRow.largestSize(), 1) * tableau.largestValue();
  }

  /** Pivots even if the flips leave some violation, and on any entry that its column confirms to be real. */
  private takeAnyPivot(leaving: number): boolean {
    const { tableau } = this;
    const { row, column } = tableau;
    tableau.computeInverseRow(leaving);
    tableau.multiply(tableau.inverseRow, row);
    for (;;) {
      const place = this.ratioTest.chooseEntering(this.pricing.excessAt(leaving), 0, true);
      if (place === NONE) return false;
      tableau.computeColumn(row.index[place]);
      const pivot = column.valueAt(leaving);
      if (Math.abs(pivot) > LAST_RESORT_PIVOT && judgePivot(tableau, row.value[place], pivot) === "sound") {
        this.exchange(leaving, place, pivot);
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
    tableau.computeValues();
    this.pricing.reset();
  }
}
