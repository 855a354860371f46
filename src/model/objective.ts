// Reads and sets a model's objective. Each penalty of a soft constraint is part of any objective, and exactly once.
import { add, multiply } from "./arithmetic.js";
import { describeValue, ModelError } from "./errors.js";
import { type Expression, expressionOf, type Linear, multiplyOut, sum } from "./expression.js";
import type { ModelStore } from "./store.js";
import { listTerms } from "./terms.js";

/** For each expression that `objectiveOf` gave, the penalties that it holds, signed for the sense of that time. */
const PENALTIES = /* @__PURE__ */ new WeakMap<Expression, readonly (readonly [column: number, cost: number])[]>();

export function objectiveOf(store: ModelStore): Expression {
  const { cost, offset, sense, definitions } = store.builder();
  const objective = sum(store.variables, (variable, column) => cost[column] && [cost[column], variable]).plus(offset);
  PENALTIES.set(
    objective,
    definitions.map(({ column, charge }) => [column, sense * charge]),
  );
  return objective;
}

/**
 * A slack's own terms add to its penalty. An expression that is built on an earlier objective has the penalty already,
 * which is turned round if it would be a reward in the new sense.
 */
export function setObjective(store: ModelStore, sense: 1 | -1, terms: Linear, constant: number): void {
  const caller = sense === 1 ? "minimize" : "maximize";
  if (!Number.isFinite(constant)) {
    throw new ModelError(`${caller}: the constant must be a finite number, not ${describeValue(constant)}.`);
  }
  const expression = penalisedColumns(store).length > 0 ? expressionOf(caller, terms) : undefined;
  const held = expression && penaltiesIn(expression);
  const list = listTerms(store, caller, expression ?? terms);
  const builder = store.edit();
  builder.sense = sense;
  builder.offset = add(constant, list.constant);
  builder.cost.fill(0);
  builder.definitions.forEach((definition, k) => {
    const given = held?.get(definition.column);
    const charge = Math.abs(given ?? definition.penalty);
    builder.cost[definition.column] = sense * charge - (given ?? 0);
    builder.definitions[k] = { ...definition, charge };
  });
  list.columns.forEach((column, k) => (builder.cost[column] = add(builder.cost[column], list.coefficients[k])));
}

/** How much of each slack's coefficient in the expression is a penalty from an earlier objective. */
function penaltiesIn(expression: Expression): Map<number, number> {
  const held = new Map<number, number>();
  multiplyOut(expression, (part, weight) => {
    for (const [column, cost] of PENALTIES.get(part) ?? [])
      held.set(column, add(held.get(column) ?? 0, multiply(weight, cost)));
  });
  return held;
}

/** The slacks of soft constraints that have a penalty. */
export function penalisedColumns({ content: { definitions = [] } }: ModelStore): number[] {
  return definitions.filter(({ penalty }) => penalty > 0).map(({ column }) => column);
}
