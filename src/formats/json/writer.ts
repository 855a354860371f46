// Writes clearcut's JSON form of a model, with one variable or constraint on each line so that versions diff well.
import { CONTINUOUS, INTEGER, type Problem, SEMI, type SparseVector, type VariableType } from "../../model/index.js";
import { isBinary, Namer, type Row, rowsOf } from "../writing/index.js";
import type { Warnings } from "../draft/index.js";
import { FORMAT, VERSION } from "./version.js";

const TYPE_OF_KIND: Readonly<Record<number, VariableType | undefined>> = {
  [CONTINUOUS]: undefined,
  [INTEGER]: "integer",
  [SEMI]: "semi-continuous",
  [SEMI | INTEGER]: "semi-integer",
};

/** JSON.stringify leaves out what is `undefined`, here the defaults, and writes an infinity as `null`. */
export function writeJson(problem: Problem, warnings: Warnings): string {
  const { columnNames, sense, cost, offset } = problem;
  const pairs = ({ index, value }: SparseVector): [number, string][] =>
    Array.from(index, (column, k) => [value[k], columnNames[column]]);
  const rows = rowsOf(problem);
  // A model lets an indicator share its name with a constraint, but a file doesn't.
  const namer = new Namer({ format: "a file", maxLength: Infinity, repair: (name) => name }, warnings);
  const rowNames = namer.assign(rows.map(({ name }) => name));
  const constraints = rows.map((row, place) => ({
    name: rowNames[place],
    when: row.condition && { variable: columnNames[row.condition.column], is: row.condition.value },
    terms: pairs(row),
    ...sidesOf(row),
  }));
  const sets = problem.orderedSets.map(({ name, type, columns, weights }) => ({
    name,
    type,
    members: pairs({ index: columns, value: weights }),
  }));
  const objective = {
    name: problem.objectiveName || undefined,
    terms: columnNames.map((name, column) => [sense * cost[column], name]).filter((_, column) => cost[column] !== 0),
    constant: sense * offset || undefined,
  };
  const members = [
    `"format": "${FORMAT}"`,
    `"version": ${VERSION}`,
    ...(problem.name === "" ? [] : [`"name": ${JSON.stringify(problem.name)}`]),
    `"sense": "${sense === 1 ? "minimize" : "maximize"}"`,
    `"variables": ${list(columnNames.map((_, column) => variableOf(problem, column)))}`,
    `"objective": ${JSON.stringify(objective)}`,
    `"constraints": ${list(constraints)}`,
    ...(sets.length === 0 ? [] : [`"sos": ${list(sets)}`]),
  ];
  return `{\n  ${members.join(",\n  ")}\n}\n`;
}

function variableOf(problem: Problem, column: number): object {
  const name = problem.columnNames[column];
  if (isBinary(problem, column)) return { name, type: "binary" };
  const upper = problem.upper[column] === Infinity ? undefined : problem.upper[column];
  return { name, type: TYPE_OF_KIND[problem.kind[column]], lower: problem.lower[column] || undefined, upper };
}

function sidesOf({ lower, upper }: Row): object {
  if (lower === upper) return { equal: lower };
  if (lower === -Infinity) return { upper };
  return upper === Infinity ? { lower } : { lower, upper };
}

function list(items: readonly object[]): string {
  return items.length === 0 ? "[]" : `[\n    ${items.map((item) => JSON.stringify(item)).join(",\n    ")}\n  ]`;
}
