// Reads a whole results file into measurements, and settles what its tables are to each other.
import { columnKey, filledCells, isContent, type Row, type TableSource } from "../../../formats/table/index.js";
import { InputError } from "../../../model/index.js";
import { controlKindOf } from "../controls.js";
import { foldCase } from "../names.js";
import { normalPosition } from "../wells.js";
import { type Block, type Contents, type LooseRow, splitIntoBlocks } from "./blocks.js";
import { markReader } from "./cell-marks.js";
import { looksLikeReading } from "./cell-words.js";
import { TASK_COLUMNS } from "./column-roles.js";
import type { Context } from "./context.js";
import { nameColumnsFor } from "./headers.js";
import { type Measurement, measurementsOf } from "./measurements.js";
import { isInternalControl, targetKey } from "./target-names.js";

export interface RunFile extends Contents {
  readonly measurements: readonly Measurement[];
  /** Whether tables of one layout repeat a well and target, as those of several plates do. */
  readonly repeatsWells: boolean;
  /** The titles that name a table's target. */
  readonly labels: ReadonlySet<Row>;
}

/** Tables under such labels are further runs of the same test. */
const REPEAT_LABEL = /^(run|rep|replicate|repeat|plate|day)[ _-]*\d+$/i;

export function readRunFile(source: TableSource, context: Context): RunFile {
  const contents = splitIntoBlocks(source, context);
  const { blocks } = contents;
  if (blocks.length === 0) return readPairs(contents, context);
  const tasks = tasksByWell(contents);
  const read = blocks.map((block) => measurementsOf(block, context, typeof source === "string"));
  const tables = withTargetsOfTables(blocks, read, context);
  const measurements = tables
    .flatMap(withNamesOfWells)
    .map((each) => (each.task === "" && tasks.has(each.well) ? { ...each, task: tasks.get(each.well)! } : each));
  const places = tables.flatMap((table, at) => [
    ...new Set(table.map(({ well, plate, target }) => [blocks[at].keys, well, plate, target].join("\t"))),
  ]);
  const labels = new Set(
    blocks.flatMap(({ titles }, at) =>
      tables[at].some(({ target }) => targetKey(target) === targetKey(titleOf(titles.at(-1)))) ? titles.slice(-1) : [],
    ),
  );
  return { ...contents, measurements, labels, repeatsWells: new Set(places).size < places.length };
}

