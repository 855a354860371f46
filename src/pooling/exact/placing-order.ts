// The order in which the exact methods place the samples, and the scenarios that they check partial designs against.
import { ascending, type Instance, invert, range, type Scenario } from "../instance.js";
import { choose, subsets } from "../scenarios.js";

/** Further scenarios join only when a complete design fails in them. */
const SCENARIOS_AT_THE_START = 1000;

/** A scenario as the sample at some position sees it. */
export interface View {
  /** The positions of the positives before it. */
  readonly earlier: readonly number[];
  readonly isPositive: boolean;
  readonly positivesToCome: number;
}

export class PlacingOrder {
  readonly sampleAt: readonly number[];
  readonly positionOf: readonly number[];
  /** By position: whether the sample can trade places with the one before it, leaving the set of scenarios the same. */
  readonly followsItsLike: readonly boolean[];
  /** Their positives are positions, in rising order. */
  private readonly scenarios: Scenario[] = [];
  private readonly views: View[][] = [];

  constructor({ sampleCount, uncertainty }: Instance) {
    const isList = typeof uncertainty !== "number";
    const first = isList
      ? [...uncertainty].sort((a, b) => b.length - a.length).slice(0, SCENARIOS_AT_THE_START)
      : firstSubsets(sampleCount, uncertainty);
    const kinds = invert(isList ? uncertainty : [], sampleCount).map((scenarios) => scenarios.join());
    const positionOf = range(sampleCount);
    this.sampleAt = isList ? densestFirst(first, kinds) : range(sampleCount);
    this.sampleAt.forEach((sample, position) => (positionOf[sample] = position));
    this.positionOf = positionOf;
    this.followsItsLike = this.sampleAt.map((sample, position) => kinds[sample] === kinds[this.sampleAt[position - 1]]);
    for (const scenario of first) this.add(scenario);
  }

  add(scenario: Scenario): void {
    const positions = scenario.map((sample) => this.positionOf[sample]).sort(ascending);
    this.scenarios.push(positions);
    this.views.forEach((views, position) => views.unshift(viewOf(positions, position)));
  }

  /** Of the views that agree so far, only the one with the most positives to come. The caller may reorder them. */
  viewsAt(position: number): View[] {
    if (this.views[position] !== undefined) return this.views[position];
    const views = this.scenarios.map((scenario) => viewOf(scenario, position));
    views.sort((a, b) => a.positivesToCome - b.positivesToCome);
    const distinct = new Map(views.map((view) => [`${view.earlier} ${view.isPositive}`, view]));
    return (this.views[position] = [...distinct.values()]);
  }
}

function viewOf(positions: Scenario, position: number): View {
  return {
    earlier: positions.filter((other) => other < position),
    isPositive: positions.includes(position),
    positivesToCome: positions.filter((other) => other > position).length,
  };
}

function firstSubsets(sampleCount: number, positives: number): Scenario[] {
  let covered = positives;
  while (covered < sampleCount && choose(covered + 1, positives) <= SCENARIOS_AT_THE_START) covered++;
  return subsets(covered, positives);
}

/**
 * A scenario prunes once most of its positives are placed. So the samples are peeled off from the back, each time the
 * one whose scenarios are least complete. Samples of one kind end up side by side.
 */
function densestFirst(scenarios: readonly Scenario[], kinds: readonly string[]): number[] {
  const appearances = invert(scenarios, kinds.length);
  const completeness = scenarios.map(() => 1);
  const weights = appearances.map((own) => own.length);
  const left = range(kinds.length);
  const peeled: number[] = [];
  while (left.length > 0) {
    const lightest = left.reduce((best, sample, index) => (weights[sample] < weights[left[best]] ? index : best), 0);
    const [sample] = left.splice(lightest, 1);
    peeled.push(sample);
    for (const scenario of appearances[sample]) {
      const lost = (2 * completeness[scenario]) / 3;
      completeness[scenario] -= lost;
      for (const other of scenarios[scenario]) weights[other] -= lost;
    }
  }
  const byKind = new Map<string, number[]>();
  for (const sample of peeled.reverse()) byKind.set(kinds[sample], [...(byKind.get(kinds[sample]) ?? []), sample]);
  return [...byKind.values()].flat();
}
