// Chooses the variable that enters the basis in the primal simplex: the one whose reduced cost is largest against the
// length of its edge. Lengths are measured within a reference set of variables, in which they are known at the start.
// Steepest edge keeps them exactly, for one more solve an iteration (Goldfarb and Reid, 1977; Forrest and Goldfarb,
// 1992). Devex only estimates them (Harris, 1973).
import { addScaled, bytes, floats, SMALLEST_WEIGHT, sumOfProducts } from "../model/index.js";
import { PackedVector } from "./packed-vector.js";
import type { SimplexSettings } from "./settings.js";
import { NONE, Shortlist } from "./shortlist.js";
import type { Tableau } from "./tableau.js";

/** The reference set is renewed when a stored weight proves to be this many times the true one. */
const WEIGHT_DRIFT = 9;

export class PrimalPricing {
  private readonly tableau: Tableau;
  private readonly candidates: Shortlist;
  private readonly weight: Float64Array;
  private readonly isReference: Uint8Array;
  /** The entering column's entries on the reference set, and then that vector times B's inverse. */
  private readonly edge: PackedVector;
  private readonly isDevex: boolean;
  private hasDrifted = false;

  constructor(tableau: Tableau, rule: SimplexSettings["pricing"]) {
    const { rowCount, variableCount } = tableau.lp;
    this.tableau = tableau;
    this.candidates = new Shortlist(variableCount);
    this.weight = floats(variableCount);
    this.isReference = bytes(variableCount);
    this.edge = new PackedVector(rowCount);
    this.isDevex = rule === "devex";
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
    const { weight } = this;
    const exact = this.measureEdge(entering);
    if (weight[entering] > WEIGHT_DRIFT * Math.max(exact, 1)) this.hasDrifted = true;
    const newWeight = exact / (pivot * pivot);
    if (this.isDevex) this.estimateWeights(newWeight);
    else this.computeWeights(newWeight, pivot);
    weight[leaving] = Math.max(newWeight, this.isDevex ? 1 : SMALLEST_WEIGHT);
  }

  /** Sets `edge`, and returns the entering variable's true weight. */
  private measureEdge(entering: number): number {
    const { edge, isReference } = this;
    const { column, basic, run } = this.tableau;
    let count = 0;
    for (let k = 0; k < column.count; k++) {
      edge.index[count] = column.index[k];
      edge.value[count] = column.value[k];
      count += isReference[basic[column.index[k]]];
    }
    edge.count = count;
    run.work += 2 * column.count;
    return isReference[entering] + edge.squaredNorm();
  }

  /** Each edge loses row[v] / pivot times the entering one, which gives its new length. */
  private computeWeights(newWeight: number, pivot: number): void {
    const { weight, edge, isReference } = this;
    const { row, scratch, factor, lp, run } = this.tableau;
    const { start, index, value } = lp.columns;
    factor.solveTransposed(edge, edge, false);
    addScaled(scratch, -2 / pivot, edge.index, edge.value, 0, edge.count);
    let entries = 0;
    for (let k = 0; k < row.count; k++) {
      const variable = row.index[k];
      const entry = row.value[k];
      const product = sumOfProducts(scratch, index, value, start[variable], start[variable + 1]);
      const changed = weight[variable] + entry * (entry * newWeight + product);
      weight[variable] = Math.max(changed, isReference[variable], SMALLEST_WEIGHT);
      entries += start[variable + 1] - start[variable];
      this.rate(variable);
    }
    for (let k = 0; k < edge.count; k++) scratch[edge.index[k]] = 0;
    run.work += 2 * edge.count + 6 * row.count + entries;
  }

  private estimateWeights(newWeight: number): void {
    const { weight } = this;
    const { row, run } = this.tableau;
    const { index, value, count } = row;
    for (let k = 0; k < count; k++) {
      const estimate = value[k] * value[k] * newWeight;
      if (estimate > weight[index[k]]) weight[index[k]] = estimate;
      this.rate(index[k]);
    }
    run.work += 4 * count;
  }
}
