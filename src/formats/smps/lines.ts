// What the time file and the stochastic file have in common: sections of MPS-like lines that name parts of the core.
import { describeValue, InputError } from "../../model/index.js";
import { FieldScanner, type Layout, type readMpsCore } from "../mps/index.js";

type MpsCore = ReturnType<typeof readMpsCore>;

/** The place of a row of type N. */
export const FREE_ROW = -1;

/** The core's rows and columns by name. */
export class CoreNames {
  readonly core: MpsCore;
  readonly columns: ReadonlyMap<string, number>;
  readonly rows: ReadonlyMap<string, number>;
  /** Names with spaces can only be read in the fixed layout. */
  readonly layout: Layout;

  constructor(core: MpsCore) {
    const { columnNames, rowNames } = core.problem;
    this.core = core;
    this.columns = new Map(columnNames.map((name, column) => [name, column]));
    this.rows = new Map([
      ...rowNames.map((name, row) => [name, row] as const),
      ...core.freeRows.map((name) => [name, FREE_ROW] as const),
    ]);
    this.layout = [...columnNames, ...this.rows.keys()].some((name) => name.includes(" ")) ? "fixed" : "free";
  }
}

export class Lines extends FieldScanner {
  readonly names: CoreNames;

  constructor(text: string, names: CoreNames) {
    super(text, names.layout);
    this.names = names;
  }

  /** Moves to the next line. Returns false at ENDATA. */
  advance(): boolean {
    const hasLine = this.next();
    if (this.line === 0) this.fail("The file is empty. Copy it again.");
    if (!hasLine) this.fail("The file ends without ENDATA, so it may be cut off. Copy it again, or add ENDATA.");
    return !(this.count === 1 && this.keyword(0) === "ENDATA");
  }

  /** Whether the line starts one of these sections. Files indent their headers, or fail to indent their data. */
  isHeader(keywords: readonly string[]): boolean {
    const word = this.field(0);
    return (
      keywords.includes(word.toUpperCase()) &&
      (this.count === 1 || !(this.names.columns.has(word) || this.names.rows.has(word)))
    );
  }

  column(field: number): number {
    return this.names.columns.get(this.field(field)) ?? this.unknown("column", field);
  }

  row(field: number): number {
    return this.names.rows.get(this.field(field)) ?? this.unknown("row", field);
  }

  number(field: number): number {
    const value = Number(this.figure(field));
    return Number.isFinite(value) ? value : this.fail(`${this.field(field)} is too large. Write a finite number.`);
  }

  malformed(form: string): never {
    this.fail(`Expected ${form}, but found ${describeValue(this.rest(0))}. Correct the line; a comment starts with *.`);
  }

  fail(message: string): never {
    throw new InputError(message, { line: this.line || undefined });
  }

  private unknown(noun: string, field: number): never {
    this.fail(
      `The core file has no ${noun} ${describeValue(this.field(field))}. Check its spelling, and that the files belong together.`,
    );
  }
}
