// Chooses the variable that leaves the basis: the one whose bound violation is largest against the length of its row of
// B's inverse. Steepest edge keeps those lengths exactly, for one more solve an iteration (Forrest and Goldfarb, 1992).
// Devex only estimates them, and needs no solve (Harris, 1973).
import { floats } from "../model/index.js";
import { PackedVector } from "./packed-vector.js";
import type { SimplexSettings } from "./settings.js";
import { NONE, Shortlist } from "./shortlist.js";
import type { Tableau } from "./tableau.js";

const SMALLEST_WEIGHT = 1e-4;
/** A row is chosen anew when its stored weight turns out to be less than this share of the true one. */
const WEIGHT_ACCURACY = 0.25;
/** `auto` turns to Devex when the extra solve has this many times the nonzeros of the other vectors, on average. */
const COSTLY_SOLVE = 20;

export class DualPricing {
  private readonly tableau: Tableau;
  private readonly candidates: Shortlist;
  /** By position: the basic variable's bounds, widened by its tolerance. */
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;
  /** The inner products of the leaving row of B's inverse with all its rows. */
  private readonly products: PackedVector;
  private readonly mayTurnToDevex: boolean;
  private isDevex: boolean;
  private ownEntries = 0;
  private otherEntries = 0;

  constructor(tableau: Tableau, rule: SimplexSettings["pricing"]) {
    const { rowCount } = tableau.lp;
    this.tableau = tableau;
    this.candidates = new Shortlist(rowCount);
    this.floor = floats(rowCount);
    this.ceiling = floats(rowCount);
    this.products = new PackedVector(rowCount);
    this.mayTurnToDevex = rule === "auto";
    this.isDevex = rule === "devex";
  }

  /** Call after the values or the bounds have changed outside an iteration. */
  reset(): void {
    for (let position = 0; position < this.floor.length; position++) this.watch(position);
    this.tableau.run.work += 4 * this.floor.length;
  }

  /** Call when a position has a new variable, or its variable a new tolerance. */
  watch(position: number): void {
    const { lower, upper, primalToleranceOf } = this.tableau.working;
    const variable = this.tableau.basic[position];
    this.floor[position] = lower[variable] - primalToleranceOf[variable];
    this.ceiling[position] = upper[variable] + primalToleranceOf[variable];
    this.rate(position);
  }

  /** Returns the leaving position with its `inverseRow` computed, or `NONE` if the basic solution is feasible. */
  chooseLeaving(): number {
    const { tableau, candidates } = this;
    const { edgeWeight, inverseRow } = tableau;
    for (;;) {
      const position = candidates.best();
      tableau.run.work += candidates.scanned;
      if (position === NONE) return NONE;
      tableau.computeInverseRow(position);
      const stored = edgeWeight[position];
      edgeWeight[position] = inverseRow.squaredNorm();
      if (this.isDevex || !(stored < WEIGHT_ACCURACY * edgeWeight[position])) return position;
      this.rate(position);
    }
  }

  /** How far a position's value is beyond its tolerance: negative below the lower bound, positive above the upper. */
  excessAt(position: number): number {
    const x = this.tableau.basicValue[position];
    return x < this.floor[position] ? x - this.floor[position] : x - this.ceiling[position];
  }

  /** Subtracts `step` times a vector from the basic values. */
  moveValues(vector: PackedVector, step: number): void {
    const { floor, ceiling, candidates } = this;
    const { basicValue, edgeWeight } = this.tableau;
    const { index, value, count } = vector;
    for (let k = 0; k < count; k++) {
      const position = index[k];
      const x = (basicValue[position] -= step * value[k]);
      const excess = x < floor[position] ? floor[position] - x : x - ceiling[position];
      candidates.set(position, excess > 0 ? (excess * excess) / edgeWeight[position] : 0);
    }
    this.tableau.run.work += 3 * count;
  }

  /** Call before the exchange, and before `moveValues` with the pivot column, which rates the changed rows. */
  updateWeights(leaving: number, pivot: number): void {
    const { edgeWeight } = this.tableau;
    const newWeight = edgeWeight[leaving] / (pivot * pivot);
    if (this.isDevex) this.estimateWeights(newWeight);
    else this.computeWeights(newWeight, pivot);
    edgeWeight[leaving] = Math.max(newWeight, SMALLEST_WEIGHT);
  }

  /** Each row of the inverse loses column[p] / pivot times the leaving row, which gives its new length. */
  private computeWeights(newWeight: number, pivot: number): void {
    const { tableau, products } = this;
    const { edgeWeight, scratch, column, inverseRow } = tableau;
    const { index, value, count } = column;
    const { index: productIndex, value: productValue } = products;
    tableau.factor.solve(inverseRow, products, false);
    const productCount = products.count;
    const factor = -2 / pivot;
    for (let k = 0; k < productCount; k++) scratch[productIndex[k]] = productValue[k];
    for (let k = 0; k < count; k++) {
      const position = index[k];
      const weight = edgeWeight[position] + value[k] * (value[k] * newWeight + factor * scratch[position]);
      edgeWeight[position] = weight > SMALLEST_WEIGHT ? weight : SMALLEST_WEIGHT;
    }
    for (let k = 0; k < productCount; k++) scratch[productIndex[k]] = 0;
    tableau.run.work += productCount + 2 * count;

    this.ownEntries += 0.01 * (productCount - this.ownEntries);
    this.otherEntries += 0.01 * (50 + count + inverseRow.count + tableau.row.count - this.otherEntries);
    if (this.mayTurnToDevex && this.ownEntries > COSTLY_SOLVE * Math.max(this.otherEntries, 50)) this.isDevex = true;
  }

  /** Of the two parts of a row's new length, its old self and the multiple of the leaving row, takes the longer. */
  private estimateWeights(newWeight: number): void {
    const { edgeWeight, column, run } = this.tableau;
    const { index, value, count } = column;
    for (let k = 0; k < count; k++) {
      const weight = value[k] * value[k] * newWeight;
      if (weight > edgeWeight[index[k]]) edgeWeight[index[k]] = weight;
    }
    run.work += count;
  }

  private rate(position: number): void {
    const x = this.tableau.basicValue[position];
    const excess = x < this.floor[position] ? this.floor[position] - x : x - this.ceiling[position];
    this.candidates.set(position, excess > 0 ? (excess * excess) / this.tableau.edgeWeight[position] : 0);
  }
}
