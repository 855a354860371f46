// Reads an MPS file: finds its sections and hands each line to the reader of its section.
import { describeValue, InputError, type Problem } from "../../model/index.js";
import { Draft, type DraftOptions } from "../draft/index.js";
import { BoundSection } from "./bounds.js";
import { ColumnSection } from "./columns.js";
import { FieldScanner, type Layout } from "./field-scanner.js";
import { SetSection } from "./ordered-sets.js";
import { type RowsAsWritten, RowSections } from "./rows.js";

/** The sections that hold something other than a linear model, and what that is. */
const UNSUPPORTED: Readonly<Record<string, string | undefined>> = {
  QUADOBJ: "a quadratic objective",
  QMATRIX: "a quadratic objective",
  QUADS: "a quadratic objective",
  HESSIAN: "a quadratic objective",
  QSECTION: "quadratic terms",
  QCMATRIX: "quadratic constraints",
  CSECTION: "conic constraints",
  GENCONS: "general constraints",
  PWLOBJ: "a piecewise-linear objective",
  PWLNAM: "piecewise-linear constraints",
  PWLCON: "piecewise-linear constraints",
  SCENARIOS: "several scenarios",
};

/** Headers whose value may follow on the same line. */
const TAKES_VALUE = ["NAME", "OBJSENSE", "OBJSENCE", "OBJSENS", "OBJNAME"];
/** Headers that some files follow with the name of the vector, which the lines then repeat. */
const NAMES_VECTOR = ["RHS", "RANGES", "BOUNDS"];

export function readMps(text: string, options: DraftOptions = {}): Problem {
  return readInEitherLayout(text, options).draft.finish(options);
}

/** Reads the core file of a stochastic program. */
export function readMpsCore(text: string, options: DraftOptions = {}): RowsAsWritten & { readonly problem: Problem } {
  const { draft, rows } = readInEitherLayout(text, options);
  return { problem: draft.finish(options), ...rows.asWritten() };
}

