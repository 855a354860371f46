// Reduced-cost fixing: moving a nonbasic column off its bound raises the LP's objective by at least its reduced cost for
// each unit, so it can move only as far as the cutoff allows (Crowder, Johnson and Padberg, 1983).
import { DUAL_TOLERANCE, FEASIBILITY_TOLERANCE, type Run } from "../model/index.js";
import { ASSUMPTION, negative, positive } from "./bounds.js";
import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

/** How many whole units a column can move at this rate within the room. */
function unitsWithin(room: number, rate: number): number {
  return Math.floor((room + FEASIBILITY_TOLERANCE) / rate + FEASIBILITY_TOLERANCE);
}

export class ReducedCostFixer {
  private readonly domain: Domain;
  private readonly relaxation: Relaxation;
  private readonly run: Run;
  private readonly integers: Int32Array;
  private readonly reducedCosts: Float64Array;
  /** For each literal, the root LP that charged most for raising it: its objective, its rate and the literal's value. */
  private readonly rootObjective: Float64Array;
  private readonly rootRate: Float64Array;
  private readonly rootValue: Float64Array;

  constructor(domain: Domain, relaxation: Relaxation, run: Run, integers: Int32Array) {
    const columnCount = domain.lower.length;
    this.domain = domain;
    this.relaxation = relaxation;
    this.run = run;
    this.integers = integers;
    this.reducedCosts = new Float64Array(columnCount);
    this.rootObjective = new Float64Array(2 * columnCount).fill(-Infinity);
    this.rootRate = new Float64Array(2 * columnCount);
    this.rootValue = new Float64Array(2 * columnCount);
  }

  /** Right after an optimal LP: tightens the node's bounds. At the root it also keeps the rates for later cutoffs. */
  fixLocally(values: Float64Array, objective: number, cutoff: number, isRoot: boolean): void {
    if (cutoff === Infinity && !isRoot) return;
    const { domain, integers } = this;
    const { floor, lower, upper } = domain;
    const reducedCosts = this.relaxation.simplex.reducedCosts(this.reducedCosts);
    const room = cutoff - objective;
    for (const column of integers) {
      const rate = Math.abs(reducedCosts[column]) - DUAL_TOLERANCE;
      const range = upper[column] - lower[column];
      if (rate <= 0 || range === 0 || (!isRoot && rate * range <= room)) continue;
      const isAtLower = reducedCosts[column] > 0;
      // A reduced cost may have the wrong sign within the simplex's scaled tolerance, and then it proves nothing.
      if (Math.round(values[column]) !== (isAtLower ? lower : upper)[column]) continue;
      const literal = isAtLower ? positive(column) : negative(column);
      if (isRoot) this.remember(literal, objective, rate);
      domain.raise(literal ^ 1, -floor[literal] - unitsWithin(room, rate), ASSUMPTION);
    }
    this.run.work += 2 * integers.length;
  }

  /** Applies the root's rates to a new cutoff. */
  fixGlobally(cutoff: number): void {
    const { rootRate } = this;
    for (let literal = 0; literal < rootRate.length; literal++) {
      if (rootRate[literal] === 0) continue;
      const units = unitsWithin(cutoff - this.rootObjective[literal], rootRate[literal]);
      this.domain.raiseGlobally(literal ^ 1, -this.rootValue[literal] - units);
    }
    this.run.work += rootRate.length;
  }

  private remember(literal: number, objective: number, rate: number): void {
    if (objective + rate <= this.rootObjective[literal] + this.rootRate[literal]) return;
    this.rootObjective[literal] = objective;
    this.rootRate[literal] = rate;
    this.rootValue[literal] = this.domain.floor[literal];
  }
}
