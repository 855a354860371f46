// What solving a linear program gives, by index and as a minimisation.
import type { Basis } from "../model/index.js";

export interface Optimum {
  readonly status: "optimal";
  readonly objective: number;
  readonly values: Float64Array;
  readonly activities: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly basis: Basis;
}

export interface Infeasibility {
  readonly status: "infeasible";
  /** By row: positive takes the lower side, negative the upper. All zero if a pair of bounds or sides crosses. */
  readonly farkasRay: Float64Array;
}

export interface Unboundedness {
  readonly status: "unbounded";
  /** A feasible point, and a direction along which it stays feasible while the objective falls. */
  readonly values: Float64Array;
  readonly ray: Float64Array;
}

/** An answer whose evidence has been checked on the problem as it was given. */
export type Verdict = Optimum | Infeasibility | Unboundedness;

export type LpOutcome = Verdict | { readonly status: "stopped" } | { readonly status: "numerical-error" };
