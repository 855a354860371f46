// Complemented mixed-integer rounding (after Marchand and Wolsey, 2001): divide the knapsack by a number, round it, and
// search over divisors and complemented items for the deepest cut. On a tableau row, the divisor 1 gives Gomory's cut.
// With the divisor known, each flow in s is replaced by its variable bound if that makes the cut deeper.
import { EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE, type Run, SUM_ERROR } from "../../../model/index.js";
import type { LooseTerm } from "./distances.js";
import type { Knapsack, KnapsackCut } from "./knapsack.js";
import { SMALLEST_EFFICACY } from "../cut.js";

/**
 * Rounding magnifies errors by 1 / f and 1 / (1 - f), so a right-hand side's fraction f keeps this far from 0 and 1.
 */
export const SMALLEST_FRACTION = 0.01;

const MAX_DIVISORS = 8;
/** The best divisor is also tried in halves, quarters and so on, down to one part in this many. */
const MAX_PARTS = 8;
const MAX_COMPLEMENTS = 20;
/** Beyond this, a quotient's fraction has too few digits left. */
const LARGEST_QUOTIENT = 1e7;

export class MixedIntegerRounding {
  private readonly run: Run;
  /** The items off their bounds, which alone affect the violation. Those that affect it most come first. */
  private readonly active: number[] = [];
  /** The terms of s that their controls could replace. */
  private readonly controlled: LooseTerm[] = [];
  /** The value and the squared length of the other terms of s. */
  private looseLevel = 0;
  private looseSquares = 0;
  private readonly tried: number[] = [];
  private divisor = 0;
  private depth = 0;

  constructor(run: Run) {
    this.run = run;
  }

  /** May complement items, and replace terms of s by their controls. */
  bestCut(knapsack: Knapsack): KnapsackCut | undefined {
    if (!this.survey(knapsack) || !this.chooseDivisor(knapsack)) return undefined;
    const { active, divisor } = this;
    for (let k = 0; k < active.length && k < MAX_COMPLEMENTS; k++) {
      if (knapsack.range[active[k]] > LARGEST_QUOTIENT) continue;
      knapsack.complement(active[k]);
      if (!this.improves(knapsack, divisor)) knapsack.complement(active[k]);
    }
    return round(knapsack, divisor);
  }

  /** False if every integer is at a bound, where no rounding is violated. */
  private survey({ itemCount, level, weight, loose, looseCount }: Knapsack): boolean {
    const { active, controlled } = this;
    active.length = controlled.length = this.looseLevel = this.looseSquares = 0;
    for (let item = 0; item < itemCount; item++) if (level[item] > FEASIBILITY_TOLERANCE) active.push(item);
    for (let k = 0; k < looseCount; k++) {
      const term = loose[k];
      if (term.control >= 0 && term.level > FEASIBILITY_TOLERANCE) controlled.push(term);
      else {
        this.looseLevel += term.weight * term.level;
        this.looseSquares += term.weight * term.weight;
      }
    }
    if (active.length > MAX_DIVISORS)
      active.sort((first, second) => Math.abs(weight[second]) * level[second] - Math.abs(weight[first]) * level[first]);
    return active.length + controlled.length > 0;
  }

  /** Tries 1, the weights of the integers off their bounds, and a number above them all. False if none gives a cut. */
  private chooseDivisor(knapsack: Knapsack): boolean {
    const { active, controlled, tried } = this;
    this.divisor = tried.length = 0;
    this.depth = SMALLEST_EFFICACY;
    this.improves(knapsack, 1);
    tried.push(1);
    let largest = 0;
    for (let k = 0; k < active.length + controlled.length; k++) {
      const size =
        k < active.length ? Math.abs(knapsack.weight[active[k]]) : controlled[k - active.length].controlWeight;
      largest = Math.max(largest, size);
      if (tried.length >= MAX_DIVISORS || tried.includes(size)) continue;
      tried.push(size);
      this.improves(knapsack, size);
    }
    this.improves(knapsack, largest + 1);
    const undivided = this.divisor;
    if (undivided === 0) return false;
    for (let parts = 2; parts <= MAX_PARTS; parts *= 2) this.improves(knapsack, undivided / parts);
    return true;
  }

  /** Adopts the divisor if the LP point is farther from its cut, measured among the active items and s. */
  private improves({ weight, level, capacity }: Knapsack, divisor: number): boolean {
    const { active, controlled } = this;
    const quotient = capacity / divisor;
    const fraction = quotient - Math.floor(quotient);
    if (!(fraction >= SMALLEST_FRACTION && fraction <= 1 - SMALLEST_FRACTION)) return false;
    if (Math.abs(quotient) > LARGEST_QUOTIENT) return false;
    this.run.work += 10 + 4 * (active.length + controlled.length);
    const looseness = 1 / (divisor * (1 - fraction));
    let violation = -Math.floor(quotient) - looseness * this.looseLevel;
    let squares = looseness * looseness * this.looseSquares;
    for (let k = 0; k < active.length; k++) {
      const coefficient = roundedWeight(weight[active[k]] / divisor, fraction);
      violation += coefficient * level[active[k]];
      squares += coefficient * coefficient;
    }
    for (const term of controlled) {
      const own = -looseness * term.weight;
      const switched = roundedWeight(-term.controlWeight / divisor, fraction);
      const isSwitched = switched * term.controlLevel > own * term.level;
      violation += isSwitched ? switched * term.controlLevel : own * term.level;
      squares += isSwitched ? switched * switched : own * own;
    }
    const depth = violation / Math.sqrt(squares);
    if (!(depth > this.depth * (1 + EQUALITY_TOLERANCE) && squares > 0)) return false;
    this.divisor = divisor;
    this.depth = depth;
    return true;
  }
}

function round(knapsack: Knapsack, divisor: number): KnapsackCut {
  const quotient = knapsack.capacity / divisor;
  const fraction = quotient - Math.floor(quotient);
  const looseness = (1 + SUM_ERROR) / (divisor * (1 - fraction));
  for (let place = knapsack.looseCount - 1; place >= 0; place--) {
    const { control, controlWeight, controlLevel, weight, level } = knapsack.loose[place];
    if (control >= 0 && roundedWeight(-controlWeight / divisor, fraction) * controlLevel > -looseness * weight * level)
      knapsack.switchToControl(place);
  }
  // Each number is relaxed by its rounding error, that of the division included, which 1 / (1 - fraction) magnifies.
  const error = SUM_ERROR / (1 - fraction);
  for (let item = 0; item < knapsack.itemCount; item++) {
    const weight = knapsack.weight[item] / divisor;
    const rounded = roundedWeight(weight, fraction);
    knapsack.coefficient[item] = weight > 0 ? Math.max(0, rounded - error * (1 + weight)) : rounded + error * weight;
  }
  return { upper: Math.floor(quotient) + error * (1 + Math.abs(quotient)), looseness };
}

/**
 * Continuous in the weight, so an error in a weight is never magnified by more than 1 / (1 - fraction). It is measured
 * down from the ceiling so that a tiny negative weight, whose item may be huge, keeps all its digits.
 */
function roundedWeight(weight: number, fraction: number): number {
  const ceiling = Math.ceil(weight);
  return ceiling - Math.min(1, (ceiling - weight) / (1 - fraction));
}
