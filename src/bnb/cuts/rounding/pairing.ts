// Sequential pairing (after Guan, Ahmed and Nemhauser, 2007). Take two inequalities in integers z >= 0 and distances d >= 0,
//
//   a . z + g . d >= a0    and    b . z + h . d >= b0,    with b0 >= a0.
//
// Then c . z + max(g, h) . d >= b0 holds, where c = min(a + b0 - a0, max(a, b)): if some z with c < b is positive, it
// makes up for b0 - a0 in the first, and otherwise the second is enough. Starting from 0 >= 0, the knapsacks along a
// path of balance rows pair up to the (l, S) inequalities of lot sizing, and to flow path inequalities in a network.
import { FEASIBILITY_TOLERANCE, SUM_ERROR } from "../../../model/index.js";
import type { CutBuilder } from "../cut-builder.js";
import type { Cut } from "../cut.js";
import type { LpPoint } from "../lp-point.js";
import { SparseSum } from "../sparse-sum.js";
import { addDistance, type Distance } from "./distances.js";
import type { Knapsack } from "./knapsack.js";

interface Term extends Distance {
  readonly level: number;
  coefficient: number;
  /** The integer that may stand in for a continuous term. The choice is left until the cut is written. */
  readonly control: Term | undefined;
}

export class Pairing {
  /** How many knapsacks have been paired. */
  length = 0;
  private readonly point: LpPoint;
  private readonly builder: CutBuilder;
  /** Both by twice the variable, plus 1 for a distance from above. */
  private readonly integers = new Map<number, Term>();
  private readonly continuous = new Map<number, Term>();
  private side = 0;
  /** The sum of the knapsacks' error terms. */
  private error = 0;
  private readonly inexact = new SparseSum();

  constructor(point: LpPoint, builder: CutBuilder) {
    this.point = point;
    this.builder = builder;
  }

  clear(): void {
    if (this.length > 0) {
      this.integers.clear();
      this.continuous.clear();
    }
    this.inexact.reset(this.point.variableCount);
    this.length = this.side = this.error = 0;
  }

  /** Pairs the knapsack, read as `-weight . z + s + e >= -capacity`, if that has a larger side. Returns whether it has. */
  add(knapsack: Knapsack): boolean {
    const { itemCount, weight, level, range, variable, direction, loose, inexact } = knapsack;
    for (let item = 0; item < itemCount; item++)
      if (weight[item] > 0 && level[item] > FEASIBILITY_TOLERANCE && range[item] < Infinity) knapsack.complement(item);
    const rise = -knapsack.capacity - this.side;
    if (!(rise > FEASIBILITY_TOLERANCE)) return false;
    for (let item = 0; item < itemCount; item++) {
      if (weight[item] > 0) continue;
      const key = keyOf(variable[item], direction[item]);
      let term = this.integers.get(key);
      if (term === undefined)
        this.integers.set(key, (term = integerTerm(variable[item], direction[item], level[item])));
      pair(term, -weight[item], rise);
    }
    for (let k = 0; k < knapsack.looseCount; k++) {
      const { variable, direction, bound, level, weight, control, controlDirection, controlLevel } = loose[k];
      const key = keyOf(variable, direction);
      let term = this.continuous.get(key);
      if (term === undefined) {
        const standIn = control < 0 ? undefined : integerTerm(control, controlDirection, controlLevel);
        this.continuous.set(key, (term = { variable, direction, bound, level, coefficient: 0, control: standIn }));
      }
      term.coefficient = Math.max(term.coefficient, weight);
      if (term.control !== undefined) pair(term.control, loose[k].controlWeight, rise);
    }
    for (let k = 0; k < inexact.count; k++) this.inexact.add(inexact.index[k], 0, inexact.error[inexact.index[k]]);
    this.error += knapsack.error;
    this.side = -knapsack.capacity;
    this.length++;
    this.point.run.work += 20 + 10 * (itemCount + knapsack.looseCount);
    return true;
  }

  /** The share of the right-hand side by which the LP point misses the inequality. */
  violation(): number {
    let activity = 0;
    for (const term of this.integers.values()) activity += valueOf(term);
    for (const term of this.continuous.values()) activity += valueOf(smallerOf(term));
    return 1 - activity / this.side;
  }

  toCut(source: string): Cut | undefined {
    const { builder, point, inexact } = this;
    builder.begin(-this.side);
    for (const term of this.integers.values()) addDistance(builder, point, term, -term.coefficient);
    for (const term of this.continuous.values()) {
      const chosen = smallerOf(term);
      addDistance(builder, point, chosen, -chosen.coefficient);
    }
    for (let k = 0; k < inexact.count; k++) builder.addTerm(inexact.index[k], 0, inexact.error[inexact.index[k]]);
    builder.addToUpper(this.error);
    return builder.finish(source);
  }
}

function keyOf(variable: number, direction: number): number {
  return 2 * variable + (direction > 0 ? 0 : 1);
}

function integerTerm(variable: number, direction: number, level: number): Term {
  return { variable, direction, bound: undefined, level, coefficient: 0, control: undefined };
}

/** Rounds upwards, which only weakens the cut. */
function pair(term: Term, coefficient: number, rise: number): void {
  term.coefficient = Math.min((term.coefficient + rise) * (1 + SUM_ERROR), Math.max(term.coefficient, coefficient));
}

function valueOf({ coefficient, level }: Term): number {
  return coefficient * level;
}

function smallerOf(term: Term): Term {
  return term.control !== undefined && valueOf(term.control) < valueOf(term) ? term.control : term;
}
