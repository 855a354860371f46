// The sections of an MPS file that describe rows: ROWS, RHS, RANGES and INDICATORS.
import { describeValue, INFINITE_BOUND } from "../../model/index.js";
import { Names, NOT_FOUND } from "../draft/index.js";
import { addFigures, type Figure, negated } from "../text/index.js";
import { Section } from "./section.js";

/** What `find` returns for rows of type N. */
export const OBJECTIVE = -1;
export const IGNORED = -2;

/** What an MPS file says of its rows beyond their sides. The other files of a stochastic program refer to it. */
export interface RowsAsWritten {
  /** By row; 0 where the file gives none. */
  readonly rightHandSides: readonly number[];
  /** The name of the RHS vector in use, or "". */
  readonly rightHandSideName: string;
  /** The rows of type N, the objective among them. */
  readonly freeRows: readonly string[];
}

export class RowSections extends Section {
  /** The row that OBJNAME chooses as the objective, in place of the first of type N. */
  chosenObjective = "";
  private readonly types: string[] = [];
  private readonly freeRows = new Names();
  /** By row + 1, so that the objective has a place. */
  private readonly rightHandSides: (Figure | undefined)[] = [undefined];
  private readonly ranges = new Map<number, Figure>();

  /** The index of the row that a field names, or OBJECTIVE, or IGNORED. */
  find(field: number): number {
    const { fields, draft } = this;
    const row = fields.findIn(draft.rows, field);
    if (row !== NOT_FOUND) return row;
    if (fields.spells(field, draft.objectiveName)) return OBJECTIVE;
    if (fields.findIn(this.freeRows, field) !== NOT_FOUND) return IGNORED;
    const name = describeValue(fields.field(field));
    return draft.fail(`There is no row ${name}. Check its spelling, or add it under ROWS.`);
  }

  has(name: string): boolean {
    return this.draft.rows.has(name) || this.freeRows.has(name);
  }

  asWritten(): RowsAsWritten {
    const ownRows = this.rightHandSides.slice(1).filter((_, row) => !this.draft.conditions.has(row));
    return {
      rightHandSides: ownRows.map((side) => Number(side ?? 0)),
      rightHandSideName: this.firstVectors.get("RHS") ?? "",
      freeRows: this.freeRows.list,
    };
  }

  readRow(): void {
    const { fields, draft } = this;
    const type = fields.keyword(0);
    const name = fields.field(1);
    if (type === "N" && fields.count === 6 && fields.isNumber(2)) draft.refuse("several objectives");
    if (fields.count !== 2 || type.length !== 1 || !"NLGE".includes(type)) {
      this.malformed("ROWS", "N, L, G or E, then the row's name");
    }
    if (this.has(name)) draft.refuseRepeatedRow(name);
    if (type === "N") return this.addFreeRow(name);
    this.types.push(type);
    this.rightHandSides.push(undefined);
    this.setSides(draft.addRow(name));
  }

  readRightHandSides(): void {
    this.readPairs("RHS", (row, value) => {
      if (this.isRepeat("right-hand side", this.rightHandSides[row + 1], value)) return;
      this.rightHandSides[row + 1] = value;
      if (row === OBJECTIVE) this.setObjectiveConstant(value);
      else this.setSides(row);
    });
  }

  readRanges(): void {
    this.readPairs("RANGES", (row, value) => {
      if (row === OBJECTIVE) this.draft.fail("The objective can't have a range. Remove it.");
      if (this.isRepeat("range", this.ranges.get(row), value)) return;
      this.ranges.set(row, value);
      this.setSides(row);
    });
  }

  readIndicator(): void {
    const { fields, draft } = this;
    if (fields.count !== 4 || fields.keyword(0) !== "IF") this.malformed("INDICATORS", "IF, row, column, 0 or 1");
    const row = this.find(1);
    if (row < 0) draft.fail("A row of type N can't have an indicator. Make it L, G or E.");
    draft.addCondition(row, this.column(fields.field(2)), fields.figure(3));
  }

  private addFreeRow(name: string): void {
    const { draft, chosenObjective } = this;
    const isObjective = chosenObjective === "" ? draft.objectiveName === "" : name === chosenObjective;
    this.freeRows.add(name);
    if (isObjective) draft.objectiveName = name;
    else {
      draft.warn(
        "free row",
        () =>
          `The row ${describeValue(name)} has type N but isn't the objective, so it is left out. ` +
          "To optimise it, name it under OBJNAME.",
      );
    }
  }

  /** Reads a line of the form: [vector] row value [row value]. */
  private readPairs(section: string, use: (row: number, value: Figure) => void): void {
    const { fields } = this;
    if (fields.count < 2 || fields.count > 5 || !fields.isNumber(fields.count - 1)) {
      this.malformed(section, "a name for the vector, then one or two pairs of row and number");
    }
    const first = fields.count % 2;
    const isUsed = this.isFirstVector(section, first === 1 ? fields.field(0) : "");
    for (let field = first; field < fields.count; field += 2) {
      const row = this.find(field);
      const value = fields.figure(field + 1);
      if (isUsed && row !== IGNORED) use(row, value);
    }
  }

  /** A row may be given the same number twice, but not two different ones. */
  private isRepeat(what: string, earlier: Figure | undefined, value: Figure): boolean {
    if (earlier === undefined || Number(earlier) === Number(value)) return earlier !== undefined;
    this.draft.fail(`The row already has the ${what} ${earlier}, so it can't have ${value}. Remove one of them.`);
  }

  private setObjectiveConstant(rightHandSide: Figure): void {
    this.draft.addOffset(negated(rightHandSide));
    if (rightHandSide === 0) return;
    this.draft.warn(
      "objective constant",
      () =>
        `The right-hand side ${rightHandSide} on the objective row is read as the constant ${negated(rightHandSide)}, ` +
        "as most solvers do. If the file comes from lp_solve or GLPK, check its sign.",
    );
  }

  /** A range reaches down from an L row, up from a G row, and from an E row in the direction of its sign. */
  private setSides(row: number): void {
    const type = this.types[row];
    const side = this.rightHandSides[row + 1] ?? 0;
    const range = this.ranges.get(row) ?? (type === "E" ? 0 : Infinity);
    const isNegative = Number(range) < 0;
    const reachesDown = type === "E" ? isNegative : type === "L";
    const step = reachesDown === isNegative ? range : negated(range);
    const isEndless = Math.abs(Number(range)) >= INFINITE_BOUND;
    const farSide = isEndless ? Number(step) * Infinity : addFigures(side, step);
    this.draft.setRowLower(row, reachesDown ? farSide : side);
    this.draft.setRowUpper(row, reachesDown ? side : farSide);
  }
}
