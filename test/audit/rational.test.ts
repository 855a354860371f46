import fc from "fast-check";
import { fraction as oracle } from "mathjs";
import { describe, expect, test } from "vitest";
import {
  add,
  bitLength,
  ceil,
  compare,
  exactValue,
  floor,
  formatRational,
  fraction,
  gcd,
  isInteger,
  lcm,
  multiply,
  negate,
  overCommonDenominator,
  parseRational,
  type Rational,
  toNumber,
} from "../../src/audit/index.js";

const SEEDED = { seed: 7, numRuns: 300 };
const whole = fc.oneof(...[4n, 53n, 64n, 700n].map((bits) => fc.bigInt({ min: -(1n << bits), max: 1n << bits })));
const positive = whole.map((value) => (value < 0n ? -value : value) + 1n);
/** Often not in lowest terms, as the checker meets them. */
const rational = fc
  .tuple(whole, positive, positive)
  .map(([top, bottom, common]): Rational => ({ numerator: top * common, denominator: bottom * common }));

const theirs = ({ numerator, denominator }: Rational) => oracle(numerator, denominator);
const ours = (value: ReturnType<typeof theirs>): Rational => ({ numerator: value.s * value.n, denominator: value.d });

describe("against mathjs", () => {
  test("sums, products and lowest terms", () => {
    fc.assert(
      fc.property(rational, rational, (a, b) => {
        expect(add(a, b)).toEqual(ours(theirs(a).add(theirs(b))));
        expect(add(a, negate(b))).toEqual(ours(theirs(a).sub(theirs(b))));
        expect(multiply(a, b)).toEqual(ours(theirs(a).mul(theirs(b))));
        expect(fraction(a.numerator, -a.denominator)).toEqual(ours(theirs(a).neg()));
      }),
      SEEDED,
    );
  });

  test("order and rounding", () => {
    fc.assert(
      fc.property(rational, rational, (a, b) => {
        expect(compare(a, b)).toBe(theirs(a).compare(theirs(b)));
        expect(compare(a, ours(theirs(a)))).toBe(0);
        expect(floor(a)).toBe(ours(theirs(a).floor()).numerator);
        expect(ceil(a)).toBe(ours(theirs(a).ceil()).numerator);
        expect(isInteger(a)).toBe(theirs(a).d === 1n);
      }),
      SEEDED,
    );
  });

  test("common divisors and denominators", () => {
    fc.assert(
      fc.property(positive, positive, positive, fc.array(rational, { maxLength: 5 }), (a, b, common, values) => {
        expect(gcd(a * common, -b * common)).toBe(oracle(a * common, 1n).gcd(oracle(b * common, 1n)).n);
        expect(lcm(a * common, b)).toBe(oracle(a * common, 1n).lcm(oracle(b, 1n)).n);
        expect(bitLength(-a)).toBe(a.toString(2).length);
        const { numerators, denominator } = overCommonDenominator(values);
        values.forEach((value, k) => expect(oracle(numerators[k], denominator).equals(theirs(value))).toBe(true));
      }),
      SEEDED,
    );
  });

  test("text", () => {
    fc.assert(
      fc.property(rational, whole, positive, (a, before, after) => {
        expect(oracle(formatRational(a)).equals(theirs(a))).toBe(true);
        expect(parseRational(formatRational(a))).toEqual(a);
        expect(parseRational(`${before}.${after}`)).toEqual(ours(oracle(`${before}.${after}`)));
      }),
      SEEDED,
    );
  });
});

test("a double means the decimal that prints for it, and comes back", () => {
  expect(exactValue(0.1)).toEqual(fraction(1n, 10n));
  expect(exactValue(-1.5e-7)).toEqual(fraction(-3n, 20_000_000n));
  expect(exactValue(1e23)).toEqual(fraction(10n ** 23n));
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      const error = Math.abs(toNumber(exactValue(value)) - value);
      expect(error).toBeLessThanOrEqual(Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE));
    }),
    SEEDED,
  );
  expect(toNumber({ numerator: -(10n ** 5000n), denominator: 4n * 10n ** 5000n })).toBe(-0.25);
});

test("consecutive Fibonacci numbers, the slowest case of Euclid's algorithm, are coprime", () => {
  let [a, b] = [1n, 1n];
  for (let k = 0; k < 5000; k++) [a, b] = [b, a + b];
  expect(gcd(a * 91n, b * 91n)).toBe(91n);
});

test.each(["", ".", "1/0", "1/-2", "1/2/3", "0x10", "1e", "e5", "1.5/2", "NaN", "1 ", "1e99999999"])(
  "%j is no number",
  (text) => expect(parseRational(text)).toBeUndefined(),
);
