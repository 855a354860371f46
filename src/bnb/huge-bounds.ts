// Bounds such as 1e20, which people write for "none". A column that rests on one wipes out the digits of every other, so
// the LP is given these bounds only once it has shown that it needs them.
import { HUGE_LIMIT, type Problem } from "../model/index.js";

function isHuge(upper: number): boolean {
  return upper >= HUGE_LIMIT && upper < Infinity;
}

export class HugeBounds {
  /** The columns that have one. */
  readonly columns: number[] = [];
  private readonly isWithheld: Uint8Array;

  constructor({ lower, upper, columnCount }: Problem) {
    this.isWithheld = new Uint8Array(columnCount);
    for (let column = 0; column < columnCount; column++) {
      if (!isHuge(upper[column]) && !isHuge(-lower[column])) continue;
      this.columns.push(column);
      this.isWithheld[column] = 1;
    }
  }

  /** The upper bound to give the LP. A lower bound goes in and comes out negated. */
  shown(column: number, upper: number): number {
    return this.isWithheld[column] && upper >= HUGE_LIMIT ? Infinity : upper;
  }

  isPassed(value: number, lower: number, upper: number): boolean {
    return (value > upper && isHuge(upper)) || (value < lower && isHuge(-lower));
  }

  disclose(column: number): void {
    this.isWithheld[column] = 0;
  }
}
