// An equation between LP variables, relaxed to the mixed knapsack
//
//   sum of weight[item] * z[item] <= capacity + s + e,    z integer, 0 <= z <= range,    s >= 0.
//
// Each z is an integer variable's distance from one of its bounds. Each continuous variable is measured from its
// nearest plain or variable bound, and those distances that can loosen the row make up s. This is after Marchand
// and Wolsey (2001).
// The term e >= 0 holds the rounding errors: a constant, and a multiple of |x| for each variable with an inexact
// coefficient. It loosens a cut just as s does.
import { EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE, SUM_ERROR } from "../../../model/index.js";
import type { CutBuilder } from "../cut-builder.js";
import type { LpPoint } from "../lp-point.js";
import { SparseSum } from "../sparse-sum.js";
import type { VariableBounds } from "../variable-bounds.js";
import { addDistance, LooseTerm } from "./distances.js";

/** `sum of knapsack.coefficient[item] * z[item] <= upper + looseness * (s + e)`. */
export interface KnapsackCut {
  readonly upper: number;
  readonly looseness: number;
}

export class Knapsack {
  itemCount = 0;
  weight = new Float64Array(0);
  range = new Float64Array(0);
  /** The value of z at the LP point. */
  level = new Float64Array(0);
  /** Where a rounding procedure writes its cut. */
  coefficient = new Float64Array(0);
  capacity = 0;
  variable = new Int32Array(0);
  /** 1 when z counts up from the lower bound, -1 when it counts down from the upper. */
  direction = new Int8Array(0);
  /** The first `looseCount` of these make up s. */
  readonly loose: LooseTerm[] = [];
  looseCount = 0;
  /** e is this constant, plus each variable's absolute value times its error in `inexact`. */
  error = 0;
  readonly inexact = new SparseSum();

  private readonly point: LpPoint;
  private readonly bounds: VariableBounds;
  private readonly integers = new SparseSum();

  constructor(point: LpPoint, bounds: VariableBounds) {
    this.point = point;
    this.bounds = bounds;
  }

  /** Relaxes `sign * equation <= 0`. False when a variable has no bound to be measured from. */
  load(equation: SparseSum, sign: number): boolean {
    const { point, integers } = this;
    const { lower, upper, isIntegral } = point;
    integers.reset(point.variableCount);
    this.inexact.reset(point.variableCount);
    this.capacity = this.looseCount = this.error = 0;
    point.run.work += 30 + 10 * equation.count;
    for (let k = 0; k < equation.count; k++) {
      const variable = equation.index[k];
      const coefficient = sign * equation.value[variable];
      if (equation.error[variable] > 0) this.inexact.add(variable, 0, equation.error[variable]);
      if (lower[variable] === upper[variable]) this.useCapacity(coefficient * lower[variable]);
      else if (equation.hasCancelled(variable)) this.inexact.add(variable, 0, Math.abs(coefficient));
      else if (isIntegral[variable] === 1 && !this.isHeldByControl(variable)) integers.add(variable, coefficient, 0);
      else if (!this.addContinuous(variable, coefficient)) return false;
    }
    return this.makeItems();
  }

  /** The most that e can be within the bounds. */
  largestError(): number {
    const { inexact, point } = this;
    let error = this.error;
    for (let k = 0; k < inexact.count; k++) error += inexact.error[inexact.index[k]] * point.reach(inexact.index[k]);
    return error;
  }

  /** Measures an item from its other bound. */
  complement(item: number): void {
    this.useCapacity(this.weight[item] * this.range[item]);
    this.weight[item] = -this.weight[item];
    this.level[item] = this.range[item] - this.level[item];
    this.direction[item] = -this.direction[item];
  }

  /** Replaces a term of s by a new item for its control. The last term takes its place. */
  switchToControl(place: number): void {
    const { loose, point } = this;
    const term = loose[place];
    const item = this.itemCount++;
    this.variable[item] = term.control;
    this.direction[item] = term.controlDirection;
    this.weight[item] = -term.controlWeight;
    this.range[item] = point.upper[term.control] - point.lower[term.control];
    this.level[item] = term.controlLevel;
    loose[place] = loose[--this.looseCount];
    loose[this.looseCount] = term;
  }

  /** The value of s at the LP point. */
  looseLevel(): number {
    let level = 0;
    for (let k = 0; k < this.looseCount; k++) level += this.loose[k].weight * this.loose[k].level;
    return level;
  }

  /** False when an item of negative weight has no upper bound. */
  makeWeightsPositive(): boolean {
    for (let item = 0; item < this.itemCount; item++) {
      if (this.weight[item] > 0) continue;
      if (this.range[item] === Infinity) return false;
      this.complement(item);
    }
    return true;
  }

