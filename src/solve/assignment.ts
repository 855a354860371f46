import { describeValue, type Model, ModelError, type Variable } from "../model/index.js";
import type { Assignment } from "./callback-types.js";

/** A user's values by column, with `fallback` for the variables that aren't given. */
export function valuesOf(caller: string, model: Model, assignment: Assignment, fallback: number): Float64Array {
  const { columnCount, definitions = [] } = model.toProblem();
  const values = new Float64Array(columnCount).fill(fallback);
  const isList =
    typeof assignment === "object" && assignment !== null && (Symbol.iterator in assignment || "length" in assignment);
  if (!isList) throw notAnAssignment(caller, assignment);
  const items = Array.from<unknown>(assignment);
  const isDense = typeof items[0] === "number";
  // The list may have been made before building blocks added their own variables, which come last.
  const added = definitions.flatMap(({ auxiliaries }) => auxiliaries).filter((column) => column >= items.length);
  if (isDense && items.length + added.length !== columnCount) {
    throw new ModelError(
      `${caller}: a list of numbers needs one for each of the ${columnCount} variables, not ${items.length}.`,
    );
  }
  items.forEach((item, place) => {
    if (!isDense && !(Array.isArray(item) && item.length === 2)) throw notAnAssignment(caller, item);
    const [variable, value] = isDense ? [undefined, item] : (item as [Variable | string, unknown]);
    const column = isDense ? place : model.columnOf(variable as Variable | string);
    if (!Number.isFinite(value)) {
      const name = describeValue(model.columnName(column));
      throw new ModelError(`${caller}: the value of ${name} must be a finite number, not ${describeValue(value)}.`);
    }
    values[column] = value as number;
  });
  return values;
}

function notAnAssignment(caller: string, given: unknown): ModelError {
  return new ModelError(
    `${caller}: give [variable, value] pairs, such as [[x, 1], [y, 0]], or one number for each variable, not ${describeValue(given)}.`,
  );
}
