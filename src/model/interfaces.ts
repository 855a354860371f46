// The engine's design in one page: what each kind of part must do. All of them are `Task`s on a `Run` (run.ts), and all
// work on a minimisation (problem.ts). One rule binds them: floating point proposes, and only a safe argument excludes.
//
//   LP engine   an LpMethod proposes Evidence, and an EvidenceCheck accepts it or asks for more     src/lp/engine.ts
//   tree        Separators tighten the LP, and Heuristics propose points to the gate               src/bnb/index.ts
//   Benders     a CutGenerator answers the master's points with cuts                               src/benders/drivers.ts
import type { Basis, LinearProgram } from "./problem.js";
import type { Run, Task } from "./run.js";
import type { SparseRow } from "./sparse.js";

// Linear programs.

/** Where a method may begin: at a basis, or near a point. */
export type LpStart = { readonly basis: Basis } | { readonly values: Float64Array };

/** Solves a program once. It returns nothing if the program doesn't suit it, if it fails, or if the run stops. */
export type LpMethod = (lp: LinearProgram, run: Run) => Task<Evidence | undefined>;

/**
 * What a method offers in support of an answer. A check trusts nothing in it but `exactBound` and `isExact`, which
 * exact arithmetic sets. The method may overwrite the arrays in its next solve, so copy what you keep.
 */
export type Evidence = OptimumEvidence | InfeasibilityEvidence | UnboundednessEvidence;

/** With "cutoff", the duals are meant to prove that the optimum is beyond the cutoff, and the point isn't feasible. */
export interface OptimumEvidence {
  readonly status: "optimal" | "cutoff";
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly getBasis: () => Basis;
  readonly refine?: Refinement | undefined;
  /** A lower bound on the optimum from exact arithmetic. */
  readonly exactBound?: number | undefined;
}

export interface InfeasibilityEvidence {
  readonly status: "infeasible";
  readonly farkasRay: Float64Array;
  /** Where the method stopped. */
  readonly values?: Float64Array | undefined;
  readonly refine?: Refinement | undefined;
  readonly isExact?: boolean;
}

export interface UnboundednessEvidence {
  readonly status: "unbounded";
  readonly values: Float64Array;
  readonly ray: Float64Array;
  readonly isExact?: boolean;
}

/**
 * One step of iterative refinement. It corrects the duals or the Farkas ray `byRow` in place, so that the basic columns'
 * reduced costs come closer to zero. `residuals` holds the present reduced costs, by column.
 */
export type Refinement = (byRow: Float64Array, residuals: Float64Array, isRay: boolean) => void;

/** Weighs the evidence of one solve on the unscaled program, and tells the recovery steps what is still lacking. */
export interface EvidenceCheck {
  consider(evidence: Evidence): void;
  /** The last resort of a program that is too large for exact arithmetic: see `SafeBound.trustsCancellation`. */
  trustCancellation(): void;
  /** Whether the evidence so far is all that the caller needs. */
  readonly isSatisfied: boolean;
  /** Whether some optimum has been found, if not yet an accurate one. */
  readonly hasOptimum: boolean;
  /** Whether an answer has passed that would do, though a sharper one is still sought. */
  readonly hasAcceptableAnswer: boolean;
  /** Whether the costliest recovery steps, such as exact arithmetic, are to be tried even when an optimum is known. */
  readonly isThorough: boolean;
}

// Branch-and-cut. A caller's own part in the search is in src/bnb/callbacks/hooks.ts.

/** Looks for cuts that the workspace's LP point violates. Each must hold in the whole tree, despite its rounding. */
export type Separator<Workspace> = (workspace: Workspace) => Task<void>;

/** When a heuristic may run: while a root LP is unsolved, before any cut, between and after the cut rounds, or at a node. */
export type Timing = "before-root" | "first-lp" | "root-round" | "after-root" | "node";

/** Proposes points. They pass the gate like any others, so a wrong guess costs only time. */
export interface Heuristic<Sandbox> {
  /** The source that its solutions are reported under. */
  readonly name: string;
  /** The work that it may spend at nodes before it has any record, as a share of the search's own work. */
  readonly share: number;
  /** It waits until the search has done this much work, which spares easy problems its cost. */
  readonly delay: number;
  /** The part of a turn's work that grows with the problem, in passes over it. */
  readonly passes: number;
  /** Whether it starts from the node's LP optimum. Any other may run during the root LP, and for several turns in a row. */
  readonly needsLp: boolean;
  /** Whether it should run at this point of the search. */
  applies(timing: Timing, sandbox: Sandbox): boolean;
  /** `values` is the node's LP optimum, if it needs one. The bounds and the LP are restored afterwards. */
  search(sandbox: Sandbox, values: Float64Array): Task<void>;
}

// Benders decomposition. The master's recourse variables (theta) stand for the cost of the second stage.

/** Only a generator produces solutions, and the master only bounds. If the run stops, it returns the cuts that it has. */
export interface CutGenerator {
  /**
   * Evaluates an integer-feasible point of the master. If a scenario is infeasible there, or the recourse variables
   * underestimate the second stage's cost, the result must have a cut that the point violates. Evaluation may stop early
   * once the true objective is known to reach `cutoff`.
   */
  atCandidate(point: Float64Array, cutoff: number): Task<Evaluation>;
  /** Evaluates any point within the master's bounds. Without it, no cuts are made at the root. */
  atFractional?(point: Float64Array, cutoff: number): Task<Evaluation>;
  /** Evaluates a direction in which the master is unbounded. If no cut blocks it, the whole problem is unbounded too. */
  alongRay?(ray: Float64Array): Task<Evaluation>;
  /** Says that the latest evaluation gave the best solution so far, so that its second stage can be kept. */
  keepLatest?(): void;
  /** Whether `atFractional` solves only a relaxation of the second stage. Its points are then no solutions. */
  readonly isRelaxed?: boolean;
}

export interface Evaluation {
  /** Rows over the master's columns that hold at every solution whose recourse variables have their true values. */
  readonly cuts: readonly SparseRow[];
  /** A copy of the point with those true values. Absent when the point is infeasible, or its evaluation was cut short. */
  readonly completed?: Float64Array | undefined;
  /** Ends the solve. "unbounded" means unbounded if feasible. */
  readonly failure?: "unbounded" | "numerical-error" | undefined;
}
