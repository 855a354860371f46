// The two-stage model that users build: a plain model, the variables decided first, and scenarios that change its numbers.
import {
  boundsOf,
  checkDefinitions,
  checkOptions,
  type Constraint,
  describeValue,
  Expression,
  isIterable,
  type Linear,
  listTerms,
  finish,
  Model,
  ModelError,
  NUMBER,
  ProblemBuilder,
  type Rule,
  Run,
  type Sides,
  sidesOf,
  sumByColumn,
  TEXT,
  type Variable,
} from "../model/index.js";
import { extensiveForm } from "./extensive-form.js";
import { combinatorialColumns } from "./extractor.js";
import { RISK_RULE, type Risk } from "./risk.js";
import { type Edit, ScenarioSet } from "./scenario-set.js";
import type { TwoStageProblem } from "./two-stage.js";

/** How a scenario differs from the model. Whatever it doesn't mention stays as the model has it. */
export interface ScenarioOptions {
  /** Unique. Default: its number, from "1". */
  readonly name?: string | undefined;
  /** Give one for every scenario or for none. Default: all are equally likely. */
  readonly probability?: number | undefined;
  /** New sides of constraints. A side that isn't given stays. */
  readonly sides?: Iterable<readonly [constraint: Constraint | string, sides: Sides]> | undefined;
  /** New bounds of second-stage variables. A bound that isn't given stays. */
  readonly bounds?: Iterable<readonly [variable: Variable | string, bounds: Omit<Sides, "equal">]> | undefined;
  /** New objective coefficients of second-stage variables. A constant is added to the scenario's objective. */
  readonly objective?: Linear | undefined;
  /** New coefficients within constraints, of variables of either stage. */
  readonly coefficients?: Iterable<readonly [constraint: Constraint | string, terms: Linear]> | undefined;
}

export interface RiskOptions {
  /** Default: `expected`. */
  readonly risk?: Risk | undefined;
}

const PROBABILITY: Rule = {
  expected: "a number from 0 to 1",
  accepts: (value) => typeof value === "number" && value >= 0 && value <= 1,
};
const LIST: Rule = { expected: "a list of pairs", accepts: isIterable };
const TERMS: Rule = {
  expected: "an expression or a list of pairs",
  accepts: (value) => value instanceof Expression || isIterable(value),
};

/** A first stage that is decided now, and a second that is decided once it is known which scenario has come about. */
export class TwoStageModel {
  /** The model that the scenarios change. It may not be edited any further. */
  readonly model: Model;
  /** @internal A probability of NaN stands for an equal share. */
  readonly set: ScenarioSet;
  /** @internal Whether a reader has already warned of the probabilities' sum. */
  hasWarned = false;

  /** Every variable that isn't in `firstStage` belongs to the second stage, and so does every constraint that has one. */
  constructor(model: Model, firstStage: Iterable<Variable | string>) {
    if (!(model instanceof Model) || !isIterable(firstStage)) {
      throw new ModelError("TwoStageModel: give a Model, and then the list of its first-stage variables.");
    }
    const core = model.toProblem();
    const isFirst = new Uint8Array(core.columnCount);
    for (const variable of firstStage) isFirst[model.columnOf(variable)] = 1;
    if (!isFirst.includes(1))
      throw new ModelError("The first stage is empty. List the variables that are decided first.");
    if (!isFirst.includes(0))
      throw new ModelError("The second stage is empty. Leave its variables out of the first stage.");
    const misplaced = combinatorialColumns(core).findIndex((isMarked, column) => isMarked === 1 && !isFirst[column]);
    if (misplaced >= 0) {
      throw new ModelError(
        `${describeValue(core.columnNames[misplaced])} is semi-continuous, or in an ordered set or an indicator, which ` +
          "only first-stage variables may be. Model the condition with a binary variable instead.",
      );
    }
    this.model = model;
    this.set = new ScenarioSet(core, isFirst);
  }

  /** The scenarios' names, in the order they were added. */
  get scenarios(): readonly string[] {
    return this.set.names;
  }

  /** Adds a scenario and returns its index. */
  addScenario(options: ScenarioOptions = {}): number {
    const rules = {
      name: TEXT,
      probability: PROBABILITY,
      sides: LIST,
      bounds: LIST,
      objective: TERMS,
      coefficients: LIST,
    };
    checkOptions("addScenario", options, rules);
    this.refuseIfEdited();
    const { set } = this;
    const { name = String(set.size + 1), probability = NaN } = options;
    if (set.indexOf(name) !== undefined)
      throw new ModelError(`addScenario: two scenarios are named ${describeValue(name)}. Give each its own name.`);
    if (set.size >= set.capacity)
      throw new ModelError(`addScenario: this model may have at most ${set.capacity} scenarios. Use a sample of them.`);
    if (set.size > 0 && Number.isNaN(probability) !== Number.isNaN(set.probabilities[0])) {
      throw new ModelError(`addScenario: give a "probability" for every scenario or for none.`);
    }
    const edits = Array.from(this.editsOf(options));
    this.checkBlocks(edits);
    return set.add(name, probability, edits);
  }

