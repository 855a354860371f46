// Reads and sets a model's objective. Each penalty of a soft constraint is part of any objective, and exactly once.
import { add } from "./arithmetic.js";
import { describeValue, ModelError } from "./errors.js";
import { type Expression, expressionOf, type Linear, partsOf, sum } from "./expression.js";
import type { ModelStore } from "./store.js";
import { listTerms } from "./terms.js";

/** For each expression that `objectiveOf` gave, the slacks whose penalties it holds. */
const PENALISED = /* @__PURE__ */ new WeakMap<Expression, readonly number[]>();

export function objectiveOf(store: ModelStore): Expression {
  const { cost, offset } = store.builder();
  const objective = sum(store.variables, (variable, column) => cost[column] && [cost[column], variable]).plus(offset);
  PENALISED.set(objective, penalisedColumns(store));
  return objective;
}

/** A slack's own terms add to its penalty. An expression that is built on an earlier objective has the penalty already. */
export function setObjective(store: ModelStore, sense: 1 | -1, terms: Linear, constant: number): void {
  const caller = sense === 1 ? "minimize" : "maximize";
  if (!Number.isFinite(constant)) {
    throw new ModelError(`${caller}: the constant must be a finite number, not ${describeValue(constant)}.`);
  }
  const expression = penalisedColumns(store).length > 0 ? expressionOf(caller, terms) : undefined;
  const held = new Set(expression && [...partsOf(expression)].flatMap((part) => PENALISED.get(part) ?? []));
  const list = listTerms(store, caller, expression ?? terms);
  const builder = store.edit();
  builder.sense = sense;
  builder.offset = add(constant, list.constant);
  builder.cost.fill(0);
  for (const { column, penalty } of builder.definitions) if (!held.has(column)) builder.cost[column] = sense * penalty;
  list.columns.forEach((column, k) => (builder.cost[column] = add(builder.cost[column], list.coefficients[k])));
}

/** The slacks of soft constraints that have a penalty. */
export function penalisedColumns({ content: { definitions = [] } }: ModelStore): number[] {
  return definitions.filter(({ penalty }) => penalty > 0).map(({ column }) => column);
}
