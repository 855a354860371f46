// The model that users build. It checks everything on the way in, and a call that throws leaves it as it was.
import {
  boundsOf,
  checkedCoefficient,
  CONSTRAINT_RULES,
  type ConstraintOptions,
  KIND_OF_TYPE,
  type Sides,
  sidesOf,
  VARIABLE_RULES,
  type VariableOptions,
} from "./descriptions.js";
import { describeValue, ModelError } from "./errors.js";
import { type ModelArrays, problemFromArrays } from "./from-arrays.js";
import { Constraint, type Terms, Variable } from "./handles.js";
import { NameTable } from "./name-table.js";
import { checkOptions, OBJECT, oneOf, TEXT } from "./options.js";
import { ProblemBuilder } from "./problem-builder.js";
import { INTEGER, type Problem } from "./problem.js";
import type { SparseRow } from "./sparse.js";

export interface SosOptions {
  /** 1: at most one member is nonzero. 2: at most two are, and they are neighbours. */
  readonly type: 1 | 2;
  /** Distinct numbers that order the members. Default: the order given. */
  readonly weights?: ArrayLike<number> | undefined;
  readonly name?: string | undefined;
}

/** Terms as two lists, repeats included. */
interface TermLists {
  readonly columns: number[];
  readonly coefficients: number[];
}

/** A linear or mixed-integer optimisation model. Without an objective, any feasible point is optimal. */
export class Model {
  /** A model that came whole, from a file or from arrays, gets its builder only when it is first edited. */
  private content: ProblemBuilder | Problem = new ProblemBuilder();
  private built: Problem | undefined = undefined;
  private columnTable = new NameTable("variable", "x", this.content.columnNames);
  private rowTable = new NameTable("constraint", "c", this.content.rowNames);
  private readonly variableHandles: Variable[] = [];
  private readonly constraintHandles: Constraint[] = [];

  /** Builds a whole model from arrays, which is the quickest way to enter a large one. */
  static fromArrays(arrays: ModelArrays): Model {
    return Model.fromProblem(problemFromArrays(arrays));
  }

  /** @internal */
  static fromProblem(problem: Problem): Model {
    const model = new Model();
    model.adopt(problem);
    model.built = problem;
    return model;
  }

  /** Whether the objective is minimised or maximised. */
  get sense(): "minimize" | "maximize" {
    return this.content.sense === 1 ? "minimize" : "maximize";
  }

  /** The variables, in the order they were added. */
  get variables(): readonly Variable[] {
    const handles = this.variableHandles;
    while (handles.length < this.content.columnCount) handles.push(new Variable(this, handles.length));
    return handles;
  }

  /** The linear constraints, in the order they were added. */
  get constraints(): readonly Constraint[] {
    const handles = this.constraintHandles;
    while (handles.length < this.content.rowCount) handles.push(new Constraint(this, handles.length));
    return handles;
  }

  /** The variable with this name or index. Throws a `ModelError` if there is none. */
  variable(key: string | number): Variable {
    return this.variables[this.columnTable.find(key, this.content.columnCount)];
  }

  /** The constraint with this name or index. Throws a `ModelError` if there is none. */
  constraint(key: string | number): Constraint {
    return this.constraints[this.rowTable.find(key, this.content.rowCount)];
  }

  /** Adds a variable, by default continuous and at least 0. */
  addVariable(options: VariableOptions = {}): Variable {
    checkOptions("addVariable", options, VARIABLE_RULES);
    const { name = "", type = "continuous" } = options;
    const { lower, upper } = boundsOf("addVariable", options);
    const builder = this.edit();
    this.columnTable.claim(name);
    const column = builder.addColumn(0, lower, upper, KIND_OF_TYPE[type], name);
    return this.variables[column];
  }

  /** Adds the constraint `lower <= terms <= upper`, or `terms = equal`. */
  addConstraint(terms: Terms, options: ConstraintOptions): Constraint {
    checkOptions("addConstraint", options, CONSTRAINT_RULES);
    const { name = "" } = options;
    const { lower, upper } = sidesOf("addConstraint", options);
    const { columns, coefficients } = this.listTerms("addConstraint", terms);
    const builder = this.edit();
    this.rowTable.claim(name);
    const row = builder.addRow(lower, upper, name);
    for (let k = 0; k < columns.length; k++) builder.addEntry(row, columns[k], coefficients[k]);
    return this.constraints[row];
  }

  /** Adds a constraint that holds only while a binary variable has the given value. */
  addIndicator(binary: Variable, value: 0 | 1, terms: Terms, options: ConstraintOptions): void {
    const row = this.rowFrom("addIndicator", terms, options);
    const column = this.columnOf(binary);
    const { kind, lower, upper, indicators } = this.content;
    if (kind[column] !== INTEGER || lower[column] < 0 || upper[column] > 1) {
      throw new ModelError(`addIndicator: ${describeValue(this.columnName(column))} must have the type "binary".`);
    }
    if (value !== 0 && value !== 1) {
      throw new ModelError(`addIndicator: the value must be 0 or 1, not ${describeValue(value)}.`);
    }
    const name = options.name || `indicator${indicators.length + 1}`;
    this.edit().indicators.push({ name, column, value, row });
  }

