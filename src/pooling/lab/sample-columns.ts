// Tells which columns of a sample sheet give the wells, plates, volumes and risks: by option, by header or by content.
// A robot that lacks the wells pools other tubes than the design says, so a column that may hold them is never dropped.
import {
  columnKey,
  errorAt,
  findColumn,
  parseNumber,
  type Row,
  shownCell,
  type Table,
} from "../../formats/table/index.js";
import { describeValue } from "../../model/index.js";
import { MOST_SAMPLES } from "../problem.js";
import { PLATE_COLUMNS, VOLUME_COLUMNS, WELL_COLUMNS } from "./columns.js";
import { foldCase, listNames } from "./names.js";
import { type SampleCells, idCell, tooManySamples, unitIn } from "./sample-rows.js";
import { parseWell, rowName, shapeOf } from "./wells.js";

/** The columns of a sample sheet, by their headers. "none" says that the sheet has no such column. */
export interface SampleColumnOptions {
  /** Default: one called well or position, or one that is full of wells. */
  readonly wellColumn?: string | undefined;
  /** Default: one whose header says plate, rack or box, or one that tells repeated wells apart. */
  readonly plateColumn?: string | undefined;
  /** Default: one whose header says volume, or whose header or cells give a unit of volume. */
  readonly volumeColumn?: string | undefined;
  /** The chance that each sample is positive. Default: a column of chances called risk, probability or prior. */
  readonly riskColumn?: string | undefined;
}

type Columns = Pick<Table, "header" | "keys" | "rows">;
type Role = "well" | "plate" | "volume" | "risk";

