// Tightens bounds by the rows: no term of an inequality can rise by more than the slack that the floors leave.
// (Achterberg, Constraint Integer Programming, 2007, section 7.1.)
import {
  ACTIVITY_NOISE,
  EQUALITY_TOLERANCE,
  FEASIBILITY_TOLERANCE,
  LARGEST_DERIVED_BOUND,
  type Run,
  type SparseMatrix,
  transpose,
} from "../model/index.js";
import { type Bounds, doubled, NONE } from "./bounds.js";
import { type Inequalities, OBJECTIVE } from "./inequalities.js";

/** A wide range must shrink by this share to be worth an entry on the trail. Two rows could otherwise creep for ever. */
const LEAST_SHRINKAGE = 0.1;
/** An integer range up to this is narrowed by any amount. */
const NARROW_RANGE = 100;

export class RowPropagator {
  readonly inequalities: Inequalities;
  private readonly bounds: Bounds;
  private readonly run: Run;
  /** For each literal, its inequalities and its weights there. */
  private readonly occurrences: SparseMatrix;
  /** The sum of an inequality's terms at their floors, without those that have none, and the number of those. */
  private readonly activity: Float64Array;
  private readonly unboundedCount: Int32Array;
  /** No partial sum of the inequality has been larger than about this. */
  private readonly magnitude: Float64Array;
  /** With a slack of at least this, the inequality forces nothing. */
  private readonly largestReach: Float64Array;
  /** Backtracking puts activities back from here, so that rounding errors don't pile up from node to node. */
  private savedActivities = new Float64Array(256);
  private savedCount = 0;
  /** A ring of the inequalities to look at. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueHead = 0;
  private queueSize = 0;

  /** The trail must be empty. Every inequality starts out queued. */
  constructor(inequalities: Inequalities, bounds: Bounds, run: Run) {
    const { start, index, value, reach, limit } = inequalities;
    const count = limit.length;
    this.inequalities = inequalities;
    this.bounds = bounds;
    this.run = run;
    this.occurrences = transpose(inequalities, bounds.floor.length);
    this.activity = new Float64Array(count);
    this.unboundedCount = new Int32Array(count);
    this.magnitude = new Float64Array(count);
    this.largestReach = new Float64Array(count);
    this.queue = new Int32Array(count);
    this.isQueued = new Uint8Array(count);
    for (let inequality = 0; inequality < count; inequality++) {
      for (let k = start[inequality]; k < start[inequality + 1]; k++) {
        const term = value[k] * bounds.floor[index[k]];
        if (term === -Infinity) this.unboundedCount[inequality]++;
        else {
          this.activity[inequality] += term;
          this.magnitude[inequality] += Math.abs(term);
        }
      }
      if (start[inequality] < start[inequality + 1]) this.largestReach[inequality] = reach[start[inequality]];
      this.enqueueIfTight(inequality);
    }
    run.work += 8 * index.length;
  }

  get hasWork(): boolean {
    return this.queueSize > 0;
  }

  /** How far the inequality's activity must pass its limit to count as a violation. */
  marginOf(inequality: number): number {
    return FEASIBILITY_TOLERANCE + ACTIVITY_NOISE * this.magnitude[inequality];
  }

  /** Takes an entry of the trail into the activities. Entries come in order. */
  absorb(position: number): void {
    const { activity, magnitude, bounds } = this;
    const { start, index, value } = this.occurrences;
    const literal = bounds.literalAt[position];
    const wasUnbounded = bounds.oldFloorAt[position] === -Infinity;
    const rise = bounds.floorAt[position] - (wasUnbounded ? 0 : bounds.oldFloorAt[position]);
    const from = start[literal];
    const to = start[literal + 1];
    while (this.savedCount + to - from > this.savedActivities.length)
      this.savedActivities = doubled(this.savedActivities);
    const saved = this.savedActivities;
    const shift = this.savedCount - from;
    for (let k = from; k < to; k++) {
      const inequality = index[k];
      saved[shift + k] = activity[inequality];
      const sum = (activity[inequality] += value[k] * rise);
      if (Math.abs(sum) > magnitude[inequality]) magnitude[inequality] = Math.abs(sum);
      if (wasUnbounded) this.unboundedCount[inequality]--;
      this.enqueueIfTight(inequality);
    }
    this.savedCount += to - from;
    this.run.work += 4 + 2 * (to - from);
  }

