// The interface of javascript-lp-solver 1.0 for JSON models, on clearcut's solver.
import {
  BOOLEAN,
  checkOptions,
  ClearcutError,
  describeValue,
  ModelError,
  NON_NEGATIVE,
  OptionError,
  type Rules,
  TEXT,
} from "../model/index.js";
import { KeyedModel, roundTo } from "./keyed-model.js";

/** Limits on the sum of a key's coefficients. `equal` overrides the other two. */
export interface ConstraintBound {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly equal?: number | undefined;
  /** Only a constraint that must hold is supported. */
  readonly priority?: "required" | 0 | undefined;
}

export interface SolveOptions {
  /** An integer solution within this fraction of the bound counts as optimal. Default: 0. */
  readonly tolerance?: number | undefined;
  /** Milliseconds, for a model with integers. Default: none. */
  readonly timeout?: number | undefined;
  /** This and the options below have no effect: clearcut makes these choices itself. */
  readonly useMIRCuts?: boolean | undefined;
  readonly exitOnCycles?: boolean | undefined;
  readonly nodeSelection?: string | undefined;
  readonly branching?: string | undefined;
  readonly presolve?: boolean | undefined;
  readonly useIncremental?: boolean | undefined;
  /** Only `false` is supported. */
  readonly keep_solutions?: boolean | undefined;
}

type Marks = Readonly<Record<string, boolean | number | undefined>>;

/** A model as javascript-lp-solver takes it. Variables are at least 0 unless they are `unrestricted`. */
export interface ModelDefinition {
  readonly name?: string | undefined;
  /** The key to optimise, or else a variable's name. `{ profit: "max" }` gives the direction too. */
  readonly optimize: string | Readonly<Record<string, string>>;
  /** `max` or `min`. Default: `min`. */
  readonly opType?: string | undefined;
  readonly constraints: Readonly<Record<string, ConstraintBound>>;
  readonly variables: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly ints?: Marks | undefined;
  readonly binaries?: Marks | undefined;
  readonly unrestricted?: Marks | undefined;
  readonly tolerance?: number | undefined;
  readonly timeout?: number | undefined;
  readonly options?: SolveOptions | undefined;
}

/** The verdict, beside each value that isn't 0 under its variable's name. */
export interface SolveResult {
  feasible: boolean;
  /** The objective: an infinity if it is unbounded, and 0 if there is no solution. */
  result: number;
  bounded: boolean;
  /** Present if the model has integers and is feasible. */
  isIntegral?: boolean;
  /** Present if `timeout` ended the search. `feasible` then says only whether a solution was found. */
  timedOut?: boolean;
  [variable: string]: number | boolean | undefined;
}

/** The result with `full`, in which no variable's name can clash with a key of the verdict. */
export interface FullSolution {
  feasible: boolean;
  evaluation: number;
  bounded: boolean;
  timedOut: boolean;
  /** Every variable's value. */
  solutionSet: Record<string, number>;
}

const DEFAULT_PRECISION = 1e-8;
const VERDICT_KEYS = ["feasible", "result", "bounded", "isIntegral", "timedOut"];

const RULES: Rules<SolveOptions> = {
  tolerance: NON_NEGATIVE,
  timeout: NON_NEGATIVE,
  useMIRCuts: BOOLEAN,
  exitOnCycles: BOOLEAN,
  nodeSelection: TEXT,
  branching: TEXT,
  presolve: BOOLEAN,
  useIncremental: BOOLEAN,
  keep_solutions: { expected: "false, since only the best solution is kept", accepts: (value) => value === false },
};

/**
 * Solves a model written for javascript-lp-solver, and returns what it would. Results are rounded to a multiple of
 * `precision`. If a variable is named like a key of the verdict, the result also has a `solutionSet` with every value.
 * Throws a `ModelError` or an `OptionError` for bad input, and a `ClearcutError` if no verdict passes clearcut's check.
 */
export function Solve(model: ModelDefinition, precision?: number, full?: false, validate?: boolean): SolveResult;
export function Solve(
  model: ModelDefinition,
  precision: number | undefined,
  full: true,
  validate?: boolean,
): FullSolution;
export function Solve(model: ModelDefinition, precision?: number, full?: boolean): SolveResult | FullSolution {
  refuseUnsupported(model);
  checkOptions("Solve", { precision: precision ?? undefined }, { precision: NON_NEGATIVE });
  const solution = solveInFull(model, precision ?? DEFAULT_PRECISION);
  if (full) return solution;
  const { feasible, evaluation, bounded, timedOut, solutionSet } = solution;
  const verdict = {
    feasible,
    result: evaluation,
    bounded,
    ...(feasible && hasIntegers(model) && { isIntegral: true }),
    ...(timedOut && { timedOut }),
  };
  const values = Object.entries(solutionSet).filter(([name, value]) => value !== 0 && !VERDICT_KEYS.includes(name));
  const hasClash = VERDICT_KEYS.some((key) => Object.hasOwn(solutionSet, key));
  return Object.fromEntries([
    ...Object.entries(verdict),
    ...values,
    ...(hasClash ? [["solutionSet", solutionSet]] : []),
  ]);
}

