// The smallest change of sides and bounds that makes a model feasible. Each side that may move gets a slack variable,
// and the slacks are minimised: an elastic program.
import {
  blockParts,
  BOOLEAN,
  checkModel,
  checkOptions,
  type Constraint,
  type Effort,
  EQUALITY_TOLERANCE,
  explainingGaps,
  type Expression,
  finish,
  finishAsync,
  isPair,
  type Linear,
  LIST,
  type Model,
  ModelError,
  NO_SOLUTION,
  type NoSolution,
  oneOf,
  OptionError,
  POSITIVE,
  type Rules,
  Run,
  RUN_RULES,
  type RunOptions,
  type Solution,
  type Stopped,
  sum,
  type Task,
  type Variable,
} from "../model/index.js";
import type { Objective } from "./options.js";
import { Ranking } from "./ranked.js";
import { endOf, solutionFor } from "./sequence.js";

/** Items, each alone for a weight of 1 or as an `[item, weight]` pair. A `Map` will do. */
export type Weighted<Item> = Iterable<Item | string | readonly (Item | string | number)[]>;

/** The options of `findRelaxation`. */
export interface RelaxationOptions extends RunOptions {
  /** The constraints whose sides may move. Default: all linear constraints. */
  readonly constraints?: Weighted<Constraint> | undefined;
  /** The variables whose bounds may move. Default: none. */
  readonly bounds?: Weighted<Variable> | undefined;
  /** What is smallest: the weighted sum of the moves, or first their weighted number and then that. Default: `total`. */
  readonly measure?: "total" | "count" | undefined;
  /** Whether the model's objective chooses among the smallest relaxations and their solutions. Default: false. */
  readonly optimize?: boolean | undefined;
}

/** A side or a bound that has to move. */
export interface Move {
  readonly side: "lower" | "upper";
  readonly from: number;
  readonly to: number;
}

/** A relaxation, with a solution of the relaxed model. A feasible model needs no move. */
export interface Relaxation extends Solution {
  /** The weighted sum of the moves. */
  readonly total: number;
  readonly constraints: readonly (Move & { readonly constraint: Constraint })[];
  readonly bounds: readonly (Move & { readonly variable: Variable })[];
  /** A clone of the model with the moves made. */
  readonly model: Model;
}

/** `optimal`: the relaxation is the smallest. `infeasible`: none helps. `unbounded` can only come with `optimize`. */
export type RelaxationResult = Effort &
  (
    | (Relaxation & { readonly status: "optimal" })
    | (NoSolution & { readonly status: "infeasible" | "unbounded" })
    | ((Relaxation | NoSolution) & (Stopped | { readonly status: "numerical-error" }))
  );

interface Slack<Item> extends Omit<Move, "to"> {
  readonly item: Item;
  readonly weight: number;
  readonly variable: Variable;
}

const RULES: Rules<RelaxationOptions> = {
  ...RUN_RULES,
  constraints: LIST,
  bounds: LIST,
  measure: /* @__PURE__ */ oneOf("total", "count"),
  optimize: BOOLEAN,
};

/** Finds the smallest change to the sides of constraints, and to bounds if asked, that makes a model feasible. */
export function findRelaxation(model: Model, options: RelaxationOptions = {}): RelaxationResult {
  const run = checkedRun("findRelaxation", model, options);
  return finish(relaxationTask(model, run, options), run);
}

/** The same as `findRelaxation`, but lets the host handle its events meanwhile. */
export async function findRelaxationAsync(model: Model, options: RelaxationOptions = {}): Promise<RelaxationResult> {
  const run = checkedRun("findRelaxationAsync", model, options);
  return finishAsync(relaxationTask(model, run, options), run);
}

function checkedRun(caller: string, model: Model, options: RelaxationOptions): Run {
  checkModel(caller, model);
  checkOptions(caller, options, RULES);
  return new Run(options);
}

