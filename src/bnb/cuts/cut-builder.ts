// Turns an inequality over columns and row activities into a cut that is safe to give the LP. Every step keeps all
// feasible points: a coefficient changes only against a bound, and rounding errors are charged to the right-hand side.
import { FEASIBILITY_TOLERANCE, SMALLEST_COEFFICIENT, SMALLEST_EFFICACY, SUM_ERROR } from "../../model/index.js";
import type { Cut } from "./cut.js";
import { integralScale } from "./integral-scale.js";
import type { LpPoint } from "./lp-point.js";
import { SparseSum } from "./sparse-sum.js";

const LARGEST_INTEGRAL_COEFFICIENT = 1000;
/** A cut may exceed this length by a share of the columns or, up to a limit, by the length of a typical row. */
const BASE_LENGTH = 100;
const COLUMN_SHARE = 0.15;
const DENSE_LENGTH = 400;

export class CutBuilder {
  /** Longer cuts slow every later LP by more than they gain. */
  readonly maxLength: number;

  private readonly point: LpPoint;
  private readonly sum = new SparseSum();
  private readonly column: Int32Array;
  private readonly coefficient: Float64Array;
  private length = 0;
  private upper = 0;
  /** The sum of the sizes of the terms whose rounding errors `upper` must cover. */
  private upperSize = 0;

  constructor(point: LpPoint) {
    this.point = point;
    const meanLength = point.rows.reduce((sum, row) => sum + row.index.length, 0) / Math.max(1, point.rows.length);
    this.maxLength = BASE_LENGTH + Math.max(COLUMN_SHARE * point.columnCount, Math.min(meanLength, DENSE_LENGTH));
    this.column = new Int32Array(point.columnCount);
    this.coefficient = new Float64Array(point.columnCount);
  }

  /** Starts the inequality `0 <= upper`. */
  begin(upper: number): void {
    this.sum.reset(this.point.columnCount);
    this.upper = upper;
    this.upperSize = Math.abs(upper);
  }

  addToUpper(term: number): void {
    this.upper += term;
    this.upperSize += Math.abs(term);
  }

  addTerm(variable: number, coefficient: number): void {
    const { point, sum } = this;
    if (variable < point.columnCount) return sum.add(variable, coefficient);
    const { index, value } = point.rows[variable - point.columnCount];
    for (let k = 0; k < index.length; k++) sum.add(index[k], coefficient * value[k]);
    point.run.work += 2 * index.length;
  }

  /** The cut, unless it is unsafe, too long or hardly violated. */
  finish(source: string): Cut | undefined {
    this.point.run.work += 50 + 12 * this.sum.count;
    this.gather();
    this.tightenCoefficients();
    if (!this.removeSmallCoefficients() || this.length === 0 || this.length > this.maxLength) return undefined;
    this.upper += SUM_ERROR * this.upperSize;
    if (!this.makeIntegral()) this.scale(1 / this.largestCoefficient());
    return this.toCut(source);
  }

  /** Packs the sum, without fixed columns and cancelled entries. Digits lost to cancellation count as error. */
  private gather(): void {
    const { sum, point } = this;
    this.length = 0;
    for (let k = 0; k < sum.count; k++) {
      const column = sum.index[k];
      const coefficient = sum.value[column];
      this.upperSize += (sum.size[column] - Math.abs(coefficient)) * point.reach(column);
      if (point.lower[column] === point.upper[column]) this.addToUpper(-coefficient * point.lower[column]);
      else if (sum.hasCancelled(column)) this.addToUpper(Math.abs(coefficient) * point.reach(column));
      else {
        this.column[this.length] = column;
        this.coefficient[this.length++] = coefficient;
      }
    }
  }

  /** An integer column needs no larger coefficient than the most by which the cut can be violated. */
  private tightenCoefficients(): void {
    const { column, coefficient, length } = this;
    const { lower, upper, isIntegral } = this.point;
    let excess = -this.upper;
    let size = this.upperSize;
    for (let k = 0; k < length; k++) {
      const term = coefficient[k] * (coefficient[k] > 0 ? upper : lower)[column[k]];
      excess += term;
      size += Math.abs(term);
    }
    if (!(excess > FEASIBILITY_TOLERANCE && excess < Infinity)) return;
    excess += SUM_ERROR * size;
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
    const bound = (change > 0 ? this.point.upper : this.point.lower)[this.column[entry]];
    if (!Number.isFinite(bound)) return false;
    this.addToUpper(change * bound);
    this.coefficient[entry] = wanted;
    return true;
  }

  /** With integers on the left, the right-hand side can be rounded down, and later cuts can round the row's slack. */
  private makeIntegral(): boolean {
    const { column, coefficient, length, point } = this;
    for (let k = 0; k < length; k++) if (point.isIntegral[column[k]] === 0) return false;
    const scale = integralScale(coefficient, length, LARGEST_INTEGRAL_COEFFICIENT);
    if (scale === 0) return false;
    this.scale(scale);
    let error = FEASIBILITY_TOLERANCE + SUM_ERROR * scale * this.upperSize;
    for (let k = 0; k < length; k++) {
      const rounded = Math.round(coefficient[k]);
      error += Math.abs(rounded - coefficient[k]) * point.reach(column[k]);
      coefficient[k] = rounded;
    }
    this.upper = Math.floor(this.upper + error);
    return true;
  }

  private largestCoefficient(): number {
    let largest = 0;
    for (let k = 0; k < this.length; k++) largest = Math.max(largest, Math.abs(this.coefficient[k]));
    return largest;
  }

  private scale(factor: number): void {
    for (let k = 0; k < this.length; k++) this.coefficient[k] *= factor;
    this.upper *= factor;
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