  /** Undoes the latest `absorb`. */
  release(position: number): void {
    const { activity, savedActivities, bounds } = this;
    const { start, index } = this.occurrences;
    const literal = bounds.literalAt[position];
    const from = start[literal];
    const to = start[literal + 1];
    this.savedCount -= to - from;
    const shift = this.savedCount - from;
    for (let k = from; k < to; k++) activity[index[k]] = savedActivities[shift + k];
    if (bounds.oldFloorAt[position] === -Infinity) for (let k = from; k < to; k++) this.unboundedCount[index[k]]++;
  }

  /** Makes what was absorbed permanent. */
  commit(): void {
    this.savedCount = 0;
  }

  limitObjective(limit: number): void {
    this.inequalities.limit[OBJECTIVE] = limit;
    this.enqueueIfTight(OBJECTIVE);
  }

  clearQueue(): void {
    while (this.hasWork) this.dequeue();
  }

  /** Applies the next queued inequality. Returns it if it is violated, or else NONE. The whole trail must be absorbed. */
  propagateNext(): number {
    const inequality = this.dequeue();
    const slack = this.inequalities.limit[inequality] - this.activity[inequality];
    if (this.unboundedCount[inequality] > 0) this.boundTheUnbounded(inequality, slack);
    else if (slack < -this.marginOf(inequality)) return inequality;
    else this.boundEveryTerm(inequality, Math.max(slack, 0));
    return NONE;
  }

  private boundEveryTerm(inequality: number, slack: number): void {
    const { start, index, value, reach } = this.inequalities;
    const { floor } = this.bounds;
    const end = start[inequality + 1];
    let k = start[inequality];
    for (; k < end && reach[k] > slack; k++) {
      const literal = index[k];
      const range = -floor[literal ^ 1] - floor[literal];
      if (value[k] * range > slack) this.cap(inequality, literal, value[k], floor[literal] + slack / value[k]);
    }
    this.run.work += 4 + k - start[inequality];
  }

  /** With one term that has no floor, only that term can be capped. */
  private boundTheUnbounded(inequality: number, slack: number): void {
    const { start, index, value } = this.inequalities;
    let k = start[inequality];
    while (this.bounds.floor[index[k]] !== -Infinity) k++;
    this.cap(inequality, index[k], value[k], slack / value[k]);
    this.run.work += 4 + k - start[inequality];
  }

  private cap(inequality: number, literal: number, weight: number, exactCeiling: number): void {
    const { bounds } = this;
    const oldCeiling = -bounds.floor[literal ^ 1];
    const range = oldCeiling - bounds.floor[literal];
    const isInteger = bounds.isInteger[literal >> 1] === 1;
    let ceiling = exactCeiling;
    if (isInteger) ceiling = Math.floor(ceiling + this.marginOf(inequality) / weight + FEASIBILITY_TOLERANCE);
    else {
      const noise = (ACTIVITY_NOISE * this.magnitude[inequality]) / weight;
      if (noise > EQUALITY_TOLERANCE) ceiling += noise;
    }
    if (ceiling >= oldCeiling || Math.abs(ceiling) > LARGEST_DERIVED_BOUND) return;
    if (!isInteger || range > NARROW_RANGE) {
      const scale = range < Infinity ? range : Math.max(1, Math.abs(ceiling));
      if (oldCeiling - ceiling < Math.max(LEAST_SHRINKAGE * scale, 1000 * FEASIBILITY_TOLERANCE)) return;
    }
    bounds.raise(literal ^ 1, -ceiling, inequality);
  }

  private enqueueIfTight(inequality: number): void {
    const slack = this.inequalities.limit[inequality] - this.activity[inequality];
    if (slack >= this.largestReach[inequality] || this.isQueued[inequality] || this.unboundedCount[inequality] > 1)
      return;
    const slot = this.queueHead + this.queueSize++;
    this.queue[slot < this.queue.length ? slot : slot - this.queue.length] = inequality;
    this.isQueued[inequality] = 1;
  }

  private dequeue(): number {
    const inequality = this.queue[this.queueHead++];
    if (this.queueHead === this.queue.length) this.queueHead = 0;
    this.queueSize--;
    this.isQueued[inequality] = 0;
    return inequality;
  }
}
