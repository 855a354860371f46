// CHUZR in the dual simplex: chooses the basic variable with the largest violation squared over its edge weight, which
// is the squared length of its row of B's inverse. There are two ways to keep the weights:
//
// - Dual steepest edge updates them exactly, for one more FTRAN an iteration (after Forrest and Goldfarb, 1992).
// - Estimated weights need no FTRAN. The update is like that of Devex (after Harris, 1973), and the option value "devex"
//   selects it, but there is no reference framework: old weights decay, and the chosen row's is computed exactly.
//
// Estimates take more iterations but less time on the short solves after a small change, so `auto` begins those with them.
import { addScaled, floats } from "../model/index.js";
import { PackedVector } from "./packed-vector.js";
import type { SimplexSettings } from "./settings.js";
import { NONE, Shortlist } from "./shortlist.js";
import { SMALLEST_WEIGHT, type Tableau } from "./tableau.js";

/** A row is chosen anew when its stored weight turns out to be less than this share of the true one. */
const WEIGHT_ACCURACY = 0.25;
/** After a new basis every weight may be far off, and an iteration must not take a BTRAN for each. */
const MOST_REJECTIONS = 2;
/** Estimates shrink by this factor at each update. Otherwise they would only grow, and a row might never be chosen. */
const DECAY = 0.85;
const SMALLEST_ESTIMATE = 0.1;
/** `auto` turns to estimates when the extra FTRAN has this many times the nonzeros of the other vectors, on average. */
const COSTLY_SOLVE = 20;
/** A warm solve is short for this many pivots, and one more for every two rows. */
const SHORT_SOLVE = 200;

/** When pivot columns fill more than this share of the rows, looking at every row is quicker than keeping a shortlist. */
const FULL_SCAN_DENSITY = 0.12;

export class DualPricing {
  private readonly tableau: Tableau;
  private readonly candidates: Shortlist;
  /** By position: the basic variable's bounds, widened by its tolerance. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** The inner products of the leaving row of B's inverse with all its rows. */
  private readonly products: PackedVector;
  private readonly isAuto: boolean;
  private usesEstimates: boolean;
  /** The pivots after which a solve is no longer short, and exact weights become worth computing. */
  private pivotsUntilExact = -1;
  private scansAll = true;
  private ownEntries = 0;
  private otherEntries = 0;

  constructor(tableau: Tableau, rule: SimplexSettings["pricing"]) {
    const { rowCapacity } = tableau.lp;
    this.tableau = tableau;
    this.candidates = new Shortlist(rowCapacity);
    this.lower = floats(rowCapacity);
    this.upper = floats(rowCapacity);
    this.products = new PackedVector(rowCapacity);
    this.isAuto = rule === "auto";
    this.usesEstimates = rule === "devex";
  }

  plan(isWarm: boolean): void {
    if (!this.isAuto) return;
    this.usesEstimates = isWarm;
    this.pivotsUntilExact = isWarm ? SHORT_SOLVE + (this.tableau.lp.rowCount >> 1) : -1;
  }

  /** Call after the values or the bounds have changed outside an iteration. */
  reset(): void {
    const { lp, run } = this.tableau;
    if (!this.scansAll) this.candidates.clear();
    for (let position = 0; position < lp.rowCount; position++) this.watch(position);
    run.work += 4 * lp.rowCount;
  }

  /** Call when a position has a new variable, or its variable a new tolerance. */
  watch(position: number): void {
    const { lower, upper, primalToleranceOf } = this.tableau.working;
    const variable = this.tableau.basic[position];
    this.lower[position] = lower[variable] - primalToleranceOf[variable];
    this.upper[position] = upper[variable] + primalToleranceOf[variable];
    this.rate(position);
  }

  /** Returns the leaving position with its `inverseRow` computed, or `NONE` if the basic solution is feasible. */
  chooseLeaving(): number {
    const { tableau, candidates } = this;
    const { edgeWeight, inverseRow, column } = tableau;
    const { length } = tableau.basic;
    if (this.pivotsUntilExact >= 0 && this.pivotsUntilExact-- === 0) {
      this.usesEstimates = false;
      tableau.computeEdgeWeights();
      this.reset();
    }
    const expected = (column.density * length + 10) / FULL_SCAN_DENSITY;
    if (this.scansAll && expected < 0.8 * length) {
      this.scansAll = false;
      this.reset();
    } else if (expected > length) this.scansAll = true;
    for (let rejections = 0; ; rejections++) {
      const position = this.scansAll ? this.scanAll() : candidates.best();
      tableau.run.work += this.scansAll ? length : candidates.scanned;
      if (position === NONE) return NONE;
      tableau.btranRow(position);
      const stored = edgeWeight[position];
      edgeWeight[position] = inverseRow.squaredNorm();
      if (!(stored < WEIGHT_ACCURACY * edgeWeight[position]) || rejections === MOST_REJECTIONS) return position;
      this.rate(position);
    }
  }

