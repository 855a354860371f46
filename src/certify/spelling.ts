// Spells numbers that share a denominator as fractions in lowest terms. Where the denominator has thousands of digits,
// this takes longer than finding the numbers did.
import { abs, bitLength, formatRational, gcd, LARGEST_SAFE, pause } from "../audit/index.js";
import type { Run, Task } from "../model/index.js";

/** How many numerators share one search for common factors. */
const BATCH = 32;
const WORK_PER_NUMBER = 300;

/** The denominator may be negative. */
export function* spell(numerators: readonly bigint[], denominator: bigint, run: Run): Task<string[]> {
  const size = abs(denominator);
  const bits = bitLength(size);
  const words: string[] = [];
  while (words.length < numerators.length) {
    const batch = numerators.slice(words.length, words.length + BATCH);
    commonFactors(batch, size).forEach((factor, k) => {
      const numerator = (denominator < 0n ? -batch[k] : batch[k]) / factor;
      words.push(formatRational({ numerator, denominator: size / factor }));
    });
    run.work += batch.length * (WORK_PER_NUMBER + 10 * bits);
    if (run.due) yield* pause(run);
  }
  return words;
}

/** The greatest common divisor of each value and `modulus`. It divides that of their product, which is often tiny. */
function commonFactors(values: readonly bigint[], modulus: bigint): bigint[] {
  if (values.length < 4 || modulus <= LARGEST_SAFE) return values.map((value) => gcd(value, modulus));
  const product = values.reduce((all, value) => (all * value) % modulus);
  const shared = gcd(product, modulus);
  const half = values.length >> 1;
  return [...commonFactors(values.slice(0, half), shared), ...commonFactors(values.slice(half), shared)];
}
