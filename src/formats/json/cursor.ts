// Reads JSON one value at a time. Unlike JSON.parse it knows the line of each value, keeps every digit of a number, and
// notices a repeated key.
import { describeValue, InputError } from "../../model/index.js";
import {
  BACKSLASH,
  endsLine,
  type Figure,
  isDigit,
  MINUS,
  parseFigure,
  PLUS,
  POINT,
  SPACE,
  ZERO,
} from "../text/index.js";

/** Deeper than any file of ours, and far shallower than any call stack. */
const MAX_DEPTH = 64;

const QUOTE = 34;
const SMALL_E = 101;

/** A place to come back to. */
export interface Mark {
  readonly position: number;
  readonly line: number;
}

/** The reader of each key's value. */
export type KeyReaders = Readonly<Record<string, () => unknown>>;

export class JsonCursor {
  line = 1;
  private readonly text: string;
  private readonly exact: boolean;
  private position = 0;

  /** With `exact`, `figure` keeps every digit that is written. */
  constructor(text: string, exact: boolean = false) {
    this.text = text;
    this.exact = exact;
  }

  mark(): Mark {
    this.peek();
    return { position: this.position, line: this.line };
  }

  seek({ position, line }: Mark): void {
    this.position = position;
    this.line = line;
  }

  /** Reads an object, whose keys must be among those of `readers`. */
  object(readers: KeyReaders): void {
    this.entries((key) => (Object.hasOwn(readers, key) ? readers[key]() : this.refuseKey(key, Object.keys(readers))));
  }

  entries(readValue: (key: string) => unknown): void {
    const seen = new Set<string>();
    this.sequence("{", "}", "an object", () => {
      const key = this.string();
      if (seen.has(key)) this.fail(`The key ${describeValue(key)} is given twice. Remove one.`);
      seen.add(key);
      this.expect(":");
      readValue(key);
    });
  }

  array(readItem: () => unknown): void {
    this.sequence("[", "]", "an array", readItem);
  }

  string(): string {
    const { text } = this;
    if (this.peek() !== '"') this.expected("a string in double quotes");
    const start = this.position;
    let end = start + 1;
    let hasEscape = false;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(++end)) {
      if (!(code >= SPACE)) this.fail("A string has no closing quote on its line. Add it, or copy the file again.");
      if (code !== BACKSLASH) continue;
      hasEscape = true;
      end++;
    }
    this.position = end + 1;
    try {
      return hasEscape ? (JSON.parse(text.slice(start, end + 1)) as string) : text.slice(start + 1, end);
    } catch {
      this.fail("A string has a backslash that starts no escape. Write a backslash as \\\\.");
    }
  }

  figure(): Figure {
    this.peek();
    const end = this.endOfNumber();
    const figure = parseFigure(this.text, this.position, end, this.exact);
    if (Number.isNaN(figure)) this.expected("a number");
    this.position = end;
    return figure;
  }

  /** Moves past `text` if it comes next, and says whether it did. */
  take(text: string): boolean {
    this.peek();
    if (!this.text.startsWith(text, this.position)) return false;
    this.position += text.length;
    return true;
  }

  expect(character: string, what?: string): void {
    if (this.peek() !== character) this.expected(what ?? `"${character}"`);
    this.position++;
  }

  expectEnd(): void {
    if (this.peek() !== "") this.expected("the end of the file");
  }

  /** Checks a value and moves past it. */
  skip(depth: number = 0): void {
    const first = this.peek();
    if (depth > MAX_DEPTH) this.fail(`Values are nested more than ${MAX_DEPTH} deep. Check that this is a model.`);
    if (first === "{") this.entries(() => this.skip(depth + 1));
    else if (first === "[") this.array(() => this.skip(depth + 1));
    else if (first === '"') this.string();
    else if (first === "-" || (first >= "0" && first <= "9")) this.figure();
    else if (!this.take("null") && !this.take("true") && !this.take("false")) this.expected("a value");
  }

  refuseKey(key: string, known: readonly string[]): never {
    this.fail(`The key ${describeValue(key)} isn't known here. The keys are ${known.join(", ")}.`);
  }

  /** Where the longest start of a number ends. What is wrong past that is left for the next step to find. */
  private endOfNumber(): number {
    const { text, position } = this;
    const first = text.charCodeAt(position) === MINUS ? position + 1 : position;
    if (!isDigit(text.charCodeAt(first))) return position;
    let end = text.charCodeAt(first) === ZERO ? first + 1 : this.endOfDigits(first);
    if (text.charCodeAt(end) === POINT && isDigit(text.charCodeAt(end + 1))) end = this.endOfDigits(end + 1);
    if ((text.charCodeAt(end) | SPACE) !== SMALL_E) return end;
    const sign = text.charCodeAt(end + 1);
    return this.endOfDigits(sign === PLUS || sign === MINUS ? end + 2 : end + 1);
  }

  private endOfDigits(start: number): number {
    let end = start;
    while (isDigit(this.text.charCodeAt(end))) end++;
    return end;
  }

  private sequence(open: string, close: string, what: string, readItem: () => unknown): void {
    this.expect(open, what);
    if (this.peek() !== close) readItem();
    while (this.peek() === ",") {
      this.position++;
      if (this.peek() === close) this.fail(`A comma comes before "${close}", which JSON doesn't allow. Remove it.`);
      readItem();
    }
    if (this.peek() !== close) this.expected(`"," or "${close}"`);
    this.position++;
  }

  /** Skips blanks, and returns the next character, or "" at the end. */
  private peek(): string {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code > SPACE) return text[this.position];
      // A line break that ends the file starts no line.
      if (endsLine(text, this.position) && this.position + 2 < text.length) this.line++;
    }
    return "";
  }

  private expected(what: string): never {
    const found = /^[^\s,:\]}]*/.exec(this.text.slice(this.position, this.position + 60))?.[0] || this.peek();
    if (found === "") this.fail(`The file ends where ${what} should be, so it may be cut off. Copy it again.`);
    this.fail(`Expected ${what} but found ${describeValue(found)}. Correct the JSON there.`);
  }

  private fail(message: string): never {
    throw new InputError(message, { line: this.line });
  }
}
