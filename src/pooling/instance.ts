// A design problem as the algorithms see it: samples and pools are numbers from 0, and every limit has a value.

/** The pools of each sample, in rising order. */
export type Assignment = readonly (readonly number[])[];

/** The positive samples of one true state. */
export type Scenario = readonly number[];

/** The set D of the thesis: every state with at most so many positives, or a list with no repeats and at least one entry. */
export type Uncertainty = number | readonly Scenario[];

export interface Instance {
  readonly sampleCount: number;
  readonly maxPools: number;
  readonly maxPoolSize: number;
  readonly maxSplits: number;
  readonly uncertainty: Uncertainty;
}

export function mostPositives(uncertainty: Uncertainty): number {
  if (typeof uncertainty === "number") return uncertainty;
  return uncertainty.reduce((most, scenario) => Math.max(most, scenario.length), 0);
}

/** One more than the highest pool that is used. */
export function poolCountOf(assignment: Assignment): number {
  return assignment.reduce((count, pools) => Math.max(count, (pools.at(-1) ?? -1) + 1), 0);
}

/** Turns the pools of each sample into the members of each of `count` pools, or the reverse. */
export function invert(lists: readonly (readonly number[])[], count: number): number[][] {
  const inverse = Array.from({ length: count }, (): number[] => []);
  lists.forEach((list, owner) => list.forEach((item) => inverse[item].push(owner)));
  return inverse;
}

/** The whole numbers below `count`. */
export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let number = 0; number < count; number++) numbers.push(number);
  return numbers;
}

export function ascending(a: number, b: number): number {
  return a - b;
}
