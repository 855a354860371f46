// A point of a model, as results hand it to users.
import type { Constraint, Variable } from "./handles.js";
import { objectiveAt, type Problem } from "./problem.js";
import { combine } from "./sparse.js";
import { ModelError } from "./errors.js";

/** The part of a result that holds a feasible point. */
export interface Solution {
  readonly hasSolution: true;
  /** In the model's own sense. */
  readonly objective: number;
  /** The value of each variable, by `variable.index`. */
  readonly values: Float64Array;
  value(variable: Variable | string): number;
  /** The value of a constraint's sum of terms. */
  activity(constraint: Constraint | string): number;
}

/** The part of a result that says no feasible point is known. */
export interface NoSolution {
  readonly hasSolution: false;
  readonly objective: null;
}

export const NO_SOLUTION: NoSolution = { hasSolution: false, objective: null };

/** Finds a variable or a constraint by handle or name, as a `Model` does. */
export interface ModelIndex {
  columnOf(variable: Variable | string): number;
  rowOf(constraint: Constraint | string): number;
}

/** `problem` is the model as it was solved; the model may grow afterwards. */
export function solutionOf(model: ModelIndex, problem: Problem, values: Float64Array): Solution {
  let activities: Float64Array | undefined;
  return {
    hasSolution: true,
    objective: problem.sense * objectiveAt(problem, values) + 0,
    values,
    value: (variable) => solvedEntry(values, model.columnOf(variable)),
    activity: (constraint) => {
      activities ??= combine(problem.columns, values, problem.rowCount);
      return solvedEntry(activities, model.rowOf(constraint));
    },
  };
}

/** An entry of a result's array, by the index of a variable or constraint. */
export function solvedEntry(entries: Float64Array, index: number): number {
  if (index < entries.length) return entries[index] + 0;
  throw new ModelError("This variable or constraint was added after the solve. Solve the model again.");
}
