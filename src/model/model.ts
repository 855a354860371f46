// The model that users build. It checks everything on the way in, and a call that throws leaves it as it was.
import {
  type BlockOptions,
  checkedPoints,
  conditionOf,
  defineBlock,
  defineSoft,
  type SoftConstraint,
  type SoftOptions,
} from "./blocks/define.js";
import { checkDefinitions } from "./blocks/enforce.js";
import type { Constraint } from "./constraint.js";
import {
  type Bounds,
  boundsOf,
  CONSTRAINT_RULES,
  type ConstraintOptions,
  type Sides,
  VARIABLE_RULES,
  type VariableOptions,
  type VariableType,
} from "./descriptions.js";
import { addImplication, addIndicator, addSos, type SosOptions } from "./discrete.js";
import { changeVariable, editableRow, setSides } from "./edits.js";
import { ModelError } from "./errors.js";
import { type Expression, type Linear, sum, type Variable } from "./expression.js";
import { type Family, type Indexing, KeyedFamily, type KeysOf } from "./family.js";
import { type ModelArrays, problemFromArrays } from "./from-arrays.js";
import { modelText } from "./model-text.js";
import { objectiveOf, penalisedColumns, setObjective } from "./objective.js";
import { CALLBACK, checkOptions, isIterable, type Rule, type Rules, TEXT } from "./options.js";
import { MOST_SHOWN, showAs } from "./printing.js";
import type { Problem } from "./problem.js";
import type { SparseRow } from "./sparse.js";
import { ModelStore } from "./store.js";
import { checkSides, type Comparison, listRow, listTerms, type Relation, sparseRowOf } from "./terms.js";

/** The options of `add`, `addConstraints` and `addImplication`. */
export interface NameOption {
  /** Unique among the model's constraints. In a family, each member's keys follow it, as in `cover[mon]`. */
  readonly name?: string | undefined;
}

/** The options of `addVariables`. A bound is one number for all, or a function of the keys. */
export interface FamilyOptions<Keys extends unknown[]> {
  /** Each member's keys follow it, as in `works[ann,mon]`. An object goes by its `id`, its `name` or its place. */
  readonly name?: string | undefined;
  /** Default: `continuous`. */
  readonly type?: VariableType | undefined;
  /** Default: 0. Use `-Infinity` for none. */
  readonly lower?: number | ((...keys: Keys) => number) | undefined;
  /** Default: none, or 1 for binary variables. */
  readonly upper?: number | ((...keys: Keys) => number) | undefined;
  /** Which combinations of keys get a variable. Default: all. */
  readonly where?: ((...keys: Keys) => boolean) | undefined;
}

const NAME_RULES: Rules<NameOption> = { name: TEXT };
const FAMILY_BOUND: Rule = {
  expected: "a number or a function of the keys",
  accepts: (value) => typeof value === "number" || typeof value === "function",
};

/** A linear or mixed-integer optimisation model. Without an objective, any feasible point is optimal. */
export class Model {
  private store = new ModelStore();

  /** Builds a whole model from arrays, which is the quickest way to enter a large one. */
  static fromArrays(arrays: ModelArrays): Model {
    return Model.fromProblem(problemFromArrays(arrays));
  }

  /** @internal */
  static fromProblem(problem: Problem): Model {
    const model = new Model();
    model.store = new ModelStore(problem);
    return model;
  }

  /** Whether the objective is minimised or maximised. */
  get sense(): "minimize" | "maximize" {
    return this.store.content.sense === 1 ? "minimize" : "maximize";
  }

  /** The objective, with the penalties of soft constraints. A new objective that is built on it doesn't get them twice. */
  get objective(): Expression {
    return objectiveOf(this.store);
  }

  /** The variables, in the order they were added. Building blocks add their own, some only when the model is solved. */
  get variables(): readonly Variable[] {
    return this.store.variables;
  }

  /** The linear constraints, in the order they were added. Building blocks add theirs when the model is solved. */
  get constraints(): readonly Constraint[] {
    return this.store.constraints;
  }

