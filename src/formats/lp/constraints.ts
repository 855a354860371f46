// One constraint of an LP file: [label:] [binary = value ->] [number comparison] sum comparison number.
import { describeValue } from "../../model/index.js";
import type { Condition, Draft } from "../draft/index.js";
import { addFigures, type Figure, negated } from "../text/index.js";
import { UPPER_HALF } from "./keywords.js";
import { type Comparison, MIRRORED, type Parser } from "./parser.js";

const MOVE_VARIABLES = "Move every variable to the left of the comparison, and leave one number on its right.";

/** The start of an indicator constraint. */
const CONDITION = /[^\s=]+\s*==?\s*[\d.]+\s*(<?->|<-(?=\s+[^\s\d.]))/y;
/** A number that ends its line, which is all that follows the comparison in a row without variables. */
const LONE_NUMBER = /[-+]?[ \t]*(?:[\d.]+(?:e[-+]?\d+)?|inf|infinity)[ \t]*(?:[\r\n\\]|$)/iy;

export function readConstraint(parser: Parser): void {
  const { tokens, draft } = parser;
  const row = draft.addRow(distinctLabel(parser));
  const firstEntry = draft.entries.size;
  if (tokens.is("name")) readCondition(parser, row);
  const constant = parser.readSum(row);
  const comparison = parser.takeComparison();
  if (parser.termCount > 0 || tokens.match(LONE_NUMBER)) {
    setSide(draft, row, comparison, parser.takeNumber(MOVE_VARIABLES), constant);
  } else readRange(parser, row, constant, comparison);
  // What follows on the same line would otherwise be taken for the start of another constraint.
  if (tokens.indent < 0 && !tokens.is("label") && !parser.atEndOfSection()) {
    parser.expected("the end of the constraint", MOVE_VARIABLES);
  }
  if (draft.rows.list[row].endsWith(UPPER_HALF)) joinHalves(draft, row, firstEntry);
}

/** Gurobi lets constraints share a name. */
function distinctLabel({ tokens, draft }: Parser): string {
  if (!tokens.is("label")) return "";
  const label = tokens.name;
  tokens.advance();
  let name = label;
  while (draft.rows.has(name)) name += `_${draft.rows.length + 1}`;
  if (name !== label) {
    draft.warn(
      "repeated label",
      () => `Two constraints are named ${describeValue(label)}, so this one is called ${describeValue(name)}.`,
    );
  }
  return name;
}

function readCondition(parser: Parser, row: number): void {
  const { tokens, draft } = parser;
  const arrow = tokens.match(CONDITION)?.[1];
  if (arrow === undefined) return;
  if (arrow !== "->") parser.refuse(`an indicator constraint with ${arrow}`);
  const column = draft.columnFor(tokens.name);
  tokens.advance();
  parser.takeComparison();
  draft.addCondition(row, column, parser.takeNumber("Write it as: b = 1 -> x + y <= 3."));
  tokens.advance();
}

/** Reads what follows `limit comparison`: a sum, and perhaps a second limit. */
function readRange(parser: Parser, row: number, limit: Figure, comparison: Comparison): void {
  const { tokens, draft } = parser;
  if (!tokens.is("name") && !tokens.is("number") && !tokens.is("+") && !tokens.is("-")) {
    parser.expected("a number or a variable", "Complete the constraint.");
  }
  const constant = parser.readSum(row);
  if (parser.termCount === 0 && !parser.atComparison()) return setSide(draft, row, comparison, constant, limit);
  setSide(draft, row, MIRRORED[comparison], limit, constant);
  if (!parser.atComparison()) return;
  if (comparison === "=" || !tokens.is(comparison)) {
    draft.fail("The two comparisons of a range must point the same way. Write it as: 1 <= x + y <= 5.");
  }
  setSide(draft, row, parser.takeComparison(), parser.takeNumber(MOVE_VARIABLES), constant);
}

/** Applies `terms + constant comparison limit`. */
function setSide(draft: Draft, row: number, comparison: Comparison, limit: Figure, constant: Figure): void {
  if (!Number.isFinite(Number(constant))) draft.fail(`A sum can't hold infinity. If "inf" is a variable, rename it.`);
  const side = addFigures(limit, negated(constant));
  if (comparison !== "<=") draft.setRowLower(row, side);
  if (comparison !== ">=") draft.setRowUpper(row, side);
}

/** Merges the last row into the one before, if the two say no more than one row with two sides. */
function joinHalves(draft: Draft, row: number, firstEntry: number): void {
  const { entries, conditions } = draft;
  const previous = row - 1;
  const count = entries.size - firstEntry;
  const spell = (condition: Condition | undefined): string => `${condition?.column} ${condition?.value}`;
  let isPair =
    draft.rows.list[row] === draft.rows.list[previous] + UPPER_HALF &&
    draft.rowUpper.values[previous] === Infinity &&
    draft.rowLower.values[row] === -Infinity &&
    spell(conditions.get(row)) === spell(conditions.get(previous)) &&
    entries.rows[firstEntry - count - 1] !== previous;
  for (let entry = firstEntry; entry < entries.size && isPair; entry++) {
    const twin = entry - count;
    isPair =
      entries.rows[twin] === previous &&
      entries.columns[twin] === entries.columns[entry] &&
      entries.figureAt(twin) === entries.figureAt(entry);
  }
  if (!isPair) return;
  draft.setRowUpper(previous, draft.rowUpper.get(row));
  draft.removeLastRow(firstEntry);
}
