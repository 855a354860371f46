// Reads what a cell says of one test: a word, a sign, 0 or 1, or a Ct value. Only a clear negative is negative.
import { columnKey, errorAt, parseNumber } from "../../formats/table/index.js";
import { describeValue } from "../../model/index.js";
import type { Reading } from "./decode.js";
import type { Measurement } from "./measurements.js";

/** No run has more cycles. A larger number is a Ct that lost its decimal point or became a date, and must not pass. */
export const MAX_CT = 60;

const POSITIVE = ["positive", "pos", "detected", "present", "presence", "reactive", "true", "yes"];
const NEGATIVE = ["negative", "neg", "notdetected", "undetected", "absent", "absence", "nonreactive", "false", "no"];
const FAILED = ["inconclusive", "invalid", "failed", "fail", "error", "indeterminate", "equivocal"];
/** "ND" is "not detected" in one lab and "not done" in the next. */
const MISSING = ["", "na", "nd", "none", "null", "missing", "pending", "unknown", "nottested", "noresult", "void"];
/** What instruments write for a Ct when the curve never rose. Anywhere else these words mean "don't know". */
const NO_AMPLIFICATION = ["undetermined", "undet", "nan", "noct", "nocq", "noamp", "noamplification"];
const PLUS = /^\(?\++\)?$|^\+ve$/i;
const MINUS = /^\(?[-\u2212\u2013\u2014]\)?$|^-ve$/i;

/** How the cells of one column are to be read, which the column as a whole decides. */
interface ColumnStyle {
  readonly holdsCt: boolean;
  /** Whether "Undetermined" is the instrument's word for a Ct, and not a person's verdict. */
  readonly isInstrumental: boolean;
  /** Among words, a lone dash is more likely a gap than a minus sign. */
  readonly dashIsNegative: boolean;
}

/** Returns a function that reads any of these measurements against a cut-off. It throws for what it can't read. */
export function valueReader(
  measurements: readonly Measurement[],
  hasCutoff: boolean,
): (measurement: Measurement, cutoff: number | undefined) => Reading {
  const styles = new Map<number, ColumnStyle>();
  for (const { column, isCtColumn } of measurements) {
    if (styles.has(column)) continue;
    const values = measurements.filter((other) => other.column === column).map(({ value }) => value);
    styles.set(column, styleOf(values, isCtColumn, hasCutoff));
  }
  return (measurement, cutoff) => readValue(measurement, styles.get(measurement.column)!, cutoff);
}

/** Whether a measurement is a verdict, and not a Ct or an instrument's word for the lack of one. */
export function isVerdict({ value, isCtColumn }: Measurement): boolean {
  const number = parseNumber(value.replace(">", "").trim()) ?? 0;
  return !isCtColumn && (number === 0 || number === 1) && !NO_AMPLIFICATION.includes(columnKey(value));
}

/** Whether the cell says that a check passed. That is a result only for the internal control. */
export function saysPassed({ value }: Measurement): boolean {
  return /^(valid|pass|passed|ok|amplified)$/i.test(value);
}

function styleOf(values: readonly string[], isCtColumn: boolean, hasCutoff: boolean): ColumnStyle {
  const numbers = values.flatMap((value) => parseNumber(value) ?? []);
  const hasWords = values.some((value) => POSITIVE.includes(columnKey(value)) || NEGATIVE.includes(columnKey(value)));
  const hasPlus = values.some((value) => PLUS.test(value));
  const holdsCt =
    isCtColumn ||
    numbers.some((number) => number !== 0 && number !== 1) ||
    (hasCutoff && numbers.length === 0 && !hasWords && !hasPlus && !values.some((value) => MINUS.test(value)));
  return {
    holdsCt,
    isInstrumental: isCtColumn || (holdsCt && !hasWords && !hasPlus),
    dashIsNegative: !isCtColumn && (hasPlus || (!holdsCt && !hasWords && numbers.length === 0)),
  };
}

function readValue(measurement: Measurement, style: ColumnStyle, cutoff: number | undefined): Reading {
  const { row, value, didAmplify } = measurement;
  const number = parseNumber(value);
  if (number !== undefined && !style.holdsCt) return number === 1 ? "positive" : "negative";
  if (PLUS.test(value)) return "positive";
  if (MINUS.test(value)) return style.dashIsNegative || value.length > 1 ? "negative" : "inconclusive";

  // Any other punctuation, as in "neg?" or "negative (?)", is a doubt that mustn't be dropped.
  const word = value.toLowerCase().replace(/^#|[\s._/-]/g, "");
  if (POSITIVE.includes(word)) return "positive";
  if (NEGATIVE.includes(word)) return "negative";
  if (FAILED.includes(word) || /^re(peat|test)$/.test(word) || MISSING.includes(word) || /^(\?+|\+\/?-|±)$/.test(value))
    return "inconclusive";
  const lacksCt = NO_AMPLIFICATION.includes(word);
  if (lacksCt && !style.isInstrumental) return "inconclusive";

  const lowerBound = value.startsWith(">") ? parseNumber(value.slice(1).trim()) : undefined;
  if (!lacksCt && number === undefined && lowerBound === undefined) {
    const choices = "Write positive, negative or inconclusive; + or -; 1 or 0; or a Ct value.";
    throw errorAt(row, `${describeValue(value)} is no result. ${choices}`);
  }
  if (cutoff === undefined) {
    throw errorAt(
      row,
      `${describeValue(value)} is read as a Ct value, and no cut-off is safe for every assay. ` +
        "Give the highest Ct that counts as positive with --ct-cutoff.",
    );
  }
  if (lacksCt) return didAmplify ? "inconclusive" : "negative";
  if (number === undefined) return lowerBound! >= cutoff ? "negative" : "inconclusive";
  if (number > MAX_CT) {
    const remedy = 'Restore its decimal point, or write "Undetermined" if nothing amplified.';
    throw errorAt(row, `${describeValue(value)} is above ${MAX_CT}, so it is no Ct value. ${remedy}`);
  }
  if (number <= 0) return "inconclusive";
  return number <= cutoff ? "positive" : "negative";
}
