// The order in which the search decides columns: first those that took part in recent conflicts. Each conflict adds to the
// activity of its columns an amount that grows geometrically, so older conflicts fade (the VSIDS rule of Chaff).
import { NONE } from "../../domain/index.js";
import type { Run } from "../../model/index.js";

const GROWTH = 1.05;
const LARGEST_INCREMENT = 1e100;

export class ActivityOrder {
  private readonly run: Run;
  private readonly activity: Float64Array;
  /** A binary heap of columns with the most active on top, and each column's place in it or NONE. */
  private readonly heap: Int32Array;
  private readonly placeOf: Int32Array;
  private size = 0;
  private increment = 1;

  /** It starts empty. The first activities break ties, and should be below 1. */
  constructor(activity: Float64Array, run: Run) {
    this.run = run;
    this.activity = activity;
    this.heap = new Int32Array(activity.length);
    this.placeOf = new Int32Array(activity.length).fill(NONE);
  }

  /** The most active column, or NONE. */
  get top(): number {
    return this.size > 0 ? this.heap[0] : NONE;
  }

  insert(column: number): void {
    if (this.placeOf[column] === NONE) this.moveUp(column, this.size++);
  }

  removeTop(): void {
    const { heap, placeOf, activity } = this;
    const size = --this.size;
    const last = heap[size];
    placeOf[heap[0]] = NONE;
    if (size === 0) return;
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      placeOf[(heap[place] = heap[child])] = place;
      place = child;
    }
    placeOf[(heap[place] = last)] = place;
    this.run.work += 4 + 3 * (32 - Math.clz32(place));
  }

  bump(column: number): void {
    this.activity[column] += this.increment;
    if (this.placeOf[column] !== NONE) this.moveUp(column, this.placeOf[column]);
  }

  /** Call after each conflict. */
  decay(): void {
    this.increment *= GROWTH;
    if (this.increment < LARGEST_INCREMENT) return;
    for (let column = 0; column < this.activity.length; column++) this.activity[column] /= this.increment;
    this.increment = 1;
  }

  private moveUp(column: number, from: number): void {
    const { heap, placeOf, activity } = this;
    let place = from;
    while (place > 0 && activity[heap[(place - 1) >> 1]] < activity[column]) {
      placeOf[(heap[place] = heap[(place - 1) >> 1])] = place;
      place = (place - 1) >> 1;
    }
    placeOf[(heap[place] = column)] = place;
    this.run.work += 4 + 2 * (Math.clz32(place) - Math.clz32(from));
  }
}