const PLACE_HEADER = /well|pos(?!t|iti?v)|locat|slot|coord|^(loc|place|platz)$/;
const AXIS_HEADER = /^(tube|well|rack|plate)?(row|col(umn)?|x|y)(index|no|number)?$/;
const PLATE_HEADER = /(?<!tem)plate|(?<!t)rack|box|tray/;
/** These may name a kind of tube just as well. */
const HOLDER_HEADER = /container|carrier|holder/;
const PLATE_NAME = /^(rack|rk|plate|plt|box|tray)[ _#-]*\w/i;
const PLATE_PROPERTY = /type|size|format|date|row|col|pos|well/;
const RISK_HEADER = /risk|probab|^prior$|prevalence|^prob$|chance/;
/** "Rack7:A1" and "Plate 1_A01". */
const PLATE_AND_WELL = /^(.+?)[\s:_./-]+([A-P]\d\d?)$/i;

/** The cells of each row. Adds a note for each column that was known by more than its plain name, or not read. */
export function readSampleColumns(
  table: Columns,
  idColumn: number,
  options: SampleColumnOptions,
  notes: string[],
): SampleCells[] {
  // Empty positions and controls are no samples, but can't be many times as many.
  if (table.rows.length > 4 * MOST_SAMPLES) throw tooManySamples(table.rows.length, table.rows[MOST_SAMPLES]);
  const chooser = new ColumnChooser(table, idColumn, options, notes);
  const placeOfRow = findWells(chooser);
  const volume = findVolumes(chooser);
  const risk = chooser.choose("risk", [], (at) => RISK_HEADER.test(table.keys[at]) && holdsRisks(chooser, at));
  const plate = findPlates(chooser, placeOfRow);
  const unread = chooser.spare().map((at) => chooser.nameOf(at));
  if (unread.length > 0) {
    const flags = "--id-column, --well-column, --plate-column, --volume-column or --risk-column";
    notes.push(`These columns were not read: ${listNames(unread)}. If one is needed, name it with ${flags}.`);
  }
  const volumeUnit = unitIn(table.header.cells[volume] ?? "");
  return table.rows.map((row) => {
    const place = placeOfRow(row);
    return {
      ...idCell(row, idColumn),
      well: place.well,
      plate: plate < 0 ? place.plate : shownCell(row, plate).text,
      volume: row.cells[volume],
      volumeUnit: unitIn(shownCell(row, volume).text) ?? volumeUnit,
      risk: risk < 0 ? undefined : riskText(table.header, row, risk),
    };
  });
}

/** Hands out each column at most once. */
class ColumnChooser {
  readonly table: Columns;
  readonly options: SampleColumnOptions;
  /** The rows that have an id. */
  readonly rows: readonly Row[];
  readonly notes: string[];
  private readonly taken: Set<number>;

  constructor(table: Columns, idColumn: number, options: SampleColumnOptions, notes: string[]) {
    this.table = table;
    this.options = options;
    this.notes = notes;
    this.rows = table.rows.filter(({ cells }) => cells[idColumn]);
    this.taken = new Set([idColumn]);
  }

  cellsOf(column: number): string[] {
    return this.rows.map(({ cells }) => cells[column] ?? "").filter((cell) => cell !== "");
  }

  /** Whether more than half of the column's cells pass the test. */
  isMostly(column: number, test: (cell: string) => unknown): boolean {
    const cells = this.cellsOf(column);
    return 2 * cells.filter(test).length > cells.length;
  }

  nameOf(column: number): string {
    return this.table.header.cells[column] || `column ${column + 1}`;
  }

  /** The columns that hold something and have no role yet. */
  spare(): number[] {
    const width = this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    return [...Array(width).keys()].filter((at) => !this.taken.has(at) && this.cellsOf(at).length > 0);
  }

  take(column: number): number {
    this.taken.add(column);
    return column;
  }

  /** The column that the option names, or else one with a plain name, or else the only one that `suits`; or -1. */
  choose(role: Role, plainNames: readonly string[], suits: (column: number) => boolean): number {
    const { table } = this;
    const named = this.options[`${role}Column`];
    if (named !== undefined) return this.take(this.columnCalled(named, role));
    const plain = findColumn(table, plainNames);
    const suitable = this.spare().filter(suits);
    const isUsable = plain >= 0 && !this.taken.has(plain) && (this.cellsOf(plain).length > 0 || suitable.length === 0);
    if (isUsable) return this.take(plain);
    const contents = new Set(suitable.map((at) => this.cellsOf(at).join("\n")));
    if (contents.size > 1) {
      const names = listNames(suitable.map((at) => this.nameOf(at)));
      throw errorAt(table.header, `The columns ${names} could each give the ${role}s. Name one with --${role}-column.`);
    }
    if (suitable.length === 0) return -1;
    const name = describeValue(this.nameOf(suitable[0]));
    this.notes.push(`Took the ${role}s from the column ${name}. --${role}-column names another, or none.`);
    return suitable.map((at) => this.take(at))[0];
  }

  private columnCalled(name: string, role: Role): number {
    const { header, keys } = this.table;
    const exact = [...keys.keys()].find((at) => foldCase(this.nameOf(at)) === foldCase(name));
    const column = exact ?? findColumn(this.table, [columnKey(name)]);
    if (column >= 0 || foldCase(name) === "none") return column;
    const choices = listNames([...keys.keys()].map((at) => this.nameOf(at)));
    throw errorAt(
      header,
      `No column is called ${describeValue(name)}. Give --${role}-column one of ${choices}, or none.`,
    );
  }
}

type PlaceReader = (row: Row) => { well?: string | undefined; plate?: string | undefined };

/** Besides "A1", reads "1A", and a plate with its well. */
function splitPlace(cell: string): { well: string; plate?: string } {
  const match = parseWell(cell) ? null : PLATE_AND_WELL.exec(cell);
  return match ? { well: match[2], plate: match[1] } : { well: cell.replace(/^(\d\d?)([A-P])$/i, "$2$1") };
}

function findWells(chooser: ColumnChooser): PlaceReader {
  const { keys } = chooser.table;
  const saysPlace = (at: number): boolean => PLACE_HEADER.test(keys[at] ?? "");
  const holdsWells = (at: number): boolean => {
    const cells = chooser.cellsOf(at);
    // An id such as "24-A07" ends like a well.
    const isWell = (cell: string): unknown =>
      parseWell(splitPlace(cell).well) && (!splitPlace(cell).plate || saysPlace(at) || PLATE_NAME.test(cell));
    // "S1", "S2" and "S3" are wells of the largest plates too, but are more likely a second id.
    const rows = new Set(cells.map((cell) => parseWell(splitPlace(cell).well)?.row));
    const isSeries = rows.size === 1 && [...rows][0]! >= shapeOf(96).rows;
    // A rack may be called "A1", but then it holds more than one sample.
    const isRacks =
      PLATE_HEADER.test(keys[at] ?? "") &&
      (new Set(cells).size < cells.length || WELL_COLUMNS.some((name) => keys.includes(name)));
    return chooser.isMostly(at, isWell) && (saysPlace(at) || (!isSeries && !isRacks));
  };
  // Beside a column of wells, one called "Well" or "Position" may only count them.
  const hasWells = chooser.spare().some(holdsWells);
  const plainNames = WELL_COLUMNS.filter((name) => !hasWells || holdsWells(keys.indexOf(name)));
  const column = chooser.choose("well", plainNames, holdsWells);
  if (column < 0 && chooser.options.wellColumn !== undefined) return () => ({});
  const pair = rowAndColumn(chooser, column >= 0);
  if (column >= 0) return ({ cells }) => splitPlace(cells[column] ?? "");
  if (pair !== undefined) {
    const letter = (cell = ""): string => (/^\d\d?$/.test(cell) && Number(cell) > 0 ? rowName(Number(cell) - 1) : cell);
    return ({ cells }) => ({ well: letter(cells[pair[0]]) + (cells[pair[1]] ?? "") });
  }
  refuseUnclearPlaces(chooser);
  return () => ({});
}

/** Without wells the samples are taken in order, which is wrong if a column gives their places in some other way. */
function refuseUnclearPlaces(chooser: ColumnChooser): void {
  const { keys, header } = chooser.table;
  const spare = chooser.spare();
  const saysPlace = (at: number): boolean => PLACE_HEADER.test(keys[at] ?? "");
  const counts = spare.filter((at) => chooser.isMostly(at, (cell) => /^\d+$/.test(cell)));
  const axes = counts.filter((at) => AXIS_HEADER.test(keys[at] ?? ""));
  const numbered = counts.find(saysPlace) ?? (axes.length > 1 ? axes[0] : undefined);
  if (numbered !== undefined) {
    throw errorAt(
      header,
      `The column ${describeValue(chooser.nameOf(numbered))} may number the wells, along the rows or down the columns. ` +
        "Write wells as A1 or A01, or give --well-column none.",
    );
  }
  // As "SRC1-A01", "R1A01" and "R2C7" do. A second id may end so by chance, but hardly every one of several.
  const endsLikeWell = (cell: string): boolean => /[\d\s:_./-][A-P](0?[1-9]|1\d|2[0-4])$/i.test(cell);
  const coded = spare.find((at) => chooser.cellsOf(at).every(endsLikeWell) && new Set(chooser.cellsOf(at)).size > 2);
  if (coded === undefined) return;
  throw errorAt(
    header,
    `The column ${describeValue(chooser.nameOf(coded))} may give the wells. If its cells are a plate and a well, ` +
      "write them as Rack7:A1 and name it with --well-column. If not, give --well-column none.",
  );
}

/** Two columns that give a well between them. Without headers that say so, the numbers stand beside the letters. */
function rowAndColumn(chooser: ColumnChooser, needsHeaders: boolean): [number, number] | undefined {
  const spare = chooser.spare();
  const keyOf = (at: number): string => chooser.table.keys[at] ?? "";
  const isLetters = (at: number): boolean => chooser.isMostly(at, (cell) => /^[A-P]$/i.test(cell));
  const isNumbers = (at: number): boolean => chooser.isMostly(at, (cell) => parseWell(`A${cell}`));
  const columnsNamed = (word: RegExp): number[] =>
    spare.filter((at) => word.test(keyOf(at)) && (isLetters(at) || isNumbers(at)));
  const [[row], [column]] = [columnsNamed(/row/), columnsNamed(/col/)];
  const givesWells = (letters: number, numbers: number): boolean => {
    if (!spare.includes(numbers) || !isLetters(letters) || !isNumbers(numbers)) return false;
    const wells = chooser.rows.map(({ cells }) =>
      `${cells[letters]}${cells[numbers]}`.toUpperCase().replace(/(?<=\D)0/, ""),
    );
    const distinct = new Set(wells).size;
    // A rack need not start at A1. But "F" and "M" beside a number are a sex and an age.
    const fillsRack =
      distinct === wells.length &&
      wells.every((well) => /^[A-P]([1-9]|1\d|2[0-4])$/.test(well)) &&
      wells.some((well) => !/^[FM]/.test(well));
    return (wells.includes("A1") || fillsRack) && distinct > 1;
  };
  const pairs: [number, number][] =
    row !== undefined && column !== undefined && row !== column
      ? [isLetters(column) ? [column, row] : [row, column]]
      : spare.flatMap((at) =>
          [at + 1, at - 1]
            .filter((next) => !needsHeaders && givesWells(at, next))
            .map((next): [number, number] => [at, next]),
        );
  pairs[0]?.forEach((at) => chooser.take(at));
  if (pairs.length > 0 && (row === undefined || column === undefined)) {
    const names = listNames(pairs[0].map((at) => chooser.nameOf(at)));
    chooser.notes.push(`Took the wells from the columns ${names}. --well-column names another, or none.`);
  }
  return pairs[0];
}

function findPlates(chooser: ColumnChooser, placeOfRow: PlaceReader): number {
  const { keys } = chooser.table;
  const { rows } = chooser;
  const isHolder = (at: number): boolean =>
    HOLDER_HEADER.test(keys[at] ?? "") &&
    rows.some((row) => placeOfRow(row).well) &&
    chooser.isMostly(at, (cell) => /^\S*\d$/.test(cell)) &&
    2 * new Set(chooser.cellsOf(at)).size <= rows.length;
  const isNamed = (at: number): boolean =>
    !PLATE_PROPERTY.test(keys[at] ?? "") &&
    (PLATE_HEADER.test(keys[at] ?? "") ||
      isHolder(at) ||
      chooser.isMostly(at, (cell) => PLATE_NAME.test(cell) && /\d/.test(cell)));
  const placeCount = (at: number): number =>
    new Set(rows.map((row) => JSON.stringify([placeOfRow(row), row.cells[at]]))).size;
  const wellsRepeat = rows.some((row) => placeOfRow(row).well) && placeCount(-1) < rows.length;
  // A plate holds several samples, where a second id or a measurement differs from each sample to the next.
  const separates = (at: number): boolean =>
    wellsRepeat && 2 * new Set(chooser.cellsOf(at)).size <= rows.length && placeCount(at) === rows.length;
  return chooser.choose("plate", PLATE_COLUMNS, chooser.spare().some(isNamed) ? isNamed : separates);
}

function findVolumes(chooser: ColumnChooser): number {
  const suits = (at: number): boolean => {
    const header = (chooser.table.header.cells[at] ?? "").toLowerCase();
    if (/\/\s*[nuµμm]l|conc/.test(header)) return false;
    const saysVolume = /vol(?!unt)|(?<!\p{L})[uµμm]l\b|microlit|^(amount|remaining|available)$/u.test(header);
    return chooser.isMostly(at, (cell) => /^[\d\s.,]+[nuµμm]l$/i.test(cell) || (saysVolume && /^[\d.,]/.test(cell)));
  };
  return chooser.choose("volume", VOLUME_COLUMNS, suits);
}

/** Scores from 1 to 5, and marks of 0 and 1, are no chances. */
function holdsRisks(chooser: ColumnChooser, column: number): boolean {
  const texts = chooser.rows.map((row) => riskText(chooser.table.header, row, column));
  const isChance = (text: string): boolean => text.endsWith("%") || /^0?[.,]\d|e-\d/i.test(text);
  return texts.some(isChance) && texts.every((text) => text.endsWith("%") || !((parseNumber(text) ?? 0) > 1));
}

/** A header may give the percent sign for its column. A cell that is formatted as a percentage holds the fraction. */
function riskText(header: Row, row: Row, column: number): string {
  const cell = row.cells[column] ?? "";
  const isPercent = /%|percent/i.test(header.cells[column] ?? "") && !shownCell(row, column).text.endsWith("%");
  return isPercent && cell !== "" ? `${cell}%` : cell;
}
