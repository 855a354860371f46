// What the heuristics see of the search. Everything is in the space that the tree searches. A heuristic only proposes:
// the tree's gate decides what is feasible, so rows that are hidden from a heuristic can never be violated through it.
import type { Domain } from "../../domain/index.js";
import type { Problem, Run, SparseRow, Task } from "../../model/index.js";
import type { Experience } from "./experience.js";
import type { Pseudocosts } from "../branching/pseudocosts.js";
import type { Relaxation } from "../relaxation/relaxation.js";

export interface SubMipLimits {
  readonly cutoff: number;
  readonly nodeLimit: number;
  /** Counted from the call. */
  readonly workLimit: number;
  /** Whether the search ends at any feasible point. */
  readonly ignoresObjective?: boolean;
}

export interface HeuristicContext {
  readonly problem: Problem;
  readonly run: Run;
  readonly domain: Domain;
  readonly relaxation: Relaxation;
  readonly pseudocosts: Pseudocosts;
  readonly experience: Experience;
  /** False for a search that serves another. */
  readonly isOutermost: boolean;
  /** Whether the gate knows conditions that the problem doesn't show. */
  readonly hasHiddenRows: boolean;
  /** Those of them that are known so far. */
  readonly lazyRows: readonly SparseRow[];
  readonly incumbent: Float64Array | undefined;
  /** The incumbent's, or Infinity. */
  readonly objective: number;
  /** Only an objective below this is of use. */
  readonly cutoff: number;
  /** No solution has a smaller objective. */
  readonly bound: number;
  /** Passes a copy of the point to the gate. Returns whether it became the incumbent. */
  offer(values: Float64Array, source: string): Task<boolean>;
  /** Searches within the bounds and offers what it finds. Absent in a search that may not nest another. */
  readonly solveSubMip:
    | ((lower: Float64Array, upper: Float64Array, limits: SubMipLimits, source: string) => Task<"solved" | "limit">)
    | undefined;
}