function titleOf(row: Row | undefined): string {
  return (row ? filledCells(row).join(" ") : "").replace(/^[#% ]*((target|gene|assay|channel)\s*[:= ]\s*)?|:$/gi, "");
}

/**
 * Tables that test the same pools, and name no target, may each be for another target. As replicates they would make a
 * negative of a pool whose control failed, so each takes its sheet's name or its title for a target.
 */
function withTargetsOfTables(
  blocks: readonly Block[],
  tables: readonly Measurement[][],
  context: Context,
): Measurement[][] {
  const subjects = tables.map(
    (table) =>
      new Set(
        table.flatMap(({ id, name, well, plate, target }) =>
          !id && controlKindOf(name) ? [] : `${id ?? [name, well, plate]}\t${targetKey(target)}`,
        ),
      ),
  );
  const counts = new Map<string, number>();
  for (const subject of subjects.flatMap((each) => [...each])) counts.set(subject, (counts.get(subject) ?? 0) + 1);
  const titles = blocks.map((block) => titleOf(block.titles.at(-1)));
  const isUnique = (labels: readonly string[], at: number): boolean =>
    labels[at] !== "" && labels.every((label, other) => other === at || targetKey(label) !== targetKey(labels[at]));
  const sections = blocks.map(({ section }) => section);

  return tables.map((table, at) => {
    const isUnnamed = ({ target, dye }: Measurement): boolean => target === dye;
    if (new Set(table.filter(isUnnamed).map(({ dye }) => dye)).size !== 1) return table;
    const labels = [titles[at], sections[at]].filter((label) => label !== "");
    const isKnown = (label: string): boolean =>
      (isInternalControl(label) !== undefined && blocks.length > 1) ||
      context.namedTargets.some((name) => targetKey(name) === targetKey(label));
    const known = labels.find(isKnown);
    const own = isUnique(sections, at)
      ? sections[at]
      : isUnique(titles, at)
        ? titles[at]
        : `table on line ${blocks[at].header.line}`;
    const overlaps = [...subjects[at]].some((subject) => counts.get(subject)! > 1);
    const target =
      known ??
      (isKnown(own) || (overlaps && !(REPEAT_LABEL.test(own) && labels.every((label) => REPEAT_LABEL.test(label))))
        ? own
        : undefined);
    if (target === undefined) return table;
    return table.map((each) => (isUnnamed(each) ? { ...each, target, isTargetGuessed: true } : each));
  });
}

/** A name that was merged over a well's targets stands in the first row alone once the table is saved as text. */
function withNamesOfWells(table: readonly Measurement[]): Measurement[] {
  const placeOf = ({ well, plate }: Measurement): string => `${well} ${foldCase(plate)}`;
  const named = new Map<string, Measurement>();
  return table.map((each) => {
    if (each.well !== "" && each.name !== "") named.set(placeOf(each), each);
    const owner = each.name === "" ? named.get(placeOf(each)) : undefined;
    return owner ? { ...each, name: owner.name, id: owner.id } : each;
  });
}

/** From the section in which an instrument lists what each well is for. */
function tasksByWell({ blocks, loose }: Contents): Map<string, string> {
  const profiles = [...new Set(blocks.map(({ profile }) => profile))];
  const rows = loose
    .filter(({ section }) => profiles.some(({ setupSection }) => setupSection?.test(section)))
    .map(({ row }) => row.cells);
  const keys = rows.map((cells) => cells.map(columnKey)).find((each) => each.includes("well")) ?? [];
  const [well, task] = [keys.indexOf("well"), keys.findIndex((key) => TASK_COLUMNS.includes(key))];
  return new Map(
    rows.flatMap((cells): [string, string][] =>
      normalPosition(cells[well] ?? "") && cells[task] ? [[normalPosition(cells[well])!, cells[task]]] : [],
    ),
  );
}

/** Without a header, each line is an id and its reading. Lines before the first of those are titles. */
function readPairs(contents: Contents, context: Context): RunFile {
  const rows = contents.sheets.find((sheet) => sheet.rows.length > 0)?.rows.filter(isContent) ?? [];
  const lines = rows.map((row) => {
    const cells = filledCells(row);
    return { row, cells: cells.length === 1 && !context.find(cells[0]) ? cells[0].split(/:?\s+/) : cells };
  });
  const isPair = ([name, value = "", ...more]: readonly string[]): boolean => {
    if (context.find(name) !== undefined) return true;
    if (more.length > 0 || nameColumnsFor(context).includes(columnKey(name))) return false;
    return looksLikeReading(value) && (!/^\d+$/.test(value) || controlKindOf(name) !== undefined);
  };
  const start = lines.findIndex(({ cells }) => isPair(cells));
  const body = lines.slice(start);
  // A header in other words might say "Ct" or "negative", which would change what the numbers below it mean.
  const hasOtherHeader = start > 0 && filledCells(rows[start - 1]).length > 1;
  const isUsable = start >= 0 && !hasOtherHeader && body.every(({ cells }) => cells.length <= 2);
  if (!isUsable || !body.some(({ cells }) => cells[1] && context.find(cells[0]))) {
    throw new InputError(
      `Found no results. Give a table with the columns "${context.noun}" and "result" or "Ct", or a qPCR export with ` +
        "its results section. If each target has a column, name them with --target.",
      { line: rows[0]?.line },
    );
  }
  const pairs = body.filter(({ cells }) => cells.length === 2 || context.find(cells[0]));
  const column = { index: 1, isCtColumn: false, target: undefined };
  const marksOf = markReader(pairs.map(({ row }) => row));
  const measurements = pairs.map(({ row, cells: [name, value = ""] }): Measurement => ({
    ...{ row, column, value, name, id: context.find(name), well: "", plate: "", task: "", table: "list" },
    ...{
      target: "",
      dye: "",
      aliases: [],
      isTargetGuessed: false,
      curve: undefined,
      isOmitted: false,
      isSecondOpinion: false,
    },
    doubts: marksOf(row).filter(({ header, text }) => !context.ignores(header) && !context.ignores(text)),
    isGapNegative: value === "" && context.options.blankCt === "negative",
  }));
  const used = new Set<Row>(pairs.map(({ row }) => row));
  const first = body[0].row;
  const placed = (each: LooseRow): LooseRow =>
    each.row.sheet === first.sheet ? { ...each, place: each.row.line < first.line ? "above" : "below" } : each;
  return {
    ...contents,
    loose: contents.loose.filter(({ row }) => !used.has(row)).map(placed),
    measurements,
    repeatsWells: false,
    labels: new Set(),
  };
}
