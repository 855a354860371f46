// Turns the entries of a stochastic file into edits of the core: coefficients, costs, right-hand sides and bounds.
import { type Edit, entryAt } from "../../benders/index.js";
import { describeValue, INFINITE_BOUND } from "../../model/index.js";
import { FREE_ROW, type Lines } from "./lines.js";
import type { Periods } from "./time-file.js";

/** How an entry's number combines with the core's. */
export const MODIFIERS: Readonly<Record<string, ((core: number, given: number) => number) | undefined>> = {
  REPLACE: (_, given) => given,
  ADD: (core, given) => core + given,
  MULTIPLY: (core, given) => core * given,
};

const BOUND_PARTS: Readonly<Record<string, readonly ("lower" | "upper")[] | undefined>> = {
  LO: ["lower"],
  UP: ["upper"],
  FX: ["lower", "upper"],
};

export class Entries {
  modify = MODIFIERS.REPLACE as (core: number, given: number) => number;
  private readonly lines: Lines;
  private readonly periods: Periods;

  constructor(lines: Lines, periods: Periods) {
    this.lines = lines;
    this.periods = periods;
  }

  /** Whether the line begins with a type of bound, a vector's name, a column and a number. */
  get isBound(): boolean {
    const { lines } = this;
    return (
      BOUND_PARTS[lines.keyword(0)] !== undefined &&
      lines.count >= 4 &&
      lines.names.columns.has(lines.field(2)) &&
      lines.isNumber(3)
    );
  }

  bound(): Edit[] {
    const { lines } = this;
    const column = lines.column(2);
    return (BOUND_PARTS[lines.keyword(0)] ?? []).flatMap((part) => {
      const old = lines.names.core.problem[part][column];
      const given = this.modify(old, lines.number(3));
      if (Number.isNaN(given)) lines.fail("The core has no such bound to multiply. Give it one there.");
      const value = Math.abs(given) >= INFINITE_BOUND ? given * Infinity : given;
      return this.isAllowed(this.periods.isFirstColumn[column], old, value) ? [{ part, row: 0, column, value }] : [];
    });
  }

  /** The entry of the line's column or vector in the row at `field`, whose number follows. */
  at(field: number): Edit[] {
    const { lines, periods } = this;
    const { problem } = lines.names.core;
    const column = this.namesRightHandSide() ? undefined : lines.column(0);
    const row = lines.row(field);
    const given = lines.number(field + 1);
    if (row === FREE_ROW) return lines.field(field) === problem.objectiveName ? this.inObjective(column, given) : [];
    if (column === undefined) return this.rightHandSide(row, given);
    const old = problem.columns.value[entryAt(problem.columns, row, column)] ?? 0;
    const value = this.modify(old, given);
    return this.isAllowed(periods.isFirstRow[row], old, value) ? [{ part: "entries", row, column, value }] : [];
  }

  /** Files don't always repeat the core's name for the vector, but any other name may be a misspelt column. */
  private namesRightHandSide(): boolean {
    const { lines } = this;
    const known = ["RHS", "RHS1", "RIGHT", lines.names.core.rightHandSideName.toUpperCase()];
    return !lines.names.columns.has(lines.field(0)) && known.includes(lines.keyword(0));
  }

  private inObjective(column: number | undefined, given: number): Edit[] {
    const { sense, cost, offset } = this.lines.names.core.problem;
    // As in MPS, the objective's right-hand side is its constant with the sign turned.
    if (column === undefined)
      return [{ part: "offset", row: 0, column: 0, value: -sense * this.modify(-sense * offset, given) - offset }];
    const value = sense * this.modify(sense * cost[column], given);
    return this.isAllowed(this.periods.isFirstColumn[column], cost[column], value)
      ? [{ part: "cost", row: 0, column, value }]
      : [];
  }

  /** A range keeps its width, and moves with the right-hand side. */
  private rightHandSide(row: number, given: number): Edit[] {
    const { problem, rightHandSides } = this.lines.names.core;
    const old = rightHandSides[row];
    const side = this.modify(old, given);
    if (!this.isAllowed(this.periods.isFirstRow[row], old, side)) return [];
    if (Math.max(Math.abs(old), Math.abs(side)) >= INFINITE_BOUND) {
      this.lines.fail("A random right-hand side must be finite, here and in the core file. Write a number below 1e30.");
    }
    return (["rowLower", "rowUpper"] as const)
      .filter((part) => Number.isFinite(problem[part][row]))
      .map((part) => ({ part, row, column: 0, value: side + (problem[part][row] - old) }));
  }

  /** A number of the first period may be repeated, but not changed. */
  private isAllowed(isFirst: number, old: number, value: number): boolean {
    if (!isFirst || value === old) return !isFirst;
    this.lines.fail(
      `This changes a number of the first period, ${describeValue(this.periods.names[0])}, which is decided before any ` +
        "scenario is known. Remove the line, or check the periods in the time file.",
    );
  }
}
