// Reads a sample sheet: a table with a header, pictures of plates, or a list with no header, such as a rack scan.
import {
  cellName,
  columnKey,
  errorAt,
  filledCells,
  findColumn,
  findTable,
  parseNumber,
  placeOf,
  readRows,
  type Row,
  type Sheet,
  type TableSource,
} from "../../formats/table/index.js";
import { BOOLEAN, checkOptions, describeValue, InputError, type Rules, TEXT } from "../../model/index.js";
import type { Sample } from "../design.js";
import { hasColumn, PLATE_COLUMNS, SAMPLE_COLUMNS, VOLUME_COLUMNS, WELL_COLUMNS } from "./columns.js";
import { listNames } from "./names.js";
import { readSampleColumns, type SampleColumnOptions } from "./sample-columns.js";
import { readGrids } from "./sample-grids.js";
import { isPlaceholder, withoutOtherPositions } from "./sample-positions.js";
import { idCell, type SampleCells, samplesOf } from "./sample-rows.js";
import { parseWell } from "./wells.js";

/** Options of `readSampleSheet`. */
export interface SampleSheetOptions extends SampleColumnOptions {
  /** The name of the column that holds the ids. Default: one called sample, id, barcode or the like. */
  readonly idColumn?: string | undefined;
  /** Pools what is named like a control, such as "Water". Default: false, which leaves it out if it has a well. */
  readonly keepControls?: boolean | undefined;
}

/** The samples of a sheet, in its order. */
export interface SampleSheet {
  readonly samples: Sample[];
  /** The chance that each sample is positive, if the sheet has a column of them. */
  readonly risks?: number[] | undefined;
  /** How anything ambiguous was read. Show them to the user. */
  readonly notes: string[];
}

