// Reads any design file: clearcut's own, or another tool's matrix or lists.
import { toText } from "../../formats/index.js";
import { errorAt, readRows, type Row, type TableSource } from "../../formats/table/index.js";
import { checkOptions, countOf, describeValue, InputError, oneOf } from "../../model/index.js";
import type { Design, Pool, Sample } from "../design.js";
import { MOST_SAMPLES } from "../problem.js";
import { type Lists, readLists } from "./design-lists.js";
import { looksLikeMatrix, type Matrix, readMatrix, withoutTextColumns } from "./design-matrix.js";
import { designRows } from "./design-rows.js";
import { listNames } from "./names.js";
import { readDesignCsv, readDesignJson } from "./saved-design.js";

export const DESIGN_LAYOUTS = ["samples-by-pools", "pools-by-samples", "pool-lists", "sample-lists"] as const;

/** Options of `readDesign`. */
export interface DesignFileOptions {
  /**
   * What a line of another tool's file is: a matrix row for a sample, a matrix row for a pool, a sample's list of pools,
   * or a pool's list of samples. Default: a matrix whose longer side is the samples, or else `pool-lists`.
   */
  readonly layout?: (typeof DESIGN_LAYOUTS)[number] | undefined;
}

/** A design as it was read. */
export interface DesignFile {
  readonly design: Design;
  /** How anything ambiguous was read. Show them to the user. */
  readonly notes: string[];
}

