// Counting, listing and drawing sets of positive samples.
import type { Random } from "../model/index.js";
import { ascending, range, type Scenario } from "./instance.js";

/** The number of ways to choose `size` of `count`. Exact while it is a safe integer; Infinity once it overflows. */
export function choose(count: number, size: number): number {
  if (size < 0 || size > count) return 0;
  let ways = 1;
  for (let taken = 1; taken <= Math.min(size, count - size); taken++) ways = (ways * (count - taken + 1)) / taken;
  return Math.round(ways);
}

/** Every set of `size` numbers below `count`, in lexicographic order; with a `step`, those that start at its multiples. */
export function subsets(count: number, size: number, step: number = 1): Scenario[] {
  const all: Scenario[] = [];
  const current = range(size);
  while (size <= count && (size === 0 || current[size - 1] < count)) {
    all.push(current.slice());
    if (size === 0) break;
    let moved = size - 1;
    while (moved > 0 && current[moved] === count - size + moved) moved--;
    current[moved] += moved === 0 ? step : 1;
    for (let later = moved + 1; later < size; later++) current[later] = current[later - 1] + 1;
  }
  return all;
}

/** A uniform choice of `size` items of `deck`, which is left in another order. */
export function drawSubset(deck: number[], size: number, random: Random): number[] {
  for (let taken = 0; taken < size; taken++) {
    const other = taken + random.below(deck.length - taken);
    const item = deck[other];
    deck[other] = deck[taken];
    deck[taken] = item;
  }
  return deck.slice(0, size);
}

/** The scenarios with their positives in rising order, each once. */
export function withoutRepeats(scenarios: readonly Scenario[]): Scenario[] {
  const sorted = scenarios.map((scenario) => [...scenario].sort(ascending));
  return [...new Map(sorted.map((scenario) => [scenario.join(), scenario])).values()];
}
