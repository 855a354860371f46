// The options of a linear solve, and their translation into settings.
import {
  between,
  BOOLEAN,
  checkModel,
  isContinuous,
  type Model,
  ModelError,
  OBJECT,
  oneOf,
  type Problem,
  problemOf,
  relaxedBounds,
  type Rules,
  RUN_RULES,
  type RunOptions,
} from "../model/index.js";
import type { LpBasis } from "./basis.js";

/** How the simplex method works. The defaults suit most models. */
export interface SimplexOptions {
  /**
   * `barrier` is an interior-point method with a crossover to a basis. Later solves from that basis use the simplex.
   * Default: `auto`, which turns to the barrier if the simplex is slow.
   */
  readonly algorithm?: "auto" | "dual" | "primal" | "barrier" | undefined;
  /** How the basis is factorised. Default: `auto`, which is dense for small models. */
  readonly factorisation?: "auto" | "dense" | "sparse" | undefined;
  /** How pivots are chosen. In the dual simplex, `devex` estimates edge weights with no reference framework. Default: `auto`. */
  readonly pricing?: "auto" | "steepest-edge" | "devex" | undefined;
  /** Whether rows and columns are scaled. Default: true. */
  readonly scaling?: boolean | undefined;
  /** By how much the simplex may miss a bound or a constraint. A result may miss by ten times this. Default: 1e-7. */
  readonly primalTolerance?: number | undefined;
  /** How far a reduced cost or a dual may have the wrong sign. A result may have ten times this. Default: 1e-7. */
  readonly dualTolerance?: number | undefined;
}

export interface LpSolverOptions extends SimplexOptions {
  /** Solve the linear relaxation of a model with integers or other discrete conditions. Default: false, which throws. */
  readonly relax?: boolean | undefined;
  /** The basis to start from, as an earlier result gave it. Presolve is then skipped. */
  readonly basis?: LpBasis | undefined;
}

export interface LpOptions extends RunOptions, LpSolverOptions {
  /** Whether the model is reduced first. Default: `auto`, which skips small models. */
  readonly presolve?: boolean | "auto" | undefined;
}

export const SIMPLEX_RULES: Rules<SimplexOptions> = {
  algorithm: /* @__PURE__ */ oneOf("auto", "dual", "primal", "barrier"),
  factorisation: /* @__PURE__ */ oneOf("auto", "dense", "sparse"),
  pricing: /* @__PURE__ */ oneOf("auto", "steepest-edge", "devex"),
  scaling: BOOLEAN,
  primalTolerance: /* @__PURE__ */ between(1e-10, 1e-2),
  dualTolerance: /* @__PURE__ */ between(1e-10, 1e-2),
};

export const LP_SOLVER_RULES: Rules<LpSolverOptions> = { ...SIMPLEX_RULES, relax: BOOLEAN, basis: OBJECT };

export const LP_RULES: Rules<LpOptions> = {
  ...RUN_RULES,
  ...LP_SOLVER_RULES,
  presolve: /* @__PURE__ */ oneOf(true, false, "auto"),
};

/** The simplex's own among the options. */
export function simplexSettingsOf(options: SimplexOptions): SimplexOptions {
  const { algorithm, factorisation, pricing, scaling, primalTolerance, dualTolerance } = options;
  return { algorithm, factorisation, pricing, scaling, primalTolerance, dualTolerance };
}

/** The model as a linear program. Relaxing drops integrality, ordered sets and indicators, and lets a semi column be 0. */
export function linearProblemOf(caller: string, model: Model, relax: boolean | undefined): Problem {
  checkModel(caller, model);
  const problem = model.toProblem();
  if (isContinuous(problem)) return problem;
  if (relax !== true) {
    throw new ModelError(
      `${caller}: the model has integer variables or other discrete conditions. ` +
        `Use solve from "clearcut", or set "relax" to ignore them.`,
    );
  }
  const { sense, columnNames, rowNames } = problem;
  return { ...problemOf(problem), ...relaxedBounds(problem), sense, columnNames, rowNames };
}
