// Reads a results table or a qPCR export into measurements: one for each row and column that holds a reading.
import {
  columnKey,
  errorAt,
  filledCells,
  findColumn,
  findTable,
  readRows,
  type Row,
  type TableSource,
} from "../../formats/table/index.js";
import { InputError } from "../../model/index.js";
import { hasColumn, PLATE_COLUMNS, POOL_COLUMNS, SAMPLE_COLUMNS, WELL_COLUMNS } from "./columns.js";
import { type IdFinder, listNames } from "./names.js";
import { isReadingKey, LAST_RESORT_COLUMNS, readingColumns, targetOfColumn } from "./reading-columns.js";
import { isQualityColumn, isYes, saysFailed } from "./remarks.js";
import { normalWell } from "./wells.js";

/** What the table doesn't give is "". */
export interface Measurement {
  readonly row: Row;
  /** Of the pool, sample or control. */
  readonly name: string;
  readonly well: string;
  readonly plate: string;
  /** The target's name, or else its dye. */
  readonly target: string;
  readonly dye: string;
  /** What the instrument was told that the well is for, such as "NTC". */
  readonly task: string;
  /** Whether the instrument or the lab remarks that the test failed. */
  readonly isFlagged: boolean;
  /** Whether the instrument saw the curve rise, whatever it gives for the Ct. */
  readonly didAmplify: boolean;
  readonly value: string;
  readonly column: number;
  readonly isCtColumn: boolean;
}

export interface MeasurementTable {
  readonly measurements: readonly Measurement[];
  /** "pool" if the names stand under such a header; "export" if they share a plate with whatever else was run. */
  readonly kind: "pool" | "list" | "export";
  /** The headers of a lab's own table under which something stands that was not read. */
  readonly unreadColumns: readonly string[];
  readonly notes: readonly string[];
}

const TARGET_COLUMNS = ["targetname", "target", "detector", "detectorname", "gene", "assay", "marker", "analyte"];
const DYE_COLUMNS = ["fluor", "reporter", "dye", "channel"];
const TASK_COLUMNS = ["task", "content", "sampletype", "welltype", "type"];
const CLEAR_HEADER = 2;

export interface MeasurementRequest {
  readonly noun: "pool" | "sample";
  /** Targets that may each have a column of their own. */
  readonly targets: readonly string[];
  readonly hasCutoff: boolean;
  readonly find: IdFinder;
}

