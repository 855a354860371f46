// The sections of an LP file that describe variables: bounds, types and special ordered sets.
import { describeValue, INTEGER } from "../../model/index.js";
import type { SetMember } from "../draft/index.js";
import type { Figure } from "../text/index.js";
import { type Comparison, MIRRORED, type Parser } from "./parser.js";

const BOUND_FORMS = `Write a bound as "x <= 4", "-1 <= x <= 4", "x = 2" or "x free".`;
const SET_FORM = `Write a set as "name: S1:: x:1 y:2".`;
const SET_START = /(?:([^\s:]{1,255})\s*:\s*)?S(\d)\s*::/iy;

export class Declarations {
  private readonly parser: Parser;
  private readonly hasLower = new Set<number>();
  /** The line of each negative upper bound, by column. */
  private readonly negativeUppers = new Map<number, number>();
  private readonly binaries: number[] = [];

  constructor(parser: Parser) {
    this.parser = parser;
  }

  readBound(): void {
    const { parser } = this;
    const { tokens } = parser;
    const { line } = tokens;
    const limit = tokens.is("name") ? undefined : parser.takeNumber(BOUND_FORMS);
    const comparison = limit === undefined ? undefined : this.takeComparison();
    const column = this.takeColumn(BOUND_FORMS);
    if (comparison !== undefined) {
      this.setBound(column, MIRRORED[comparison], limit as Figure, line);
      if (!parser.atComparison()) return;
      if (comparison === "=" || !tokens.is(comparison)) parser.expected("comparisons that agree", BOUND_FORMS);
    } else if (tokens.is("name") && tokens.name.toLowerCase() === "free") {
      this.setBound(column, ">=", -Infinity, line);
      this.setBound(column, "<=", Infinity, line);
      return tokens.advance();
    }
    this.setBound(column, this.takeComparison(), parser.takeNumber(BOUND_FORMS), line);
  }

  readKind(kind: number): number {
    const column = this.takeColumn("List the names with spaces between them, and put bounds under Bounds.");
    this.parser.draft.kind[column] |= kind;
    return column;
  }

  readBinary(): void {
    this.binaries.push(this.readKind(INTEGER));
  }

  atSet(): boolean {
    return this.parser.tokens.is("label") && this.parser.tokens.match(SET_START) !== null;
  }

  /** Among the constraints, where JuMP once put them, a set ends with its line, since a member looks like a label. */
  readSet(endsWithLine: boolean): void {
    const { parser } = this;
    const { tokens, draft } = parser;
    const { line } = tokens;
    const [, name = "", type] = tokens.match(SET_START) ?? parser.expected("a special ordered set", SET_FORM);
    if (type !== "1" && type !== "2") parser.refuse(`a special ordered set of type ${type}`);
    while (!tokens.isSymbol(":")) {
      if (!tokens.is("label")) parser.expected("a special ordered set", SET_FORM);
      tokens.advance();
    }
    tokens.advance();
    const members: SetMember[] = [];
    while (tokens.is("label") && !this.atSet() && !(endsWithLine && tokens.indent >= 0)) {
      const column = this.takeName();
      members.push({ column, weight: Number(parser.takeNumber(SET_FORM)) });
    }
    draft.addSet(name, type === "1" ? 1 : 2, members, line);
  }

  /** Bounds may come before or after the types, so these wait for the end of the file. */
  applyConventions(): void {
    const { draft } = this.parser;
    for (const column of this.binaries) draft.makeBinary(column);
    for (const [column, line] of this.negativeUppers) {
      if (!this.hasLower.has(column)) draft.warnIfUpperIsNegative(column, line);
    }
  }

  private setBound(column: number, comparison: Comparison, bound: Figure, line: number): void {
    const { draft } = this.parser;
    if (comparison !== "<=") {
      draft.setLower(column, bound);
      this.hasLower.add(column);
    }
    if (comparison !== ">=") {
      draft.setUpper(column, bound);
      if (Number(bound) < 0) this.negativeUppers.set(column, line);
    }
  }

  private takeComparison(): Comparison {
    if (!this.parser.atComparison()) this.parser.expected("<=, >= or =", BOUND_FORMS);
    return this.parser.takeComparison();
  }

  private takeColumn(remedy: string): number {
    if (!this.parser.tokens.is("name")) this.parser.expected("a variable", remedy);
    return this.takeName();
  }

  private takeName(): number {
    const { tokens, draft } = this.parser;
    const columnCount = draft.columns.length;
    const column = draft.columnFor(tokens.text, tokens.start, tokens.end);
    tokens.advance();
    if (column === columnCount) {
      draft.warn(
        "unused variable",
        () =>
          `${describeValue(draft.columns.list[column])} is in neither the objective nor a constraint. If it should be, check its spelling.`,
      );
    }
    return column;
  }
}
