// Writes MPS. Every bound on which readers disagree is written out, so that all of them get the same model.
import { columnsFromEntries, describeValue, INFINITE_BOUND, INTEGER, type Problem, SEMI } from "../../model/index.js";
import type { Warnings } from "../draft/index.js";
import { addFigures, parseDecimal } from "../text/index.js";
import { isBinary, Namer, oneLine, type Row, rowsOf } from "../writing/index.js";
import type { Layout } from "./field-scanner.js";
import { FieldWriter, FIXED_NAME_WIDTH } from "./field-writer.js";

/** The most that CPLEX, Gurobi and GLPK take. */
const MAX_NAME_LENGTH = 255;

const NAME_RULES = {
  free: { format: "MPS", maxLength: MAX_NAME_LENGTH, repair: (name: string) => repairName(name, /[\s\p{Cc}\p{Cs}]/gu) },
  fixed: { format: "fixed MPS", maxLength: FIXED_NAME_WIDTH, repair: (name: string) => repairName(name, /[^!-~]/g) },
};

/** A dollar sign starts a comment, and a quote a marker. HiGHS takes these keywords for headers even when indented. */
function repairName(name: string, forbidden: RegExp): string {
  return name.replace(forbidden, "_").replace(/^[$'"]|^(?=(?:NAME|OBJSENSE|[QC]SECTION|QCMATRIX)?$)/i, "_");
}

/** How MPS states a row's sides. */
interface Sides {
  readonly type: "E" | "L" | "G";
  readonly rightHandSide: number;
  readonly range?: number;
}

export function writeMps(problem: Problem, layout: Layout, warnings: Warnings): string {
  const out = new FieldWriter(layout, warnings);
  const columnNamer = new Namer(NAME_RULES[layout], warnings);
  const rowNamer = new Namer(NAME_RULES[layout], warnings);
  const columnNames = columnNamer.assign(problem.columnNames);
  const rows = namedRows(problem, rowNamer, warnings);
  const objective = problem.objectiveName ? rowNamer.assign([problem.objectiveName])[0] : rowNamer.invent("obj");
  const sides = rows.map(sidesOf);
  // Some readers take a vector that is named like a row or a column for that row or column.
  const [sideVector, rangeVector] = [rowNamer.invent("RHS"), rowNamer.invent("RNG")];
  const boundVector = columnNamer.invent("BND");

  out.header(`NAME          ${oneLine(problem.name)}`.trimEnd());
  if (problem.sense === -1) out.header("OBJSENSE\n    MAX");
  out.header("ROWS");
  out.line("N", objective);
  rows.forEach(({ name }, row) => out.line(sides[row].type, name));
  out.header("COLUMNS");
  writeColumns(out, problem, rows, columnNames, objective);
  out.header("RHS");
  if (problem.offset !== 0) out.line("", sideVector, objective, -problem.sense * problem.offset);
  sides.forEach(
    ({ rightHandSide }, row) => rightHandSide !== 0 && out.line("", sideVector, rows[row].name, rightHandSide),
  );
  out.optionalHeader("RANGES");
  sides.forEach(({ range }, row) => range !== undefined && out.line("", rangeVector, rows[row].name, range));
  out.optionalHeader("BOUNDS");
  columnNames.forEach((name, column) =>
    writeBounds(problem, column, (type, bound) => out.line(type, boundVector, name, bound)),
  );
  out.optionalHeader("SOS");
  writeSets(out, problem, columnNames, setNamer(layout, warnings));
  out.optionalHeader("INDICATORS");
  for (const { name, condition } of rows)
    if (condition) out.line("IF", name, columnNames[condition.column], condition.value);
  out.header("ENDATA");
  return out.text();
}

/** A range is a finite distance from one side to the other. Sides that no range can join become two rows. */
function namedRows(problem: Problem, namer: Namer, warnings: Warnings): Row[] {
  const rows = rowsOf(problem);
  const names = namer.assign(rows.map(({ name }) => name));
  return rows.flatMap((original, index) => {
    const row = { ...original, name: names[index] };
    const width = row.upper - row.lower;
    if (width === Infinity || (width >= 0 && width < INFINITE_BOUND / 2)) return [row];
    const describe = (): string =>
      `MPS can't give ${describeValue(row.name)} both its sides, so it is written as two rows.`;
    warnings.add("split row", undefined, describe);
    return [
      { ...row, upper: Infinity },
      { ...row, lower: -Infinity, name: namer.invent(row.name) },
    ];
  });
}

/** A ranged row keeps its smaller side as written, since adding the range to the larger would cancel its digits. */
function sidesOf({ lower, upper }: Row): Sides {
  if (lower === upper) return { type: "E", rightHandSide: lower };
  if (lower === -Infinity) return { type: "L", rightHandSide: Math.min(upper, INFINITE_BOUND) };
  if (upper === Infinity) return { type: "G", rightHandSide: lower };
  const range = Number(addFigures(upper, -lower));
  return Math.abs(lower) <= Math.abs(upper)
    ? { type: "G", rightHandSide: lower, range }
    : { type: "L", rightHandSide: upper, range };
}

function writeColumns(
  out: FieldWriter,
  problem: Problem,
  rows: readonly Row[],
  names: readonly string[],
  objective: string,
): void {
  const { start, index, value } = columnsFromEntries(
    rows.length,
    names.length,
    rows.flatMap((row, place) => Array.from(row.index, () => place)),
    rows.flatMap((row) => Array.from(row.index)),
    rows.flatMap((row) => Array.from(row.value)),
  );
  const isInteger = (column: number): boolean => (problem.kind[column] & INTEGER) !== 0;
  names.forEach((name, column) => {
    if (isInteger(column) && !isInteger(column - 1)) out.marker("INTORG");
    const cost = problem.sense * problem.cost[column];
    if (cost !== 0 || start[column] === start[column + 1]) out.line("", name, objective, cost);
    for (let k = start[column]; k < start[column + 1]; k++) out.line("", name, rows[index[k]].name, value[k]);
    if (isInteger(column) && !isInteger(column + 1)) out.marker("INTEND");
  });
}

/** MI comes before the upper bound and LO after it, because in some readers MI and a negative UP change both bounds. */
function writeBounds(problem: Problem, column: number, write: (type: string, bound?: number) => void): void {
  const [kind, lower, upper] = [problem.kind[column], problem.lower[column], problem.upper[column]];
  if (isBinary(problem, column)) return write("BV");
  if (!(kind & SEMI) && lower === upper) return write("FX", lower);
  if (!(kind & SEMI) && lower === -Infinity && upper === Infinity) return write("FR");
  if (lower === -Infinity) write("MI");
  if (kind & SEMI) write(kind & INTEGER ? "SI" : "SC", Math.min(upper || Infinity, INFINITE_BOUND));
  if (kind & SEMI ? upper === 0 : upper !== Infinity) write("UP", upper);
  else if (kind === INTEGER) write("PL");
  if (lower !== -Infinity && (lower !== 0 || upper < 0)) write("LO", lower);
}

function writeSets(out: FieldWriter, { orderedSets }: Problem, columnNames: readonly string[], namer: Namer): void {
  const names = namer.assign(orderedSets.map(({ name }) => name));
  orderedSets.forEach(({ type, columns, weights }, set) => {
    out.line(`S${type}`, names[set]);
    columns.forEach((column, k) => out.line("", columnNames[column], "", weights[k]));
  });
}

/** The header of a set whose name is a number would look like a member. */
function setNamer(layout: Layout, warnings: Warnings): Namer {
  const rules = NAME_RULES[layout];
  const repair = (name: string): string => rules.repair(Number.isNaN(parseDecimal(name)) ? name : `_${name}`);
  return new Namer({ ...rules, repair }, warnings);
}