function* relaxationTask(model: Model, run: Run, options: RelaxationOptions): Task<RelaxationResult> {
  const ofBlocks = blockParts(model.toProblem());
  const [elastic, relaxed] = [model.clone(), model.clone()];
  const rowSlacks = weightsOf(options.constraints ?? model.constraints, (key) => model.constraints[model.rowOf(key)])
    .filter(([{ index }]) => !ofBlocks.rows.has(index))
    .flatMap(([constraint, weight]) => loosenRow(elastic, constraint, weight));
  const boundSlacks = weightsOf(options.bounds ?? [], (key) => model.variables[model.columnOf(key)])
    .filter(([{ index }]) => !ofBlocks.columns.has(index))
    .flatMap(([variable, weight]) => loosenBounds(elastic, variable, weight));
  if (boundSlacks.length > 0) checkBlocks(elastic);
  const slacks = [...rowSlacks, ...boundSlacks];
  const total = sum(slacks, ({ weight, variable }) => [weight, variable]);
  const objectives: Objective[] = [{ minimize: total }];
  if (options.measure === "count") objectives.unshift({ minimize: violatedCountOf(elastic, slacks) });
  if (options.optimize)
    objectives.push(model.sense === "minimize" ? { minimize: model.objective } : { maximize: model.objective });
  const ranking = new Ranking("findRelaxation", elastic, objectives, "without penalties");
  const result = yield* ranking.solve(run, {});
  if (result.status === "infeasible" || result.status === "unbounded") {
    return explainingGaps({ status: result.status, ...NO_SOLUTION, ...run.effort() });
  }
  if (!result.hasSolution)
    return explainingGaps({ ...endOf(result), ...NO_SOLUTION, ...run.effort() } as RelaxationResult);

  // A side moves to the point itself. Its slack says as much, but has the rounding error of the side that it came from.
  const movesOf = <Item>(list: readonly Slack<Item>[], termsOf: (item: Item) => Linear): (Move & { item: Item })[] =>
    list.flatMap(({ item, side, from, variable }) => {
      if (result.value(variable) <= EQUALITY_TOLERANCE) return [];
      const to = result.value(termsOf(item));
      return (side === "lower" ? to < from : to > from) ? [{ item, side, from, to }] : [];
    });
  const rowMoves = movesOf(rowSlacks, ({ terms }) => terms);
  const constraints = rowMoves.map(({ item, ...move }) => ({ constraint: item, ...move }));
  const bounds = movesOf(boundSlacks, (variable) => variable).map(({ item, ...move }) => ({ variable: item, ...move }));
  for (const { constraint, side, to } of constraints) {
    const { lower, upper } = relaxed.constraint(constraint.name);
    relaxed.setSides(constraint, { lower, upper, [side]: to });
  }
  for (const { variable, side, to } of bounds) relaxed.setBounds(variable, { [side]: to });
  const relaxation = { total: result.value(total), constraints, bounds, model: relaxed };
  return explainingGaps({ ...endOf(result), ...solutionFor(relaxed, result), ...relaxation, ...run.effort() });
}

/** Of an item that is listed twice, the last weight counts. */
function weightsOf<Item>(list: Weighted<Item>, find: (key: Item | string) => Item): [Item, number][] {
  const weights = new Map<Item, number>();
  for (const entry of list) {
    const [key, weight] = isPair(entry) ? entry : [entry, 1];
    const item = find(key as Item | string);
    if (!POSITIVE.accepts(weight)) {
      throw new OptionError(`findRelaxation: the weight of "${(item as Variable).name}" must be ${POSITIVE.expected}.`);
    }
    weights.set(item, weight as number);
  }
  return [...weights];
}

function slacksFor<Item extends Constraint | Variable>(elastic: Model, item: Item, weight: number): Slack<Item>[] {
  return (["lower", "upper"] as const)
    .filter((side) => Number.isFinite(item[side]))
    .map((side) => ({ item, side, from: item[side], weight, variable: elastic.addVariable() }));
}

/** Adds a row of its own for the slack's side. */
function addSide(elastic: Model, terms: Expression, { side, from, variable }: Slack<unknown>): void {
  if (side === "lower") elastic.add(terms.plus(variable), ">=", from);
  else elastic.add(terms.minus(variable), "<=", from);
}

function loosenRow(elastic: Model, constraint: Constraint, weight: number): Slack<Constraint>[] {
  const slacks = slacksFor(elastic, constraint, weight);
  // Slacks within one row can't part sides that cross.
  const isCrossed = constraint.lower > constraint.upper;
  if (isCrossed) elastic.setSides(constraint, { lower: -Infinity });
  for (const slack of slacks) {
    if (isCrossed) addSide(elastic, sum(constraint.terms), slack);
    else elastic.setCoefficient(constraint, slack.variable, slack.side === "lower" ? 1 : -1);
  }
  return slacks;
}

function loosenBounds(elastic: Model, variable: Variable, weight: number): Slack<Variable>[] {
  if (variable.type.startsWith("semi")) {
    throw new ModelError(`findRelaxation: "${variable.name}" is ${variable.type}. Leave it out of "bounds".`);
  }
  const slacks = slacksFor(elastic, variable, weight);
  elastic.setBounds(
    variable,
    variable.type === "binary" ? { lower: 0, upper: 1 } : { lower: -Infinity, upper: Infinity },
  );
  for (const slack of slacks) addSide(elastic, variable, slack);
  return slacks;
}

/** The model's own blocks could be formulated, so one that can't be now has lost a bound that it needs. */
function checkBlocks(elastic: Model): void {
  try {
    elastic.toProblem();
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(
      `findRelaxation: a building block needs a bound that may move. Leave its variable out of "bounds". Without the bound: ${error.message}`,
    );
  }
}

/** The weighted number of slacks that aren't zero. */
function violatedCountOf(elastic: Model, slacks: readonly Slack<unknown>[]): Expression {
  return sum(slacks, ({ variable, weight }) => {
    const isMoved = elastic.addVariable({ type: "binary" });
    elastic.addIndicator(isMoved, 0, variable, { upper: 0 });
    return [weight, isMoved];
  });
}
