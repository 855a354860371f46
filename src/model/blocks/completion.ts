// Gives defined columns their true values. A solver may leave one off its value where only half its definition is
// enforced. Moving it there keeps the point feasible and its objective no worse, as analysis.ts explains.
import type { Definition, Problem } from "../problem.js";
import type { TermList } from "../sparse.js";
import { FEASIBILITY_TOLERANCE } from "../tolerances.js";
import { segmentsOf } from "./analysis.js";

/** The point with every defined column and its auxiliary columns set from the arguments. `point` is left alone. */
export function withDefinedValues({ definitions = [] }: Problem, point: Float64Array): Float64Array {
  if (definitions.length === 0) return point;
  const values = point.slice();
  for (const definition of definitions) {
    for (const column of definition.auxiliaries) values[column] = 0;
    const inputs = definition.arguments.map((argument) => valueAt(argument, values));
    const value = (definition.kind === "piecewise" ? completePiecewise : completeOther)(definition, inputs, values);
    // The solver's own value stands if it is as good as true, since it is more often a round number.
    if (!(Math.abs(values[definition.column] - value) <= FEASIBILITY_TOLERANCE)) values[definition.column] = value;
  }
  return values;
}

function valueAt({ columns, coefficients, constant }: TermList, values: Float64Array): number {
  return columns.reduce((total, column, k) => total + coefficients[k] * values[column], constant);
}

function completeOther({ kind, auxiliaries, choices }: Definition, inputs: number[], values: Float64Array): number {
  if (kind === "product") return inputs[0] * inputs[1];
  if (kind === "abs") inputs.push(-inputs[0]);
  const sign = kind === "min" || kind === "and" ? -1 : 1;
  const isBetter = (a: number, b: number): boolean => sign * inputs[a] > sign * inputs[b];
  const best = (choices.length > 0 ? choices : [...inputs.keys()]).reduce((a, b) => (isBetter(b, a) ? b : a));
  if (choices.length > 1) values[auxiliaries[choices.indexOf(best)]] = 1;
  return inputs[best];
}

/** The auxiliary columns are the length used of each segment, and then the binaries between segments. */
function completePiecewise(definition: Definition, [x]: number[], values: Float64Array): number {
  const { points, auxiliaries, column, isExact } = definition;
  const lengths = segmentsOf(definition).map(({ length }) => length);
  const segments = lengths.length;
  let [[, y]] = points;
  let hasEnded = false;
  for (let k = 0; k < segments; k++) {
    const [[fromX, fromY], [toX, toY]] = [points[k], points[k + 1]];
    const width = toX - fromX;
    let share: number = hasEnded ? 0 : Math.min(Math.max((x - fromX) / width, 0), 1);
    if (width === 0 && !hasEnded) {
      // At a jump the function has both values, and the one that the point is nearer to stands.
      const isAtJump = Math.abs(x - toX) <= FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(toX));
      share = Number(isAtJump ? Math.abs(values[column] - toY) < Math.abs(values[column] - fromY) : x > toX);
    }
    y += share * (toY - fromY);
    values[auxiliaries[k]] = share * lengths[k];
    hasEnded = width === 0 ? share === 0 : x < toX - FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(toX)) || hasEnded;
    if (isExact && k < segments - 1) values[auxiliaries[segments + k]] = hasEnded ? 0 : 1;
  }
  return y;
}
