// The tables of variables and constraints, with duals and ranges for a linear program.
import { writeSpreadsheetCsv } from "../../src/formats/table/index.js";
import { formatNumber } from "../../src/model/index.js";
import { byId, element, fill, table, textIn } from "../dom.js";
import { download } from "../files.js";
import type { SolutionRow, Solved } from "../jobs/solve.js";

const MOST_ROWS = 200;
const HEADINGS = {
  variables: ["Variable", "Value", "Reduced cost", "Cost from", "Cost to"],
  constraints: ["Constraint", "Activity", "Dual", "Limit from", "Limit to"],
};

export class SolutionView {
  private solved!: Solved;

  constructor() {
    for (const id of ["name-filter", "hide-zeros"]) byId(id).addEventListener("input", () => this.render());
    byId("save-solution").addEventListener("click", () => this.save());
  }

  show(solved: Solved): void {
    this.solved = solved;
    byId("solution").hidden = solved.variables.length === 0;
    byId("ranges-help").hidden = this.columnCount() === 2;
    byId("solution-tables").classList.toggle("short", this.columnCount() === 2);
    this.render();
  }

  private columnCount(): number {
    return this.solved.variables[0]?.rate === undefined ? 2 : HEADINGS.variables.length;
  }

  private render(): void {
    const sought = textIn("name-filter")?.toLowerCase() ?? "";
    const hidesZeros = byId<HTMLInputElement>("hide-zeros").checked;
    const width = this.columnCount();
    for (const kind of ["variables", "constraints"] as const) {
      const rows = this.solved[kind].filter(
        ({ name, value }) => name.toLowerCase().includes(sought) && !(hidesZeros && value === 0),
      );
      const cells = rows
        .slice(0, MOST_ROWS)
        .map((row) => [row.name, ...numbersOf(row).map((value) => formatNumber(value))].slice(0, width));
      const more = `The first ${MOST_ROWS} of ${rows.length}. Search by name, or download them all.`;
      fill(byId(kind), [
        table(HEADINGS[kind].slice(0, width), cells),
        ...(rows.length > MOST_ROWS ? [element("p", { class: "hint" }, [more])] : []),
      ]);
    }
  }

  private save(): void {
    const width = this.columnCount();
    const linesOf = (kind: keyof typeof HEADINGS): (string | number | undefined)[][] =>
      [HEADINGS[kind], ...this.solved[kind].map((row) => [row.name, ...numbersOf(row)])].map((cells) =>
        cells.slice(0, width),
      );
    download("solution.csv", writeSpreadsheetCsv([...linesOf("variables"), [], ...linesOf("constraints")]));
  }
}

function numbersOf({ value, rate, range }: SolutionRow): (number | undefined)[] {
  return [value, rate, range?.lower, range?.upper];
}
