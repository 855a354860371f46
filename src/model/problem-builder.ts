// Collects a problem piece by piece, by index and without checks: the caller has validated what it adds.
import { floats } from "./allocate.js";
import { CONTINUOUS, type Indicator, type OrderedSet, type Problem } from "./problem.js";
import { columnsFromEntries } from "./sparse.js";

export class ProblemBuilder {
  name = "";
  objectiveName = "";
  sense: 1 | -1 = 1;
  /** The offset and the costs are in the author's sense here; `build` negates them for a maximisation. */
  offset = 0;
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly kind: number[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  /** "" where the author gave no name. */
  readonly columnNames: string[] = [];
  readonly rowNames: string[] = [];
  readonly orderedSets: OrderedSet[] = [];
  readonly indicators: Indicator[] = [];
  private readonly entryRows: number[] = [];
  private readonly entryColumns: number[] = [];
  private readonly entryValues: number[] = [];

  static from(problem: Problem): ProblemBuilder {
    const builder = new ProblemBuilder();
    const { sense, cost, lower, upper, kind, columnNames } = problem;
    const { start, index, value } = problem.columns;
    builder.name = problem.name;
    builder.objectiveName = problem.objectiveName;
    builder.sense = sense;
    builder.offset = sense * problem.offset;
    for (let row = 0; row < problem.rowCount; row++) {
      builder.addRow(problem.rowLower[row], problem.rowUpper[row], problem.rowNames[row]);
    }
    for (let column = 0; column < problem.columnCount; column++) {
      builder.addColumn(sense * cost[column], lower[column], upper[column], kind[column], columnNames[column]);
      for (let k = start[column]; k < start[column + 1]; k++) builder.addEntry(index[k], column, value[k]);
    }
    for (const set of problem.orderedSets) builder.orderedSets.push(set);
    for (const indicator of problem.indicators) builder.indicators.push(indicator);
    return builder;
  }

  get columnCount(): number {
    return this.cost.length;
  }

  get rowCount(): number {
    return this.rowLower.length;
  }

  /** Returns the new column's index. */
  addColumn(cost: number, lower: number, upper: number, kind: number = CONTINUOUS, name: string = ""): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.kind.push(kind);
    this.columnNames.push(name);
    return this.cost.push(cost) - 1;
  }

  /** Returns the new row's index. */
  addRow(lower: number, upper: number, name: string = ""): number {
    this.rowUpper.push(upper);
    this.rowNames.push(name);
    return this.rowLower.push(lower) - 1;
  }

  /** Entries may come in any order, and repeated ones add up. */
  addEntry(row: number, column: number, value: number): void {
    this.entryRows.push(row);
    this.entryColumns.push(column);
    this.entryValues.push(value);
  }

  build(): Problem {
    const { rowCount, columnCount, sense } = this;
    const cost = floats(columnCount);
    const kind = new Uint8Array(columnCount);
    for (let column = 0; column < columnCount; column++) {
      // Adding zero turns -0 into 0.
      cost[column] = sense * this.cost[column] + 0;
      kind[column] = this.kind[column];
    }
    return {
      rowCount,
      columnCount,
      columns: columnsFromEntries(rowCount, columnCount, this.entryRows, this.entryColumns, this.entryValues),
      cost,
      offset: sense * this.offset + 0,
      lower: toFloats(this.lower),
      upper: toFloats(this.upper),
      rowLower: toFloats(this.rowLower),
      rowUpper: toFloats(this.rowUpper),
      sense,
      kind,
      orderedSets: this.orderedSets.slice(),
      indicators: this.indicators.slice(),
      name: this.name,
      objectiveName: this.objectiveName,
      columnNames: withDefaultNames(this.columnNames, "x"),
      rowNames: withDefaultNames(this.rowNames, "c"),
      decimals: undefined,
    };
  }
}

/** The name of an unnamed item: the prefix and its number from 1, with underscores until no given name is the same. */
export function defaultName(prefix: string, index: number, given: { has(name: string): boolean } | undefined): string {
  let name = prefix + (index + 1);
  while (given?.has(name)) name += "_";
  return name;
}

function toFloats(list: readonly number[]): Float64Array {
  const array = floats(list.length);
  for (let k = 0; k < list.length; k++) array[k] = list[k];
  return array;
}

function withDefaultNames(names: readonly string[], prefix: string): string[] {
  if (!names.includes("")) return names.slice();
  const given = names.some((name) => name !== "") ? new Set(names) : undefined;
  return names.map((name, index) => name || defaultName(prefix, index, given));
}
