// Builds a problem from arrays in one step, with the same checks as building it piece by piece.
import {
  boundsOf,
  checkedCoefficient,
  checkedLower,
  checkedUpper,
  KIND_OF_TYPE,
  VARIABLE_RULES,
  type VariableType,
} from "./descriptions.js";
import { describeValue, ModelError } from "./errors.js";
import { checkOptions, NUMBER, OBJECT, oneOf, type Rules } from "./options.js";
import { ProblemBuilder } from "./problem-builder.js";
import type { Problem } from "./problem.js";
import { columnsFromEntries } from "./sparse.js";

/** A sparse matrix as triplets, as compressed columns (CSC) or as compressed rows (CSR). Indices count from 0. */
export type MatrixArrays = { readonly values: ArrayLike<number> } & (
  | { readonly rows: ArrayLike<number>; readonly columns: ArrayLike<number> }
  | { readonly rows: ArrayLike<number>; readonly columnStarts: ArrayLike<number> }
  | { readonly rowStarts: ArrayLike<number>; readonly columns: ArrayLike<number> }
);

/** A whole model: optimise `objective . x + constant` subject to `rowLower <= matrix x <= rowUpper`. */
export interface ModelArrays {
  /** Default: `minimize`. */
  readonly sense?: "minimize" | "maximize" | undefined;
  /** One coefficient for each variable. */
  readonly objective: ArrayLike<number>;
  readonly constant?: number | undefined;
  readonly matrix: MatrixArrays;
  /** One entry for each constraint. Give either or both. */
  readonly rowLower?: ArrayLike<number> | undefined;
  readonly rowUpper?: ArrayLike<number> | undefined;
  /** Default: 0. */
  readonly lower?: ArrayLike<number> | undefined;
  /** Default: none. */
  readonly upper?: ArrayLike<number> | undefined;
  /** Default: `continuous`. */
  readonly types?: ArrayLike<VariableType> | undefined;
  readonly variableNames?: ArrayLike<string> | undefined;
  readonly constraintNames?: ArrayLike<string> | undefined;
}

const CALLER = "Model.fromArrays";

export function problemFromArrays(arrays: ModelArrays): Problem {
  const rules: Rules<ModelArrays> = {
    sense: oneOf("minimize", "maximize"),
    objective: OBJECT,
    constant: NUMBER,
    matrix: OBJECT,
    rowLower: OBJECT,
    rowUpper: OBJECT,
    lower: OBJECT,
    upper: OBJECT,
    types: OBJECT,
    variableNames: OBJECT,
    constraintNames: OBJECT,
  };
  checkOptions(CALLER, arrays, rules);
  if (!arrays.objective || !arrays.matrix?.values) refuse(`"objective" and "matrix.values" are required`);
  const builder = new ProblemBuilder();
  builder.sense = arrays.sense === "maximize" ? -1 : 1;
  builder.offset = checkedCoefficient(CALLER, arrays.constant ?? 0);
  addColumns(builder, arrays);
  addRows(builder, arrays);
  const { rowCount, columnCount } = builder;
  const { values } = arrays.matrix;
  for (let k = 0; k < values.length; k++) checkedCoefficient(CALLER, values[k]);
  const rows = indicesOf(arrays.matrix, "row", rowCount);
  const columns = indicesOf(arrays.matrix, "column", columnCount);
  return { ...builder.build(), columns: columnsFromEntries(rowCount, columnCount, rows, columns, values) };
}

function addColumns(builder: ProblemBuilder, { objective, lower, upper, types, variableNames }: ModelArrays): void {
  checkLengths({ lower, upper, types, variableNames }, objective.length);
  checkNames(variableNames);
  for (let column = 0; column < objective.length; column++) {
    const type = types?.[column] ?? "continuous";
    if (types && !VARIABLE_RULES.type.accepts(type)) refuse(`types[${column}] must be ${VARIABLE_RULES.type.expected}`);
    const bounds = boundsOf(CALLER, { type, lower: lower?.[column], upper: upper?.[column] });
    const cost = checkedCoefficient(CALLER, objective[column]);
    builder.addColumn(cost, bounds.lower, bounds.upper, KIND_OF_TYPE[type], variableNames?.[column]);
  }
}

function addRows(builder: ProblemBuilder, { rowLower, rowUpper, constraintNames }: ModelArrays): void {
  const rowCount = (rowLower ?? rowUpper)?.length ?? 0;
  checkLengths({ rowLower, rowUpper, constraintNames }, rowCount);
  checkNames(constraintNames);
  for (let row = 0; row < rowCount; row++) {
    const lower = checkedLower(CALLER, rowLower ? rowLower[row] : -Infinity);
    const upper = checkedUpper(CALLER, rowUpper ? rowUpper[row] : Infinity);
    builder.addRow(lower, upper, constraintNames?.[row]);
  }
}

/** The row or the column of each entry, whichever way the matrix gives it. */
function indicesOf(matrix: MatrixArrays, axis: "row" | "column", count: number): ArrayLike<number> {
  const size = matrix.values.length;
  const parts: Partial<Record<string, ArrayLike<number>>> = matrix;
  const indices = parts[`${axis}s`];
  const starts = parts[`${axis}Starts`];
  if (indices !== undefined) {
    checkLengths({ [`matrix.${axis}s`]: indices }, size);
    for (let k = 0; k < size; k++) {
      if (Number.isInteger(indices[k]) && indices[k] >= 0 && indices[k] < count) continue;
      refuse(`matrix.${axis}s[${k}] is ${describeValue(indices[k])}, but the ${count} ${axis}s count from 0`);
    }
    return indices;
  }
  if (starts === undefined) refuse(`the matrix needs "${axis}s" or "${axis}Starts"`);
  checkLengths({ [`matrix.${axis}Starts`]: starts }, count + 1);
  const expanded = new Int32Array(size);
  let isRising = starts[0] === 0 && starts[count] === size;
  for (let vector = 0; vector < count && isRising; vector++) {
    isRising = Number.isInteger(starts[vector]) && starts[vector] <= starts[vector + 1];
    expanded.fill(vector, starts[vector], starts[vector + 1]);
  }
  if (!isRising) refuse(`matrix.${axis}Starts must be whole numbers that rise from 0 to ${size}, the number of values`);
  return expanded;
}

function checkLengths(arrays: Record<string, ArrayLike<unknown> | undefined>, length: number): void {
  for (const [name, array] of Object.entries(arrays)) {
    if (array !== undefined && array.length !== length)
      refuse(`"${name}" must have ${length} entries, not ${array.length}`);
  }
}

function checkNames(names: ArrayLike<string> = []): void {
  const seen = new Set<string>();
  for (const name of Array.from(names)) {
    if (typeof name !== "string") refuse(`a name must be a string, not ${describeValue(name)}`);
    if (name !== "" && seen.has(name)) refuse(`the name ${describeValue(name)} is used twice`);
    seen.add(name);
  }
}

function refuse(cause: string): never {
  throw new ModelError(`${CALLER}: ${cause}.`);
}
