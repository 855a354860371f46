// A copy of a model that can be edited in ways that a model can't, while the model's own handles still refer to it.
import {
  type Constraint,
  type ConstraintOptions,
  Model,
  ModelError,
  type ModelIndex,
  type Problem,
  ProblemBuilder,
  type SparseRow,
  type Terms,
  Variable,
} from "../model/index.js";

export class WorkingCopy implements ModelIndex {
  /** The numbers. */
  readonly builder: ProblemBuilder;
  /** The names, and the handles of what is added here. Its numbers aren't kept up. */
  readonly twin: Model;
  private readonly model: Model;
  private readonly copied: Problem;

  constructor(model: Model, problem: Problem) {
    this.builder = ProblemBuilder.from(problem);
    this.twin = Model.fromProblem(problem);
    this.model = model;
    this.copied = problem;
  }

  columnOf(variable: Variable | string): number {
    return this.ownIndex(variable, this.copied.columnCount) ?? this.twin.columnOf(variable);
  }

  rowOf(constraint: Constraint | string): number {
    return this.ownIndex(constraint, this.copied.rowCount, false) ?? this.twin.rowOf(constraint);
  }

  /** The handle of a column or, counting on from the columns, of a row. */
  handleOf(variable: number): Variable | Constraint {
    const row = variable - this.builder.columnCount;
    if (row < 0) return (variable < this.copied.columnCount ? this.model : this.twin).variable(variable);
    return (row < this.copied.rowCount ? this.model : this.twin).constraint(row);
  }

  rowFrom(caller: string, terms: Terms, options: ConstraintOptions): SparseRow {
    const isList = typeof terms?.[Symbol.iterator] === "function";
    return this.twin.rowFrom(caller, isList ? Array.from(terms, (term) => this.onTwin(term)) : terms, options);
  }

  /** A term that is malformed is passed on as it is, for the twin to refuse. */
  private onTwin(term: readonly [number, Variable]): readonly [number, Variable] {
    if (!Array.isArray(term) || term.length !== 2 || !(term[1] instanceof Variable)) return term;
    return [term[0], this.twin.variable(this.columnOf(term[1]))];
  }

  /** The index of a handle of the copied model. */
  private ownIndex(handle: Variable | Constraint | string, count: number, isColumn = true): number | undefined {
    if (typeof handle !== "object" || handle instanceof Variable !== isColumn) return undefined;
    if (handle?.belongsTo?.(this.model) !== true) return undefined;
    if (handle.index < count) return handle.index;
    throw new ModelError(
      `"${handle.name}" was added to the model after the solver was made. Add it through the solver instead.`,
    );
  }
}
