// Turns an inequality over columns and row activities into a cut that is safe to give the LP. Every step keeps all
// feasible points: a coefficient changes only against a bound, and rounding errors are charged to the right-hand side.
// An error in a coefficient is itself such a change, so none is dismissed on a column that can grow without bound.
import { FEASIBILITY_TOLERANCE, SMALLEST_COEFFICIENT, SUM_ERROR } from "../../model/index.js";
import { type Cut, SMALLEST_EFFICACY } from "./cut.js";
import { integralScale } from "./integral-scale.js";
import type { LpPoint } from "./lp-point.js";
import { SparseSum } from "./sparse-sum.js";

const LARGEST_INTEGRAL_COEFFICIENT = 1000;
/** A cut may have BASE_LENGTH nonzeros, plus the larger of a share of the columns and twice the mean row length up to DENSE_LENGTH. */
const BASE_LENGTH = 100;
const COLUMN_SHARE = 0.15;
const DENSE_LENGTH = 800;

export class CutBuilder {
  /** Longer cuts slow every later LP by more than they gain. */
  readonly maxLength: number;

  private readonly point: LpPoint;
  private readonly sum = new SparseSum();
  private readonly column: Int32Array;
  private readonly coefficient: Float64Array;
  private length = 0;
  private upper = 0;
  /** How much larger `upper` could be in exact arithmetic. */
  private upperError = 0;

  constructor(point: LpPoint) {
    this.point = point;
    const meanLength = point.rows.reduce((sum, row) => sum + row.index.length, 0) / Math.max(1, point.rows.length);
    this.maxLength = BASE_LENGTH + Math.max(COLUMN_SHARE * point.columnCount, Math.min(2 * meanLength, DENSE_LENGTH));
    this.column = new Int32Array(point.columnCount);
    this.coefficient = new Float64Array(point.columnCount);
  }

  /** Starts the inequality `0 <= upper`. */
  begin(upper: number): void {
    this.sum.reset(this.point.columnCount);
    this.upper = upper;
    this.upperError = SUM_ERROR * Math.abs(upper);
  }

  /** The term may carry a few roundings. */
  addToUpper(term: number): void {
    this.upper += term;
    this.upperError += SUM_ERROR * Math.abs(term) + Number.EPSILON * Math.abs(this.upper);
  }

  /** The coefficient may carry a few roundings, and be off by `error` beyond those. */
  addTerm(variable: number, coefficient: number, error: number = 0): void {
    const { point, sum } = this;
    const totalError = error + SUM_ERROR * Math.abs(coefficient);
    if (variable < point.columnCount) return sum.add(variable, coefficient, totalError);
    const { index, value } = point.readRow(variable - point.columnCount);
    for (let k = 0; k < index.length; k++) sum.add(index[k], coefficient * value[k], totalError * Math.abs(value[k]));
  }

  /** The cut, unless it is unsafe, too long or hardly violated. */
  finish(source: string): Cut | undefined {
    this.point.run.work += 50 + 12 * this.sum.count;
    if (!this.gather()) return undefined;
    this.tightenCoefficients();
    if (!this.removeSmallCoefficients() || this.length === 0 || this.length > this.maxLength) return undefined;
    if (!this.makeIntegral()) this.scale(1 / this.largestCoefficient());
    return this.toCut(source);
  }

  /**
   * Packs the sum without its fixed columns, and moves each coefficient by its error to the side that a bound makes
   * safe. It moves a little further, for the later scaling and for being read as a decimal. False if a column is free.
   */
  private gather(): boolean {
    const { sum } = this;
    const { lower, upper } = this.point;
    this.length = 0;
    for (let k = 0; k < sum.count; k++) {
      const column = sum.index[k];
      const coefficient = sum.value[column];
      const error = sum.error[column] + SUM_ERROR * Math.abs(coefficient);
      const isFromLower = Math.abs(lower[column]) <= Math.abs(upper[column]);
      const bound = (isFromLower ? lower : upper)[column];
      if (!Number.isFinite(bound)) return false;
      this.upperError += 2 * error * Math.abs(bound);
      if (lower[column] === upper[column]) this.addToUpper(-coefficient * bound);
      else {
        this.column[this.length] = column;
        this.coefficient[this.length++] = isFromLower ? coefficient - error : coefficient + error;
      }
    }
    return true;
  }

