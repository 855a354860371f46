// The pieces of grammar that the sections of an LP file share: headers, numbers, comparisons and sums.
import { type Draft, unsupported } from "../draft/index.js";
import { addFigures, type Figure, negated } from "../text/index.js";
import { HEADER, type Section, sectionOf } from "./keywords.js";
import type { Tokens } from "./tokens.js";

export type Comparison = "<=" | ">=" | "=";

/** The same comparison with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = { "<=": ">=", ">=": "<=", "=": "=" };

/** What `readSum` takes in place of a row. */
export const OBJECTIVE = -1;

/** A word that an operator or "free" follows on its line is a variable, whatever it spells. */
const USED_AS_VARIABLE = /\S+[ \t]+(?:[-+<>=*^]|free\b)/iy;
/** But a constraint or a bound that shares the line of its header may start with a sign. */
const HEADER_BEFORE_SIGN = /(?:s\.?t\.?|bounds?)[ \t]+[-+]/iy;

export class Parser {
  readonly tokens: Tokens;
  readonly draft: Draft;
  /** How many variables the last sum had. */
  termCount = 0;
  private readonly headerIndent: number;

  constructor(tokens: Tokens, draft: Draft) {
    this.tokens = tokens;
    this.draft = draft;
    this.headerIndent = tokens.indent;
  }

  /** The section that starts here, if any. Keywords aren't reserved: `gen` and `bin` are common names. */
  sectionHere(): Section | undefined {
    const { tokens } = this;
    const match = tokens.is("name") ? tokens.match(HEADER) : null;
    if (match === null) return undefined;
    const section = sectionOf(match);
    if (match[0] !== tokens.name) return section;
    const isKnown = this.draft.columns.has(tokens.name);
    if (isKnown && tokens.indent !== this.headerIndent) return undefined;
    const isVariable = tokens.match(USED_AS_VARIABLE) && (isKnown || !tokens.match(HEADER_BEFORE_SIGN));
    return isVariable ? undefined : section;
  }

  atEndOfSection(): boolean {
    return this.tokens.is("end") || this.sectionHere() !== undefined;
  }

  takeLabel(): string {
    const { tokens } = this;
    if (!tokens.is("label")) return "";
    const { name } = tokens;
    tokens.advance();
    return name;
  }

  atComparison(): boolean {
    const { type } = this.tokens;
    return type === "<=" || type === ">=" || type === "=";
  }

  takeComparison(): Comparison {
    const { tokens } = this;
    if (!this.atComparison()) this.expected("+, -, <=, >= or =", "Put a sign between terms, and no spaces in a name.");
    const comparison = tokens.type as Comparison;
    tokens.advance();
    return comparison;
  }

  takeNumber(remedy: string): Figure {
    const { tokens } = this;
    const isNegative = this.takeSigns();
    if (!tokens.is("number")) this.expected("a number", remedy);
    const { figure } = tokens;
    tokens.advance();
    return isNegative ? negated(figure) : figure;
  }

  /** Adds the terms of a sum to a row or to the objective, and returns its constant. The sum may be empty. */
  readSum(row: number): Figure {
    const { tokens, draft } = this;
    let constant: Figure = 0;
    this.termCount = 0;
    let hasMore = this.atSign() || tokens.is("number") || tokens.is("name");
    for (; hasMore; hasMore = this.atSign()) {
      const isNegative = this.takeSigns();
      const hasNumber = tokens.is("number");
      const size = hasNumber ? tokens.figure : 1;
      const coefficient = isNegative ? negated(size) : size;
      if (hasNumber && !this.advanceToVariable()) {
        constant = addFigures(constant, coefficient);
        continue;
      }
      if (!tokens.is("name")) this.expected("a number or a variable", "Complete the term, or remove its sign.");
      const column = draft.columnFor(tokens.text, tokens.start, tokens.end);
      tokens.advance();
      if (row === OBJECTIVE) draft.addCost(column, coefficient);
      else draft.addEntry(row, column, coefficient);
      this.termCount++;
    }
    return constant;
  }

  /** Refuses the current token, by name if it belongs to something that clearcut knows of and doesn't read. */
  expected(what: string, remedy: string): never {
    const { tokens } = this;
    if (tokens.is("end")) tokens.fail(`The file ends where ${what} should be, so it may be cut off. Copy it again.`);
    if (tokens.isSymbol("[") || tokens.isSymbol("^") || tokens.match(/\*\s*[^\s\d.]/y)) this.refuse("quadratic terms");
    if (tokens.match(/(?:max|min|abs|and|or|norm|pwl)\s*\(/iy)) this.refuse("general constraints");
    if (tokens.match(/;|\/[*/]/y)) this.refuseLpSolve();
    const advice = tokens.isSymbol(",") ? "Write numbers with a decimal point, and lists with no commas." : remedy;
    return tokens.fail(`Expected ${what} but found ${tokens.describe()}. ${advice}`);
  }

  /** Refuses a feature that starts at the current token. */
  refuse(feature: string): never {
    this.tokens.fail(unsupported(feature));
  }

  refuseLpSolve(): never {
    this.tokens.fail(
      "This looks like lp_solve's LP format, with semicolons, but clearcut reads the CPLEX LP format. " +
        "Convert it with: lp_solve -parse model.lp -wfmps model.mps",
    );
  }

  /** Moves past a number, and returns whether it is a variable's coefficient and not a constant. */
  private advanceToVariable(): boolean {
    const { tokens } = this;
    tokens.advance();
    if (tokens.isSymbol("*")) {
      tokens.advance();
      return true;
    }
    return tokens.is("name") && (tokens.indent < 0 || this.sectionHere() === undefined);
  }

  private atSign(): boolean {
    return this.tokens.type === "+" || this.tokens.type === "-";
  }

  /** Returns whether the signs make a minus. */
  private takeSigns(): boolean {
    let isNegative = false;
    for (; this.atSign(); this.tokens.advance()) if (this.tokens.type === "-") isNegative = !isNegative;
    return isNegative;
  }
}