/** Nothing in a file says which layout it has. The free one reads both, unless a name holds a space. */
function readInEitherLayout(text: string, { exact }: DraftOptions): MpsReader {
  const errors: InputError[] = [];
  for (const layout of ["free", "fixed"] as const) {
    try {
      return new MpsReader(text, layout, exact).read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  // The layout that got further is more likely the file's.
  const [free, fixed] = errors;
  throw (fixed.line ?? 0) > (free.line ?? 0) ? fixed : free;
}

class MpsReader {
  readonly draft: Draft;
  readonly rows: RowSections;
  private readonly text: string;
  private readonly fields: FieldScanner;
  private readonly sets: SetSection;
  private readonly columns: ColumnSection;
  private readonly bounds: BoundSection;
  /** The reader of one line, by the keyword of its section. */
  private readonly sections: Readonly<Record<string, (() => void) | undefined>>;
  private readonly seen = new Set<string>();
  private hasSense = false;

  constructor(text: string, layout: Layout, exact: boolean | undefined) {
    this.text = text;
    const fields = (this.fields = new FieldScanner(text, layout, exact));
    const draft = (this.draft = new Draft(fields));
    const rows = (this.rows = new RowSections(fields, draft));
    const sets = (this.sets = new SetSection(fields, draft));
    const columns = (this.columns = new ColumnSection(fields, draft, rows, sets));
    const bounds = (this.bounds = new BoundSection(fields, draft));
    this.sections = {
      NAME: () => this.failOutsideSection(),
      OBJSENSE: () => this.readSense(0),
      OBJSENCE: () => this.readSense(0),
      OBJSENS: () => this.readSense(0),
      OBJNAME: () => this.chooseObjective(0),
      ROWS: () => rows.readRow(),
      LAZYCONS: () => rows.readRow(),
      USERCUTS: () => rows.readRow(),
      COLUMNS: () => columns.readLine(),
      RHS: () => rows.readRightHandSides(),
      RANGES: () => rows.readRanges(),
      BOUNDS: () => bounds.readLine(),
      SOS: () => sets.readLine(),
      SETS: () => sets.readLine(),
      INDICATORS: () => rows.readIndicator(),
      ENDATA: () => {},
    };
  }

  read(): this {
    const { fields, draft } = this;
    let section = "NAME";
    let readLine = (): void => this.failOutsideSection();
    while (section !== "ENDATA") {
      if (!fields.next())
        draft.fail("The file ends without ENDATA, so it may be cut off. Copy it again, or add ENDATA.");
      const header = this.header(section);
      if (header === undefined) readLine();
      else readLine = this.startSection((section = header));
    }
    this.checkComplete();
    this.bounds.applyConventions(this.columns.markedIntegers);
    this.warnOfSenseComment();
    this.checkAppendix();
    return this;
  }

  /** The keyword, if the line starts a section. Files indent their headers, or fail to indent their data. */
  private header(section: string): string | undefined {
    const { count, indent } = this.fields;
    const isPreamble = this.seen.size === 0 || section === "NAME";
    if (indent > 0 && count > 1 && !isPreamble) return undefined;
    const word = this.fields.keyword(0);
    if (indent > 0 && (section === "OBJNAME" ? this.rows.chosenObjective === "" : this.isMemberOfSet(section))) {
      return undefined;
    }
    if (count <= 4) this.refuseIfUnsupported(word);
    if (this.sections[word] !== undefined && (count === 1 || this.takesValue(word, section))) return word;
    if (count === 1 && indent === 0 && !TAKES_VALUE.includes(section) && !this.isMemberOfSet(section)) {
      this.draft.fail(
        `${describeValue(this.fields.field(0))} isn't a section of an MPS file. Check its spelling, or remove the section.`,
      );
    }
    return undefined;
  }

  private takesValue(word: string, section: string): boolean {
    const { count } = this.fields;
    if (NAMES_VECTOR.includes(word)) return word !== section && count === 2 && !this.fields.isNumber(1);
    return TAKES_VALUE.includes(word) && (count === 2 || !this.seen.has("COLUMNS"));
  }

  private isMemberOfSet(section: string): boolean {
    return (section === "SOS" || section === "SETS") && this.draft.columns.has(this.fields.field(0));
  }

  private refuseIfUnsupported(word: string): void {
    const feature = UNSUPPORTED[word];
    if (feature !== undefined) this.draft.refuse(`${feature} (${word})`);
  }

  private startSection(keyword: string): () => void {
    const { fields } = this;
    this.sets.close();
    this.seen.add(keyword);
    if (keyword === "NAME") this.draft.name = fields.rest(1);
    else if (fields.count > 1 && keyword === "OBJNAME") this.chooseObjective(1);
    else if (fields.count > 1 && keyword.startsWith("OBJSEN")) this.readSense(1);
    return this.sections[keyword] as () => void;
  }

  private readSense(field: number): void {
    const word = this.fields.rest(field);
    if (!/^(max|min)(imi[sz]e|imum)?$/i.test(word)) {
      this.draft.fail(`OBJSENSE is ${describeValue(word)}. Write MAX or MIN.`);
    }
    this.draft.sense = /^max/i.test(word) ? -1 : 1;
    this.hasSense = true;
  }

  private chooseObjective(field: number): void {
    if (this.seen.has("ROWS")) this.draft.fail("OBJNAME comes after ROWS. Move it before.");
    this.rows.chosenObjective = this.fields.rest(field);
  }

  private failOutsideSection(): never {
    this.draft.fail(
      `Expected a section such as NAME or ROWS but found ${describeValue(this.fields.rest(0))}. ` +
        "Check that this is an MPS file; a comment starts with *.",
    );
  }

  private checkComplete(): void {
    const { draft } = this;
    const { chosenObjective } = this.rows;
    if (!this.seen.has("ROWS")) draft.fail("The file has no ROWS section. Check that it is a whole MPS file.");
    if (chosenObjective !== "" && draft.objectiveName === "") {
      draft.fail(`OBJNAME names ${describeValue(chosenObjective)}, but no row of type N has that name. Correct it.`);
    }
  }

  /** PuLP records a maximisation only in a comment on the first line, which no solver heeds. */
  private warnOfSenseComment(): void {
    if (this.hasSense || !/^\s*\*\s*SENSE:\s*Max/i.test(this.text.slice(0, 200))) return;
    this.draft.warnings.add(
      "sense in a comment",
      1,
      () =>
        `"*SENSE:Maximize" is only a comment, so the objective is minimised, as other solvers do. To maximise, add ` +
        `the line "OBJSENSE MAX" before ROWS, or have PuLP write it with writeMPS(..., with_objsense=True).`,
    );
  }

  /** Notes may follow ENDATA, but so may the quadratic part of a model, or a second model. */
  private checkAppendix(): void {
    const { fields } = this;
    while (fields.next()) {
      if (fields.indent > 0) continue;
      const word = fields.keyword(0);
      this.refuseIfUnsupported(word);
      if (fields.count === 1 && word !== "ENDATA" && this.sections[word] !== undefined && word !== "NAME") {
        this.draft.fail(
          `The section ${word} comes after ENDATA. Move ENDATA to the end, and keep one model in a file.`,
        );
      }
    }
  }
}
