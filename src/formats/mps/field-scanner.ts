// Splits MPS text into lines of fields, skipping blank lines and comments. Both layouts give the same thing, the
// fields that aren't blank. They differ only in that a name in the fixed layout may hold spaces.
import { describeValue, InputError } from "../../model/index.js";
import type { Names } from "../draft/index.js";
import {
  CARRIAGE_RETURN,
  type Figure,
  isBlank,
  isLineEnd,
  LINE_FEED,
  NINE,
  parseDecimal,
  parseFigure,
  PLUS,
  TAB,
} from "../text/index.js";

export type Layout = "free" | "fixed";

/** No line of MPS has more. Further fields are counted but not kept. */
const MAX_FIELDS = 8;
const TAB_WIDTH = 8;
const SECOND_NAME_COLUMN = 14;

const DOLLAR = 36;
const STAR = 42;

/** Which of the fixed layout's three names covers a column, counting columns from 0. Elsewhere it is 0. */
function nameFieldAt(column: number): number {
  if (column >= 4 && column < 12) return 1;
  if (column >= SECOND_NAME_COLUMN && column < 22) return 2;
  return column >= 39 && column < 47 ? 3 : 0;
}

export class FieldScanner {
  /** The number of the current line, from 1. At the end it stays at the last line. */
  line = 0;
  /** How many fields the line has. */
  count = 0;
  /** The column of the first field. It is 0 for the header of a section. */
  indent = 0;
  private readonly text: string;
  private readonly isFixed: boolean;
  private readonly exact: boolean;
  private readonly starts = new Int32Array(MAX_FIELDS);
  private readonly ends = new Int32Array(MAX_FIELDS);
  private position = 0;
  private lineEnd = 0;

  /** With `exact`, `figure` keeps every digit that is written. */
  constructor(text: string, layout: Layout = "free", exact: boolean = false) {
    this.text = text;
    this.isFixed = layout === "fixed";
    this.exact = exact;
  }

  /** Moves to the next line that has fields. Returns false at the end of the text. */
  next(): boolean {
    const { text } = this;
    this.count = 0;
    while (this.count === 0 && this.position < text.length) {
      this.line++;
      let end = text.charCodeAt(this.position) === STAR ? this.position : this.splitLine();
      while (end < text.length && !isLineEnd(text.charCodeAt(end))) end++;
      this.lineEnd = end;
      const isPair = text.charCodeAt(end) === CARRIAGE_RETURN && text.charCodeAt(end + 1) === LINE_FEED;
      this.position = end + (isPair ? 2 : 1);
    }
    return this.count > 0;
  }

  /** Fields count from 0. One that the line doesn't have is "". */
  field(index: number): string {
    return index < Math.min(this.count, MAX_FIELDS) ? this.text.slice(this.starts[index], this.ends[index]) : "";
  }

  /** The index of a field among the names, or NOT_FOUND. */
  findIn(names: Names, index: number): number {
    return names.find(this.text, this.starts[index], this.ends[index]);
  }

  spells(index: number, name: string): boolean {
    const start = this.starts[index];
    if (name.length !== this.ends[index] - start) return false;
    for (let k = name.length - 1; k >= 0; k--) if (name.charCodeAt(k) !== this.text.charCodeAt(start + k)) return false;
    return true;
  }

  /** A field in capitals, since keywords may be written in any case. */
  keyword(index: number): string {
    return this.field(index).toUpperCase();
  }

  /** The line from a field to its end. */
  rest(index: number): string {
    return index < this.count ? this.text.slice(this.starts[index], this.lineEnd).trim() : "";
  }

  /** A test that costs next to nothing, for the lines that make up most of a file. */
  startsLikeNumber(index: number): boolean {
    const code = this.text.charCodeAt(this.starts[index]);
    return code >= PLUS && code <= NINE;
  }

  isNumber(index: number): boolean {
    return !Number.isNaN(parseDecimal(this.field(index)));
  }

  /** Throws an `InputError` unless the field is a number. */
  figure(index: number): Figure {
    const figure = index < this.count ? parseFigure(this.text, this.starts[index], this.ends[index], this.exact) : NaN;
    if (!Number.isNaN(figure)) return figure;
    const found = index < this.count ? describeValue(this.field(index)) : "the end of the line";
    throw new InputError(`Expected a number but found ${found}. Write it like 12, -0.5 or 1.5e-3.`, {
      line: this.line,
    });
  }

  /** Records the fields of the line, and returns where they end: at the line's end or at a comment. */
  private splitLine(): number {
    const { text } = this;
    let position = this.position;
    let column = 0;
    let previousName = 0;
    while (position < text.length) {
      const code = text.charCodeAt(position);
      if (isBlank(code)) {
        if (isLineEnd(code)) break;
        column += code === TAB ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
        position++;
        continue;
      }
      const start = position;
      while (++position < text.length && !isBlank(text.charCodeAt(position)));
      if (this.count === 0) this.indent = column;
      const name = this.isFixed && this.indent > 0 ? nameFieldAt(column) : 0;
      const continuesName = name > 0 && name === previousName;
      // In the free layout a name may start with a dollar sign, so only one that stands alone starts a comment.
      if (
        code === DOLLAR &&
        !continuesName &&
        (position === start + 1 || (this.isFixed && column >= SECOND_NAME_COLUMN))
      )
        break;
      if (!continuesName) this.starts[Math.min(this.count++, MAX_FIELDS - 1)] = start;
      this.ends[Math.min(this.count, MAX_FIELDS) - 1] = position;
      previousName = name;
      column += position - start;
    }
    return position;
  }
}