  /** The variable with this name or index. Throws a `ModelError` if there is none. */
  variable(key: string | number): Variable {
    return this.variables[this.store.columnTable.find(key, this.store.content.columnCount)];
  }

  /** The constraint with this name or index. Throws a `ModelError` if there is none. */
  constraint(key: string | number): Constraint {
    return this.constraints[this.store.rowTable.find(key, this.store.content.rowCount)];
  }

  /** Adds a variable, by default continuous and at least 0. */
  addVariable(options: VariableOptions = {}): Variable {
    checkOptions("addVariable", options, VARIABLE_RULES);
    const { name = "", type = "continuous" } = options;
    try {
      return this.store.addColumn(type, boundsOf("addVariable", options), name);
    } catch (error) {
      throw located(error, "addVariable", name);
    }
  }

  /** Adds a variable for each key of a list, or for each combination of keys from lists such as `[staff, days]`. */
  addVariables<Index extends Indexing>(
    index: Index,
    options: FamilyOptions<KeysOf<Index>> = {},
  ): Family<KeysOf<Index>, Variable> {
    const rules = { ...VARIABLE_RULES, lower: FAMILY_BOUND, upper: FAMILY_BOUND, where: CALLBACK };
    checkOptions("addVariables", options, rules);
    const { store } = this;
    const { type = "continuous", where } = options;
    return new KeyedFamily<KeysOf<Index>, Variable>("addVariables", index, options.name ?? "").fill(
      (keys, name) => {
        if (where !== undefined && !where(...keys)) return undefined;
        // A function that returns nothing has missed in some table, which must not pass for the default.
        const [lower, upper] = [options.lower, options.upper].map((bound) =>
          typeof bound === "function" ? (bound(...keys) ?? NaN) : bound,
        );
        return { name, bounds: boundsOf(name ? `addVariables "${name}"` : "addVariables", { type, lower, upper }) };
      },
      (members) => {
        store.columnTable.checkNew(members.map(({ name }) => name));
        return members.map(({ name, bounds }) => store.addColumn(type, bounds, name));
      },
    );
  }

  /** Adds the constraint `left <= right`, `left >= right` or `left = right`. Either side may hold variables. */
  add(left: Linear, relation: Relation, right: Linear, options: NameOption = {}): Constraint {
    checkOptions("add", options, NAME_RULES);
    return this.addRow("add", [left, relation, right], options);
  }

  /** Adds the constraint `lower <= terms <= upper`, or `terms = equal`. */
  addConstraint(terms: Linear, options: ConstraintOptions): Constraint {
    checkOptions("addConstraint", options, CONSTRAINT_RULES);
    return this.addRow("addConstraint", [terms, options], options);
  }

  /**
   * Adds a constraint for each key, or each combination of keys. `rule` returns it, as `[left, "<=", right]` or as
   * `[terms, { lower, upper }]`, or returns `null` to leave these keys out.
   */
  addConstraints<Index extends Indexing>(
    index: Index,
    rule: (...keys: KeysOf<Index>) => Comparison | null,
    options: NameOption = {},
  ): Family<KeysOf<Index>, Constraint> {
    checkOptions("addConstraints", options, NAME_RULES);
    const { store } = this;
    return new KeyedFamily<KeysOf<Index>, Constraint>("addConstraints", index, options.name ?? "").fill(
      (keys, name) => {
        const place = name ? `addConstraints "${name}"` : "addConstraints";
        const comparison = typeof rule === "function" ? rule(...keys) : undefined;
        if (comparison === null) return undefined;
        if (!Array.isArray(comparison)) {
          throw new ModelError(`${place}: give a function that returns [left, "<=", right], or null for none.`);
        }
        checkSides(place, comparison as Comparison);
        return { name, row: listRow(store, place, comparison as Comparison) };
      },
      (members) => {
        store.rowTable.checkNew(members.map(({ name }) => name));
        return members.map(({ name, row }) => store.addRow(row, name));
      },
    );
  }

  /** Adds a constraint that may be violated, at a `penalty` for each unit, and returns its slacks. */
  addSoft(left: Linear, relation: Relation, right: Linear, options: SoftOptions = {}): SoftConstraint {
    return defineSoft(this.store, [left, relation, right], options);
  }

