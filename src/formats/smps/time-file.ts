// Reads the time file, which says what belongs to which period: implicitly, by the first column and row of each, or
// explicitly, in ROWS and COLUMNS sections.
import { describeValue } from "../../model/index.js";
import { type CoreNames, FREE_ROW, Lines } from "./lines.js";

export interface Periods {
  readonly names: readonly string[];
  readonly isFirstColumn: Uint8Array;
  readonly isFirstRow: Uint8Array;
}

const UNASSIGNED = 2;

export function readTimeFile(text: string, coreNames: CoreNames): Periods {
  const lines: Lines = new Lines(text, coreNames);
  const { problem } = coreNames.core;
  const names: string[] = [];
  const periods = {
    names,
    isFirstColumn: new Uint8Array(problem.columnCount).fill(UNASSIGNED),
    isFirstRow: new Uint8Array(problem.rowCount).fill(UNASSIGNED),
  };
  let section = "";
  while (lines.advance()) {
    if (lines.isHeader(["TIME", "NAME", "PERIODS", "ROWS", "COLUMNS"])) section = lines.keyword(0);
    else if (section === "PERIODS") readPeriod(lines, periods);
    else if (section === "ROWS" || section === "COLUMNS") readMember(lines, periods, section);
    else lines.malformed("TIME or PERIODS, as a time file begins");
  }
  if (names.length < 2)
    lines.fail("The file names fewer than two periods. List the first and the second under PERIODS.");
  const missing =
    problem.columnNames[periods.isFirstColumn.indexOf(UNASSIGNED)] ??
    problem.rowNames[periods.isFirstRow.indexOf(UNASSIGNED)];
  if (missing !== undefined) lines.fail(`${describeValue(missing)} is in no period. List it under ROWS or COLUMNS.`);
  if (!periods.isFirstColumn.includes(0) || !periods.isFirstColumn.includes(1)) {
    lines.fail(
      "One of the two periods has no columns. List the periods in the order of the core file, each with its first column.",
    );
  }
  return periods;
}

function readPeriod(lines: Lines, periods: Periods & { names: string[] }): void {
  const { names, isFirstColumn, isFirstRow } = periods;
  if (lines.count !== 1 && lines.count !== 3) lines.malformed("a period's first column, its first row and its name");
  const name = lines.field(lines.count - 1);
  if (names.includes(name)) lines.fail(`Two periods are named ${describeValue(name)}. Give each its own name.`);
  if (names.push(name) > 2) {
    lines.fail(
      `${describeValue(name)} is a third period, and only two stages are supported. Merge the later periods, or write the extensive form as an MPS file.`,
    );
  }
  if (lines.count === 1) return;
  const [column, row] = [lines.column(0), lines.row(1)];
  const isFirst = names.length === 1;
  isFirstColumn.fill(isFirst ? 1 : 0, isFirst ? 0 : column);
  isFirstRow.fill(isFirst ? 1 : 0, isFirst || row === FREE_ROW ? 0 : row);
}

function readMember(lines: Lines, { names, isFirstColumn, isFirstRow }: Periods, section: "ROWS" | "COLUMNS"): void {
  if (lines.count !== 2) lines.malformed("a name and its period");
  const period = names.indexOf(lines.field(1));
  if (period < 0)
    lines.fail(`There is no period ${describeValue(lines.field(1))}. Check its spelling, or list it under PERIODS.`);
  const [marks, place] = section === "ROWS" ? [isFirstRow, lines.row(0)] : [isFirstColumn, lines.column(0)];
  if (place !== FREE_ROW) marks[place] = 1 - period;
}
