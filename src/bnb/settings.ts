// What a caller may set for a search, and what the search returns. Objectives are those of the minimisation.
import { type Implications, NO_IMPLICATIONS } from "../domain/index.js";
import { INTEGRALITY_TOLERANCE, RELATIVE_GAP, type SparseRow } from "../model/index.js";
import type { SimplexSettings } from "../simplex/index.js";

/** The techniques that can be switched off. Each changes the effort and never the answer. */
export interface Features {
  /** Reduces the problem first, and solves its independent parts apart. With hooks, every column keeps its place. */
  readonly presolve: boolean;
  /** Tightens bounds at each node by the rows. */
  readonly propagation: boolean;
  /** Tries both values of the binaries at the root, to find fixings and implications. */
  readonly probing: boolean;
  readonly reducedCostFixing: boolean;
  /** Learns a clause from each node that fails. */
  readonly conflicts: boolean;
  /** Prunes harder when every objective value is a multiple of one step. */
  readonly integralObjective: boolean;
  readonly cuts: boolean;
  readonly heuristics: boolean;
  /** Solves the children's LPs for the columns whose pseudocosts aren't reliable yet. */
  readonly strongBranching: boolean;
  /** Presolves again once many columns are fixed for good, and begins a tree again whose end is out of sight. */
  readonly restarts: boolean;
  /** Tries a small problem in general integers over a reduced lattice basis when its tree drags on. */
  readonly latticeReduction: boolean;
  /** Searches only one of the solutions that differ by a symmetry of the problem. Off when there are hooks. */
  readonly symmetry: boolean;
  /** Lets a clause-learning search without the LP take turns with the tree. */
  readonly clauseLearning: boolean;
}

export interface TreeSettings extends Features {
  /** The search ends when |objective - bound| / max(1, |objective|) is at most this. From 0 to 1. */
  readonly gap: number;
  /** The search also ends when |objective - bound| is at most this. */
  readonly absoluteGap: number;
  readonly integralityTolerance: number;
  /** The run is halted when `run.nodes` reaches this. */
  readonly nodeLimit: number;
  /** After this many nodes or this much work of its own, the search ends as "stopped" and the run goes on. */
  readonly nodeBudget: number;
  readonly workBudget: number;
  /** The clause-learning search gets this much work before the root, beyond what the size of the problem earns it. */
  readonly clauseLearningHeadStart: number;
  /** The run is halted when open nodes and lazy rows take about this many megabytes. */
  readonly memoryLimit: number;
  readonly nodeSelection: "best-estimate" | "best-bound" | "depth-first";
  /** Only solutions with an objective below this are looked for. */
  readonly cutoff: number;
  /** The caller vouches that the optimum, offset included, is a multiple of this. 0 vouches for nothing. */
  readonly objectiveStep: number;
  /** The caller vouches that no hook forbids a point for moving in a direction that the visible rows allow. */
  readonly dualReductionsAreSafe: boolean;
  /** A point to try first. NaN marks a value that the search should fill in. */
  readonly start: Float64Array | undefined;
  /** Lazy rows that are known from the outset, such as the `lazyRows` of an earlier search. */
  readonly lazyRows: readonly SparseRow[];
  /** What the search that starts this one has learned about the same columns. */
  readonly implications: Implications;
  /** A known optimum. The first step that excludes it while it is still of use throws an error that names the step. */
  readonly debugSolution: Float64Array | undefined;
  /** Whether this search writes the run's objective, bound and trace of nodes. False for one that serves another. */
  readonly isOutermost: boolean;
  readonly simplex: Partial<SimplexSettings>;
}

export const DEFAULT_TREE_SETTINGS: TreeSettings = {
  presolve: true,
  propagation: true,
  probing: true,
  reducedCostFixing: true,
  conflicts: true,
  integralObjective: true,
  cuts: true,
  heuristics: true,
  strongBranching: true,
  restarts: true,
  latticeReduction: true,
  symmetry: true,
  clauseLearning: true,
  clauseLearningHeadStart: 0,
  gap: RELATIVE_GAP,
  absoluteGap: 0,
  integralityTolerance: INTEGRALITY_TOLERANCE,
  nodeLimit: Infinity,
  nodeBudget: Infinity,
  workBudget: Infinity,
  memoryLimit: 1024,
  nodeSelection: "best-estimate",
  cutoff: Infinity,
  objectiveStep: 0,
  dualReductionsAreSafe: false,
  start: undefined,
  lazyRows: [],
  implications: NO_IMPLICATIONS,
  debugSolution: undefined,
  isOutermost: true,
  simplex: {},
};

export function isFractional(value: number, { integralityTolerance }: TreeSettings): boolean {
  return Math.abs(value - Math.round(value)) > integralityTolerance;
}

export interface TreeOutcome {
  /** "infeasible" means that no solution is below the cutoff. With "stopped", `run.stop` says why, unless a budget ran out. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "stopped" | "numerical-error";
  /** The best solution, with exact integers in its integer columns. */
  readonly values: Float64Array | undefined;
  /** Infinity without a solution. */
  readonly objective: number;
  /** No solution has a smaller objective, whatever the status. */
  readonly bound: number;
  /** With "unbounded": a direction in which the objective falls for ever. */
  readonly ray: Float64Array | undefined;
  /** The given lazy rows, then those that hooks added. */
  readonly lazyRows: readonly SparseRow[];
  /** How many cutting planes entered an LP, lazy rows aside. */
  readonly cuts: number;
  /** Whether `start`, as given or completed, became a solution. */
  readonly startUsed?: boolean | undefined;
}
