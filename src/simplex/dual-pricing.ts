// Chooses the variable that leaves the basis: the one whose bound violation is largest against the length of its row of
// B's inverse. Steepest edge keeps those lengths exactly, for one more solve an iteration (Forrest and Goldfarb, 1992).
// Devex only estimates them, and needs no solve (Harris, 1973). It takes more iterations but less time on the short
// solves that follow a small change, so `auto` begins those with it.
import { addScaled, floats, SMALLEST_WEIGHT } from "../model/index.js";
import { PackedVector } from "./packed-vector.js";
import type { SimplexSettings } from "./settings.js";
import { NONE, Shortlist } from "./shortlist.js";
import type { Tableau } from "./tableau.js";

/** A row is chosen anew when its stored weight turns out to be less than this share of the true one. */
const WEIGHT_ACCURACY = 0.25;
/** Devex's estimates would only ever grow. Letting them fade gives each row another chance to be measured. */
const FADING = 0.85;
const SMALLEST_ESTIMATE = 0.1;
/** `auto` turns to Devex when the extra solve has this many times the nonzeros of the other vectors, on average. */
const COSTLY_SOLVE = 20;

/** When pivot columns fill more than this share of the rows, looking at every row is quicker than keeping a shortlist. */
const FULL_SCAN_DENSITY = 0.12;

export class DualPricing {
  private readonly tableau: Tableau;
  private readonly candidates: Shortlist;
  /** By position: the basic variable's bounds, widened by its tolerance. */
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;
  /** The inner products of the leaving row of B's inverse with all its rows. */
  private readonly products: PackedVector;
  private readonly isAuto: boolean;
  private isDevex: boolean;
  /** The pivots after which a solve is no longer short, and exact weights become worth computing. */
  private pivotsUntilExact = -1;
  private scansAll = true;
  private ownEntries = 0;
  private otherEntries = 0;

  constructor(tableau: Tableau, rule: SimplexSettings["pricing"]) {
    const { rowCount } = tableau.lp;
    this.tableau = tableau;
    this.candidates = new Shortlist(rowCount);
    this.floor = floats(rowCount);
    this.ceiling = floats(rowCount);
    this.products = new PackedVector(rowCount);
    this.isAuto = rule === "auto";
    this.isDevex = rule === "devex";
  }

  plan(isWarm: boolean): void {
    if (!this.isAuto) return;
    this.isDevex = isWarm;
    this.pivotsUntilExact = isWarm ? 200 + (this.floor.length >> 1) : -1;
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
    const { edgeWeight, inverseRow, column } = tableau;
    const { length } = edgeWeight;
    if (this.pivotsUntilExact >= 0 && this.pivotsUntilExact-- === 0) {
      this.isDevex = false;
      tableau.measureEdges();
      this.reset();
    }
    const expected = (column.density * length + 10) / FULL_SCAN_DENSITY;
    if (this.scansAll && expected < 0.8 * length) {
      this.scansAll = false;
      this.reset();
    } else if (expected > length) this.scansAll = true;
    for (;;) {
      const position = this.scansAll ? this.scanAll() : candidates.best();
      tableau.run.work += this.scansAll ? length : candidates.scanned;
      if (position === NONE) return NONE;
      tableau.computeInverseRow(position);
      const stored = edgeWeight[position];
      edgeWeight[position] = inverseRow.squaredNorm();
      if (!(stored < WEIGHT_ACCURACY * edgeWeight[position])) return position;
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
    const { basicValue } = this.tableau;
    const { index, value, count } = vector;
    addScaled(basicValue, -step, index, value, 0, count);
    this.tableau.run.work += this.scansAll ? count : 5 * count;
    if (this.scansAll) return;
    for (let k = 0; k < count; k++) this.rate(index[k]);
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
    tableau.run.work += productCount + 2 * count;

    this.ownEntries += 0.01 * (productCount - this.ownEntries);
    this.otherEntries += 0.01 * (50 + count + inverseRow.count + tableau.row.count - this.otherEntries);
    if (this.isAuto && this.ownEntries > COSTLY_SOLVE * Math.max(this.otherEntries, 50)) this.isDevex = true;
  }

  /** Of the two parts of a row's new length, its old self and the multiple of the leaving row, takes the longer. */
  private estimateWeights(newWeight: number): void {
    const { edgeWeight, column, run } = this.tableau;
    const { index, value, count } = column;
    for (let k = 0; k < count; k++) {
      const added = value[k] * value[k] * newWeight;
      edgeWeight[index[k]] = Math.max(added, FADING * edgeWeight[index[k]], SMALLEST_ESTIMATE);
    }
    run.work += count;
  }

  private scanAll(): number {
    const { floor, ceiling } = this;
    const { basicValue, edgeWeight } = this.tableau;
    const { length } = floor;
    let best = NONE;
    let bestMerit = 0;
    for (let p = 0; p < length; p++) {
      if (!beats(basicValue[p], floor[p], ceiling[p], bestMerit * edgeWeight[p])) {
        if (++p === length) break;
        if (!beats(basicValue[p], floor[p], ceiling[p], bestMerit * edgeWeight[p])) {
          if (++p === length) break;
          if (!beats(basicValue[p], floor[p], ceiling[p], bestMerit * edgeWeight[p])) continue;
        }
      }
      const excess = this.excessAt(p);
      bestMerit = (excess * excess) / edgeWeight[p];
      best = p;
    }
    return best;
  }

  private rate(position: number): void {
    if (this.scansAll) return;
    const x = this.tableau.basicValue[position];
    const excess = x < this.floor[position] ? this.floor[position] - x : x - this.ceiling[position];
    this.candidates.set(position, excess > 0 ? (excess * excess) / this.tableau.edgeWeight[position] : 0);
  }
}

/** Whether the square of x's violation exceeds the bar. Both branches are rarely taken, so they are easy to predict. */
function beats(x: number, floor: number, ceiling: number, bar: number): boolean {
  return (floor - x) * Math.abs(floor - x) > bar || (x - ceiling) * Math.abs(x - ceiling) > bar;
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
