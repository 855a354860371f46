// The order in which the exact methods place the samples, and the scenarios that they check partial designs against.
import { ascending, type Instance, invert, range, type Scenario } from "../instance.js";
import { choose, subsets } from "../scenarios.js";

/** Further scenarios join only when a complete design fails in them. */
const SCENARIOS_AT_THE_START = 1000;

export class PlacingOrder {
  readonly sampleAt: readonly number[];
  readonly positionOf: readonly number[];
  /** By position: whether the sample can trade places with the one before it, leaving the set of scenarios the same. */
  readonly followsItsLike: readonly boolean[];
  /** Their positives are positions, in rising order. */
  readonly scenarios: Scenario[] = [];

  /** The samples that are most often positive come first, because they decide the outcomes. */
  constructor({ sampleCount, uncertainty }: Instance) {
    const appearances = invert(typeof uncertainty === "number" ? [] : uncertainty, sampleCount);
    const keys = appearances.map((scenarios) => scenarios.join());
    const positionOf = range(sampleCount);
    this.sampleAt = range(sampleCount).sort(
      (a, b) => appearances[b].length - appearances[a].length || Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]),
    );
    this.sampleAt.forEach((sample, position) => (positionOf[sample] = position));
    this.positionOf = positionOf;
    this.followsItsLike = this.sampleAt.map((sample, position) => keys[sample] === keys[this.sampleAt[position - 1]]);
    if (typeof uncertainty === "number") {
      let covered = uncertainty;
      while (covered < sampleCount && choose(covered + 1, uncertainty) <= SCENARIOS_AT_THE_START) covered++;
      this.scenarios = subsets(covered, uncertainty);
    } else {
      const hardestFirst = [...uncertainty].sort((a, b) => b.length - a.length);
      for (const scenario of hardestFirst.slice(0, SCENARIOS_AT_THE_START)) this.add(scenario);
    }
  }

  add(scenario: Scenario): void {
    this.scenarios.push(scenario.map((sample) => this.positionOf[sample]).sort(ascending));
  }
}
