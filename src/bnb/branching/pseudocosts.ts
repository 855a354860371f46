// What branching on each column has achieved so far, as a guide to what it will achieve next.
// Each record is by literal: raising `positive(column)` is the up branch, and `negative(column)` the down branch.
import { negative, positive } from "../../domain/index.js";

/** Branching scores multiply two gains. Each counts as at least this, so that a zero doesn't hide the other. */
const LEAST_BRANCHING_GAIN = 1e-6;

/** A mean for each literal. One that has no samples yet gets the mean of all. */
class Means {
  readonly sum: Float64Array;
  readonly count: Float64Array;
  private total = 0;
  private totalCount = 0;

  constructor(literalCount: number) {
    this.sum = new Float64Array(literalCount);
    this.count = new Float64Array(literalCount);
  }

  get overall(): number {
    return this.totalCount > 0 ? this.total / this.totalCount : 0;
  }

  of(literal: number): number {
    return this.count[literal] > 0 ? this.sum[literal] / this.count[literal] : this.overall;
  }

  /** Adds one sample, or the sum of so many. */
  add(literal: number, sample: number, count: number = 1): void {
    this.sum[literal] += sample;
    this.count[literal] += count;
    this.total += sample;
    this.totalCount += count;
  }

  /** Both directions together, on a scale from 0 to 1 where an average column gets a half. */
  score(column: number): number {
    return scaledProduct(this.of(negative(column)), this.of(positive(column)), this.overall);
  }
}

function scaledProduct(down: number, up: number, typical: number): number {
  const least = Math.max(LEAST_BRANCHING_GAIN * typical, Number.MIN_VALUE);
  const ratio = typical > 0 ? (Math.max(down, least) / typical) * (Math.max(up, least) / typical) : 0;
  return ratio / (1 + ratio);
}

/** Each conflict counts this much more than the one before, so that old ones fade. */
const CONFLICT_GROWTH = 1.02;

export class Pseudocosts {
  /** The rise of the LP bound for each unit that the column was moved. */
  readonly gains: Means;
  /** How many other bounds moved in consequence. */
  private readonly inferences: Means;
  /** How often the child was empty. */
  private readonly failures: Means;
  private readonly conflictWeight: Float64Array;
  private conflictTotal = 0;
  private conflictIncrement = 1;

  constructor(columnCount: number) {
    this.gains = new Means(2 * columnCount);
    this.inferences = new Means(2 * columnCount);
    this.failures = new Means(2 * columnCount);
    this.conflictWeight = new Float64Array(2 * columnCount);
  }

  up(column: number): number {
    return this.gains.of(positive(column));
  }

  down(column: number): number {
    return this.gains.of(negative(column));
  }

  /** The number of gains seen in the column's less known direction. */
  samples(column: number): number {
    return Math.min(this.gains.count[positive(column)], this.gains.count[negative(column)]);
  }

  inferencesOf(literal: number): number {
    return this.inferences.of(literal);
  }

  recordGain(literal: number, gain: number, distance: number): void {
    this.gains.add(literal, Math.max(gain, 0) / distance);
  }

  recordInferences(literal: number, count: number): void {
    this.inferences.add(literal, count);
  }

  recordOutcome(literal: number, failed: boolean): void {
    this.failures.add(literal, failed ? 1 : 0);
  }

  recordConflict(literals: readonly number[]): void {
    this.conflictIncrement *= CONFLICT_GROWTH;
    for (const literal of literals) this.conflictWeight[literal] += this.conflictIncrement;
    this.conflictTotal += literals.length * this.conflictIncrement;
    if (this.conflictIncrement < 1e30) return;
    for (let literal = 0; literal < this.conflictWeight.length; literal++)
      this.conflictWeight[literal] /= this.conflictIncrement;
    this.conflictTotal /= this.conflictIncrement;
    this.conflictIncrement = 1;
  }

  /**
   * How good a branching with these two gains is. The gains decide; conflicts, inferences and failures settle near ties
   * (Achterberg and Berthold, Hybrid branching, 2009).
   */
  score(column: number, downGain: number, upGain: number): number {
    const weight = this.conflictWeight;
    const conflicts = scaledProduct(
      weight[negative(column)],
      weight[positive(column)],
      this.conflictTotal / weight.length,
    );
    const tieBreak = 1e-2 * conflicts + 1e-4 * (this.inferences.score(column) + this.failures.score(column));
    return scaledProduct(downGain, upGain, this.gains.overall) + tieBreak;
  }

  /** Starts from the gains of a search on the problem that this one was reduced from. Each counts as one sample. */
  inherit(earlier: Pseudocosts, earlierColumn: Int32Array): void {
    for (let literal = 0; literal < 2 * earlierColumn.length; literal++) {
      const source = 2 * earlierColumn[literal >> 1] + (literal & 1);
      if (earlier.gains.count[source] > 0) this.gains.add(literal, earlier.gains.of(source));
    }
  }
}
