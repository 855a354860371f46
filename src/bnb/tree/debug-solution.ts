// Follows a known optimum through the search, and throws at the first step that excludes it while it is still of use.
import type { Domain } from "../../domain/index.js";
import {
  ClearcutError,
  FEASIBILITY_TOLERANCE,
  isFeasible,
  objectiveAt,
  type Problem,
  RELATIVE_GAP,
  relativeGap,
  satisfiesRow,
  type SparseRow,
} from "../../model/index.js";
import type { SolveState } from "../incumbent/solve-state.js";
import type { TreeNode } from "./tree-node.js";

/** Thrown when a step of the solver, or one of the caller's hooks, excludes the `debugSolution`. */
export class DebugSolutionError extends ClearcutError {
  override name = "DebugSolutionError";
}

export function reportExclusion(step: string): never {
  throw new DebugSolutionError(`The debug solution was excluded by ${step}.`);
}

export class DebugSolution {
  private readonly values: Float64Array;
  private readonly problem: Problem;
  private readonly objective: number;
  private readonly domain: Domain;
  private readonly solveState: SolveState;
  /** The nodes whose decisions allow the solution, and whether the one being solved is among them. */
  private readonly holders = new WeakSet<TreeNode>();
  private isInHolder = false;
  private checkedLazyRows = 0;

  constructor(values: Float64Array, problem: Problem, domain: Domain, solveState: SolveState) {
    this.values = values;
    this.problem = problem;
    this.objective = objectiveAt(problem, values);
    this.domain = domain;
    this.solveState = solveState;
  }

  get isOfUse(): boolean {
    return this.objective < this.solveState.closingBound;
  }

  enterNode(node: TreeNode): void {
    this.isInHolder = node.depth === 0 || this.holders.has(node);
  }

  /** A closed node has no children. */
  leaveNode(children: readonly TreeNode[]): void {
    if (!this.isInHolder) return;
    const holder = children.find(({ boundChanges }) =>
      boundChanges.every((literal, k) => k % 2 === 1 || this.reaches(literal, boundChanges[k + 1])),
    );
    this.checkStep(children.length > 0 ? "branching" : "pruning", holder !== undefined);
    this.checkStep("a child's bound", !(holder !== undefined && holder.bound >= this.solveState.closingBound));
    if (holder !== undefined) this.holders.add(holder);
    this.isInHolder = false;
  }

  /** After a step that may have moved bounds, added lazy rows or closed the node. */
  checkStep(step: string, isNodeOpen: boolean): void {
    const { domain, solveState } = this;
    const place = `${step} at node ${solveState.currentNode}`;
    for (; this.checkedLazyRows < solveState.lazy.rows.length; this.checkedLazyRows++) {
      this.checkRow(solveState.lazy.rows[this.checkedLazyRows], "lazy");
    }
    if (!this.isOfUse) return;
    if (domain.isGloballyEmpty || !this.isWithin(domain.globalLowerBound))
      reportExclusion(`a global bound from ${place}`);
    if (this.isInHolder && (!isNodeOpen || !this.isWithin(domain.lowerBound))) reportExclusion(place);
  }

  checkRow(row: SparseRow, source: string): void {
    if (this.isOfUse && !satisfiesRow(row, this.values, 10 * FEASIBILITY_TOLERANCE)) {
      reportExclusion(`a row of the kind "${source}" at node ${this.solveState.currentNode}`);
    }
  }

  checkNogood(literals: readonly number[], lowerBounds: readonly number[]): void {
    if (this.isOfUse && literals.every((literal, member) => this.reaches(literal, lowerBounds[member]))) {
      reportExclusion(`conflict analysis at node ${this.solveState.currentNode}`);
    }
  }

  /**
   * Before symmetry raises a literal to the bound that `source` has. If that excludes the solution from its node,
   * `toCopy` must turn it into a feasible point as good that the source's bound excludes. The search keeps such a copy in
   * another node, so from then on only global steps are watched.
   */
  allowForCopy(literal: number, lowerBound: number, source: number, toCopy: (point: Float64Array) => void): void {
    if (!this.isInHolder || !this.isOfUse || this.reaches(literal, lowerBound)) return;
    const copy = this.values.slice();
    toCopy(copy);
    const isAsGood =
      isFeasible(this.problem, copy, 10 * FEASIBILITY_TOLERANCE) &&
      relativeGap(objectiveAt(this.problem, copy), this.objective)! <= RELATIVE_GAP;
    if (!isAsGood || copy[source >> 1] !== this.values[literal >> 1])
      reportExclusion(`symmetry at node ${this.solveState.currentNode}`);
    this.isInHolder = false;
  }

  private isWithin(lowerBounds: Float64Array): boolean {
    return lowerBounds.every((lowerBound, literal) => this.reaches(literal, lowerBound));
  }

  private reaches(literal: number, lowerBound: number): boolean {
    const value = literal & 1 ? this.values[literal >> 1] : -this.values[literal >> 1];
    return value >= lowerBound - 10 * FEASIBILITY_TOLERANCE * Math.max(1, 1e-3 * Math.abs(value));
  }
}
