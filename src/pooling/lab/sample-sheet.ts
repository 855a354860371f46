// Reads a sample sheet: a table with a header, a picture of the plate, or a bare list of ids.
import {
  columnKey,
  errorAt,
  filledCells,
  findColumn,
  findTable,
  placeOf,
  readRows,
  type Row,
  type TableSource,
} from "../../formats/table/index.js";
import { checkOptions, countOf, describeValue, InputError, TEXT } from "../../model/index.js";
import type { Sample } from "../design.js";
import { hasColumn, PLATE_COLUMNS, SAMPLE_COLUMNS, VOLUME_COLUMNS, WELL_COLUMNS } from "./columns.js";
import { listNames } from "./names.js";
import { type SampleCells, sampleCellsOf, samplesOf } from "./sample-rows.js";
import { controlKindOf } from "./well-map.js";
import { parseWell } from "./wells.js";

/** Options of `readSampleSheet`. */
export interface SampleSheetOptions {
  /** The name of the column that holds the ids. Default: one called sample, id, barcode or the like. */
  readonly idColumn?: string | undefined;
}

/** The samples of a sheet, in its order. */
export interface SampleSheet {
  readonly samples: Sample[];
  /** How anything ambiguous was read. Show them to the user. */
  readonly notes: string[];
}

/** The numbers that a picture of a plate has over its first columns. */
const FIRST_COLUMN_NUMBERS = ["1", "2", "3", "4", "5", "6"];
/** What other code pages, and damaged UTF-8, look like when they are read as Windows-1252. */
const GARBLED = /[¡-ÿ]{3}|[ÂÃ][¡-¿]|[ƒ‚Œ]/;
/** What a spreadsheet saves to CSV in place of a long barcode. */
const ROUNDED = /^\d([.,]\d+)?E\+\d\d$/;

/** Reads ids as text, with their wells, plates and volumes where the sheet has them. Throws an `InputError`. */
export function readSampleSheet(source: TableSource, options: SampleSheetOptions = {}): SampleSheet {
  checkOptions("readSampleSheet", options, { idColumn: TEXT });
  const sheet = readAnyForm(source, options.idColumn);
  const garbled = sheet.samples.find(({ id }) => GARBLED.test(id));
  if (garbled !== undefined) {
    sheet.notes.push(`If ${describeValue(garbled.id)} looks garbled, save the sheet as .xlsx or as CSV in UTF-8.`);
  }
  const rounded = sheet.samples.find(({ id }) => ROUNDED.test(id));
  if (rounded !== undefined) {
    sheet.notes.push(
      `${describeValue(rounded.id)} may be a barcode that lost its last digits. Format the column as text, and enter the ids again.`,
    );
  }
  const controls = sheet.samples.map(({ id }) => id).filter((id) => controlKindOf(id) !== undefined);
  if (controls.length > 0) {
    sheet.notes.push(
      `These will be pooled like any sample. If they are controls, remove them: ${listNames(controls)}.`,
    );
  }
  return sheet;
}

function readAnyForm(source: TableSource, idColumn: string | undefined): SampleSheet {
  if (idColumn === undefined) return readPlateGrid(source) ?? readColumns(source, SAMPLE_COLUMNS) ?? readList(source);
  const sheet = readColumns(source, [columnKey(idColumn)]);
  if (sheet === undefined) throw new InputError(`No column is called ${describeValue(idColumn)}. Check --id-column.`);
  return sheet;
}

function readColumns(source: TableSource, idNames: readonly string[]): SampleSheet | undefined {
  const table = findTable(source, (keys) => {
    if (!hasColumn(keys, idNames)) return 0;
    // Run details above the table often have a line "Name" or "Barcode", so the true header must count for more.
    const hints = [["sampleid", "sample", "samplename"], WELL_COLUMNS, PLATE_COLUMNS, VOLUME_COLUMNS];
    return 1 + hints.filter((names) => hasColumn(keys, names)).length;
  });
  if (table === undefined) return undefined;
  const idColumn = findColumn(table, idNames);
  const notes = [...table.notes];
  const rivals = table.header.cells.filter((_, column) => column !== idColumn && idNames.includes(table.keys[column]));
  if (rivals.length > 0) {
    const chosen = table.header.cells[idColumn];
    notes.push(`Took the ids from the column "${chosen}", not ${listNames(rivals)}. --id-column chooses another.`);
  }
  const entries = sampleCellsOf(table, idColumn);
  const isSample = ({ id }: SampleCells, index: number): boolean =>
    id !== "" && !(index === entries.length - 1 && /^totals?(:|$)/i.test(id));
  const skipped = entries.filter((entry, index) => !isSample(entry, index));
  if (skipped.length > 0) {
    notes.push(`Left out ${countOf(skipped.length, "line")} with no sample, the first on ${placeOf(skipped[0].row)}.`);
  }
  return { samples: samplesOf(entries.filter(isSample)), notes };
}

/** Column numbers across the top, row letters down the side, and an id in each well that is used. */
function readPlateGrid(source: TableSource): SampleSheet | undefined {
  const firstColumnIn = (keys: readonly string[]): number => {
    const numbers = keys.map((key) => key.replace(/^0/, ""));
    const start = numbers.indexOf("1");
    return FIRST_COLUMN_NUMBERS.every((number, offset) => numbers[start + offset] === number) ? start : -1;
  };
  const table = findTable(source, (keys) => (firstColumnIn(keys) > 0 ? 1 : 0));
  if (table === undefined) return undefined;
  const start = firstColumnIn(table.keys);
  const wellAt = (row: Row, column: number): string => `${row.cells[start - 1]}:${table.keys[column]}`;
  const rows = table.rows.filter((row) => row.cells.slice(start).some((cell) => cell !== ""));
  if (!rows.some((row) => parseWell(wellAt(row, start)))) return undefined;
  const entries = rows.flatMap((row) =>
    row.cells.flatMap((id, column) => (column >= start && id !== "" ? { row, id, well: wellAt(row, column) } : [])),
  );
  return { samples: samplesOf(entries), notes: [...table.notes] };
}

/** Without a header, a line is an id, or an id and a well in either order. */
function readList(source: TableSource): SampleSheet {
  const { rows, notes } = readRows(source);
  const lines = rows.map(filledCells);
  const last = lines.at(-1) ?? [];
  const wellAt = last.length === 2 ? [1, 0].find((column) => parseWell(last[column])) : undefined;
  const first = wellAt === undefined ? 0 : lines.findIndex((cells) => parseWell(cells[wellAt] ?? ""));
  const others = [...WELL_COLUMNS, ...PLATE_COLUMNS, ...VOLUME_COLUMNS];
  const header = rows.find((_, at) => at <= first && lines[at].every((cell) => others.includes(columnKey(cell))));
  if (header !== undefined) throw errorAt(header, 'The sheet has no column of ids. Add one called "sample".');
  const entries = rows.slice(first).map((row): SampleCells => {
    const cells = filledCells(row);
    if (wellAt !== undefined && cells.length === 2) return { row, id: cells[1 - wellAt], well: cells[wellAt] };
    if (cells.length === 1) return { row, id: cells[0] };
    throw errorAt(row, 'No column is called "sample" or "id". Add such a header, or name the column with --id-column.');
  });
  const samples = samplesOf(entries);
  notes.push(
    `The sheet has no header called "sample" or "id", so ${describeValue(samples[0].id)} is the first sample. ` +
      "If that is a header, name it with --id-column.",
  );
  return { samples, notes };
}