  /** Coefficient tightening: an integer column needs no larger coefficient than the most by which the cut can be violated. */
  private tightenCoefficients(): void {
    const { column, coefficient, length } = this;
    const { lower, upper, isIntegral } = this.point;
    this.chargeUpperError();
    let excess = -this.upper;
    let error = SUM_ERROR * Math.abs(excess);
    for (let k = 0; k < length; k++) {
      const term = coefficient[k] * (coefficient[k] > 0 ? upper : lower)[column[k]];
      excess += term;
      error += SUM_ERROR * Math.abs(term) + Number.EPSILON * Math.abs(excess);
    }
    if (!(excess > FEASIBILITY_TOLERANCE && excess < Infinity)) return;
    excess += error;
    for (let k = 0; k < length; k++) {
      if (isIntegral[column[k]] === 0 || Math.abs(coefficient[k]) <= excess) continue;
      const tightened = Math.sign(coefficient[k]) * excess;
      this.addToUpper((tightened - coefficient[k]) * (tightened > 0 ? upper : lower)[column[k]]);
      coefficient[k] = tightened;
    }
  }

  /** Moves each small coefficient to zero or, failing a bound for that, away from it. False if neither is possible. */
  private removeSmallCoefficients(): boolean {
    const { column, coefficient, length } = this;
    const smallest = SMALLEST_COEFFICIENT * this.largestCoefficient();
    this.length = 0;
    for (let k = 0; k < length; k++) {
      if (Math.abs(coefficient[k]) < smallest) {
        if (this.changeCoefficient(k, 0)) continue;
        if (!this.changeCoefficient(k, Math.sign(coefficient[k]) * smallest)) return false;
      }
      column[this.length] = column[k];
      coefficient[this.length++] = coefficient[k];
    }
    return true;
  }

  /** Adds a multiple of a bound to the inequality. False when the column lacks that bound. */
  private changeCoefficient(entry: number, wanted: number): boolean {
    const change = wanted - this.coefficient[entry];
    const bound = this.boundForChange(entry, change);
    if (!Number.isFinite(bound)) return false;
    this.addToUpper(change * bound);
    this.coefficient[entry] = wanted;
    return true;
  }

  private boundForChange(entry: number, change: number): number {
    return change === 0 ? 0 : (change > 0 ? this.point.upper : this.point.lower)[this.column[entry]];
  }

  /** With integers on the left, the right-hand side can be rounded down, and later cuts can round the row's slack. */
  private makeIntegral(): boolean {
    const { column, coefficient, length, point } = this;
    for (let k = 0; k < length; k++) if (point.isIntegral[column[k]] === 0) return false;
    const scale = integralScale(coefficient, length, LARGEST_INTEGRAL_COEFFICIENT);
    if (scale === 0) return false;
    for (let k = 0; k < length; k++) {
      const scaled = coefficient[k] * scale;
      if (!Number.isFinite(this.boundForChange(k, Math.round(scaled) - scaled))) return false;
    }
    this.scale(scale);
    for (let k = 0; k < length; k++) this.changeCoefficient(k, Math.round(coefficient[k]));
    this.chargeUpperError();
    this.upper = Math.floor(this.upper + FEASIBILITY_TOLERANCE);
    return true;
  }

  private largestCoefficient(): number {
    let largest = 0;
    for (let k = 0; k < this.length; k++) largest = Math.max(largest, Math.abs(this.coefficient[k]));
    return largest;
  }

  private scale(factor: number): void {
    for (let k = 0; k < this.length; k++) this.coefficient[k] *= factor;
    this.chargeUpperError();
    this.upper *= factor;
  }

  /** Relaxes the right-hand side by its accumulated error, and by enough to cover two further roundings. */
  private chargeUpperError(): void {
    this.upper += this.upperError + 2 * Number.EPSILON * Math.abs(this.upper);
    this.upperError = 0;
  }

  private toCut(source: string): Cut | undefined {
    const { column, coefficient, length, upper } = this;
    let violation = -upper;
    let squares = 0;
    for (let k = 0; k < length; k++) {
      violation += coefficient[k] * this.point.value[column[k]];
      squares += coefficient[k] * coefficient[k];
    }
    const norm = Math.sqrt(squares);
    const efficacy = violation / norm;
    if (!(efficacy >= SMALLEST_EFFICACY && efficacy < Infinity)) return undefined;
    const index = column.slice(0, length);
    return { index, value: coefficient.slice(0, length), lower: -Infinity, upper, source, norm, efficacy, age: 0 };
  }
}
