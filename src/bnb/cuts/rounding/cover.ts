// A cover is a set of binary items that don't fit in the knapsack together. Weights must be positive.
import { FEASIBILITY_TOLERANCE } from "../../../model/index.js";
import type { Knapsack } from "./knapsack.js";

export interface Cover {
  /** The binary items that the LP point uses, the fullest first. The first `size` of them are the cover. */
  readonly used: readonly number[];
  readonly size: number;
  /** The cover's weight beyond the capacity. */
  readonly excess: number;
  /** How far a sum of the used items' weights and the capacity can be off by rounding. */
  readonly sumError: number;
  /** Items that exceed the capacity by no more than this may fit. */
  readonly margin: number;
}

export function findCover(knapsack: Knapsack): Cover | undefined {
  const { itemCount, weight, level, range, capacity } = knapsack;
  const used: number[] = [];
  let usedWeight = 0;
  let heaviest = 0;
  for (let item = 0; item < itemCount; item++) {
    if (range[item] !== 1 || level[item] <= FEASIBILITY_TOLERANCE) continue;
    used.push(item);
    usedWeight += weight[item];
    heaviest = Math.max(heaviest, weight[item]);
  }
  const sumError = (used.length + 4) * Number.EPSILON * usedWeight;
  // Without s, a lifted cover has no term that could take up the knapsack's error.
  const margin =
    FEASIBILITY_TOLERANCE * Math.max(1, heaviest) + sumError + (knapsack.looseCount > 0 ? 0 : knapsack.largestError());
  if (capacity < 0 || usedWeight <= capacity + margin) return undefined;
  used.sort((first, second) => level[second] - level[first] || weight[second] - weight[first]);
  let size = 0;
  let excess = -capacity;
  while (size < used.length && excess <= margin) excess += weight[used[size++]];
  return excess > margin ? { used, size, excess, sumError, margin } : undefined;
}
