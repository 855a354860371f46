import type { SparseRow } from "../../model/index.js";

/** A cut is worth a row only if the LP point is at least this far from it. */
export const SMALLEST_EFFICACY = 1e-4;

/** The row `value . x[index] <= upper`, which every feasible point of the searched problem satisfies. */
export interface Cut extends SparseRow {
  /** The separator that found it. */
  readonly source: string;
  /** The Euclidean length of `value`. */
  readonly norm: number;
  /** The distance by which the LP point lay beyond the cut when last measured. */
  efficacy: number;
  /** How many scans of the pool in a row have found the cut slack. */
  age: number;
}

export function isCut(row: SparseRow): row is Cut {
  return "efficacy" in row;
}
