// Refuses results that would be read the wrong way round, which would clear the positive pools.
// The readers take 1, yes and true for positive, and any other number for a Ct, which is negative when it is high.
import { errorAt, filledCells, parseNumber, type Row } from "../../../formats/table/index.js";
import { describeValue, type InputError } from "../../../model/index.js";
import { controlKindOf } from "../controls.js";
import { kindOfCell } from "./cell-words.js";
import { type Context, wordsOf } from "./context.js";
import type { Measurement } from "./measurements.js";
import type { RunFile } from "./run-file.js";

const CODE = String.raw`(?<![\w.]|\bpool\s)(?<code>[01]|yes|no|true|false)(?!\w|\.\d)`;
const OUTCOME = String.raw`\b(?<outcome>pos(itive)?|neg(ative)?|(not |un)?detected|(non[ -]?)?reactive|present|absent)\b`;
/** As in "1 = negative", and in "negative = 1" or "negative (1)". */
const LEGENDS = [
  new RegExp(String.raw`${CODE}\s*(?:[=:–-]>?|means|for|if|is)\s*${OUTCOME}`, "gi"),
  new RegExp(String.raw`${OUTCOME}\s*[=(]\s*${CODE}`, "gi"),
];
/** What is left of "Negative result" or "Is the pool clear?" without these is the question that the column answers. */
const FILLER = /^(results?|test(ed)?|pool|sample|is|was|the)$/i;
const NEGATIVE_QUESTION = /^(neg(ative)?s?|(not|un)detected|nonreactive|absent|healthy|clear(ed)?|pass(ed)?|ok)$/i;

/** Measures that rise with the amount in the sample, as in "Result (S/CO)". */
const RISING_MEASURE =
  /\b(s\/co?|od\d*|optical density|absorbance|rlu|mfi|coi|index|ratio|signal|tit(re|er)|inhibition|(ba|[ia])?u\/m?l)\b|\(%/i;

/** Throws an `InputError` if a header or a legend gives these results another meaning than the one they are read with. */
export function refuseReversals(file: RunFile, results: readonly Measurement[], context: Context): void {
  const outsideCtColumns = results.filter(({ column }) => !column.isCtColumn);
  const coded = outsideCtColumns.filter(({ value }) => isCode(value));
  // A gene may be called like a measure, as COI is.
  const numbers = outsideCtColumns.filter(
    ({ value, target }) => parseNumber(value) !== undefined && !isCode(value) && !context.namedTargets.includes(target),
  );
  refuseRisingMeasures(file, numbers);
  refuseReversedCodes(file, coded, context);
}

function refuseRisingMeasures(file: RunFile, numbers: readonly Measurement[]): void {
  const header = headersOf(file, numbers).find(([, text]) => RISING_MEASURE.test(text));
  if (header === undefined) return;
  throw errorAt(
    header[0],
    `The numbers under ${describeValue(header[1])} would be read as Ct values, of which the high ones are negative. ` +
      'Write the results as the words positive and negative. If they are Ct values, call their column "Ct".',
  );
}

function refuseReversedCodes(file: RunFile, coded: readonly Measurement[], context: Context): void {
  if (coded.length === 0) return;
  for (const [row, text] of headersOf(file, coded)) {
    const question = wordsOf(text).filter((word) => !FILLER.test(word));
    const isLegend = pairsInReverse(text) && !context.ignores(context.lineName(row));
    if (isLegend || NEGATIVE_QUESTION.test(question.join(""))) throw reversal(row, text, "");
  }
  for (const row of file.sheets.flatMap(({ rows }) => rows)) {
    const legend = [...filledCells(row), ...(row.comments ?? [])].find(isReversedLegend);
    const line = context.lineName(row);
    if (legend === undefined || context.ignores(line)) continue;
    throw reversal(row, legend, ` If this isn't about the results, give --ignore ${describeValue(line)}.`);
  }
}

function isCode(value: string): boolean {
  return [0, 1].includes(parseNumber(value) ?? -1) || /^(yes|no|true|false)$/i.test(value);
}

/** The texts that head these results. In a list with no known header, any line above its first id may be one. */
function headersOf({ blocks, sheets, measurements }: RunFile, results: readonly Measurement[]): [Row, string][] {
  if (results.length === 0) return [];
  if (blocks.length > 0) {
    const rowByColumn = new Map(results.map(({ column, row }) => [column, row]));
    return Array.from(rowByColumn, ([column, row]) => {
      const { header } = blocks.find(({ rows }) => rows.includes(row))!;
      return [header, header.cells[column.index] ?? ""];
    });
  }
  const { rows } = sheets.find((sheet) => sheet.rows.length > 0)!;
  const first = measurements.find(({ id, name }) => id !== undefined || controlKindOf(name) !== undefined)!;
  return rows.filter(({ line }) => line < first.row.line).map((row) => [row, filledCells(row).at(-1) ?? ""]);
}

function isReversedLegend(text: string): boolean {
  return LEGENDS.flatMap((legend) => [...text.matchAll(legend)]).some(({ groups }) =>
    areOpposed(groups!.code, groups!.outcome),
  );
}

/** A header needs no sign between them: its codes go with its outcomes in order, as in "1 neg; 0 pos" or "neg/pos (1/0)". */
function pairsInReverse(header: string): boolean {
  const [codes, outcomes] = [CODE, OUTCOME].map((pattern) => header.match(new RegExp(pattern, "gi")) ?? []);
  return codes.length === outcomes.length && codes.some((code, k) => areOpposed(code, outcomes[k]));
}

function areOpposed(code: string, outcome: string): boolean {
  return /^(1|yes|true)$/i.test(code) !== (kindOfCell(outcome) === "positive");
}

function reversal(row: Row, text: string, otherRemedy: string): InputError {
  return errorAt(
    row,
    `${describeValue(text)} says that 1, yes or true is a negative result, but these are read as positive. ` +
      `Write the results as the words positive and negative, under the header "result".${otherRemedy}`,
  );
}
