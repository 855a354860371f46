// Checks the arguments of a building block, and records it as a defined column of the model.
import type { Interval } from "../descriptions.js";
import { describeValue, ModelError } from "../errors.js";
import { type Expression, isPair, type Linear, sum, type Variable } from "../expression.js";
import { BOOLEAN, checkOptions, isIterable, type Rule, TEXT } from "../options.js";
import type { Definition } from "../problem.js";
import type { TermList } from "../sparse.js";
import type { ModelStore } from "../store.js";
import { type Comparison, listRow, listTerms, merged } from "../terms.js";
import { checkBinary } from "./enforce.js";

/** The options of `abs`, `max`, `min`, `piecewise`, `and`, `or` and `product`. */
export interface BlockOptions {
  /** The name of the variable that stands for the result. Default: `abs1`, `max2` and so on. */
  readonly name?: string | undefined;
  /**
   * Formulates the block for both directions even if the model pushes it in only one. That is needed only when a
   * callback or a scenario will push it in the other, and an error says so then. Default: false.
   */
  readonly exact?: boolean | undefined;
}

/** The options of `addSoft`. */
export interface SoftOptions {
  /** Its slacks are named `name.under` and `name.over`. Default: `soft1`, `soft2` and so on. */
  readonly name?: string | undefined;
  /** By how much each unit of violation worsens the objective. Default: 0, for you to put the slacks to use. */
  readonly penalty?: number | undefined;
}

/** The slacks of a soft constraint. Each is 0 where the constraint holds. */
export interface SoftConstraint {
  /** By how much the left side falls short of the right. Always 0 for `<=`. */
  readonly under: Expression;
  /** By how much the left side exceeds the right. Always 0 for `>=`. */
  readonly over: Expression;
  /** `under` plus `over`. */
  readonly violation: Expression;
}

const PENALTY: Rule = {
  expected: "a finite number, zero or more",
  accepts: (value) => Number.isFinite(value) && (value as number) >= 0,
};

export function defineBlock(
  store: ModelStore,
  kind: Definition["kind"],
  operands: Iterable<Linear>,
  options: BlockOptions,
  points: Definition["points"] = [],
): Variable {
  const given = isIterable(operands) ? Array.from(operands) : [];
  if (given.length === 0) throw new ModelError(`${kind}: give a list of at least one expression, such as [x, y].`);
  checkOptions(kind, options, { name: TEXT, exact: BOOLEAN });
  const place = options.name ? `${kind} "${options.name}"` : kind;
  const isLogic = kind === "and" || kind === "or";
  const lists = given.map((operand, k) =>
    isLogic || (kind === "product" && k === 0)
      ? conditionOf(store, place, operand)
      : merged(listTerms(store, place, operand)),
  );
  // The order of a jump's two values has to be enforced even if nothing pushes the function.
  const hasJump = points.some(([x], k) => x === points[k + 1]?.[0]);
  const name = options.name || store.columnTable.unused(`${kind}${store.builder().definitions.length + 1}`);
  return record(store, { kind, name, arguments: lists, points, penalty: 0, alwaysExact: options.exact || hasJump });
}

/** An expression that can only be 0 or 1. */
export function conditionOf(store: ModelStore, place: string, condition: Linear): TermList {
  const list = merged(listTerms(store, place, condition));
  const names = list.columns.map((column) => describeValue(store.columnName(column))).join(", ");
  checkBinary(`${place}, on ${names || list.constant}`, list, store.content, (column) => store.columnBounds(column));
  return list;
}

export function checkedPoints(points: Iterable<readonly number[]>): Definition["points"] {
  const list = Array.from<unknown>(isIterable(points) ? points : []);
  if (list.length < 2) throw new ModelError("piecewise: give at least two points, such as [[0, 0], [10, 25]].");
  const checked: [number, number][] = [];
  list.forEach((point, k) => {
    if (!isPair(point) || !point.every(Number.isFinite)) {
      throw new ModelError(`piecewise: point ${k + 1} must be [x, y], two finite numbers.`);
    }
    const [x, y] = point as [number, number];
    const [last, beforeLast] = [checked.at(-1), checked.at(-2)];
    if (last !== undefined && (x < last[0] || x === beforeLast?.[0] || (x === last[0] && y === last[1]))) {
      throw new ModelError(`piecewise: point ${k + 1} must have a greater x than the one before, or make one jump.`);
    }
    checked.push([x, y]);
  });
  return checked;
}

/** Each slack is the maximum of 0 and the violation of one side. */
export function defineSoft(store: ModelStore, comparison: Comparison, options: SoftOptions): SoftConstraint {
  checkOptions("addSoft", options, { name: TEXT, penalty: PENALTY });
  const { penalty = 0 } = options;
  const name = options.name || `soft${store.builder().definitions.length + 1}`;
  const { columns, coefficients, lower, upper } = merged(listRow(store, `addSoft "${name}"`, comparison));
  store.columnTable.checkNew([`${name}.under`, `${name}.over`]);
  const slack = (suffix: string, sign: number, side: number): Expression => {
    if (!Number.isFinite(side)) return sum([]);
    const excess = { columns, coefficients: coefficients.map((value) => sign * value), constant: -sign * side };
    const lists = [excess, { columns: [], coefficients: [], constant: 0 }];
    const definition = { name: `${name}.${suffix}`, arguments: lists, points: [], penalty, alwaysExact: false };
    return record(store, { kind: "max", ...definition });
  };
  const [under, over] = [slack("under", -1, lower), slack("over", 1, upper)];
  return { under, over, violation: under.plus(over) };
}

type Given = Pick<Definition, "kind" | "name" | "arguments" | "points" | "penalty" | "alwaysExact">;

function record(store: ModelStore, given: Given): Variable {
  const bounds = ownBounds(given);
  const variable = store.addColumn(
    given.kind === "and" || given.kind === "or" ? "binary" : "continuous",
    bounds,
    given.name,
  );
  const builder = store.edit();
  const column = variable.index;
  builder.cost[column] = builder.sense * given.penalty;
  builder.definitions.push({
    ...given,
    column,
    bounds,
    charge: given.penalty,
    isExact: false,
    rows: [],
    auxiliaries: [],
    choices: [],
    assumed: [],
  });
  return variable;
}

function ownBounds({ kind, arguments: lists }: Given): Interval {
  if (kind === "and" || kind === "or") return { lower: 0, upper: 1 };
  let [lower, upper] = [kind === "abs" ? 0 : -Infinity, Infinity];
  for (const { columns, constant } of lists) {
    if (columns.length > 0) continue;
    if (kind === "min") upper = Math.min(upper, constant);
    if (kind === "max" || kind === "abs") lower = Math.max(lower, kind === "abs" ? Math.abs(constant) : constant);
  }
  return { lower, upper };
}
