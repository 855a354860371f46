// The options of `solve`, and their translation into the tree's settings.
import { BENDERS_RULE, type BendersOptions } from "../benders/index.js";
import type { TreeSettings } from "../bnb/index.js";
import { LP_RULES, type LpOptions, simplexSettingsOf } from "../lp/index.js";
import {
  between,
  BOOLEAN,
  CALLBACK,
  checkOptions,
  COUNT,
  isFeasible,
  type Linear,
  LIST,
  type Model,
  NON_NEGATIVE,
  OBJECT,
  oneOf,
  OptionError,
  POSITIVE,
  type Rule,
  type Rules,
  withDefinedValues,
} from "../model/index.js";
import { valuesOf } from "./assignment.js";
import type { Assignment, Callbacks } from "./callback-types.js";
import { type Start, startingPoint } from "./start.js";

/** How an integer model is searched. A linear program has no use for these. */
export interface SearchOptions {
  /** The result is `optimal` once |objective - bound| / max(1, |objective|) is at most this. Default: 1e-6. */
  readonly gap?: number | undefined;
  /** It is also `optimal` once |objective - bound| is at most this. Default: 0. */
  readonly absoluteGap?: number | undefined;
  /** A value this close to an integer isn't branched on. Results hold exact integers regardless. Default: 1e-6. */
  readonly integralityTolerance?: number | undefined;
  /** Nodes of the search tree. Default: none. */
  readonly nodeLimit?: number | undefined;
  /** Megabytes for open nodes and lazy constraints, by the solver's own count. Default: 1024. */
  readonly memoryLimit?: number | undefined;
  /** Which open node is searched next. Default: `best-estimate`. */
  readonly nodeSelection?: "best-estimate" | "best-bound" | "depth-first" | undefined;
  /** Whether the solver makes cutting planes. Default: true. */
  readonly cuts?: boolean | undefined;
  /** Whether the solver runs its heuristics. Default: true. */
  readonly heuristics?: boolean | undefined;
  /**
   * A solution to start from, or an earlier result, whose variables are matched by name. Variables that it leaves out
   * are filled in. A linear program starts from an earlier result's basis. The result's `startUsed` says if it served.
   */
  readonly start?: Start | undefined;
  /** Vouches that the optimum is a multiple of this. The solver finds such a step itself if only integers have costs. */
  readonly objectiveStep?: number | undefined;
  /**
   * Vouches that the callbacks never forbid moving a variable in a direction that no constraint of the model resists.
   * Presolve may then fix such variables. Default: false.
   */
  readonly dualReductionsAreSafe?: boolean | undefined;
  /** A known optimum, in which unlisted variables are 0. The first step that excludes it throws a `DebugSolutionError`. */
  readonly debugSolution?: Assignment | undefined;
}

/** One of several objectives. Give either `minimize` or `maximize`. */
export interface Objective {
  readonly minimize?: Linear | undefined;
  readonly maximize?: Linear | undefined;
  /** Neighbours in the list that have weights share one rank, which optimises their weighted sum. */
  readonly weight?: number | undefined;
  /** How much of its optimum this rank may give up for the sake of later ones. Default: 0. */
  readonly tolerance?: number | undefined;
  /** The same, as a fraction of the optimum. The larger allowance counts. Default: 0. */
  readonly relativeTolerance?: number | undefined;
}

export interface SolveOptions extends LpOptions, SearchOptions, Callbacks {
  /**
   * Objectives in order of priority, in place of the model's. Each is optimised among the optima of those before it.
   * The result has the `kind` `mip`, and so no duals.
   */
  readonly objectives?: Iterable<Objective> | undefined;
  /** Solves by Benders decomposition. Default: false. */
  readonly benders?: boolean | BendersOptions | undefined;
  /**
   * The verdict, objective and point are those of a proof in rational arithmetic, which closes the gap fully unless `gap`
   * is given. Without a proof within the limits, the status is `limit`. Default: false.
   */
  readonly exact?: boolean | undefined;
}

