// Reads the stochastic file as independent factors, each with a list of outcomes. An element under INDEP is a factor,
// and so is a block under BLOCKS, and all that stands under SCENARIOS is one.
import type { Edit } from "../../benders/index.js";
import { describeValue } from "../../model/index.js";
import { Entries, MODIFIERS } from "./entries.js";
import { type CoreNames, Lines } from "./lines.js";
import type { Periods } from "./time-file.js";

export interface Outcome {
  /** Only a scenario has one. */
  readonly name: string | undefined;
  readonly probability: number;
  /** Whatever the outcome doesn't mention is as in this one, or else as in the core. */
  readonly parent: Outcome | undefined;
  readonly edits: Edit[];
}

export interface Factor {
  /** As messages name it. */
  readonly subject: string;
  readonly line: number;
  readonly outcomes: Outcome[];
}

const DISCRETE_SECTIONS = ["INDEP", "BLOCKS", "SCENARIOS"];
const OTHER_SECTIONS = ["NODES", "DISTRIB", "CHANCE", "ICC", "SIMPLE", "ROBUST", "PLINQUAD"];
const HEADERS = /* @__PURE__ */ ["STOCH", "NAME"].concat(DISCRETE_SECTIONS, OTHER_SECTIONS);

export class StochFile {
  private readonly lines: Lines;
  private readonly periods: Periods;
  private readonly entries: Entries;
  private readonly factors = new Map<string, Factor>();
  private readonly scenarios = new Map<string | undefined, Outcome>();
  /** The block's outcome or the scenario that is being read. */
  private current: Outcome | undefined = undefined;

  constructor(text: string, names: CoreNames, periods: Periods) {
    this.lines = new Lines(text, names);
    this.periods = periods;
    this.entries = new Entries(this.lines, periods);
  }

  read(): Factor[] {
    const { lines } = this;
    let section = "";
    while (lines.advance()) {
      if (lines.isHeader(HEADERS)) section = this.startSection();
      else if (section === "INDEP") this.readElement();
      else if (section === "BLOCKS" && this.startsOutcome("BL")) this.startBlock();
      else if (section === "SCENARIOS" && this.startsOutcome("SC")) this.startScenario();
      else if (this.current !== undefined) this.readEntries(this.current);
      else
        lines.malformed(
          { BLOCKS: "a BL line", SCENARIOS: "an SC line" }[section] ?? "STOCH, INDEP, BLOCKS or SCENARIOS",
        );
    }
    return Array.from(this.factors.values());
  }

  private startSection(): string {
    const { lines } = this;
    const section = lines.keyword(0);
    this.current = undefined;
    if (OTHER_SECTIONS.includes(section))
      lines.fail(`The section ${section} isn't supported. Describe the scenarios under INDEP, BLOCKS or SCENARIOS.`);
    if (!DISCRETE_SECTIONS.includes(section)) return section;
    const words = [1, 2].map((field) => lines.keyword(field)).filter((word) => word !== "" && word !== "DISCRETE");
    const unknown = words.find((word) => MODIFIERS[word] === undefined);
    if (unknown !== undefined)
      lines.fail(`Only DISCRETE distributions are supported, not ${unknown}. List a sample of its values.`);
    this.entries.modify = MODIFIERS[words[0] ?? "REPLACE"] ?? this.entries.modify;
    return section;
  }

  /** A column may be named BL or SC too, but then a row and a number follow. */
  private startsOutcome(marker: string): boolean {
    const { lines } = this;
    const isEntry =
      lines.names.columns.has(lines.field(0)) && lines.names.rows.has(lines.field(1)) && lines.isNumber(2);
    return lines.keyword(0) === marker && !isEntry;
  }

  private readElement(): void {
    const { lines, entries } = this;
    const length = entries.isBound ? 4 : 3;
    if (lines.count !== length + 1 && lines.count !== length + 2)
      lines.malformed("a column, a row, a value, a period and a probability");
    const edits = entries.isBound ? entries.bound() : entries.at(1);
    if (lines.count === length + 2) this.checkPeriod(length);
    const { outcomes } = this.factor(`${lines.field(0)} in ${lines.field(length - 2)}`);
    outcomes.push({ name: undefined, probability: this.probability(lines.count - 1), parent: undefined, edits });
  }

  /** A block's later outcomes list only how they differ from its first. */
  private startBlock(): void {
    const { lines } = this;
    if (lines.count !== 3 && lines.count !== 4) lines.malformed("BL, the block's name, a period and a probability");
    if (lines.count === 4) this.checkPeriod(2);
    const { outcomes } = this.factor(`the block ${lines.field(1)}`);
    this.current = { name: undefined, probability: this.probability(lines.count - 1), parent: outcomes[0], edits: [] };
    outcomes.push(this.current);
  }

  private startScenario(): void {
    const { lines, scenarios } = this;
    if (lines.count !== 4 && lines.count !== 5)
      lines.malformed("SC, the scenario's name, its parent, a probability and a period");
    if (lines.count === 5) this.checkPeriod(4);
    const name = lines.field(1);
    const parent = scenarios.get(lines.field(2));
    if (scenarios.has(name)) lines.fail(`Two scenarios are named ${describeValue(name)}. Give each its own name.`);
    if (parent === undefined && !/^['"]?ROOT['"]?$/i.test(lines.field(2))) {
      lines.fail(`The parent ${describeValue(lines.field(2))} isn't an earlier scenario. Name one, or write ROOT.`);
    }
    this.current = { name, probability: this.probability(3), parent, edits: [] };
    scenarios.set(name, this.current);
    this.factor("the scenarios").outcomes.push(this.current);
  }

  private readEntries({ edits }: Outcome): void {
    const { lines, entries } = this;
    if (lines.count === 4 && entries.isBound) return void edits.push(...entries.bound());
    if (lines.count !== 3 && lines.count !== 5) lines.malformed("a column, then one or two pairs of row and number");
    for (let field = 1; field < lines.count; field += 2) edits.push(...entries.at(field));
  }

  private factor(subject: string): Factor {
    const factor = this.factors.get(subject) ?? { subject, line: this.lines.line, outcomes: [] };
    this.factors.set(subject, factor);
    return factor;
  }

  private checkPeriod(field: number): void {
    const { lines, periods } = this;
    if (periods.names.some((name) => name.toUpperCase() === lines.keyword(field))) return;
    lines.fail(
      `The time file has no period ${describeValue(lines.field(field))}. Write ${describeValue(periods.names[1])}, its second.`,
    );
  }

  private probability(field: number): number {
    const probability = this.lines.number(field);
    if (probability >= 0 && probability <= 1) return probability;
    this.lines.fail(`The probability ${probability} is impossible. Write a number from 0 to 1.`);
  }
}
