// Sifting within the dual simplex. Where most of an iteration goes on pricing, the columns whose reduced costs are far
// from zero are set aside: their working bounds fix them, so PRICE and the ratio test pass over them. They are looked at
// in a review now and then, which recalls those that have come near, and before any step that is long enough to reach them.
//
// A column that has become dual infeasible meanwhile flips to its upper bound, or to an artificial one. Like every other
// change of the working bounds, all this is undone before a verdict.
import { floats, sumOfProducts } from "../model/index.js";
import { PackedVector } from "./packed-vector.js";
import { type Tableau, UP } from "./tableau.js";

/** The iterations before the first review, and between two, take this many times the work of one. */
const FIRST_PERIOD = 50;
const PERIOD = 6;
/** Sifting begins if pricing takes the first share of the work, and sets more columns aside while it takes the second. */
const DOMINANT_PRICING = 0.5;
const COSTLY_PRICING = 0.3;
/** The share of the nonzero reduced costs that stay at first, and the factors by which a review changes it. */
const FIRST_SHARE = 0.4;
const SHRINKING = 0.8;
const GROWTH = 1.3;
/** The share grows if a review finds more dual infeasible columns than this for each iteration. */
const TOLERATED_MISSES = 2;
const SAMPLE_SIZE = 255;
/** A smaller reduced cost may be no more than a perturbation. */
const LEAST_THRESHOLD = 1e-3;
/** A column is set aside only this far beyond the threshold, since moving it in and out costs more than pricing it. */
const HYSTERESIS = 1.5;
const ARTIFICIAL_RANGE = 1000;
/** A step is long if it could move a reduced cost by this many times the threshold. */
const LONG_STEP = 2;

export class Sifting {
  private readonly tableau: Tableau;
  /** The pivot row on the columns that aren't priced. */
  private row: PackedVector | undefined = undefined;
  private readonly onFlips: () => void;
  private asideCount = 0;
  /** Flips lower the objective, so only this many more are allowed. That keeps the method finite. */
  private missesLeft = 0;
  private share = FIRST_SHARE;
  private threshold = 0.5;
  /** Since the last review: the work of pricing, and the columns that were recalled too late. */
  private pricingWork = 0.5;
  private misses = 0;
  private lastWork = 0.5;
  private lastIteration = 0;

  /** `onFlips` must bring the basic values up to date. */
  constructor(tableau: Tableau, onFlips: () => void) {
    this.tableau = tableau;
    this.onFlips = onFlips;
  }

  /** Call when the working bounds are new. Only the true ones may be sifted. */
  start(isAllowed: boolean): void {
    this.asideCount = 0;
    this.missesLeft = isAllowed ? this.tableau.lp.columnCount : 0;
    this.share = FIRST_SHARE;
    this.startPeriod();
  }

  afterPivot(pricingWork: number): void {
    const { lp, run } = this.tableau;
    const spent = run.ownWork - this.lastWork;
    const reviewWork = lp.entryCount + 8 * lp.columnCount;
    this.pricingWork += pricingWork;
    if (spent < (this.asideCount > 0 ? PERIOD : FIRST_PERIOD) * reviewWork) return;
    if (this.asideCount > 0 || (this.missesLeft > 0 && this.pricingWork > DOMINANT_PRICING * spent)) {
      this.review();
      run.work += reviewWork;
      this.missesLeft -= this.misses;
      if (this.misses > TOLERATED_MISSES * (run.iterations - this.lastIteration))
        this.share = Math.min(GROWTH * this.share, 1);
      else if (this.pricingWork > COSTLY_PRICING * spent)
        this.share = Math.max(SHRINKING * this.share, lp.rowCount / lp.columnCount);
    }
    this.startPeriod();
  }

  /** Recalls the columns that would block this step of the duals along `inverseRow`, and returns whether any would. */
  recallBlockers(step: number): boolean {
    const { tableau, misses, asideCount } = this;
    const { inverseRow, reducedCost, lp, run } = tableau;
    if (asideCount === 0 || Math.abs(step) * inverseRow.largestSize() < LONG_STEP * this.threshold) return false;
    const row = (this.row ??= new PackedVector(lp.columnCount));
    run.work += tableau.rows.multiply(inverseRow, row, false);
    for (let k = 0; k < row.count; k++) {
      const column = row.index[k];
      const fall = step * row.value[k];
      if (2 * fall < reducedCost[column] || !this.isAside(column)) continue;
      reducedCost[column] = tableau.priceColumn(column);
      if (reducedCost[column] < fall) this.recall(column);
      run.work += 30;
    }
    run.work += 2 * row.count;
    if (this.misses > misses) this.onFlips();
    return this.asideCount < asideCount;
  }

  private startPeriod(): void {
    const { run } = this.tableau;
    this.pricingWork = this.misses = 0;
    this.lastWork = run.ownWork;
    this.lastIteration = run.iterations;
  }

  private review(): void {
    const { tableau, misses } = this;
    const { lp, reducedCost, direction, working, scratch: duals } = tableau;
    const { start, index, value } = lp.columns;
    const threshold = (this.threshold = this.missesLeft > 0 ? this.estimateThreshold() : Infinity);
    working.detachBounds();
    const { cost, lower, upper } = working;
    for (let row = 0; row < lp.rowCount; row++)
      duals[row] = reducedCost[lp.columnCount + row] - cost[lp.columnCount + row];
    for (let column = 0; column < lp.columnCount; column++) {
      if (direction[column] === UP) {
        const isFar = reducedCost[column] > HYSTERESIS * threshold;
        upper[column] = isFar ? lower[column] : lp.upper[column];
        if (!isFar) continue;
        tableau.rest(column, false);
        this.asideCount++;
      } else if (this.isAside(column)) {
        reducedCost[column] = cost[column] - sumOfProducts(duals, index, value, start[column], start[column + 1]);
        if (reducedCost[column] <= threshold) this.recall(column);
      }
    }
    duals.fill(0);
    if (this.misses > misses) this.onFlips();
  }

  /** The reduced cost that `share` of the nonzero ones are within, by a sample. */
  private estimateThreshold(): number {
    const { tableau } = this;
    const { lp, run } = tableau;
    const sample = floats(SAMPLE_SIZE);
    let count = 0;
    for (let k = 0; k < SAMPLE_SIZE; k++) {
      const column = run.random.below(lp.columnCount);
      sample[count] = tableau.priceColumn(column);
      if (sample[count] > LEAST_THRESHOLD && lp.lower[column] < lp.upper[column]) count++;
    }
    const rank = Math.floor(this.share * count);
    return rank < count ? sample.subarray(0, count).sort()[rank] : Infinity;
  }

  private isAside(column: number): boolean {
    const { lp, working } = this.tableau;
    return working.upper[column] === working.lower[column] && lp.lower[column] < lp.upper[column];
  }

  /** The column's reduced cost must be up to date. */
  private recall(column: number): void {
    const { tableau } = this;
    const { lower, upper, dualTolerance } = tableau.working;
    const isMissed = tableau.reducedCost[column] < -dualTolerance;
    upper[column] = tableau.lp.upper[column];
    if (isMissed && upper[column] === Infinity)
      upper[column] = lower[column] + Math.abs(lower[column]) + ARTIFICIAL_RANGE;
    if (isMissed) this.misses++;
    tableau.rest(column, isMissed);
    this.asideCount--;
  }
}