const CALLBACK_NAMES = ["onCandidate", "onFractional", "onNode", "onBranch"] as const;

let rules: Rules<SolveOptions> | undefined;

function solveRules(): Rules<SolveOptions> {
  return (rules ??= {
    ...LP_RULES,
    gap: between(0, 1),
    absoluteGap: NON_NEGATIVE,
    integralityTolerance: between(1e-9, 0.1),
    nodeLimit: COUNT,
    memoryLimit: NON_NEGATIVE,
    nodeSelection: oneOf("best-estimate", "best-bound", "depth-first"),
    cuts: BOOLEAN,
    heuristics: BOOLEAN,
    start: OBJECT,
    objectiveStep: POSITIVE,
    dualReductionsAreSafe: BOOLEAN,
    debugSolution: OBJECT,
    onCandidate: CALLBACK,
    onFractional: CALLBACK,
    onNode: CALLBACK,
    onBranch: CALLBACK,
    benders: BENDERS_RULE,
    exact: BOOLEAN,
    objectives: LIST,
  });
}

export function firstCallback(options: Callbacks): string | undefined {
  return CALLBACK_NAMES.find((name) => options[name] !== undefined);
}

/** Throws if any of the `others` is set. */
export function refuseTogether(
  caller: string,
  options: SolveOptions,
  option: string,
  others: readonly (keyof SolveOptions)[],
): void {
  const other = others.find((key) => options[key]);
  if (other === undefined) return;
  throw new OptionError(`${caller}: "${option}" can't be used together with "${other}". Leave one of them out.`);
}

/** `further` has the rules of the options that the caller adds to those of `solve`. */
export function checkSolveOptions(caller: string, options: SolveOptions, further?: Record<string, Rule>): void {
  checkOptions(caller, options, further ? { ...solveRules(), ...further } : solveRules());
  if (options.objectives) {
    refuseTogether(caller, options, "objectives", ["exact", "basis", "objectiveStep", "debugSolution"]);
  }
  if (options.exact && firstCallback(options) !== undefined) {
    throw new OptionError(
      `${caller}: "exact" can't be used together with "${firstCallback(options)}", since no proof covers what a callback ` +
        `does. Use certify from "clearcut/audit", which lists the lazy constraints that it assumes.`,
    );
  }
  if (options.benders) refuseTogether(caller, options, "benders", ["relax", ...CALLBACK_NAMES, "debugSolution"]);
  if (options.relax) refuseTogether(caller, options, "relax", [...CALLBACK_NAMES, "debugSolution"]);
}

export function treeSettingsOf(model: Model, options: SolveOptions): Partial<TreeSettings> {
  if (options.basis !== undefined) {
    throw new OptionError(
      `solve: "basis" is for a linear program without callbacks. For an integer model, give "start".`,
    );
  }
  const { gap, absoluteGap, integralityTolerance, nodeLimit, memoryLimit, nodeSelection, cuts, heuristics } = options;
  const { objectiveStep, dualReductionsAreSafe } = options;
  const debugSolution =
    options.debugSolution &&
    withDefinedValues(model.toProblem(), valuesOf("debugSolution", model, options.debugSolution, 0));
  if (debugSolution !== undefined && !isFeasible(model.toProblem(), debugSolution)) {
    throw new OptionError(`solve: "debugSolution" doesn't satisfy the model. Give an optimal solution.`);
  }
  const settings: Partial<TreeSettings> = {
    gap,
    absoluteGap,
    integralityTolerance,
    nodeLimit,
    memoryLimit,
    nodeSelection,
    cuts,
    heuristics,
    objectiveStep,
    dualReductionsAreSafe,
    debugSolution,
    presolve: options.presolve === false ? false : undefined,
    start: options.start && startingPoint(model, options.start),
    simplex: simplexSettingsOf(options),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