  /** The whole problem as one plain model, in which a scenario's copy of the variable `y` is named `y@scenario`. */
  extensiveForm(options: RiskOptions = {}): Model {
    checkOptions("extensiveForm", options, { risk: RISK_RULE });
    const run = new Run();
    return Model.fromProblem(finish(extensiveForm(this.toProblem(options.risk), run), run)!);
  }

  /** @internal The name of each entry of a result's values. */
  extensiveNames(): string[] {
    const nameOf = this.set.valueNamer();
    return Array.from({ length: this.set.valueCount }, (_, index) => nameOf(index));
  }

  /** @internal */
  toProblem(risk: Risk = "expected"): TwoStageProblem {
    this.refuseIfEdited();
    const { probabilities, size } = this.set;
    if (size === 0) throw new ModelError("The two-stage model has no scenarios. Add one with addScenario.");
    const written = probabilities.map((probability) => (Number.isNaN(probability) ? 1 / size : probability));
    // A tail is a share of the whole, so it has no meaning unless the whole is 1.
    const whole = typeof risk === "object" ? written.reduce((sum, probability) => sum + probability) : 1;
    if (whole === 0) throw new ModelError("Every scenario has the probability 0. Give one of them more.");
    return this.set.build(
      written.map((probability) => probability / whole),
      risk,
    );
  }

  private refuseIfEdited(): void {
    if (this.model.toProblem() === this.set.core) return;
    throw new ModelError("The model was edited after the TwoStageModel was made of it. Finish the model first.");
  }

  /** The model's building blocks were formulated for its own numbers, and must hold for the scenario's too. */
  private checkBlocks(edits: readonly Edit[]): void {
    const { core } = this.set;
    if (core.definitions === undefined) return;
    const builder = ProblemBuilder.from(core);
    for (const { part, row, column, value } of edits) {
      if (part === "entries") builder.setEntry(row, column, value);
      else if (part === "cost") builder.cost[column] = core.sense * value;
      else if (part !== "offset") builder[part][part === "lower" || part === "upper" ? column : row] = value;
    }
    checkDefinitions("addScenario", builder.build());
  }

  private *editsOf({ sides = [], bounds = [], objective = [], coefficients = [] }: ScenarioOptions): Generator<Edit> {
    const { model } = this;
    for (const [constraint, given] of pairs("sides", "[constraint, { lower, upper }]", sides)) {
      checkOptions<Sides>("addScenario", given, { lower: NUMBER, upper: NUMBER, equal: NUMBER });
      const [row, { lower, upper }] = [model.editableRow("addScenario", constraint), sidesOf("addScenario", given)];
      if ((given.lower ?? given.equal) !== undefined) yield { part: "rowLower", row, column: 0, value: lower };
      if ((given.upper ?? given.equal) !== undefined) yield { part: "rowUpper", row, column: 0, value: upper };
    }
    for (const [variable, given] of pairs("bounds", "[variable, { lower, upper }]", bounds)) {
      checkOptions("addScenario", given, { lower: NUMBER, upper: NUMBER });
      const [column, checked] = [this.secondStageColumn(model.columnOf(variable)), boundsOf("addScenario", given)];
      for (const part of ["lower", "upper"] as const)
        if (given[part] !== undefined) yield { part, row: 0, column, value: checked[part] };
    }
    // As in a model, the coefficients of a repeated variable add up. A zero stays, since it replaces the model's number.
    const costs = listTerms(model, 'addScenario, in "objective"', objective);
    if (costs.constant !== 0) yield { part: "offset", row: 0, column: 0, value: this.set.core.sense * costs.constant };
    for (const [column, value] of sumByColumn(costs)) {
      yield { part: "cost", row: 0, column: this.secondStageColumn(column), value: this.set.core.sense * value };
    }
    for (const [constraint, terms] of pairs("coefficients", "[constraint, terms]", coefficients)) {
      const row = model.editableRow("addScenario", constraint);
      const place = `addScenario, in the "coefficients" of "${model.rowName(row)}"`;
      const entries = listTerms(model, place, terms);
      if (entries.constant !== 0) throw new ModelError(`${place}: there is a constant. Give it under "sides" instead.`);
      for (const [column, value] of sumByColumn(entries)) yield { part: "entries", row, column, value };
    }
  }

  private secondStageColumn(column: number): number {
    if (!this.set.isFirstColumn[column]) return column;
    throw new ModelError(
      `addScenario: ${describeValue(this.model.columnName(column))} is decided before the scenario is known, so its cost ` +
        "and bounds can't depend on it. Add a second-stage variable that equals it, and change that one.",
    );
  }
}

function* pairs<Pair>(option: string, form: string, list: Iterable<Pair>): Generator<Pair> {
  for (const pair of isIterable(list) ? list : [undefined]) {
    if (!Array.isArray(pair) || pair.length !== 2)
      throw new ModelError(`addScenario: "${option}" takes a list of ${form} pairs.`);
    yield pair;
  }
}
