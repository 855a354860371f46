// Tells which columns of a results table hold readings, and for which target.
import { columnKey, errorAt, findColumn, type Table } from "../../formats/table/index.js";
import { describeValue } from "../../model/index.js";
import { foldCase } from "./names.js";

export interface ReadingColumn {
  readonly column: number;
  readonly isCtColumn: boolean;
  /** The target, if the column is for one. */
  readonly target: string | undefined;
}

/** These hold the readings only where no other column does. */
export const LAST_RESORT_COLUMNS = ["reading", "value", "status"];
/** A number at the end marks a replicate. StepOne spells Ct with a Cyrillic letter. */
const CT_COLUMN = /^(ct|cq|cp|cт|crt)(values?)?(rep|replicate)?\d*$/;
const RESULT_COLUMN = /^((test|pool|retest|final|q?pcr)?results?|call|outcome|interpretation)(rep|replicate)?\d*$/;
const REPLICATE = /^(r|rep|replicate|run|well)?\d+$/;

export function isReadingKey(key: string): boolean {
  return CT_COLUMN.test(key) || RESULT_COLUMN.test(key);
}

/** A column for the target N1 may be called "N1", "N1 Ct" or "Result N1". */
export function targetOfColumn(key: string, targets: readonly string[]): string | undefined {
  return targets.find((target) => {
    const name = columnKey(target);
    return name !== "" && ["", "ct", "cq", "result"].some((word) => key === name + word || key === word + name);
  });
}

/** Where there are both calls and Ct values, the Ct values are read only with a cut-off, and blank calls not at all. */
export function readingColumns(
  table: Table,
  targets: readonly string[],
  hasCutoff: boolean,
  notes: string[],
): ReadingColumn[] {
  const columns = [...table.keys.keys()].flatMap((column) => readingColumn(table, column, targets) ?? []);
  if (columns.length === 0) {
    return [{ column: findColumn(table, LAST_RESORT_COLUMNS), isCtColumn: false, target: undefined }];
  }
  refuseTwins(table, columns);
  const calls = columns.filter(({ isCtColumn, target }) => !isCtColumn && target === undefined);
  const cts = columns.filter(({ isCtColumn, target }) => isCtColumn && target === undefined);
  if (calls.length === 0 || cts.length === 0) return columns;
  const isBlank = ({ column }: ReadingColumn): boolean => table.rows.every(({ cells }) => cells[column] === "");
  if (calls.every(isBlank)) return columns.filter((column) => !calls.includes(column));
  if (hasCutoff) return columns;
  notes.push("Read the results in words. With --ct-cutoff, the Ct values are checked against them.");
  return columns.filter((column) => !cts.includes(column));
}

function readingColumn({ header, keys }: Table, column: number, targets: readonly string[]): ReadingColumn | undefined {
  const key = keys[column];
  const fullKey = columnKey(header.cells[column].replace(/[()[\]]/g, " "));
  const target = targetOfColumn(fullKey, targets);
  if (target !== undefined) return { column, isCtColumn: /c[tq]/.test(fullKey.replace(columnKey(target), "")), target };
  if (!isReadingKey(key)) return undefined;
  // "Ct (N1)" and "Ct (RP)" are two targets. As replicates, they would make a negative of a well where both failed.
  const label = /[([]([^()[\]]*)[)\]]$/.exec(header.cells[column])?.[1];
  const isTarget = label && !REPLICATE.test(columnKey(label)) && keys.indexOf(key) !== keys.lastIndexOf(key);
  return { column, isCtColumn: CT_COLUMN.test(key), target: isTarget ? label : undefined };
}

/** Two columns "Ct" may be replicates, or a target and its control whose names stand in the row above. */
function refuseTwins({ header }: Table, columns: readonly ReadingColumn[]): void {
  const seen = new Set<string>();
  for (const { column } of columns) {
    const name = header.cells[column];
    if (seen.has(foldCase(name))) {
      const remedy = 'Number replicates, as in "Ct 1", and name targets, as in "Ct (N1)".';
      throw errorAt(header, `Two columns are called ${describeValue(name)}. ${remedy}`);
    }
    seen.add(foldCase(name));
  }
}
