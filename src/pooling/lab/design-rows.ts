// Brings the ways that other tools print a design to one form: rows of cells.
import { filledCells, parseNumber, type Row, type TableSource } from "../../formats/table/index.js";
import { InputError } from "../../model/index.js";

const LINE_END = /\r\n?|\n/;
/** What a printed array holds between its brackets. */
const ARRAY_CONTENT = /^[\s\d.,;+\-e[\]]*$/i;
/** One character a sample, as in "1..1.". */
const PACKED_ROW = /^[01.]{2,}$/;

/** Reads again what `rows` has wrong: a bracketed array, a table aligned with spaces, or one character a cell. */
export function designRows(source: TableSource, rows: readonly Row[]): Row[] {
  const array = typeof source === "string" ? (labelledArrays(source) ?? bracketedRows(source)) : undefined;
  if (array !== undefined) return array;
  const unsplit = rows.filter((row) => filledCells(row).length === 1);
  if (2 * unsplit.length <= rows.length) return withoutMargin(rows);
  const packed = unsplit.filter((row) => PACKED_ROW.test(filledCells(row)[0]) && !/^[01]\.0+$/.test(row.cells[0]));
  const isPacked = 2 * packed.length > rows.length;
  return isPacked ? rows.map((row) => ({ ...row, cells: unpack(lineOf(row)) })) : spacedRows(rows);
}

function lineOf(row: Row): string {
  return filledCells(row).join(" ");
}

/** A line of words is a header only if it has a word for each column. Otherwise it is a title, and stays whole. */
function spacedRows(rows: readonly Row[]): Row[] {
  const split = rows.map((row) => ({ ...row, cells: splitAtSpaces(lineOf(row)) }));
  const hasNumber = ({ cells }: Row): boolean => cells.some((cell) => parseNumber(cell) !== undefined);
  const width = split.filter(hasNumber).at(-1)?.cells.length;
  if (width === undefined) return split;
  const isTitle = (row: Row): boolean =>
    !hasNumber(row) && row.cells.length !== width && row.cells.length !== width - 1;
  return split.map((row) => (isTitle(row) ? { ...row, cells: [lineOf(row)] } : row));
}

function unpack(line: string): string[] {
  return /^[\d.]/.test(line) && !line.includes(" ") ? [...line] : [line];
}

/** A label such as "Sample 12" stays one cell. */
function splitAtSpaces(line: string): string[] {
  return (line.match(/"[^"]*"|\b(?:sample|pool) \d+:?|\S+/gi) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

/** Drops the columns that are blank all the way down the table. A title may stand in one of them. */
function withoutMargin(rows: readonly Row[]): Row[] {
  const used: boolean[] = [];
  for (const row of rows.filter((each) => filledCells(each).length > 1)) {
    row.cells.forEach((cell, column) => (used[column] ||= cell !== ""));
  }
  return rows.map((row) => ({ ...row, cells: row.cells.filter((cell, column) => used[column] || cell !== "") }));
}

/** Lines such as "P1: [1, 0, 1]". */
function labelledArrays(text: string): Row[] | undefined {
  const lines = text.split(LINE_END);
  const rows = lines.flatMap((content, at): Row | [] => {
    const match = /^\s*([^\s[#%][^[]{0,80})\[([\d\s.,e+]*)\][,;\s]*$/i.exec(content);
    if (match === null) return [];
    return { line: at + 1, cells: [match[1].replace(/[\s:=,;]+$/, ""), ...(match[2].match(/[^\s,]+/g) ?? [])] };
  });
  const isLabel = ({ cells }: Row): boolean => cells[0] !== "" && !cells[0].includes("(");
  const rest = lines.slice((rows[0]?.line ?? 1) - 1).filter((content) => content.trim() !== "");
  return rows.length > 1 && rows.length === rest.length && rows.every(isLabel) ? rows : undefined;
}

/**
 * NumPy and JSON put each row in brackets of its own, and may wrap it over lines. MATLAB has one pair, and ends a row
 * with a semicolon or with a line that doesn't end in "...".
 */
function bracketedRows(source: string): Row[] | undefined {
  const text = source
    .split(LINE_END)
    .map((line) =>
      line.replace(/(^|\s)[#%].*/, "").replace(/\b(true|false)\b/gi, (word) => (/t/i.test(word) ? "1" : "0")),
    )
    .join("\n");
  const start = text.indexOf("[");
  const end = text.lastIndexOf("]") + 1;
  if (start < 0 || !ARRAY_CONTENT.test(text.slice(start, end || text.length))) return undefined;
  // Brackets may also be part of a title or a label, and then the numbers come after the last of them.
  if (end > 0 && /\d/.test(text.slice(end).replace(/dtype=.*/, ""))) return undefined;
  const body = text.slice(start, end);
  let line = text.slice(0, start).split("\n").length;
  if (end === 0 || body.split("[").length !== body.split("]").length) {
    throw new InputError("The brackets don't pair up, so the matrix is cut short. Copy it again, whole.", { line });
  }
  const isNested = body.lastIndexOf("[") > 0;
  if (isNested && body.includes("...")) {
    throw new InputError('NumPy left out part of the matrix, at "...". Save it with numpy.save instead.', { line });
  }
  const rows: Row[] = [];
  for (const piece of body.split(isNested ? /(?<=\])/ : /(?<=;)|(?<=(?<!\.\.\. *)\n)/)) {
    const cells = piece.replaceAll("...", " ").match(/[^\s,;[\]]+/g);
    const linesBefore = /^[^\d]*/.exec(piece)![0].split("\n").length - 1;
    // An empty pair is a sample in no pool, and must keep its place.
    if (cells !== null || /\[\s*\]/.test(piece)) rows.push({ line: line + linesBefore, cells: cells ?? [] });
    line += piece.split("\n").length - 1;
  }
  return rows;
}
