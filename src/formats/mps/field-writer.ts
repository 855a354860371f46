// Lays out the lines of an MPS file. Both layouts start their fields at the fixed layout's columns where they fit.
import type { Warnings } from "../draft/index.js";
import type { Layout } from "./field-scanner.js";

export const FIXED_NAME_WIDTH = 8;
const FIXED_NUMBER_WIDTH = 12;

export class FieldWriter {
  private readonly isFixed: boolean;
  private readonly warnings: Warnings;
  private readonly lines: string[] = [];
  private pendingHeader: string | undefined = undefined;

  constructor(layout: Layout, warnings: Warnings) {
    this.isFixed = layout === "fixed";
    this.warnings = warnings;
  }

  header(text: string): void {
    this.pendingHeader = undefined;
    this.lines.push(text);
  }

  /** A header that is written only if a line follows it. */
  optionalHeader(text: string): void {
    this.pendingHeader = text;
  }

  line(type: string, first: string, second: string = "", last: number | string = ""): void {
    if (this.pendingHeader !== undefined) this.header(this.pendingHeader);
    const names = `${first.padEnd(FIXED_NAME_WIDTH)}  ${second.padEnd(FIXED_NAME_WIDTH)}`;
    this.lines.push(` ${type.padEnd(2)} ${names}  ${typeof last === "number" ? this.spell(last) : last}`.trimEnd());
  }

  marker(kind: "INTORG" | "INTEND"): void {
    this.line("", "MARKER", "'MARKER'", `${" ".repeat(FIXED_NUMBER_WIDTH + 3)}'${kind}'`);
  }

  private spell(value: number): string {
    let text = String(value);
    if (!this.isFixed || text.length <= FIXED_NUMBER_WIDTH) return text;
    text = tersest(value);
    for (let digits = FIXED_NUMBER_WIDTH; text.length > FIXED_NUMBER_WIDTH; digits--) {
      const rounded = Number(value.toPrecision(digits));
      if (Number.isFinite(rounded)) text = tersest(rounded);
    }
    if (Number(text) !== value) {
      this.warnings.add(
        "rounded",
        undefined,
        () => `${value} is rounded to ${text} to suit fixed MPS. Write free MPS to keep every digit.`,
      );
    }
    return text;
  }

  text(): string {
    return `${this.lines.join("\n")}\n`;
  }
}

/** The fewest characters that spell a number. */
function tersest(value: number): string {
  const [mantissa, exponent] = value.toExponential().split("e");
  const decimals = mantissa.split(".")[1]?.length ?? 0;
  const withoutPoint = `${mantissa.replace(".", "")}e${Number(exponent) - decimals}`;
  const spellings = [String(value).replace(/^(-?)0\./, "$1."), `${mantissa}e${Number(exponent)}`, withoutPoint];
  return spellings.reduce((best, spelling) => (spelling.length < best.length ? spelling : best));
}
