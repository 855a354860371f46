// Small designs that the tests of the bench work share.
import fc from "fast-check";
import { type Design, numberedPools, numberedSamples } from "../../../src/pooling/design.js";

/** From each pool's samples, numbered from 1. */
export function designOf(sampleCount: number, pools: number[][]): Design {
  const samples = numberedSamples(sampleCount);
  return {
    samples,
    pools: numberedPools(
      samples,
      pools.map((pool) => pool.map((sample) => sample - 1)),
    ),
  };
}

/** Nine samples in a square: P1 to P3 are its rows, and P4 to P6 its columns. */
export const SQUARE = designOf(9, [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
  [1, 4, 7],
  [2, 5, 8],
  [3, 6, 9],
]);

/** Includes designs with no pools, repeated pools, pools of one and samples in no pool. */
export const anyDesign = fc.integer({ min: 1, max: 8 }).chain((count) => {
  const pool = fc.subarray(
    Array.from({ length: count }, (_, at) => at + 1),
    { minLength: 1 },
  );
  return fc.array(pool, { maxLength: 7 }).map((pools) => designOf(count, pools));
});
