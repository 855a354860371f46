// Writes the CPLEX LP format, in the subset that other solvers read too.
import { INFINITE_BOUND, INTEGER, type Problem, SEMI } from "../../model/index.js";
import type { Warnings } from "../draft/index.js";
import { isBinary, Namer, oneLine, type Row, rowsOf } from "../writing/index.js";
import { isKeyword, UPPER_HALF } from "./keywords.js";

const LINE_WIDTH = 100;
/** CPLEX and Gurobi take names of up to 255 characters, and a suffix may yet be added. */
const MAX_NAME_LENGTH = 240;

export function writeLp(problem: Problem, warnings: Warnings): string {
  const rules = { format: "the LP format", maxLength: MAX_NAME_LENGTH, repair: repairName };
  const rows = rowsOf(problem);
  const names = new Namer(rules, warnings).assign(problem.columnNames);
  const labeller = new Namer(rules, warnings);
  const labels = labeller.assign(rows.map(({ name }) => name));
  const objectiveLabel = problem.objectiveName ? labeller.assign([problem.objectiveName])[0] : labeller.invent("obj");
  const setLabels = new Namer(rules, warnings).assign(problem.orderedSets.map(({ name }) => name));
  const namesWhere = (test: (column: number) => unknown): string[] => {
    const chosen = names.filter((_, column) => test(column));
    return chosen.length === 0 ? [] : [wrap(chosen)];
  };
  return [
    ...(problem.name === "" ? [] : [`\\Problem name: ${oneLine(problem.name)}`]),
    problem.sense === 1 ? "Minimize" : "Maximize",
    wrap([`${objectiveLabel}:`, ...objectiveTerms(problem, rows, names)]),
    "Subject To",
    ...rows.flatMap((row, index) => constraintLines(row, labels[index], names)),
    ...section(
      "Bounds",
      names.flatMap((name, column) => boundLines(problem, column, name)),
    ),
    ...section(
      "Binaries",
      namesWhere((column) => isBinary(problem, column)),
    ),
    ...section(
      "Generals",
      namesWhere((column) => problem.kind[column] & INTEGER && !isBinary(problem, column)),
    ),
    ...section(
      "Semi-Continuous",
      namesWhere((column) => problem.kind[column] & SEMI),
    ),
    ...section(
      "SOS",
      problem.orderedSets.map(({ type, columns, weights }, set) =>
        wrap([
          `${setLabels[set]}: S${type}::`,
          ...Array.from(columns, (column, k) => `${names[column]}:${weights[k]}`),
        ]),
      ),
    ),
    "End\n",
  ].join("\n");
}

/** Some readers take the start of a name such as "inflow" or "nancy" for a number. */
function repairName(name: string): string {
  const plain = name
    .replace(/[-+*^<>=:\\/−–≤≥\s\p{Cc}\p{Cs}]/gu, "_")
    .replace(/[,;]$/, "_")
    .replaceAll(UPPER_HALF, "_upper");
  const matched = bracketsMatch(plain) ? plain : plain.replace(/[()[\]]/g, "_");
  return /^(?:[\d.,;[]|inf|nan|$)/i.test(matched) || isKeyword(matched) ? `_${matched}` : matched;
}

function bracketsMatch(name: string): boolean {
  let depth = 0;
  for (let k = 0; k < name.length && depth >= 0; k++) {
    if (name[k] === "(" || name[k] === "[") depth++;
    else if (name[k] === ")" || name[k] === "]") depth--;
  }
  return depth === 0;
}

/** Readers number the variables as they first meet them. Where that would change their order, all are listed here. */
function objectiveTerms({ cost, offset, sense }: Problem, rows: readonly Row[], names: readonly string[]): string[] {
  const met = new Set<number>();
  cost.forEach((coefficient, column) => coefficient !== 0 && met.add(column));
  for (const { condition, index } of rows) {
    if (condition !== undefined) met.add(condition.column);
    for (const column of index) met.add(column);
  }
  const keepsOrder = met.size === names.length && Array.from(met).every((column, place) => column === place);
  const hasEmptyRow = rows.some(({ index }) => index.length === 0);
  const terms = names.flatMap((name, column) =>
    cost[column] === 0 && keepsOrder && !hasEmptyRow ? [] : [term(sense * cost[column], name)],
  );
  return offset === 0 ? terms : [...terms, `${sense * offset < 0 ? "-" : "+"} ${Math.abs(offset)}`];
}

function term(coefficient: number, name: string): string {
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? "-" : "+"} ${size === 1 ? name : `${size} ${name}`}`;
}

function constraintLines(row: Row, label: string, names: readonly string[]): string[] {
  const { index, value, lower, upper, condition } = row;
  const premise = condition === undefined ? "" : ` ${names[condition.column]} = ${condition.value} ->`;
  const terms = Array.from(index, (column, k) => term(value[k], names[column]));
  if (terms.length === 0 && names.length > 0) terms.push(term(0, names[0]));
  const line = (name: string, side: string): string => wrap([`${name}:${premise}`, ...terms, side]);
  if (lower === upper) return [line(label, `= ${lower}`)];
  if (upper === Infinity) return [line(label, `>= ${Math.max(lower, -INFINITE_BOUND)}`)];
  if (lower === -Infinity) return [line(label, `<= ${upper}`)];
  return [line(label, `>= ${lower}`), line(label + UPPER_HALF, `<= ${upper}`)];
}

function boundLines(problem: Problem, column: number, name: string): string[] {
  const lower = problem.lower[column];
  const upper = problem.upper[column];
  if (isBinary(problem, column) || (lower === 0 && upper === Infinity)) return [];
  if (lower === upper) return [` ${name} = ${lower}`];
  if (upper === Infinity) return [lower === -Infinity ? ` ${name} free` : ` ${name} >= ${lower}`];
  return [` ${lower === -Infinity ? "-inf" : lower} <= ${name} <= ${upper}`];
}

function section(header: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [header, ...lines];
}

/** Indented lines that break only between pieces. */
function wrap(pieces: readonly string[]): string {
  let width = 0;
  const spaced = pieces.map((piece) => {
    const breaks = width > 0 && width + piece.length >= LINE_WIDTH;
    width = (breaks ? 2 : width) + 1 + piece.length;
    return breaks ? `\n   ${piece}` : ` ${piece}`;
  });
  return spaced.join("");
}
