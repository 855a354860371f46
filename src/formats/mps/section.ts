// What the readers of the MPS sections have in common.
import { describeValue } from "../../model/index.js";
import { type Draft, NOT_FOUND } from "../draft/index.js";
import type { FieldScanner } from "./field-scanner.js";

export abstract class Section {
  protected readonly fields: FieldScanner;
  protected readonly draft: Draft;
  protected readonly firstVectors = new Map<string, string>();

  constructor(fields: FieldScanner, draft: Draft) {
    this.fields = fields;
    this.draft = draft;
  }

  /** Refuses the current line. `form` completes "Write it as ...". */
  protected malformed(section: string, form: string): never {
    this.draft.fail(`${describeValue(this.fields.rest(0))} isn't a line of ${section}. Write it as: ${form}.`);
  }

  protected isColumn(field: number): boolean {
    return this.draft.columns.has(this.fields.field(field));
  }

  protected column(name: string): number {
    const column = this.draft.columns.find(name);
    if (column !== NOT_FOUND) return column;
    this.draft.fail(`There is no column ${describeValue(name)}. Check its spelling, or add it under COLUMNS.`);
  }

  /** A section may hold several named vectors, of which the model uses the first. A blank name continues that one. */
  protected isFirstVector(section: string, name: string): boolean {
    const first = this.firstVectors.get(section);
    if (name === "" || name === first) return true;
    if (first === undefined) this.firstVectors.set(section, name);
    else {
      this.draft.warn(
        `second ${section} vector`,
        () =>
          `${section} has a second vector, ${describeValue(name)}, which is ignored. ` +
          `To use its lines too, name it ${describeValue(first)}.`,
      );
    }
    return first === undefined;
  }
}
