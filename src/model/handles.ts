// The objects by which a program refers to the parts of its model.
import type { Model } from "./model.js";

/** A variable of one model. Get one from `model.addVariable` or `model.variable`. */
export class Variable {
  /** Its place among the model's variables, from 0. */
  readonly index: number;
  private readonly variableOf: Model;

  /** @internal */
  constructor(model: Model, index: number) {
    this.index = index;
    this.variableOf = model;
  }

  /** The given name, or `x1`, `x2` and so on. */
  get name(): string {
    return this.variableOf.columnName(this.index);
  }

  /** @internal */
  belongsTo(model: Model): boolean {
    return this.variableOf === model;
  }
}

/** A linear constraint of one model. Get one from `model.addConstraint` or `model.constraint`. */
export class Constraint {
  /** Its place among the model's constraints, from 0. */
  readonly index: number;
  private readonly constraintOf: Model;

  /** @internal */
  constructor(model: Model, index: number) {
    this.index = index;
    this.constraintOf = model;
  }

  /** The given name, or `c1`, `c2` and so on. */
  get name(): string {
    return this.constraintOf.rowName(this.index);
  }

  /** @internal */
  belongsTo(model: Model): boolean {
    return this.constraintOf === model;
  }
}

/** A sum, as pairs of a coefficient and a variable. The coefficients of a repeated variable add up. */
export type Terms = Iterable<readonly [coefficient: number, variable: Variable]>;
