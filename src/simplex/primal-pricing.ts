// Chooses the variable that enters the basis in the primal simplex: the one whose reduced cost is largest against the
// length of its edge. Devex estimates those lengths within a reference set of variables (Harris, 1973).
import { bytes, floats } from "../model/index.js";
import { NONE, Shortlist } from "./shortlist.js";
import type { Tableau } from "./tableau.js";

/** The reference set is renewed when an estimate proves to be this many times the true weight. */
const WEIGHT_DRIFT = 9;

export class PrimalPricing {
  private readonly tableau: Tableau;
  private readonly candidates: Shortlist;
  private readonly weight: Float64Array;
  private readonly isReference: Uint8Array;
  private hasDrifted = false;

  constructor(tableau: Tableau) {
    const { variableCount } = tableau.lp;
    this.tableau = tableau;
    this.candidates = new Shortlist(variableCount);
    this.weight = floats(variableCount);
    this.isReference = bytes(variableCount);
  }

  /** Takes the nonbasic variables as the reference set, in which every edge has length 1. */
  restart(): void {
    const { position } = this.tableau;
    for (let variable = 0; variable < position.length; variable++)
      this.isReference[variable] = +(position[variable] === NONE);
    this.weight.fill(1);
    this.hasDrifted = false;
    this.reset();
  }

  /** Call after the reduced costs have changed outside an iteration. */
  reset(): void {
    for (let variable = 0; variable < this.weight.length; variable++) this.rate(variable);
    this.tableau.run.work += 3 * this.weight.length;
  }

  /** Returns `NONE` if the tableau is dual feasible. */
  chooseEntering(): number {
    if (this.hasDrifted) this.restart();
    const entering = this.candidates.best();
    this.tableau.run.work += this.candidates.scanned;
    return entering;
  }

  /** Call when a variable's reduced cost or direction has changed. */
  rate(variable: number): void {
    const gain = this.tableau.gainOf(variable);
    const isCandidate = gain > this.tableau.working.dualToleranceOf[variable];
    this.candidates.set(variable, isCandidate ? (gain * gain) / this.weight[variable] : 0);
  }

  /** Call when the reduced costs have moved, before the exchange. */
  update(entering: number, leaving: number, pivot: number): void {
    const { weight, isReference } = this;
    const { row, column, basic, run } = this.tableau;
    let exact = isReference[entering];
    for (let k = 0; k < column.count; k++)
      exact += isReference[basic[column.index[k]]] * column.value[k] * column.value[k];
    if (weight[entering] > WEIGHT_DRIFT * Math.max(exact, 1)) this.hasDrifted = true;
    const newWeight = exact / (pivot * pivot);
    const { index, value, count } = row;
    for (let k = 0; k < count; k++) {
      const estimate = value[k] * value[k] * newWeight;
      if (estimate > weight[index[k]]) weight[index[k]] = estimate;
      this.rate(index[k]);
    }
    weight[leaving] = Math.max(newWeight, 1);
    run.work += 2 * column.count + 4 * count;
  }
}
