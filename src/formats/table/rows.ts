// What every table format is read into. Cells stay text, so that an id keeps its leading zeros.
import { InputError } from "../../model/index.js";
import type { CellLook } from "./cell-looks.js";
import { type NumberFormat, type Shown, showNumber } from "./number-format.js";

/** A row with at least one cell that isn't blank. Its cells are trimmed. */
export interface Row {
  /** Counts from 1, as an editor or a spreadsheet shows it. */
  readonly line: number;
  readonly cells: readonly string[];
  /** The sheet that holds it, in a workbook of several. */
  readonly sheet?: string | undefined;
  /** @internal In a workbook, the format of each number that has one, by column. */
  readonly formats?: readonly (NumberFormat | undefined)[] | undefined;
  /** @internal In a workbook, the look of each cell that is struck out or coloured, by column. */
  readonly looks?: readonly (CellLook | undefined)[] | undefined;
  /** @internal In a workbook, the comments that are attached to its cells. */
  readonly comments?: readonly string[] | undefined;
}

/** One sheet of a workbook. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
  /** @internal A hidden sheet has its rows here, and none in `rows`. */
  readonly hiddenRows?: readonly Row[] | undefined;
}

/** Text with cells separated by commas, semicolons, tabs or spaces, or the sheets that `loadTable` found in a file. */
export type TableSource = string | readonly Sheet[];

/** Room for the amplification curves of a 384-well run, and for a matrix of the most samples by 800 pools. */
export const MAX_ROWS = 250_000;
export const MAX_CELLS = 5_000_000;

export function tooManyCells(line?: number): InputError {
  const limits = `A table may have at most ${MAX_ROWS} rows and ${MAX_CELLS} cells.`;
  return new InputError(`${limits} Export only the table that is needed.`, { line });
}

export function filledCells(row: Row): string[] {
  return row.cells.filter((cell) => cell !== "");
}

/** A cell as the spreadsheet displays it, which is how people know an id. */
export function shownCell(row: Row, column: number): Shown {
  const { cells, formats } = row;
  const [text, format] = [cells[column] ?? "", formats?.[column]];
  return format === undefined ? { text, isCertain: true } : showNumber(text, format);
}

/** The cell as a spreadsheet names it, such as "AB7". */
export function cellName({ line }: Row, column: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${letters}${line}`;
}

/** The row as a message names it. */
export function placeOf(row: Row): string {
  return row.sheet === undefined ? `line ${row.line}` : `line ${row.line} of sheet "${row.sheet}"`;
}

export function errorAt(row: Row, message: string): InputError {
  return new InputError(row.sheet === undefined ? message : `Sheet "${row.sheet}": ${message}`, { line: row.line });
}
