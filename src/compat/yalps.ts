// The interface of yalps 0.6, on clearcut's solver.
import { BOOLEAN, checkOptions, COUNT, describeValue, ModelError, NON_NEGATIVE, type Rules } from "../model/index.js";
import { KeyedModel, roundTo } from "./keyed-model.js";

/** Limits on the sum of a key's coefficients. `equal` overrides the other two. */
export interface Constraint {
  readonly equal?: number | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** A list or map of pairs, or, where the keys are strings, an object. */
export type Keyed<Key, Value> =
  Iterable<readonly [Key, Value]> | ([Key] extends [string] ? Readonly<Partial<Record<Key, Value>>> : never);

/** A variable's coefficients in the constraints and the objective. */
export type Coefficients<ConstraintKey = string> = Keyed<ConstraintKey, number>;

export type OptimizationDirection = "maximize" | "minimize";

/** A model as yalps takes it. Every variable is at least 0. */
export interface Model<VariableKey = string, ConstraintKey = string> {
  /** Default: `maximize`. */
  readonly direction?: OptimizationDirection | undefined;
  /** The key to optimise. Without one, any feasible point is optimal. */
  readonly objective?: ConstraintKey | undefined;
  readonly constraints: Keyed<ConstraintKey, Constraint>;
  readonly variables: Keyed<VariableKey, Coefficients<ConstraintKey>>;
  /** The keys of the integer variables, or `true` for all. */
  readonly integers?: boolean | Iterable<VariableKey> | undefined;
  /** The keys of the binary variables, or `true` for all. */
  readonly binaries?: boolean | Iterable<VariableKey> | undefined;
}

/** `timedout`: `timeout` or `maxIterations` was reached. `cycled`: no verdict passed clearcut's check. */
export type SolutionStatus = "optimal" | "infeasible" | "unbounded" | "timedout" | "cycled";

export interface Solution<VariableKey = string> {
  status: SolutionStatus;
  /** The objective: an infinity if it is unbounded, and NaN if there is no solution. */
  result: number;
  /** The values that aren't 0, in the model's order. If unbounded, one variable that grows without limit. */
  variables: [VariableKey, number][];
}

export interface Options {
  /** Results are rounded to a multiple of this. It doesn't change the solver's tolerances. Default: 1e-8. */
  readonly precision?: number;
  /** Has no effect: the simplex doesn't cycle. */
  readonly checkCycles?: boolean;
  /** Has no effect, for the same reason. */
  readonly maxPivots?: number;
  /** An integer solution within this fraction of the bound counts as optimal. Default: 0. */
  readonly tolerance?: number;
  /** Milliseconds, for a model with integers. Default: none. */
  readonly timeout?: number;
  /** Nodes of the search tree. Default: 32768. */
  readonly maxIterations?: number;
  /** Default: false. */
  readonly includeZeroVariables?: boolean;
}

const DEFAULTS: Required<Options> = {
  precision: 1e-8,
  checkCycles: false,
  maxPivots: 8192,
  tolerance: 0,
  timeout: Infinity,
  maxIterations: 32768,
  includeZeroVariables: false,
};

const RULES: Rules<Options> = {
  precision: NON_NEGATIVE,
  checkCycles: BOOLEAN,
  maxPivots: NON_NEGATIVE,
  tolerance: NON_NEGATIVE,
  timeout: NON_NEGATIVE,
  maxIterations: COUNT,
  includeZeroVariables: BOOLEAN,
};

/** A copy of the defaults. Changing it changes nothing. */
export const defaultOptions: Required<Options> = /* @__PURE__ */ Object.assign({}, DEFAULTS);

/** The same as `{ max: value }`. */
export const lessEq = (value: number): Constraint => ({ max: value });
/** The same as `{ min: value }`. */
export const greaterEq = (value: number): Constraint => ({ min: value });
/** The same as `{ equal: value }`. */
export const equalTo = (value: number): Constraint => ({ equal: value });
/** The same as `{ min: lower, max: upper }`. */
export const inRange = (lower: number, upper: number): Constraint => ({ min: lower, max: upper });

/** Solves a model written for yalps, and returns what yalps would. Throws a `ModelError` or an `OptionError` for bad input. */
export function solve<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options: Options = {},
): Solution<VariableKey> {
  checkOptions("solve", options, RULES);
  const { precision = DEFAULTS.precision, tolerance = DEFAULTS.tolerance, timeout = DEFAULTS.timeout } = options;
  const sense = senseOf(model);
  const keyed = new KeyedModel("solve", sense, model.objective);
  for (const [key, limits] of keyed.entriesOf<ConstraintKey, Constraint>(model.constraints, `"constraints"`)) {
    keyed.addConstraint(key, limits);
  }
  const [isInteger, isBinary] = [membership("integers", model.integers), membership("binaries", model.binaries)];
  const keys = keyed.entriesOf<VariableKey>(model.variables, `"variables"`).map(([key, coefficients]) => {
    keyed.addVariable(key, coefficients, { isInteger: isInteger(key), isBinary: isBinary(key), isFree: false });
    return key;
  });
  const result = keyed.solve(tolerance, {
    timeLimit: keys.some((key) => isInteger(key) || isBinary(key)) ? timeout / 1000 : undefined,
    nodeLimit: options.maxIterations ?? DEFAULTS.maxIterations,
  });

  if (result.status === "unbounded") {
    const fastest = result.ray.reduce((best, step, column, ray) => (step > ray[best] ? column : best), 0);
    return { status: "unbounded", result: -sense * Infinity, variables: [[keys[fastest], Infinity]] };
  }
  if (result.status === "numerical-error") return { status: "cycled", result: NaN, variables: [] };
  const status = result.status === "optimal" || result.status === "infeasible" ? result.status : "timedout";
  if (!result.hasSolution) return { status, result: NaN, variables: [] };
  const variables = keys
    .map((key, column): [VariableKey, number] => [key, Math.max(0, roundTo(precision, result.values[column]))])
    .filter(([, value]) => value !== 0 || options.includeZeroVariables);
  return { status, result: roundTo(precision, result.objective), variables };
}

/** yalps maximises for any direction but "minimize", so that a misspelt one gives the opposite of what was meant. */
function senseOf(model: Pick<Model, "direction">): 1 | -1 {
  if (typeof model !== "object" || model === null) throw new ModelError("solve: the first argument must be a model.");
  const direction = model.direction ?? "maximize";
  if (direction === "minimize" || direction === "maximize") return direction === "minimize" ? 1 : -1;
  throw new ModelError(`solve: "direction" must be "maximize" or "minimize", not ${describeValue(direction)}.`);
}

function membership<Key>(name: string, members: boolean | Iterable<Key> | undefined): (key: Key) => boolean {
  if (typeof members === "boolean") return () => members;
  if (typeof members === "string" || typeof (members ?? [])[Symbol.iterator] !== "function") {
    throw new ModelError(`solve: "${name}" must be true, false or a list of keys, not ${describeValue(members)}.`);
  }
  const set = new Set(members);
  return (key) => set.has(key);
}
