import { DUAL_TOLERANCE, PRIMAL_TOLERANCE, type Task } from "../model/index.js";

export interface SimplexSettings {
  /** `auto` takes the primal simplex from a feasible start, and the dual simplex otherwise. So does `barrier`, here. */
  algorithm: "auto" | "dual" | "primal" | "barrier";
  /** `auto` takes the dense factorisation for a small, full matrix. */
  factorisation: "auto" | "dense" | "sparse";
  /**
   * `devex` is Devex in the primal simplex, and estimated weights with no reference framework in the dual. `auto` takes
   * steepest edge, but estimates in the dual simplex on short solves and where the extra FTRAN dominates.
   */
  pricing: "auto" | "steepest-edge" | "devex";
  scaling: boolean;
  primalTolerance: number;
  dualTolerance: number;
}

export function withDefaults(settings: Partial<SimplexSettings>): SimplexSettings {
  return {
    algorithm: settings.algorithm === "barrier" ? "auto" : (settings.algorithm ?? "auto"),
    factorisation: settings.factorisation ?? "auto",
    pricing: settings.pricing ?? "auto",
    scaling: settings.scaling ?? true,
    primalTolerance: settings.primalTolerance ?? PRIMAL_TOLERANCE,
    dualTolerance: settings.dualTolerance ?? DUAL_TOLERANCE,
  };
}

export interface SimplexLimits {
  /** The most iterations for this call. */
  readonly iterationLimit?: number | undefined;
  /** The most counted work for this call. It too ends the solve with `iteration-limit`. */
  readonly workLimit?: number | undefined;
  /** Stop once the optimum appears to be at least this. */
  readonly cutoff?: number | undefined;
  readonly rival?: Rival | undefined;
}

/** Another method, which may take over a solve. If it doesn't, the simplex goes on from where it was. */
export interface Rival {
  /** The run's `ownWork` at which it wants its next turn. */
  readonly dueAt: number;
  /** Is told how many variables are still primal or dual infeasible. True ends the solve with `iteration-limit`. */
  takeTurn(infeasibilities: number): Task<boolean>;
}

/** `stopped` means that the run has ended, for the reason in `run.stop`. */
export type SimplexStatus =
  "optimal" | "infeasible" | "unbounded" | "cutoff" | "iteration-limit" | "stopped" | "numerical-error";
