// What BigInt lacks: signs, sizes, and a greatest common divisor that is quick on numbers of many thousand digits.

export const LARGEST_SAFE = 0x1f_ffff_ffff_ffffn;

/** Leading bits that one step of Lehmer's method works on. Its sums then stay below 2^53. */
const LEADING_BITS = 50;

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function sign(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

/** The number of binary digits of the magnitude. */
export function bitLength(value: bigint): number {
  const digits = abs(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  let b = abs(second);
  if (a < b) [a, b] = [b, a];
  let bits = b > LARGEST_SAFE ? bitLength(a) : 0;
  while (b > LARGEST_SAFE) {
    while (a >> BigInt(bits - 4) === 0n) bits -= 4;
    const steps = euclidSteps(a, b, bits);
    if (steps !== undefined) [a, b] = [steps[0] * a + steps[1] * b, steps[2] * a + steps[3] * b];
    else [a, b, bits] = [b, a % b, bitLength(b)];
  }
  if (b === 0n) return a;
  let larger = Number(b);
  let smaller = Number(a % b);
  while (smaller !== 0) {
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  return BigInt(larger);
}

/** For positive arguments. */
export function lcm(a: bigint, b: bigint): bigint {
  if (a === b || b === 1n) return a;
  const remainder = a % b;
  return remainder === 0n ? a : a * (b / gcd(b, remainder));
}

/**
 * The steps of Euclid's algorithm on b <= a < 2^bits that the leading bits alone decide, as a 2 by 2 matrix by rows,
 * or `undefined` if there are none (Lehmer's method). The determinant is 1 or -1, so the divisor is kept in any case.
 */
export function euclidSteps(a: bigint, b: bigint, bits: number): readonly bigint[] | undefined {
  const shift = BigInt(Math.max(0, bits - LEADING_BITS));
  let x = Number(a >> shift);
  let y = Number(b >> shift);
  let [p, q, r, s] = [1, 0, 0, 1];
  while (y + r > 0 && y + s > 0) {
    const quotient = Math.floor((x + p) / (y + r));
    if (quotient !== Math.floor((x + q) / (y + s))) break;
    [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
  }
  return q === 0 ? undefined : [BigInt(p), BigInt(q), BigInt(r), BigInt(s)];
}
