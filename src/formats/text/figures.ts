// Numbers as files write them: decimals, which are read with one rounding and added with none.
import { isDigit, MINUS, PLUS, POINT, ZERO } from "./characters.js";

/**
 * A decimal. A double stands for the shortest decimal that rounds to it; any other decimal is kept as text such as
 * "-15e-4". `Number(figure)` is the nearest double either way.
 */
export type Figure = number | string;

/** A decimal with at most this many digits is the shortest one for its double. */
const SAFE_DIGITS = 15;
/** Longer than the exact expansion of any double, and short enough that exact arithmetic stays quick. */
const MAX_NUMBER_LENGTH = 1200;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** `digits` times ten to the `exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

/** The nearest double to a decimal with an optional `E` or `D` exponent, or to `inf` or `infinity`. Otherwise NaN. */
export function parseDecimal(text: string, start: number = 0, end: number = text.length): number {
  return parseFigure(text, start, end, false) as number;
}

/** Like `parseDecimal`, but when `exact` it keeps digits that the double loses. A nonzero that underflows is NaN. */
export function parseFigure(text: string, start: number, end: number, exact: boolean): Figure {
  const first = text.charCodeAt(start);
  let position = first === PLUS || first === MINUS ? start + 1 : start;
  let digits = 0;
  let digitCount = 0;
  let pointAt = -1;
  for (; position < end; position++) {
    const code = text.charCodeAt(position);
    if (isDigit(code)) {
      digits = digits * 10 + (code - ZERO);
      digitCount++;
    } else if (code === POINT && pointAt < 0) pointAt = digitCount;
    else break;
  }
  if (digitCount === 0) return parseInfinity(text.slice(start, end));
  const exponent = position < end ? parseExponent(text, position, end) : 0;
  if (Number.isNaN(exponent) || end - start > MAX_NUMBER_LENGTH) return NaN;
  if (digits === 0) return 0;

  // Both factors are exact, so the one operation rounds correctly (Clinger, "How to read floating point numbers
  // accurately", 1990).
  const scale = pointAt < 0 ? exponent : exponent - (digitCount - pointAt);
  if (digitCount <= SAFE_DIGITS && Math.abs(scale) < POWERS_OF_TEN.length) {
    const size = scale < 0 ? digits / POWERS_OF_TEN[-scale] : digits * POWERS_OF_TEN[scale];
    return first === MINUS ? -size : size;
  }
  const written = position < end ? `${text.slice(start, position)}e${exponent}` : text.slice(start, end);
  const value = Number(written);
  if (value === 0) return NaN;
  return exact && Number.isFinite(value) ? figureOf(splitDecimal(written)) : value;
}

function parseInfinity(word: string): number {
  if (!/^[+-]?inf(inity)?$/i.test(word)) return NaN;
  return word.startsWith("-") ? -Infinity : Infinity;
}

function parseExponent(text: string, start: number, end: number): number {
  if (!"eEdD".includes(text[start])) return NaN;
  const sign = text.charCodeAt(start + 1);
  let position = sign === PLUS || sign === MINUS ? start + 2 : start + 1;
  let exponent = position < end ? 0 : NaN;
  for (; position < end; position++) {
    const digit = text.charCodeAt(position) - ZERO;
    // Past the cap a number overflows or underflows whatever its digits are.
    exponent = digit >= 0 && digit <= 9 ? Math.min(exponent * 10 + digit, 10 * MAX_NUMBER_LENGTH) : NaN;
  }
  return sign === MINUS ? -exponent : exponent;
}

export function negated(figure: Figure): Figure {
  if (typeof figure === "number") return 0 - figure;
  return figure.startsWith("-") ? figure.slice(1) : `-${figure}`;
}

/** The exact sum, so that 0.1 and 0.2 make 0.3. */
export function addFigures(first: Figure, second: Figure): Figure {
  if (first === 0 || second === 0) return first || second;
  const rounded = Number(first) + Number(second);
  const isWhole = Number.isSafeInteger(first) && Number.isSafeInteger(second) && Number.isSafeInteger(rounded);
  if (isWhole || !Number.isFinite(rounded)) return rounded;
  const terms = [splitDecimal(String(first)), splitDecimal(String(second))];
  const exponent = Math.min(terms[0].exponent, terms[1].exponent);
  return figureOf({ digits: digitsAtExponent(terms[0], exponent) + digitsAtExponent(terms[1], exponent), exponent });
}

function splitDecimal(text: string): Decimal {
  const [mantissa, exponent = "0"] = text.split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function figureOf(decimal: Decimal): Figure {
  const text = `${decimal.digits}e${decimal.exponent}`;
  const value = Number(text);
  if (!Number.isFinite(value)) return value;
  const shortest = splitDecimal(String(value));
  const exponent = Math.min(decimal.exponent, shortest.exponent);
  return digitsAtExponent(decimal, exponent) === digitsAtExponent(shortest, exponent) ? value : text;
}

/** The digits of the same number when it is written with a smaller exponent. */
function digitsAtExponent(decimal: Decimal, exponent: number): bigint {
  return decimal.digits * 10n ** BigInt(decimal.exponent - exponent);
}
