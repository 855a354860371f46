// Collects scenarios as edits to one core problem, by index and without checks, and turns them into a two-stage problem
// whose scenarios all share a stage.
import { gather, type Problem, ProblemBuilder } from "../model/index.js";
import { Extractor } from "./extractor.js";
import type { Risk } from "./risk.js";
import type { Changes, Stage } from "./stage.js";
import type { TwoStageProblem } from "./two-stage.js";

/** The most scenarios that a problem may have, and the most second-stage variables in all of them together. */
const MOST_SCENARIOS = 100_000;
const MOST_SECOND_STAGE_COLUMNS = 50_000_000;

const PARTS = ["offset", "cost", "lower", "upper", "rowLower", "rowUpper", "entries"] as const;

/** One number of the core. `row` and `column` are 0 where the part has none. */
export interface Address {
  readonly part: (typeof PARTS)[number];
  readonly row: number;
  readonly column: number;
}

/** A new value, as one of the minimisation. An offset comes on top of the core's. */
export interface Edit extends Address {
  readonly value: number;
}

interface Draft {
  /** Places in the list of addresses. */
  readonly edited: Int32Array;
  readonly values: Float64Array;
}

export class ScenarioSet {
  readonly core: Problem;
  readonly isFirstColumn: Uint8Array;
  /** The rows that are in the second stage even without a column of it: those edited, and any that a reader adds. */
  readonly secondRows = new Set<number>();
  readonly names: string[] = [];
  readonly probabilities: number[] = [];
  private readonly indexOfName = new Map<string, number>();
  private readonly secondColumns: number[];
  private readonly addresses: Address[] = [];
  private readonly placeOfAddress = new Map<number, number>();
  private readonly drafts: Draft[] = [];

  constructor(core: Problem, isFirstColumn: Uint8Array) {
    this.core = core;
    this.isFirstColumn = isFirstColumn;
    this.secondColumns = Array.from(isFirstColumn.keys()).filter((column) => !isFirstColumn[column]);
  }

  get size(): number {
    return this.drafts.length;
  }

  /** The length of a two-stage point. */
  get valueCount(): number {
    return this.core.columnCount + (this.size - 1) * this.secondColumns.length;
  }

  /** The most scenarios that this core may have. */
  get capacity(): number {
    return Math.min(MOST_SCENARIOS, Math.floor(MOST_SECOND_STAGE_COLUMNS / this.secondColumns.length));
  }

  indexOf(name: string): number | undefined {
    return this.indexOfName.get(name);
  }

  /**
   * Returns the new scenario's index. The edits may not touch the cost or bounds of a first-stage column. Of two edits
   * to one number the later stands.
   */
  add(name: string, probability: number, edits: readonly Edit[]): number {
    const latest = new Map(edits.map((edit) => [this.placeOf(edit), edit.value]));
    this.drafts.push({ edited: Int32Array.from(latest.keys()), values: Float64Array.from(latest.values()) });
    this.probabilities.push(probability);
    this.indexOfName.set(name, this.names.length);
    return this.names.push(name) - 1;
  }

  build(probabilities: readonly number[], risk: Risk): TwoStageProblem {
    const { core, secondColumns, addresses } = this;
    const newEntries = addresses.filter(
      ({ part, row, column }) => part === "entries" && entryAt(core.columns, row, column) < 0,
    );
    const extractor = new Extractor(withEntries(core, newEntries), this.isFirstColumn);
    const firstRows: number[] = [];
    const secondRows: number[] = [];
    for (let row = 0; row < core.rowCount; row++) {
      (this.secondRows.has(row) || extractor.secondColumnOf(row) >= 0 ? secondRows : firstRows).push(row);
    }
    const stage = extractor.stage(secondColumns, secondRows);
    const linkedColumns = Array.from(stage.linked, (column) => extractor.firstColumns[column]);
    const slotOf = slotFinder(stage, [...linkedColumns, ...secondColumns], secondRows);
    for (const address of newEntries) stage.numbers[slotOf(address)] = 0;
    const slots = Int32Array.from(addresses, slotOf);
    return {
      first: extractor.firstStage(firstRows),
      scenarios: this.drafts.map((draft, k) => {
        return { name: this.names[k], probability: probabilities[k], stage, changes: changesOf(draft, slots, stage) };
      }),
      risk,
      secondNames: {
        columnNames: secondColumns.map((column) => core.columnNames[column]),
        rowNames: secondRows.map((row) => core.rowNames[row]),
      },
    };
  }

  /** Names the entries of a two-stage point: the first stage's columns, then each scenario's as "column@scenario". */
  valueNamer(): (index: number) => string {
    const { core, isFirstColumn, secondColumns, names } = this;
    const first = core.columnNames.filter((_, column) => isFirstColumn[column] === 1);
    return (index) => {
      const place = index - first.length;
      if (place < 0) return first[index];
      const scenario = Math.floor(place / secondColumns.length);
      return `${core.columnNames[secondColumns[place % secondColumns.length]]}@${names[scenario]}`;
    };
  }

  /** A number that no other address has. */
  keyOf({ part, row, column }: Address): number {
    return (row * this.core.columnCount + column) * PARTS.length + PARTS.indexOf(part);
  }

  private placeOf(address: Address): number {
    const { part, row, column } = address;
    const key = this.keyOf(address);
    if (hasRow(part)) this.secondRows.add(row);
    let place = this.placeOfAddress.get(key);
    if (place === undefined) this.placeOfAddress.set(key, (place = this.addresses.push({ part, row, column }) - 1));
    return place;
  }
}

function hasRow(part: Address["part"]): boolean {
  return part === "rowLower" || part === "rowUpper" || part === "entries";
}

/** The place of an entry in a matrix by column, or -1. */
export function entryAt({ start, index }: Stage["pattern"], row: number, column: number): number {
  for (let k = start[column]; k < start[column + 1]; k++) if (index[k] === row) return k;
  return -1;
}

/** Makes room for entries that only some scenarios have. */
function withEntries(core: Problem, addresses: readonly Address[]): Problem {
  if (addresses.length === 0) return core;
  const builder = ProblemBuilder.from(core);
  for (const { row, column } of addresses) builder.addEntry(row, column, 1);
  return builder.build();
}

/** `columns` and `rows` are the core's for each of the stage's pattern. */
function slotFinder(stage: Stage, columns: readonly number[], rows: readonly number[]): (address: Address) => number {
  const [columnPlace, rowPlace] = [columns, rows].map((list) => new Map(list.map((item, place) => [item, place])));
  return (address) => {
    const { part } = address;
    const row = rowPlace.get(address.row) ?? 0;
    const column = columnPlace.get(address.column) ?? 0;
    if (part === "offset") return stage.slots.offset;
    if (part === "entries") return stage.slots.entries + entryAt(stage.pattern, row, column);
    return stage.slots[part] + (hasRow(part) ? row : column - stage.linked.length);
  };
}

function changesOf({ edited, values }: Draft, slotOfPlace: Int32Array, stage: Stage): Changes {
  const slots = edited.map((place) => slotOfPlace[place]);
  const order = Array.from(slots.keys()).filter((k) => values[k] !== stage.numbers[slots[k]]);
  order.sort((a, b) => slots[a] - slots[b]);
  return { slots: new Int32Array(gather(slots, order)), values: gather(values, order) };
}
