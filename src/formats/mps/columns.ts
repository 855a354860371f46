// The COLUMNS section of an MPS file: the coefficients, and the markers around integer columns and ordered sets.
import { describeValue, INTEGER } from "../../model/index.js";
import type { Draft } from "../draft/index.js";
import type { FieldScanner } from "./field-scanner.js";
import type { SetSection } from "./ordered-sets.js";
import { IGNORED, OBJECTIVE, type RowSections } from "./rows.js";
import { Section } from "./section.js";

/** Where the name of a column starts in the fixed layout. A line that starts further right has left it blank. */
const NAME_INDENT = 4;

export class ColumnSection extends Section {
  /** The line at which each column between integer markers first appears. */
  readonly markedIntegers = new Map<number, number>();
  private readonly rows: RowSections;
  private readonly sets: SetSection;
  private current = -1;
  private isInteger = false;
  /** By row + 1, so that the objective has a place. */
  private readonly lastColumnInRow: number[] = [];

  constructor(fields: FieldScanner, draft: Draft, rows: RowSections, sets: SetSection) {
    super(fields, draft);
    this.rows = rows;
    this.sets = sets;
  }

  readLine(): void {
    const { fields } = this;
    const { count } = fields;
    if ((count === 3 || count === 4) && this.readMarker()) return;
    if (count === 3 || count === 5) this.startColumn();
    else if (!this.continuesColumn()) this.malformed("COLUMNS", "the column, then one or two pairs of row and number");
    for (let field = count % 2; field < count; field += 2) this.readCoefficient(field);
  }

  private continuesColumn(): boolean {
    const { count, indent } = this.fields;
    const isBlankName = (count === 2 || count === 4) && indent > NAME_INDENT && this.rows.has(this.fields.field(0));
    return isBlankName && this.current >= 0;
  }

  private startColumn(): void {
    const { draft, lastColumnInRow } = this;
    if (this.current >= 0 && this.fields.spells(0, draft.columns.list[this.current])) return;
    const name = this.fields.field(0);
    while (lastColumnInRow.length <= draft.rows.length) lastColumnInRow.push(-1);
    const columnCount = draft.columns.length;
    this.current = draft.columnFor(name);
    if (this.current < columnCount) {
      draft.warn(
        "split column",
        () =>
          `The column ${describeValue(name)} appears again after other columns, and is read as one variable. ` +
          "If two are meant, give each its own name.",
      );
    } else this.sets.addMarked(this.current);
    if (this.isInteger) {
      draft.kind[this.current] = INTEGER;
      this.markedIntegers.set(this.current, this.fields.line);
    }
  }

  private readCoefficient(field: number): void {
    const { draft, current } = this;
    const row = this.rows.find(field);
    const value = this.fields.figure(field + 1);
    if (row === IGNORED) return;
    if (this.lastColumnInRow[row + 1] === current) this.warnOfRepeat(field);
    this.lastColumnInRow[row + 1] = current;
    if (row === OBJECTIVE) draft.addCost(current, value);
    else draft.addEntry(row, current, value);
  }

  private warnOfRepeat(field: number): void {
    const [column, row] = [this.draft.columns.list[this.current], this.fields.field(field)].map(describeValue);
    this.draft.warn(
      "repeated entry",
      () => `The column ${column} has two entries in the row ${row}, which are added. If one is a mistake, remove it.`,
    );
  }

  /** Returns whether the line is a marker: [S1 or S2] name 'MARKER' kind. */
  private readMarker(): boolean {
    const { fields } = this;
    const { count } = fields;
    if (fields.startsLikeNumber(count - 1) || !/^['"]?MARKER['"]?$/.test(fields.keyword(count - 2))) return false;
    const kind = fields.keyword(count - 1).replace(/['"]/g, "");
    if (kind === "INTORG" || kind === "INTEND") this.isInteger = kind === "INTORG";
    else if (kind === "SOSORG") this.sets.open(count === 4 ? fields.keyword(0) : "S1", fields.field(count - 3), true);
    else if (kind === "SOSEND") this.sets.close();
    else this.draft.fail(`The marker ${describeValue(kind)} is unknown. Use 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'.`);
    return true;
  }
}
