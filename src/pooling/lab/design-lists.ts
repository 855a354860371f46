// Reads a design that is given as lists: the pools of each sample, or the samples of each pool.
import { columnKey, errorAt, filledCells, parseNumber, type Row } from "../../formats/table/index.js";
import { describeValue, InputError } from "../../model/index.js";
import { POOL_COLUMNS, SAMPLE_COLUMNS } from "./columns.js";

export interface Lists {
  /** What each list belongs to. */
  readonly owner: "sample" | "pool";
  /** Whether a header or the caller said so. */
  readonly isOwnerKnown: boolean;
  readonly labels: readonly string[] | undefined;
  readonly lists: readonly (readonly string[])[];
  /** The first line that follows a blank one, which its author may have meant as an empty list. */
  readonly lineAfterGap?: number | undefined;
}

const NUMBERS = /^[\d\s,;]+$/;

/** Without a header or a stated owner, the items must be numbers or the like, so that not just any text passes for a design. */
export function readLists(rows: readonly Row[], statedOwner: "sample" | "pool" | undefined): Lists {
  const headerAt = rows.findIndex((row) => columnsOf(row, "sample").length > 0 && columnsOf(row, "pool").length > 0);
  if (headerAt >= 0) return readUnderHeader(rows[headerAt], rows.slice(headerAt + 1), statedOwner);

  const owner = statedOwner ?? "sample";
  const lines = rows.map((row) => ({ row, items: itemsOf(row) }));
  // Above lists of numbers, "p1, p2" is a header and not a list.
  const isItem = lines.some(({ items }) => items.length > 0 && isWhole(items[items.length - 1])) ? isWhole : isPoolName;
  const isNumbered = (items: readonly string[]): boolean => items.slice(1).every(isItem) && items.some(isItem);
  const start = lines.findIndex(({ row, items }) => row.cells.length === 0 || isNumbered(items));
  if (start < 0 && statedOwner === undefined) {
    throw new InputError(
      "This is no design. Give one that clearcut saved, a 0/1 matrix, or each sample's pool numbers on a line; " +
        "for lists of names, add --layout.",
    );
  }
  const body = lines.slice(Math.max(start, 0));
  const all = body.map(({ items }) => items);
  const hasLabels = startsWithLabels(all, owner);
  for (const { row, items } of body) {
    const listed = items.slice(hasLabels ? 1 : 0);
    const stray = start >= 0 ? listed.find((item) => !isItem(item)) : undefined;
    if (stray !== undefined)
      throw errorAt(row, `${describeValue(stray)} is no whole number, nor like the other items. Correct or remove it.`);
    refuseRepeat(row, listed);
  }
  return {
    owner,
    isOwnerKnown: statedOwner !== undefined,
    labels: hasLabels ? all.map((items) => items[0]) : undefined,
    lists: hasLabels ? all.map((items) => items.slice(1)) : all,
    lineAfterGap: body.find(({ row }, at) => at > 0 && row.line > body[at - 1].row.line + 1)?.row.line,
  };
}

/** The lists belong to whichever comes first in the header. An owner may have many rows, one for each item. */
function readUnderHeader(header: Row, body: readonly Row[], statedOwner: "sample" | "pool" | undefined): Lists {
  const owner = statedOwner ?? (columnsOf(header, "sample")[0] < columnsOf(header, "pool")[0] ? "sample" : "pool");
  const [labelColumn] = columnsOf(header, owner);
  const itemColumns = columnsOf(header, owner === "sample" ? "pool" : "sample");
  const isPlural = columnKey(header.cells[itemColumns[0]]).endsWith("s");
  const isLast = itemColumns.includes(header.cells.lastIndexOf(filledCells(header).at(-1)!));
  const lists = new Map<string, Set<string>>();
  for (const row of body) {
    const label = row.cells[labelColumn];
    if (!label) throw errorAt(row, `This line names no ${owner}. Fill it in, or remove the line.`);
    const cells = row.cells.filter((_, at) => itemColumns.includes(at) || (isLast && at > itemColumns[0]));
    const items = cells.flatMap((cell) => (isPlural || NUMBERS.test(cell) ? splitList(cell) : cell || []));
    if (!lists.has(label)) lists.set(label, new Set());
    refuseRepeat(row, items, lists.get(label));
  }
  return { owner, isOwnerKnown: true, labels: [...lists.keys()], lists: [...lists.values()].map((list) => [...list]) };
}

/** One column of that name, or several that are numbered, such as "Pool 1" and "Pool 2". */
function columnsOf(header: Row, noun: "sample" | "pool"): number[] {
  const keys = header.cells.map(columnKey);
  const named = (noun === "sample" ? SAMPLE_COLUMNS : POOL_COLUMNS).find((name) => keys.includes(name));
  if (named !== undefined) return [keys.indexOf(named)];
  const numbered = keys.flatMap((key, column) => (key.replace(/\d+$/, "") === noun ? column : []));
  const hasPlainColumn = keys.some((key) => SAMPLE_COLUMNS.includes(key) || POOL_COLUMNS.includes(key));
  return hasPlainColumn ? numbered : [];
}

/** Spaces separate the items only where nothing else does, since a name may hold one. */
function splitList(cell: string): string[] {
  const items = cell.split(/[,;]/.test(cell) && !NUMBERS.test(cell) ? /[,;]/ : /[\s,;]/);
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

function itemsOf(row: Row): string[] {
  return filledCells(row)
    .flatMap((cell, column) => (column === 0 ? cell.split(/:(?:\s+|$)/) : cell))
    .flatMap((cell) => (NUMBERS.test(cell) && !/^\d+,0+$/.test(cell) ? splitList(cell) : cell || []))
    .map((item) => (/^\d+$/.test(item) || !isWhole(item) ? item : String(parseNumber(item))));
}

/** "P7", "Pool 7" or a capital letter. */
function isPoolName(item: string): boolean {
  return /^p(ool)? ?\d+$/i.test(item) || /^[A-Z]$/.test(item);
}

function isWhole(item: string): boolean {
  const number = parseNumber(item);
  return number !== undefined && Number.isInteger(number) && number >= 0;
}

/** Labels differ from each other and from the items. Numbers are labels only if they count more samples than pools. */
function startsWithLabels(lines: readonly (readonly string[])[], owner: "sample" | "pool"): boolean {
  const firsts = lines.map((items) => items[0] ?? "");
  const items = new Set(lines.flatMap((line) => line.slice(1)));
  if (new Set(firsts).size < firsts.length || items.size === 0) return false;
  if (!firsts.some(isWhole)) return firsts.every((label) => !items.has(label));
  return owner === "sample" && firsts.every(isWhole) && new Set([...items, ...firsts]).size > 1.5 * items.size;
}

/** Adds the items to those `seen`. */
function refuseRepeat(row: Row, items: readonly string[], seen = new Set<string>()): void {
  const repeated = items.find((item) => seen.size === seen.add(item).size);
  if (repeated === undefined) return;
  throw errorAt(row, `The list has ${describeValue(repeated)} twice. Remove one; a matrix may hold only 0 and 1.`);
}