export function readMeasurements(source: TableSource, request: MeasurementRequest): MeasurementTable {
  const { noun, targets, hasCutoff } = request;
  const nameColumns = noun === "pool" ? [...POOL_COLUMNS, ...SAMPLE_COLUMNS] : SAMPLE_COLUMNS;
  const score = (keys: readonly string[]): number => {
    if (!hasColumn(keys, [...nameColumns, ...WELL_COLUMNS])) return 0;
    if (keys.some(isReadingKey)) return CLEAR_HEADER;
    // A row of data may hold a target's name, so that makes a header only beside the plainest name for the ids.
    const hasTargets = keys.some((key) => targetOfColumn(key, targets)) && hasColumn(keys, [noun, `${noun}id`, "well"]);
    return hasTargets || hasColumn(keys, LAST_RESORT_COLUMNS) ? 1 : 0;
  };
  const table = findTable(source, score);
  if (table === undefined) return readPairs(source, request);
  const second = table.rows.find((row) => score(row.cells.map(columnKey)) === CLEAR_HEADER);
  if (second !== undefined) {
    throw errorAt(second, "A second table starts here, with other columns. Give both the same header, or keep one.");
  }

  const labelColumns = [nameColumns, WELL_COLUMNS, PLATE_COLUMNS, TARGET_COLUMNS, DYE_COLUMNS, TASK_COLUMNS, ["omit"]];
  const labels = labelColumns.map((names) => findColumn(table, names));
  const [name, well, plate, target, dye, task, omit] = labels;
  const notes = [...table.notes];
  const columns = readingColumns(table, targets, hasCutoff, notes);
  const isInstruments = well >= 0 && (target >= 0 || dye >= 0);
  const others = [...table.keys.keys()].filter(
    (at) => !labels.includes(at) && !columns.some(({ column }) => column === at),
  );
  // In a lab's own table, a remark such as "failed" counts in whichever column it stands.
  const flagColumns = others.filter((at) => !isInstruments || isQualityColumn(table.keys[at]));
  const isUnread = (at: number): boolean =>
    table.keys[at] !== "" && !isQualityColumn(table.keys[at]) && table.rows.some(({ cells }) => cells[at] !== "");
  const unreadColumns = isInstruments ? [] : others.filter(isUnread).map((at) => table.header.cells[at]);
  if (unreadColumns.length > 0) {
    notes.push(`These columns were not read as results: ${listNames(unreadColumns)}.`);
  }

  const isOmitted = (row: Row): boolean => isYes(row.cells[omit] ?? "");
  const omitted = table.rows.filter(isOmitted).map((row) => row.cells[well] ?? row.cells[name]);
  if (omitted.length > 0) notes.push(`Left out what is marked as omitted: ${listNames(omitted)}.`);

  const hasCalls = columns.some(({ isCtColumn, target }) => !isCtColumn && target === undefined);
  const measurements = table.rows
    .filter((row) => !isOmitted(row))
    .flatMap((row) => {
      const cell = (column: number): string => row.cells[column] ?? "";
      const shared = {
        row,
        name: cell(name),
        well: normalWell(cell(well)) ?? "",
        plate: cell(plate),
        dye: cell(dye),
        task: cell(task),
        isFlagged: flagColumns.some((column) => saysFailed(table.keys[column], cell(column))),
        didAmplify: flagColumns.some((column) => columnKey(cell(column)) === "amp"),
      };
      // Beside a call in words, a Ct is a second opinion where there is one.
      return columns
        .filter((at) => !(hasCalls && at.isCtColumn && at.target === undefined) || /\d/.test(cell(at.column)))
        .map((at) => ({ ...shared, ...at, target: at.target ?? (cell(target) || cell(dye)), value: cell(at.column) }));
    });
  const isExport = well >= 0 && (isInstruments || task >= 0 || name < 0);
  const kind = POOL_COLUMNS.includes(table.keys[name]) ? "pool" : isExport ? "export" : "list";
  return { measurements, kind, unreadColumns, notes };
}

/** Without a header, each line is an id and its reading. Lines before the first known id are titles. */
function readPairs(source: TableSource, { noun, find }: MeasurementRequest): MeasurementTable {
  const { rows, notes } = readRows(source);
  const lines = rows.map((row) => {
    const cells = filledCells(row);
    return { row, cells: cells.length === 1 && find(cells[0]) === undefined ? cells[0].split(/:?\s+/) : cells };
  });
  const start = lines.findIndex(({ cells }) => find(cells[0]) !== undefined);
  const body = lines.slice(start);
  // A header in other words might say "Ct" or "negative", which would change what the numbers below it mean.
  const hasOtherHeader = start > 0 && filledCells(rows[start - 1]).length > 1;
  if (
    start < 0 ||
    hasOtherHeader ||
    body.some(({ cells }) => cells.length > 2) ||
    !body.some(({ cells }) => cells[1])
  ) {
    throw new InputError(
      `Found no results. Give a table with the columns "${noun}" and "result" or "Ct", or a qPCR export with ` +
        "its results section. If each target has a column, name them with --target.",
      { line: rows[0]?.line },
    );
  }
  const blank = { well: "", plate: "", target: "", dye: "", task: "", isFlagged: false, didAmplify: false };
  const measurements = body.map(({ row, cells }) => ({
    ...blank,
    row,
    name: cells[0],
    value: cells[1] ?? "",
    column: 1,
    isCtColumn: false,
  }));
  return { measurements, kind: "list", unreadColumns: [], notes };
}