  /** How far a position's value is beyond its tolerance: negative below the lower bound, positive above the upper. */
  violationAt(position: number): number {
    const x = this.tableau.basicValue[position];
    return x < this.lower[position] ? x - this.lower[position] : x - this.upper[position];
  }

  /** Subtracts `step` times a vector from the basic values. */
  updatePrimal(vector: PackedVector, step: number): void {
    const { basicValue } = this.tableau;
    const { index, value, count } = vector;
    addScaled(basicValue, -step, index, value, 0, count);
    if (this.scansAll) return;
    for (let k = 0; k < count; k++) this.rate(index[k]);
  }

  /** Call before the exchange, and before `updatePrimal` with the pivot column, which rates the changed rows. */
  updateWeights(leaving: number, pivot: number): void {
    const { edgeWeight } = this.tableau;
    const newWeight = edgeWeight[leaving] / (pivot * pivot);
    if (this.usesEstimates) this.estimateWeights(newWeight);
    else this.computeWeights(newWeight, pivot);
    edgeWeight[leaving] = Math.max(newWeight, SMALLEST_WEIGHT);
  }

  /** Each row of the inverse loses column[p] / pivot times the leaving row, which gives its new length. */
  private computeWeights(newWeight: number, pivot: number): void {
    const { tableau, products } = this;
    const { edgeWeight, scratch, column, inverseRow } = tableau;
    const { index, value, count } = column;
    const { index: productIndex, value: productValue } = products;
    tableau.factor.ftran(inverseRow, products, false);
    const productCount = products.count;
    const factor = -2 / pivot;
    addScaled(scratch, 1, productIndex, productValue, 0, productCount);
    for (let k = 0; k < count; k++) {
      changeWeight(edgeWeight, index[k], value[k], newWeight, factor, scratch);
      if (++k === count) break;
      changeWeight(edgeWeight, index[k], value[k], newWeight, factor, scratch);
      if (++k === count) break;
      changeWeight(edgeWeight, index[k], value[k], newWeight, factor, scratch);
    }
    if (16 * productCount > scratch.length + 200) scratch.fill(0);
    else for (let k = 0; k < productCount; k++) scratch[productIndex[k]] = 0;

    this.ownEntries += 0.01 * (productCount - this.ownEntries);
    this.otherEntries += 0.01 * (50 + count + inverseRow.count + tableau.row.count - this.otherEntries);
    if (this.isAuto && this.ownEntries > COSTLY_SOLVE * Math.max(this.otherEntries, 50)) this.usesEstimates = true;
  }

  /** A new row is the old one minus a multiple of the leaving row. Its weight is estimated by the larger of the two. */
  private estimateWeights(newWeight: number): void {
    const { edgeWeight, column } = this.tableau;
    const { index, value, count } = column;
    for (let k = 0; k < count; k++) {
      estimateWeight(edgeWeight, index[k], value[k], newWeight);
      if (++k === count) break;
      estimateWeight(edgeWeight, index[k], value[k], newWeight);
      if (++k === count) break;
      estimateWeight(edgeWeight, index[k], value[k], newWeight);
    }
  }

  private scanAll(): number {
    const { lower, upper } = this;
    const { basicValue, edgeWeight } = this.tableau;
    const { length } = basicValue;
    let best = NONE;
    let bestMerit = 0;
    for (let p = 0; p < length; p++) {
      if (!beats(basicValue[p], lower[p], upper[p], bestMerit * edgeWeight[p])) {
        if (++p === length) break;
        if (!beats(basicValue[p], lower[p], upper[p], bestMerit * edgeWeight[p])) {
          if (++p === length) break;
          if (!beats(basicValue[p], lower[p], upper[p], bestMerit * edgeWeight[p])) continue;
        }
      }
      const violation = this.violationAt(p);
      bestMerit = (violation * violation) / edgeWeight[p];
      best = p;
    }
    return best;
  }

  private rate(position: number): void {
    if (this.scansAll) return;
    const x = this.tableau.basicValue[position];
    const violation = x < this.lower[position] ? this.lower[position] - x : x - this.upper[position];
    this.candidates.set(position, violation > 0 ? (violation * violation) / this.tableau.edgeWeight[position] : 0);
  }
}

/** Whether the square of x's violation exceeds the bar. Both branches are rarely taken, so they are easy to predict. */
function beats(x: number, lower: number, upper: number, bar: number): boolean {
  return (lower - x) * Math.abs(lower - x) > bar || (x - upper) * Math.abs(x - upper) > bar;
}

function changeWeight(
  weights: Float64Array,
  position: number,
  entry: number,
  newWeight: number,
  factor: number,
  products: Float64Array,
): void {
  const weight = weights[position] + entry * (entry * newWeight + factor * products[position]);
  weights[position] = weight > SMALLEST_WEIGHT ? weight : SMALLEST_WEIGHT;
}

function estimateWeight(weights: Float64Array, position: number, entry: number, newWeight: number): void {
  weights[position] = larger(larger(entry * entry * newWeight, SMALLEST_ESTIMATE), DECAY * weights[position]);
}

/** `Math.max` of two finite numbers, but for rounding, and with no branch to mispredict. */
function larger(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}
