// Checked changes to what a model already has.
import type { Constraint } from "./constraint.js";
import {
  BOUND_RULES,
  type Bounds,
  boundsOf,
  KIND_OF_TYPE,
  SIDE_RULES,
  type Sides,
  sidesOf,
  VARIABLE_RULES,
  type VariableType,
} from "./descriptions.js";
import { checkIndicatorColumn } from "./discrete.js";
import { describeValue, ModelError } from "./errors.js";
import type { Variable } from "./expression.js";
import { checkOptions } from "./options.js";
import type { ModelStore } from "./store.js";

/** Changes a variable's type, or its bounds. A binary variable stays within 0 and 1. */
export function changeVariable(
  store: ModelStore,
  caller: string,
  variable: Variable | string,
  bounds: Bounds,
  type?: VariableType,
): void {
  checkOptions(caller, bounds, BOUND_RULES);
  checkOptions(caller, { type }, { type: VARIABLE_RULES.type });
  const column = store.columnOf(variable, caller);
  const name = store.columnName(column);
  const builder = store.builder();
  if (store.blockParts.columns.has(column)) throw partOfBlock(caller, name);
  const kind = type === undefined ? builder.kind[column] : KIND_OF_TYPE[type];
  const { lower = builder.lower[column], upper = builder.upper[column] } = bounds;
  const checked = boundsOf(`${caller} "${name}"`, { type: type ?? store.declaredTypes[column], lower, upper });
  const staysBinary = kind === builder.kind[column] && checked.lower >= 0 && checked.upper <= 1;
  if (!staysBinary && builder.indicators.some((indicator) => indicator.column === column)) {
    checkIndicatorColumn(caller, name, kind, checked);
  }
  store.edit();
  builder.kind[column] = kind;
  builder.lower[column] = checked.lower;
  builder.upper[column] = checked.upper;
  if (type !== undefined) store.declaredTypes[column] = type;
}

export function setSides(store: ModelStore, constraint: Constraint | string, sides: Sides): void {
  checkOptions("setSides", sides, SIDE_RULES);
  const row = editableRow(store, "setSides", constraint);
  const { lower, upper } = sidesOf(`setSides "${store.rowName(row)}"`, sides);
  const builder = store.edit();
  builder.rowLower[row] = lower;
  builder.rowUpper[row] = upper;
}

export function editableRow(store: ModelStore, caller: string, constraint: Constraint | string): number {
  const row = store.rowOf(constraint);
  if (store.blockParts.rows.has(row)) throw partOfBlock(caller, store.rowName(row));
  return row;
}

function partOfBlock(caller: string, name: string): ModelError {
  return new ModelError(
    `${caller}: ${describeValue(name)} is part of a building block, and can't be changed. Add a constraint instead.`,
  );
}