  /** Adds a constraint that holds whenever the condition, a binary variable or `not` of one, is 1. It needs no bounds. */
  addImplication(condition: Linear, left: Linear, relation: Relation, right: Linear, options: NameOption = {}): void {
    checkOptions("addImplication", options, NAME_RULES);
    addImplication(this.store, condition, [left, relation, right], options.name);
  }

  /** Adds a constraint that holds only while a binary variable has the given value. */
  addIndicator(binary: Variable, value: 0 | 1, terms: Linear, options: ConstraintOptions): void {
    const row = sparseRowOf(this.store, "addIndicator", [terms, options]);
    addIndicator(this.store, this.columnOf(binary, "addIndicator"), value, row, options.name);
  }

  /** Adds a special ordered set. */
  addSos(variables: Iterable<Variable>, options: SosOptions): void {
    addSos(this.store, variables, options);
  }

  /** Sets the objective to the least value of `terms + constant`, in place of any earlier objective. */
  minimize(terms: Linear, constant: number = 0): void {
    setObjective(this.store, 1, terms, constant);
  }

  /** Sets the objective to the greatest value of `terms + constant`, in place of any earlier objective. */
  maximize(terms: Linear, constant: number = 0): void {
    setObjective(this.store, -1, terms, constant);
  }

  /** The absolute value. It keeps a model linear if only smaller is better. Otherwise its variables need bounds. */
  abs(expression: Linear, options: BlockOptions = {}): Expression {
    return defineBlock(this.store, "abs", [expression], options);
  }

  /** The greatest of the expressions. It keeps a model linear if only smaller is better. Otherwise they need bounds. */
  max(expressions: Iterable<Linear>, options: BlockOptions = {}): Expression {
    return defineBlock(this.store, "max", expressions, options);
  }

  /** The least of the expressions. It keeps a model linear if only larger is better. Otherwise they need bounds. */
  min(expressions: Iterable<Linear>, options: BlockOptions = {}): Expression {
    return defineBlock(this.store, "min", expressions, options);
  }

  /**
   * The piecewise linear function through the `[x, y]` points, at the expression, which is kept between the first x and
   * the last. Two points with the same x make a jump, at which the solver may take either value.
   */
  piecewise(expression: Linear, points: Iterable<readonly number[]>, options: BlockOptions = {}): Expression {
    return defineBlock(this.store, "piecewise", [expression], options, checkedPoints(points));
  }

  /** A binary variable that is 1 exactly when all the conditions are. A condition is an expression that is 0 or 1. */
  and(conditions: Iterable<Linear>, options: BlockOptions = {}): Variable {
    return defineBlock(this.store, "and", conditions, options);
  }

  /** A binary variable that is 1 exactly when at least one of the conditions is. */
  or(conditions: Iterable<Linear>, options: BlockOptions = {}): Variable {
    return defineBlock(this.store, "or", conditions, options);
  }

  /** 1 minus the condition. */
  not(condition: Linear): Expression {
    const { columns, coefficients, constant } = conditionOf(this.store, "not", condition);
    return sum(columns, (column, k) => [-coefficients[k], this.variables[column]]).plus(1 - constant);
  }

  /** The expression where the condition is 1, and 0 where it is 0. The expression's variables need bounds. */
  product(condition: Linear, expression: Linear, options: BlockOptions = {}): Expression {
    return defineBlock(this.store, "product", [condition, expression], options);
  }

  /** Changes the bounds that are given, and leaves the other. A binary variable stays within 0 and 1. */
  setBounds(variable: Variable | string, bounds: Bounds): void {
    changeVariable(this.store, "setBounds", variable, bounds);
  }

  /** Changes a variable's type. Its bounds stay, except that `binary` narrows them to 0 and 1. */
  setType(variable: Variable | string, type: VariableType): void {
    changeVariable(this.store, "setType", variable, {}, type ?? null);
  }

  /** Sets a variable's coefficient in the objective. */
  setCost(variable: Variable | string, cost: number): void {
    const [column] = listTerms(this.store, "setCost", [[cost, variable as Variable]]).columns;
    this.store.edit().cost[column] = cost;
  }

