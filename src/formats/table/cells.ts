// Single cells: cleaning what was typed, reading numbers, and writing text that a spreadsheet won't run.

type Rows = readonly (readonly (string | number | undefined)[])[];

/** Zero-width characters and stray byte-order marks, which come along with pasted text. */
const INVISIBLE = /[\u200b\u200e\u200f\u2060\ufeff]/g;
/**
 * Where a spreadsheet would start a formula unless an apostrophe came first. That includes the place after a semicolon
 * or tab, since a spreadsheet that splits there pays no heed to the quotes of a comma-separated file.
 */
const FORMULA = /(^|[;\t])(?='*[ "]*[=+\-@])/g;
const GUARDED_FORMULA = /(^|[;\t])'(?='*[ "]*[=+\-@])/g;
/** Nearly every cell is so, and needs no cleaning. */
const PLAIN = /^[\w.+-]*$/;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** The text that a cell stands for. Undoes the two ways of keeping a cell as text: `'=x` and `="007"`. */
export function cleanCell(raw: string): string {
  if (PLAIN.test(raw)) return raw;
  const cell = raw.replace(INVISIBLE, "").trim();
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell.replace(GUARDED_FORMULA, "$1");
}

/** The number in a cell, with a decimal point or a decimal comma, or `undefined`. Digits are never grouped. */
export function parseNumber(cell: string): number | undefined {
  const plain = cell.replace("\u2212", "-");
  return NUMBER.test(plain) ? Number(plain.replace(",", ".")) : undefined;
}

/** Comma-separated lines (RFC 4180) in which no text can become a formula. */
export function writeCsv(rows: Rows): string {
  return rows.map((row) => `${row.map(writeCell).join(",")}\r\n`).join("");
}

/** CSV for a person to open. Excel reads UTF-8 only after a byte-order mark, which plain ASCII doesn't need. */
export function writeSpreadsheetCsv(rows: Rows): string {
  const text = writeCsv(rows);
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

function writeCell(cell: string | number | undefined): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = cell.replace(FORMULA, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