function solveInFull(model: ModelDefinition, precision: number): FullSolution {
  const [objective, sense] = objectiveOf(model);
  const keyed = new KeyedModel("Solve", sense, objective);
  for (const [key, limits] of keyed.entriesOf<string, ConstraintBound>(model.constraints, `"constraints"`)) {
    keyed.addConstraint(key, limits);
    refuseIfSoft(key, limits);
  }
  const variables = keyed.entriesOf<string, object>(model.variables, `"variables"`);
  const isKey = variables.some(([, coefficients]) => Object.hasOwn(coefficients ?? {}, objective));
  for (const [name, coefficients] of variables) {
    keyed.addVariable(name, name === objective && !isKey ? { ...coefficients, [name]: 1 } : coefficients, {
      isInteger: isMarked(model.ints, name),
      isBinary: isMarked(model.binaries, name),
      isFree: isMarked(model.unrestricted, name),
    });
  }
  const timeout = model.options?.timeout || model.timeout;
  const timeLimit = timeout && hasIntegers(model) ? timeout / 1000 : undefined;
  const result = keyed.solve(model.tolerance || model.options?.tolerance || 0, { timeLimit });
  if (result.status === "numerical-error") {
    throw new ClearcutError(
      "Solve: no verdict passed the check. Scale the model so that its numbers are closer in size.",
    );
  }
  const bounded = result.status !== "unbounded";
  const point = result.hasSolution ? result.values : result.status === "unbounded" ? result.point : undefined;
  return {
    feasible: point !== undefined,
    evaluation: bounded ? roundTo(precision, result.objective ?? 0) : -sense * Infinity,
    bounded,
    timedOut: result.status === "limit",
    solutionSet: Object.fromEntries(point ? variables.map(([name], k) => [name, roundTo(precision, point[k])]) : []),
  };
}

/** javascript-lp-solver minimises for any direction but "max", so that "maximize" gives the opposite of what was meant. */
function objectiveOf({ optimize, opType }: ModelDefinition): [key: string, sense: 1 | -1] {
  const objectives =
    typeof optimize === "object" && optimize !== null ? Object.entries(optimize) : [[optimize, opType]];
  if (objectives.length !== 1) {
    throw new ModelError(
      `Solve: "optimize" must name one objective. Optimise each in turn, or a weighted sum of them.`,
    );
  }
  const [[key, direction]] = objectives;
  if (direction === "max" || /^min/i.test(direction ?? "min")) return [key ?? "", direction === "max" ? -1 : 1];
  throw new ModelError(`Solve: the direction must be "max" or "min", not ${describeValue(direction)}.`);
}

function refuseUnsupported(model: ModelDefinition): void {
  if (typeof model !== "object" || model === null) throw new ModelError("Solve: the first argument must be a model.");
  if ("external" in model && model.external) {
    throw new OptionError(`Solve: "external" solvers aren't supported. Remove it, and clearcut solves the model.`);
  }
  checkOptions<SolveOptions>(
    "Solve",
    { tolerance: model.tolerance ?? undefined, timeout: model.timeout ?? undefined },
    RULES,
  );
  checkOptions("Solve", model.options ?? {}, RULES);
}

function refuseIfSoft(key: string, limits: ConstraintBound & { readonly weight?: unknown }): void {
  const { weight, priority } = limits;
  if (priority === "required" || priority === 0 || (weight === undefined && priority === undefined)) return;
  throw new ModelError(
    `Solve: the constraint ${describeValue(key)} has a weight or a priority, and soft constraints aren't supported. ` +
      "Add a variable for the violation, and give it a cost.",
  );
}

function hasIntegers({ variables, ints, binaries }: ModelDefinition): boolean {
  return Object.keys(variables).some((name) => isMarked(ints, name) || isMarked(binaries, name));
}

function isMarked(marks: Marks | undefined, name: string): boolean {
  return Object.hasOwn(marks ?? {}, name) && Boolean(marks?.[name]);
}