  /** Sets a variable's coefficient in a constraint, as `constraint.terms` has it. */
  setCoefficient(constraint: Constraint | string, variable: Variable | string, coefficient: number): void {
    const row = editableRow(this.store, "setCoefficient", constraint);
    const place = `setCoefficient "${this.rowName(row)}"`;
    const [column] = listTerms(this.store, place, [[coefficient, variable as Variable]]).columns;
    this.store.edit().setEntry(row, column, coefficient);
  }

  /** Replaces both sides of `lower <= constraint.terms <= upper`: one that isn't given is absent. */
  setSides(constraint: Constraint | string, sides: Sides): void {
    setSides(this.store, constraint, sides);
  }

  /** Removes a constraint, or many in one pass over the model. Later ones move up, and keep their names. */
  removeConstraint(constraints: Constraint | string | Iterable<Constraint | string>): void {
    const list = (isIterable(constraints) ? [...constraints] : [constraints]) as (Constraint | string)[];
    const rows = new Set(list.map((constraint) => editableRow(this.store, "removeConstraint", constraint)));
    if (rows.size > 0) this.store.removeRows(rows);
  }

  /**
   * A copy that can be edited apart from this model. The variables, constraints and expressions that exist now may be
   * passed to the copy and its results. Their own properties go on describing this model.
   */
  clone(): Model {
    const copy = new Model();
    copy.store = this.store.clone();
    return copy;
  }

  /** The objective, the constraints and the variables, one to a line. */
  toString(): string {
    return this.text(Infinity);
  }

  /** @internal */
  text(most: number): string {
    return modelText(this.store, most);
  }

  /** @internal The model as it stands. Later edits leave the returned problem alone. */
  toProblem(): Problem {
    return this.store.toProblem();
  }

  /** @internal The row of a constraint that `caller` is to change. It refuses one that belongs to a building block. */
  editableRow(caller: string, constraint: Constraint | string): number {
    return editableRow(this.store, caller, constraint);
  }

  /** @internal The slacks of soft constraints that have a penalty. */
  penalised(): Variable[] {
    return penalisedColumns(this.store).map((column) => this.variables[column]);
  }

  /** @internal */
  knows(handle: Variable | Constraint): boolean {
    return this.store.knows(handle);
  }

  /** @internal */
  columnOf(variable: Variable | string, place?: string): number {
    return this.store.columnOf(variable, place);
  }

  /** @internal */
  rowOf(constraint: Constraint | string, solved?: Problem): number {
    return this.store.rowOf(constraint, solved);
  }

  /** @internal The constraint that a row of an earlier state of the model is now, unless it was removed. */
  constraintAt(row: number, solved: Problem): Constraint | undefined {
    return this.store.constraintAt(row, solved);
  }

  /** @internal */
  columnName(column: number): string {
    return this.store.columnName(column);
  }

  /** @internal */
  rowName(row: number): string {
    return this.store.rowName(row);
  }

  /** @internal A user's constraint as a checked row that is not added to the model, for lazy constraints and cuts. */
  rowFrom(caller: string, ...comparison: Comparison): SparseRow {
    const [terms, sides] = comparison;
    const row = sparseRowOf(this.store, caller, typeof sides === "object" ? [terms, sides] : comparison);
    checkDefinitions(caller, this.toProblem(), row);
    return row;
  }

  private addRow(caller: string, comparison: Comparison, { name = "" }: NameOption): Constraint {
    const { store } = this;
    try {
      return store.addRow(listRow(store, caller, comparison), name);
    } catch (error) {
      throw located(error, caller, name || store.nextRowName);
    }
  }
}

/** Puts the item's name after the caller's in an error. Joining the two for every call would slow small models down. */
function located(error: unknown, caller: string, name: string): unknown {
  if (name === "" || !(error instanceof ModelError && error.message.startsWith(`${caller}:`))) return error;
  return new ModelError(`${caller} "${name}"${error.message.slice(caller.length)}`);
}

showAs(Model.prototype, (model) => model.text(MOST_SHOWN));