/** Reads a saved design, a 0/1 matrix or lists. Another tool's empty pools are dropped. Throws an `InputError`. */
export function readDesign(source: TableSource, options: DesignFileOptions = {}): DesignFile {
  checkOptions("readDesign", options, { layout: oneOf(...DESIGN_LAYOUTS) });
  if (typeof source === "string" && /^\s*\{|"pools"\s*:/.test(source)) {
    return { design: readDesignJson(toText(source)), notes: [] };
  }
  const { rows, notes } = readRows(source);
  const design = readDesignCsv(source, rows) ?? readOthersDesign(designRows(source, rows), options.layout, notes);
  return { design, notes };
}

function readOthersDesign(rows: readonly Row[], layout: DesignFileOptions["layout"], notes: string[]): Design {
  checkSize(rows);
  const grid = withoutTextColumns(rows);
  const isMatrix = layout === undefined ? looksLikeMatrix(grid.rows) : layout.includes("-by-");
  const owner = layout && (layout === "samples-by-pools" || layout === "pool-lists" ? "sample" : "pool");
  const found = isMatrix ? fromMatrix(readMatrix(grid.rows), owner) : fromLists(readLists(rows, owner));
  const { pools, assumption } = found;
  const samples = found.ids.map((id) => ({ id }));
  checkIds("sample", samples);
  checkIds("pool", pools);

  const size = `${countOf(samples.length, "sample")} and ${countOf(pools.length, "pool")}`;
  const empty = pools.filter((pool) => pool.samples.length === 0).map(({ id }) => id);
  if (assumption !== undefined) notes.push(`Read ${size}, with ${assumption}. --layout says otherwise.`);
  if (isMatrix && grid.dropped.length > 0) notes.push(`These columns were not read: ${listNames(grid.dropped)}.`);
  if (empty.length > 0) notes.push(`Left out the pools that hold no sample: ${listNames(empty)}.`);
  return { samples, pools: pools.filter((pool) => pool.samples.length > 0) };
}

/** Spares the work of reading a row that is far too long. `checkIds` applies the limit exactly. */
function checkSize(rows: readonly Row[]): void {
  if (rows.length === 0) throw new InputError("The file is empty. Give a saved design, a matrix or lists of pools.");
  const tooLong = rows.find((row) => row.cells.length > 2 * MOST_SAMPLES);
  if (tooLong) throw errorAt(tooLong, `A design may have at most ${MOST_SAMPLES} samples or pools. Split it up.`);
}

interface Found {
  readonly ids: readonly string[];
  readonly pools: readonly Pool[];
  readonly assumption: string | undefined;
}

function fromMatrix(matrix: Matrix, rowOwner: "sample" | "pool" | undefined): Found {
  const { entries, rowLabels, columnLabels } = matrix;
  const rowsAreSamples = rowOwner === undefined ? guessRowsAreSamples(matrix) : rowOwner === "sample";
  const rowIds = rowLabels ?? numbered(entries.length, rowsAreSamples ? "" : "P");
  const columnIds = columnLabels ?? numbered(entries[0].length, rowsAreSamples ? "P" : "");
  const [ids, poolIds] = rowsAreSamples ? [rowIds, columnIds] : [columnIds, rowIds];
  const pools = poolIds.map((id, pool) => ({
    id,
    samples: ids.filter((_, sample) => (rowsAreSamples ? entries[sample][pool] : entries[pool][sample])),
  }));
  const assumption = `a row of the matrix for each ${rowsAreSamples ? "sample" : "pool"}`;
  return { ids, pools, assumption: rowOwner === undefined ? assumption : undefined };
}

/** Labels that say "sample" or "pool" decide. Otherwise the longer side is the samples, and in a square the columns. */
function guessRowsAreSamples({ entries, rowLabels, columnLabels }: Matrix): boolean {
  const say = (labels: Matrix["rowLabels"], word: RegExp): boolean => labels?.every((id) => word.test(id)) ?? false;
  const excess = entries.length - entries[0].length;
  const pool = excess === 0 ? /^p(ool|\d)/i : /^pool/i;
  if (say(rowLabels, /^sample/i) || say(columnLabels, pool)) return true;
  if (say(columnLabels, /^sample/i) || say(rowLabels, pool)) return false;
  return excess > 0;
}

function fromLists({ owner, isOwnerKnown, labels, lists, lineAfterGap }: Lists): Found {
  const isNumber = (text: string): boolean => /^\d+$/.test(text);
  const poolId = (text: string): string => (isNumber(text) ? `P${Number(text)}` : text);
  const numberOf = (item: string): number => Number(/^(?:p(?:ool)? ?)?(\d+)$/i.exec(item)?.[1]);
  const inOrder = (items: string[]): string[] =>
    items.some((item) => Number.isNaN(numberOf(item)))
      ? items
      : items.sort((one, other) => numberOf(one) - numberOf(other));
  const owners = labels ?? numbered(lists.length, "");
  const items = inOrder([...new Set(lists.flat())]);
  if (owner === "pool") {
    return {
      ids: items,
      pools: owners.map((id, at) => ({ id: poolId(id), samples: lists[at] })),
      assumption: undefined,
    };
  }
  const members = new Map(items.map((item) => [item, [] as string[]]));
  lists.forEach((list, sample) => list.forEach((item) => members.get(item)!.push(owners[sample])));
  const gaps = lineAfterGap === undefined ? "" : `, and no sample for a blank line, as above line ${lineAfterGap}`;
  const assumption = `each line listing the pools of one sample${labels ? " after its id" : gaps}`;
  const pools = items.map((item) => ({ id: poolId(item), samples: members.get(item)! }));
  return { ids: owners, pools, assumption: isOwnerKnown ? undefined : assumption };
}

function numbered(count: number, prefix: string): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
}

function checkIds(noun: "sample" | "pool", items: readonly Sample[]): void {
  if (items.length === 0) throw new InputError(`The design has no ${noun}s. Check the file and --layout.`);
  if (items.length > MOST_SAMPLES) {
    throw new InputError(`The design has ${items.length} ${noun}s and the limit is ${MOST_SAMPLES}. Split it up.`);
  }
  const seen = new Set<string>();
  for (const { id } of items) {
    if (id === "") throw new InputError(`The label of ${noun} ${seen.size + 1} is blank. Fill it in.`);
    if (seen.has(id)) throw new InputError(`Two ${noun}s have the label ${describeValue(id)}. Rename one.`);
    seen.add(id);
  }
}