  /** Writes a cut on the knapsack in the LP's variables. */
  express({ upper, looseness }: KnapsackCut, builder: CutBuilder): void {
    const { point, loose, inexact } = this;
    builder.begin(upper);
    for (let item = 0; item < this.itemCount; item++) {
      if (this.coefficient[item] === 0) continue;
      const variable = this.variable[item];
      const coefficient = this.coefficient[item] * this.direction[item];
      builder.addTerm(variable, coefficient);
      builder.addToUpper(coefficient * point.boundOf(variable, this.direction[item]));
    }
    if (looseness === 0) return;
    for (let k = 0; k < this.looseCount; k++) addDistance(builder, point, loose[k], -looseness * loose[k].weight);
    for (let k = 0; k < inexact.count; k++)
      builder.addTerm(inexact.index[k], 0, looseness * inexact.error[inexact.index[k]]);
    builder.addToUpper(looseness * this.error);
  }

  private useCapacity(amount: number): void {
    if (amount === 0) return;
    this.capacity -= amount;
    this.error += SUM_ERROR * Math.abs(amount) + Number.EPSILON * Math.abs(this.capacity);
  }

  /** A general integer column that is at a variable bound, but at no plain bound, is treated as a continuous one. */
  private isHeldByControl(variable: number): boolean {
    const { point } = this;
    if (variable >= point.columnCount || point.isAtBound(variable)) return false;
    return point.upper[variable] - point.lower[variable] > 1 && this.bounds.distance(variable) <= FEASIBILITY_TOLERANCE;
  }

  private addContinuous(variable: number, coefficient: number): boolean {
    const { point, bounds } = this;
    const isColumn = variable < point.columnCount;
    const below = isColumn ? bounds.lowerDistance[variable] : point.value[variable] - point.lower[variable];
    const above = isColumn ? bounds.upperDistance[variable] : point.upper[variable] - point.value[variable];
    if (below === Infinity && above === Infinity) return false;
    // Between equally near bounds, take the one that keeps the variable out of s.
    const fromUpper = Math.abs(below - above) <= FEASIBILITY_TOLERANCE ? coefficient < 0 : above < below;
    const isLoosening = fromUpper === coefficient > 0;
    let bound = isColumn ? (fromUpper ? bounds.nearestUpper : bounds.nearestLower)[variable] : undefined;
    const plainBound = (fromUpper ? point.upper : point.lower)[variable];
    if (isLoosening && Math.abs(plainBound - point.value[variable]) <= FEASIBILITY_TOLERANCE) bound = undefined;
    this.useCapacity(coefficient * (bound === undefined ? plainBound : bound.constant));
    if (bound !== undefined) {
      const term = coefficient * bound.slope;
      this.integers.add(bound.control, term, SUM_ERROR * Math.abs(term));
    }
    if (!isLoosening) return true;
    if (this.looseCount === this.loose.length) this.loose.push(new LooseTerm());
    const term = this.loose[this.looseCount++];
    term.variable = variable;
    term.direction = fromUpper ? -1 : 1;
    term.bound = bound;
    term.weight = Math.abs(coefficient);
    term.level = fromUpper ? above : below;
    term.control = -1;
    if (isColumn && bound === undefined) this.findControl(term, plainBound);
    return true;
  }

  /** Looks for a variable bound on the term's other side that meets the plain bound. */
  private findControl(term: LooseTerm, plainBound: number): void {
    const { point, bounds } = this;
    const opposite = (term.direction > 0 ? bounds.nearestUpper : bounds.nearestLower)[term.variable];
    if (opposite === undefined) return;
    const { control, slope, constant } = opposite;
    const direction = slope > 0 ? term.direction : -term.direction;
    const closed = point.boundOf(control, direction);
    const opening = Math.abs(constant + slope * closed - plainBound);
    if (!(opening <= EQUALITY_TOLERANCE)) return;
    this.error += term.weight * (opening + SUM_ERROR * (Math.abs(constant) + Math.abs(slope * closed))) * 2;
    term.control = control;
    term.controlDirection = direction;
    term.controlWeight = term.weight * Math.abs(slope) * (1 + 2 * SUM_ERROR);
    term.controlLevel = direction * (point.value[control] - closed);
  }

  private makeItems(): boolean {
    const { integers, point } = this;
    const room = integers.count + this.looseCount;
    if (room > this.weight.length) this.allocate(2 * room);
    this.itemCount = 0;
    for (let k = 0; k < integers.count; k++) {
      const variable = integers.index[k];
      const coefficient = integers.value[variable];
      if (integers.error[variable] > 0) this.inexact.add(variable, 0, integers.error[variable]);
      if (coefficient === 0) continue;
      const below = point.value[variable] - point.lower[variable];
      const above = point.upper[variable] - point.value[variable];
      if (below === Infinity && above === Infinity) return false;
      const direction = below <= above ? 1 : -1;
      const item = this.itemCount++;
      this.useCapacity(coefficient * point.boundOf(variable, direction));
      this.variable[item] = variable;
      this.direction[item] = direction;
      this.weight[item] = direction * coefficient;
      this.range[item] = point.upper[variable] - point.lower[variable];
      this.level[item] = Math.min(below, above);
    }
    return true;
  }

  private allocate(length: number): void {
    this.weight = new Float64Array(length);
    this.range = new Float64Array(length);
    this.level = new Float64Array(length);
    this.coefficient = new Float64Array(length);
    this.variable = new Int32Array(length);
    this.direction = new Int8Array(length);
  }
}