  /** Adds a special ordered set. */
  addSos(variables: Iterable<Variable>, options: SosOptions): void {
    checkOptions("addSos", options, { type: oneOf(1, 2), weights: OBJECT, name: TEXT });
    if (options.type === undefined) throw new ModelError(`addSos: give the "type", 1 or 2.`);
    const columns = Array.from(variables, (variable) => this.columnOf(variable));
    const weights = Array.from(options.weights ?? columns.map((_, k) => k + 1), (w) => checkedCoefficient("addSos", w));
    if (new Set(columns).size < columns.length) throw new ModelError("addSos: list each variable once.");
    if (weights.length !== columns.length || new Set(weights).size < weights.length) {
      throw new ModelError("addSos: give one weight for each variable, all different.");
    }
    const order = columns.map((_, k) => k).sort((a, b) => weights[a] - weights[b]);
    const { orderedSets } = this.edit();
    orderedSets.push({
      name: options.name || `sos${orderedSets.length + 1}`,
      type: options.type,
      columns: Int32Array.from(order, (k) => columns[k]),
      weights: Float64Array.from(order, (k) => weights[k]),
    });
  }

  /** Sets the objective to the least value of `terms + constant`, in place of any earlier objective. */
  minimize(terms: Terms, constant: number = 0): void {
    this.setObjective("minimize", 1, terms, constant);
  }

  /** Sets the objective to the greatest value of `terms + constant`, in place of any earlier objective. */
  maximize(terms: Terms, constant: number = 0): void {
    this.setObjective("maximize", -1, terms, constant);
  }

  /** @internal The model as it stands. Later edits leave the returned problem alone. */
  toProblem(): Problem {
    return (this.built ??= this.edit().build());
  }

  /** @internal */
  columnOf(variable: Variable | string): number {
    if (variable instanceof Variable && variable.belongsTo(this)) return variable.index;
    if (typeof variable === "string") return this.columnTable.find(variable, this.content.columnCount);
    throw notOfThisModel("variable", variable, variable instanceof Variable);
  }

  /** @internal */
  rowOf(constraint: Constraint | string): number {
    if (constraint instanceof Constraint && constraint.belongsTo(this)) return constraint.index;
    if (typeof constraint === "string") return this.rowTable.find(constraint, this.content.rowCount);
    throw notOfThisModel("constraint", constraint, constraint instanceof Constraint);
  }

  /** @internal */
  columnName(column: number): string {
    return this.columnTable.nameOf(column);
  }

  /** @internal */
  rowName(row: number): string {
    return this.rowTable.nameOf(row);
  }

  /** @internal A user's constraint as a checked row that is not added to the model, for lazy constraints and cuts. */
  rowFrom(caller: string, terms: Terms, sides: Sides): SparseRow {
    checkOptions<ConstraintOptions>(caller, sides, CONSTRAINT_RULES);
    const { lower, upper } = sidesOf(caller, sides);
    const { columns, coefficients } = this.listTerms(caller, terms);
    const sums = new Map<number, number>();
    columns.forEach((column, k) => sums.set(column, (sums.get(column) ?? 0) + coefficients[k]));
    for (const [column, sum] of sums) if (sum === 0) sums.delete(column);
    return { index: Int32Array.from(sums.keys()), value: Float64Array.from(sums.values()), lower, upper };
  }

  private setObjective(caller: string, sense: 1 | -1, terms: Terms, constant: number): void {
    const offset = checkedCoefficient(caller, constant);
    const { columns, coefficients } = this.listTerms(caller, terms);
    const builder = this.edit();
    builder.sense = sense;
    builder.offset = offset;
    builder.cost.fill(0);
    for (let k = 0; k < columns.length; k++) builder.cost[columns[k]] += coefficients[k];
  }

  private listTerms(caller: string, terms: Terms): TermLists {
    if (typeof terms?.[Symbol.iterator] !== "function") throw notTerms(caller);
    const columns: number[] = [];
    const coefficients: number[] = [];
    for (const term of terms) {
      if (!Array.isArray(term) || term.length !== 2 || typeof term[0] === "object") throw notTerms(caller);
      coefficients.push(checkedCoefficient(caller, term[0]));
      columns.push(this.columnOf(term[1]));
    }
    return { columns, coefficients };
  }

  private edit(): ProblemBuilder {
    this.built = undefined;
    return this.content instanceof ProblemBuilder ? this.content : this.adopt(ProblemBuilder.from(this.content));
  }

  private adopt<Content extends ProblemBuilder | Problem>(content: Content): Content {
    this.content = content;
    this.columnTable = new NameTable("variable", "x", content.columnNames);
    this.rowTable = new NameTable("constraint", "c", content.rowNames);
    return content;
  }
}

function notTerms(caller: string): ModelError {
  return new ModelError(`${caller}: terms are a list of [coefficient, variable] pairs, such as [[2, x], [1, y]].`);
}

function notOfThisModel(noun: string, value: { readonly name: string }, isHandle: boolean): ModelError {
  return new ModelError(
    isHandle
      ? `The ${noun} ${describeValue(value.name)} belongs to another model. Use one of this model's.`
      : `Expected a ${noun} of this model, not ${describeValue(value)}.`,
  );
}
