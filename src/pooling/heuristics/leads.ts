// The ways in which annealing might reach a lower total. A *lead* fixes the number of pools, and so the retests allowed,
// a symmetry and a start.
import type { Incumbent } from "../incumbent.js";
import { mostPositives, poolCountOf, range } from "../instance.js";
import { choose } from "../scenarios.js";

/** With more scenarios than these, counted after symmetry, annealing makes too few moves to beat the constructions. */
const MOST_SCENARIOS = 100_000;
const MOST_SCENARIOS_WHEN_WARM = 10_000;
const MOST_SCENARIOS_WITHOUT_SYMMETRY = 3_300;
/** A symmetry that splits the pools into more cycles than this helps little. */
const MOST_CYCLES = 4;
/** Fresh starts on a list try no more numbers of pools than this. */
const MOST_FRESH_LEADS = 12;
/** A first run gets this much work for each positive of each scenario, and at least the second figure. */
const FIRST_WORK_PER_POSITIVE = 200;
const LEAST_FIRST_WORK = 1_000_000;
/** A long list is annealed on its hardest scenarios. This many join at a time. */
export const SCENARIOS_PER_ROUND = 800;

export interface Lead {
  readonly poolCount: number;
  readonly order: number;
  /** Whether it starts from the incumbent or at random. */
  readonly isWarm: boolean;
  /** The work of its last run, 0 before the first, and the excess that the run reached. */
  work: number;
  excess: number;
}

/** From the incumbent, with as many pools, one fewer and one more. */
export function warmLeads(incumbent: Incumbent): Lead[] {
  const poolCount = poolCountOf(incumbent.assignment);
  if (scenarioCount(incumbent, 1) > MOST_SCENARIOS_WHEN_WARM) return [];
  return [0, -1, 1]
    .filter((more) => poolCount + more > 0)
    .map((more) => ({ poolCount: poolCount + more, order: 1, isWarm: true, work: 0, excess: 0 }));
}

/** Those with the most symmetry come first: they are the quickest to try. A list has no symmetry. */
export function freshLeads(incumbent: Incumbent): Lead[] {
  const isList = typeof incumbent.instance.uncertainty !== "number";
  const poolCounts = incumbent.openPoolCounts();
  const step = isList ? Math.ceil(poolCounts.length / MOST_FRESH_LEADS) : 1;
  const leads: Lead[] = [];
  for (const poolCount of poolCounts.filter((_, position) => position % step === 0)) {
    for (const order of isList ? [1] : ordersFor(poolCount)) {
      leads.push({ poolCount, order, isWarm: false, work: 0, excess: 0 });
    }
  }
  const cycles = ({ poolCount, order }: Lead): number => Math.ceil(poolCount / order);
  return leads
    .filter(
      ({ order }) =>
        scenarioCount(incumbent, order) <= (order === 1 ? MOST_SCENARIOS_WITHOUT_SYMMETRY : MOST_SCENARIOS),
    )
    .sort((a, b) => cycles(a) - cycles(b));
}

/** No symmetry, or a few cycles that leave at most one pool fixed. */
function ordersFor(poolCount: number): number[] {
  const orders = range(MOST_CYCLES).flatMap((more) => [poolCount / (more + 1), (poolCount - 1) / (more + 1)]);
  return [...new Set([1, ...orders.filter((order) => order > 0 && Number.isInteger(order))])];
}

function scenarioCount({ instance: { sampleCount, uncertainty } }: Incumbent, order: number): number {
  if (typeof uncertainty !== "number") return Math.min(uncertainty.length, SCENARIOS_PER_ROUND);
  return choose(Math.ceil(sampleCount / order) * order, uncertainty) / order;
}

export function firstWork(incumbent: Incumbent, { order }: Lead): number {
  const positives = scenarioCount(incumbent, order) * mostPositives(incumbent.instance.uncertainty);
  return Math.max(LEAST_FIRST_WORK, FIRST_WORK_PER_POSITIVE * positives);
}
