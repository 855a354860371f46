// Gives every item a distinct name that a format can hold, keeping the author's wherever it can.
import { describeValue } from "../../model/index.js";
import type { Warnings } from "../draft/index.js";

export interface NameRules {
  /** Completes "... can't be a name in". */
  readonly format: string;
  readonly maxLength: number;
  /** The nearest name that the format holds. A name that it holds comes back unchanged. */
  readonly repair: (name: string) => string;
}

/** One space of names. */
export class Namer {
  private readonly rules: NameRules;
  private readonly warnings: Warnings;
  private readonly taken = new Set<string>();
  private clashes = 0;

  constructor(rules: NameRules, warnings: Warnings) {
    this.rules = rules;
    this.warnings = warnings;
  }

  /** The names to write for the author's names. A repaired name never displaces one that needed no repair. */
  assign(names: readonly string[]): string[] {
    const { format, maxLength, repair } = this.rules;
    const isKept = names.map((name) => name.length <= maxLength && repair(name) === name && this.claim(name));
    return names.map((name, index) => {
      if (isKept[index]) return name;
      const written = this.invent(name);
      this.warnings.add(
        "renamed",
        undefined,
        () =>
          `${describeValue(name)} is renamed ${describeValue(written)} to suit ${format}. ` +
          "Write JSON to keep every name.",
      );
      return written;
    });
  }

  /** A name like the one given that nothing else has. */
  invent(name: string): string {
    const { maxLength, repair } = this.rules;
    const stem = repair(name.slice(0, maxLength));
    let candidate = stem.slice(0, maxLength);
    while (!this.claim(candidate)) {
      const suffix = `_${(++this.clashes).toString(36)}`;
      candidate = stem.slice(0, maxLength - suffix.length) + suffix;
    }
    return candidate;
  }

  private claim(name: string): boolean {
    return this.taken.size < this.taken.add(name).size;
  }
}

/** Text that can't spill out of the line it is written on. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}