const RULES: Rules<SampleSheetOptions> = {
  idColumn: TEXT,
  wellColumn: TEXT,
  plateColumn: TEXT,
  volumeColumn: TEXT,
  riskColumn: TEXT,
  keepControls: BOOLEAN,
};
/** What other code pages, and damaged UTF-8, look like when they are read as Windows-1252. */
const GARBLED = /[¡-ÿ]{3}|[ÂÃ][¡-¿]|[ƒ‚Œ]/;
/** "Rack ID: R2" names the plate R2, and "Plate 2" is a name as it stands. */
const PLATE_TITLE = /^(?:rack|plate|box|tray)(?:\s*(?:(?:id|barcode|name)\b[\s:=]*|[:=]\s*)(\S.*)| +\S+|[_#-]?\d+)$/i;
const DETAIL_LABEL = /^(date|operator|user|project|study|experiment):?$/i;
const TOTAL_LABEL = /^(grand )?totals?( samples)?(:|$)/i;
/** What a spreadsheet saves to CSV in place of a long barcode. */
const ROUNDED = /^\d([.,]\d+)?E\+\d\d$/;

/** Reads ids as text, with their wells, plates, volumes and risks where the sheet has them. Throws an `InputError`. */
export function readSampleSheet(source: TableSource, options: SampleSheetOptions = {}): SampleSheet {
  checkOptions("readSampleSheet", options, RULES);
  const notes: string[] = [];
  const entries = withoutOtherPositions(readAnyForm(source, options, notes), options.keepControls ?? false, notes);
  const samples = samplesOf(entries);
  notes.unshift(...idWarnings(entries));
  return { samples, ...(entries[0].risk !== undefined && { risks: entries.map(riskOf) }), notes };
}

function readAnyForm(source: TableSource, options: SampleSheetOptions, notes: string[]): SampleCells[] {
  const { idColumn } = options;
  if (idColumn === undefined) {
    return (
      readGrids(source, notes) ??
      readColumns(withoutCoverSheets(source), SAMPLE_COLUMNS, options, notes) ??
      readList(source, options, notes)
    );
  }
  const entries = readColumns(source, [columnKey(idColumn)], options, notes);
  if (entries === undefined) throw new InputError(`No column is called ${describeValue(idColumn)}. Check --id-column.`);
  return entries;
}

/** A sheet of run details may have a line "Name", which is no header if another sheet has a better one. */
function withoutCoverSheets(source: TableSource): TableSource {
  if (!Array.isArray(source)) return source;
  const plainNames = [...SAMPLE_COLUMNS.filter((name) => name !== "name"), ...WELL_COLUMNS];
  const isPlain = (keys: readonly string[]): number =>
    Number(hasColumn(keys, SAMPLE_COLUMNS) && hasColumn(keys, plainNames));
  const isCover = ({ rows }: Sheet): boolean =>
    rows.every((row) => filledCells(row).length <= 2) && rows.some(({ cells }) => DETAIL_LABEL.test(cells[0]));
  const lists = source.filter((sheet: Sheet) => !isCover(sheet) || findTable([sheet], isPlain));
  return lists.length < source.length && findTable(lists, isPlain) ? lists : source;
}

function readColumns(
  source: TableSource,
  idNames: readonly string[],
  options: SampleSheetOptions,
  notes: string[],
): SampleCells[] | undefined {
  const table = findTable(source, (keys) => {
    if (!hasColumn(keys, idNames)) return 0;
    // Run details above the table often have a line "Name" or "Barcode", so the true header must count for more.
    const hints = [["sampleid", "sample", "samplename"], WELL_COLUMNS, PLATE_COLUMNS, VOLUME_COLUMNS];
    return 1 + hints.filter((names) => hasColumn(keys, names)).length;
  });
  if (table === undefined) return undefined;
  const idColumn = findColumn(table, idNames);
  notes.push(...table.notes);
  const rivals = table.header.cells.filter((_, column) => column !== idColumn && idNames.includes(table.keys[column]));
  if (rivals.length > 0) {
    const chosen = table.header.cells[idColumn];
    notes.push(`Took the ids from the column "${chosen}", not ${listNames(rivals)}. --id-column chooses another.`);
  } else if (
    options.idColumn === undefined &&
    table.keys[idColumn] === "name" &&
    filledCells(table.header).length > 1
  ) {
    // These may be people's names, which would then stand in every worklist and plate map.
    notes.push(`Took the ids from the column "${table.header.cells[idColumn]}". --id-column chooses another.`);
  }
  const hasTotal = endsWithTotal(table.rows, idColumn);
  if (hasTotal) notes.push(`Left out the total on ${placeOf(table.rows.at(-1)!)}.`);
  const entries = readSampleColumns(
    { ...table, rows: table.rows.slice(0, hasTotal ? -1 : undefined) },
    idColumn,
    options,
    notes,
  );
  const titled = options.plateColumn === undefined ? withPlatesOfTitles(entries, table.preamble, notes) : undefined;
  if (titled !== undefined) return titled;
  const isPlatePerSheet =
    options.plateColumn === undefined &&
    entries.some(({ row, well }) => well && row.sheet !== table.header.sheet) &&
    !entries.some(({ plate }) => plate);
  if (isPlatePerSheet) notes.push("Took each sheet for a plate of its own. --plate-column none makes them one.");
  return isPlatePerSheet ? entries.map((entry) => ({ ...entry, plate: entry.row.sheet })) : entries;
}

/** The word stands in place of an id, or beside the number of samples in the column of ids. */
function endsWithTotal(rows: readonly Row[], idColumn: number): boolean {
  const cells = rows.at(-1)?.cells ?? [];
  const id = cells[idColumn] ?? "";
  const count = rows.filter((row) => row.cells[idColumn]).length - 1;
  // In a list that is numbered from 0, the last id equals the count too.
  const isCount = id === String(count) && rows.at(-2)?.cells[idColumn] !== String(count - 1);
  return TOTAL_LABEL.test(id) || (isCount && cells.some((cell) => TOTAL_LABEL.test(cell)));
}

/** Lists may stand below each other, each under a line such as "Rack ID: R2". Gives `undefined` if none does. */
function withPlatesOfTitles(
  entries: readonly SampleCells[],
  preamble: readonly Row[],
  notes: string[],
): SampleCells[] | undefined {
  const plateIn = (row: Row): string | undefined => {
    const cells = filledCells(row);
    const match = cells.length <= 2 ? PLATE_TITLE.exec(cells.join(" ")) : null;
    // A rack's id may look like a well, but a sample's id beside its well is no title.
    return match?.[1] ?? (cells.some(parseWell) ? undefined : match?.[0]);
  };
  const placed = entries.filter(({ row }) => plateIn(row) === undefined);
  const isOneSheet = entries.every(({ row }) => row.sheet === entries[0].row.sheet);
  if (placed.length === entries.length || !isOneSheet) return undefined;
  const first = preamble.map(plateIn).filter(Boolean).at(-1);
  // Among bare ids, such a line may be an id too, unless the first list has one above its header.
  if (placed.some(({ plate }) => plate) || (first === undefined && !placed.some(({ well }) => well))) return undefined;
  let plate = first ?? "First plate";
  const titled = entries.flatMap((entry) => {
    const title = plateIn(entry.row);
    plate = title ?? plate;
    return title === undefined ? { ...entry, plate } : [];
  });
  notes.push(`Took the plates from the lines above their samples: ${listNames(titled.map((entry) => entry.plate))}.`);
  return titled;
}

/** Without a known header, a line is an id alone, or an id beside its well and perhaps its rack and volume. */
function readList(source: TableSource, options: SampleSheetOptions, notes: string[]): SampleCells[] {
  const { rows, notes: sheetNotes } = readRows(source);
  notes.push(...sheetNotes);
  const last = rows.at(-1)?.cells ?? [];
  const isList = rows.every((row) => filledCells(row).length === 1);
  // Ids such as "S1" look like wells too, so the column that keeps to the earliest rows of a plate holds the wells.
  const depthOf = (at: number): number =>
    rows.reduce((most, { cells }) => Math.max(most, parseWell(cells[at] ?? "")?.row ?? 0), 0);
  const wellAt = isList
    ? undefined
    : [...last.keys()]
        .filter((at) => parseWell(last[at]))
        .reverse()
        .sort((one, other) => depthOf(one) - depthOf(other))[0];
  const first = wellAt === undefined ? 0 : rows.findIndex(({ cells }) => parseWell(cells[wellAt] ?? ""));
  const others = [...WELL_COLUMNS, ...PLATE_COLUMNS, ...VOLUME_COLUMNS];
  const idless = rows
    .slice(0, first + 1)
    .find((row) => filledCells(row).every((cell) => others.includes(columnKey(cell))));
  if (idless !== undefined) throw errorAt(idless, 'The sheet has no column of ids. Add one called "sample".');

  const body = rows.slice(first);
  const unnamed = (row: Row): InputError =>
    errorAt(row, 'No column is called "sample" or "id". Add such a header, or name the column with --id-column.');
  let entries: SampleCells[];
  if (wellAt === undefined) {
    if (!isList) throw unnamed(rows.find((row) => filledCells(row).length > 1)!);
    entries = body.map((row) => idCell(row, row.cells.findIndex(Boolean)));
  } else {
    const width = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const columns = [...Array(width).keys()].filter((at) => at !== wellAt && body.some(({ cells }) => cells[at]));
    const idColumns = columns.length === 1 ? columns : columns.filter((at) => holdsIds(body, at));
    if (idColumns.length !== 1) throw unnamed(rows[Math.max(first - 1, 0)]);
    const above = first > 0 && filledCells(rows[first - 1]).length > columns.length ? rows[first - 1].cells : [];
    const cells = Array.from({ length: width }, (_, at) => (at === wellAt ? "well" : (above[at] ?? "")));
    entries = readSampleColumns(
      { header: { ...body[0], cells }, keys: cells.map(columnKey), rows: body },
      idColumns[0],
      options,
      notes,
    );
    const header = above[idColumns[0]];
    if (header) {
      notes.push(`Took the ids from the column ${describeValue(header)}. --id-column chooses another.`);
      return entries;
    }
  }
  if (entries.length > 0) {
    notes.push(
      `The sheet has no header called "sample" or "id", so ${describeValue(entries[0].id)} is the first sample. ` +
        "If that is a header, name it with --id-column.",
    );
  }
  return entries;
}

/** Ids differ from each other, and are neither small counts nor volumes. */
function holdsIds(rows: readonly Row[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column] ?? "").filter((cell) => cell && !isPlaceholder(cell));
  return (
    new Set(cells).size === cells.length &&
    cells.some((cell) => !/^(\d{1,3}([.,]\d+)?\s*([nuµμm]l)?|[A-P])$/i.test(cell))
  );
}

/** Signs that the ids are no longer what was typed. */
function idWarnings(entries: readonly SampleCells[]): string[] {
  const asText = "Format the column as text, and enter the ids again.";
  const garbled = entries.flatMap(({ id, plate = "" }) => [id, plate]).find((name) => GARBLED.test(name));
  const rounded = entries.find(({ id }) => ROUNDED.test(id));
  const uncertain = entries.filter(({ uncertainColumn }) => uncertainColumn !== undefined);
  const cells = uncertain.map(
    ({ row, uncertainColumn }) => `${row.sheet ? `${row.sheet}!` : ""}${cellName(row, uncertainColumn!)}`,
  );
  return [
    garbled && `If ${describeValue(garbled)} looks garbled, save the sheet as .xlsx or as CSV in UTF-8.`,
    rounded && `${describeValue(rounded.id)} may be a barcode that lost its last digits. ${asText}`,
    uncertain[0] &&
      `The cells ${listNames(cells)} hold dates or specially formatted numbers, read as ${listNames(uncertain.map(({ id }) => id))}. ` +
        `These may not be the ids that were typed. ${asText}`,
  ].filter((warning) => warning !== undefined);
}

function riskOf({ row, id, risk = "" }: SampleCells): number {
  const number = parseNumber(risk.replace(/\s*%$/, ""));
  const chance = number !== undefined && risk.endsWith("%") ? Number((number / 100).toPrecision(15)) : number;
  if (chance !== undefined && chance >= 0 && chance <= 1) return chance;
  const fault = risk === "" ? `${describeValue(id)} has no risk` : `${describeValue(risk)} is no risk`;
  throw errorAt(
    row,
    `${fault}. Give a chance from 0 to 1 or a percentage, such as 0.02 or 2%, or give --risk-column none.`,
  );
}
