// A copy of a model that can be edited in ways that a model can't, while the model's own handles still refer to it.
import {
  Constraint,
  Model,
  ModelError,
  type ModelIndex,
  type Problem,
  ProblemBuilder,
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

  columnOf(variable: Variable | string, place?: string): number {
    if (!(variable instanceof Variable && this.model.knows(variable))) return this.twin.columnOf(variable, place);
    return copiedIndex(variable, variable.index, this.copied.columnCount);
  }

  rowOf(constraint: Constraint | string): number {
    if (!(constraint instanceof Constraint && this.model.knows(constraint))) return this.twin.rowOf(constraint);
    return copiedIndex(constraint, this.model.rowOf(constraint, this.copied), this.copied.rowCount);
  }

  /** The row of a constraint that `caller` is to change. The twin knows which rows belong to building blocks. */
  editableRow(caller: string, constraint: Constraint | string): number {
    return this.twin.editableRow(caller, this.twin.constraint(this.rowOf(constraint)));
  }

  /** The handle of a column or, counting on from the columns, of a row. */
  handleOf(variable: number): Variable | Constraint {
    const { model, twin, copied } = this;
    const row = variable - this.builder.columnCount;
    if (row < 0) return (variable < copied.columnCount ? model : twin).variable(variable);
    return (row < copied.rowCount ? model.constraintAt(row, copied) : undefined) ?? twin.constraint(row);
  }
}

/** The index of a handle of the copied model, which had `count` of them. */
function copiedIndex({ name }: Variable | Constraint, index: number, count: number): number {
  if (index < count) return index;
  throw new ModelError(
    `"${name}" was added to the model after the solver was made. Add it through the solver instead.`,
  );
}
