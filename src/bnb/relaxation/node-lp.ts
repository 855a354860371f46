// Solves a node's LP, and solves it again whenever rows or bounds change: lazy rows and a hook's cuts are added, integral optima go to the
// gate, and reduced costs tighten the bounds.
import type { BoundGoal, BoundOutcome, SafeBound } from "../../lp/index.js";
import { satisfiesRow, type Task } from "../../model/index.js";
import { NodeHookView } from "../callbacks/hook-views.js";
import { isFractional } from "../settings.js";
import type { SearchParts } from "../tree/search-parts.js";
import type { TreeNode } from "../tree/tree-node.js";

/**
 * "open": the optimum is fractional or breaks an ordered set. "stuck": it looks integral, yet doesn't close the node.
 * "rejected": it is integral, and the hook has ruled its integer values out.
 * "unsolved": the LP engine failed. "unbounded-lp": the LP is unbounded, even with every known lazy row in it.
 */
export type LpState =
  "open" | "stuck" | "rejected" | "unsolved" | "unbounded-lp" | "infeasible" | "pruned" | "integral" | "stopped";

/** Why a root LP was left unfinished. */
export type Abandonment = Extract<LpState, "infeasible" | "pruned" | "stopped">;

/** Runs a root LP, and may use its pauses. */
export type RootSupervisor = (solve: Task<BoundOutcome>) => Task<BoundOutcome | Abandonment>;

/** The most lazy rows that join the LP at a time is this or the number of columns, whichever is larger. */
const LAZY_ROWS_PER_ROUND = 50;

/** The counted work, for each column, of reading an optimum, fixing by its reduced costs, and choosing among the fractional columns. */
const WORK_PER_COLUMN = 5;

export class NodeLp {
  /** The latest optimum, with integer columns held within their bounds. */
  readonly values: Float64Array;
  readonly fractional: number[] = [];
  /** After "unbounded-lp": the direction in which the objective falls for ever. */
  ray: Float64Array | undefined = undefined;
  private readonly parts: SearchParts;
  private readonly superviseRoot: RootSupervisor;
  private readonly view: NodeHookView<Float64Array>;
  /** How hard the next solve of this node tries to close it. */
  private effort: BoundGoal["effort"] = "usual";
  /** The run's iterations when the hook last saw this node, so that it never sees one optimum twice. */
  private iterationsAtHook = -1;

  constructor(parts: SearchParts, superviseRoot: RootSupervisor) {
    this.superviseRoot = superviseRoot;
    this.parts = parts;
    this.values = new Float64Array(parts.problem.columnCount);
    this.view = new NodeHookView(
      parts.solveState,
      parts.domain,
      this.values.subarray(0, parts.solveState.problem.columnCount),
    );
  }

  *solve(node: TreeNode): Task<LpState> {
    const { parts } = this;
    const { solveState, relaxation, run } = parts;
    this.effort = "usual";
    for (;;) {
      if (run.due) yield;
      if (solveState.isStopped) return "stopped";
      if (solveState.canPrune(solveState.bound)) return "pruned";
      if (!propagateNode(parts, node)) return "infeasible";
      const iterationsBefore = run.iterations;
      const solve = relaxation.solve({ cutoff: solveState.cutoff, effort: this.effort });
      const outcome = yield* node.depth === 0 ? this.superviseRoot(solve) : solve;
      if (typeof outcome === "string") return outcome;
      if (Number.isNaN(node.lpObjective)) this.noteFirstSolve(node, outcome, run.iterations - iterationsBefore);
      let state = outcome.status === "optimal" ? this.readOptimum(node, outcome) : this.readFailure(outcome);
      parts.debug?.checkStep("the LP", state !== "infeasible" && state !== "pruned");
      if (state === "open" && this.fractional.length === 0 && parts.sets.allow(this.values))
        state = yield* this.submitOptimum(node);
      // A weak bound at the root may hide a ray, and branching could then go on for ever.
      if (state === "open" && node.depth === 0 && !outcome.isSatisfied && this.raiseEffort("persistent"))
        state = "again";
      if (state === "open" && solveState.hooks.onFractional !== undefined) state = yield* this.askForCuts(node);
      if (state === "open") state = this.fixByReducedCosts(node, outcome.proof);
      if (state !== "again") return state;
    }
  }

  /** Returns false if this node's solves have that effort or more already, so that solving again would not help. */
  private raiseEffort(effort: "persistent" | "thorough"): boolean {
    if (this.effort === effort || this.effort === "thorough") return false;
    this.effort = effort;
    return true;
  }

  private noteFirstSolve(node: TreeNode, { status, objective }: BoundOutcome, iterations: number): void {
    const { parts } = this;
    this.view.round = 0;
    this.iterationsAtHook = -1;
    if (node.parent === undefined) return;
    parts.relaxation.iterationsPerNode += (iterations - parts.relaxation.iterationsPerNode) / 32;
    if (node.distance === 0 || (status !== "optimal" && status !== "cutoff")) return;
    const gain = (Number.isNaN(objective) ? parts.solveState.cutoff : objective) - node.parent.lpObjective;
    parts.pseudocosts.recordGain(node.boundChanges[0], gain, node.distance);
  }

  private readFailure(outcome: BoundOutcome): LpState | "again" {
    const { conflicts, solveState, relaxation } = this.parts;
    const { status } = outcome;
    if (status === "infeasible" || status === "cutoff") {
      conflicts.learnFromLp(outcome.proof, solveState.cutoff);
      return status === "cutoff" ? "pruned" : status;
    }
    this.ray = outcome.ray;
    if (status === "unbounded") return relaxation.addRows(solveState.lazy.rows) > 0 ? "again" : "unbounded-lp";
    return status === "stopped" ? status : "unsolved";
  }

  private readOptimum(node: TreeNode, outcome: BoundOutcome): LpState | "again" {
    const { parts, values, fractional } = this;
    const { relaxation } = parts;
    const { lower, upper } = parts.domain;
    node.lpObjective = outcome.objective;
    node.bound = Math.max(node.bound, outcome.bound);
    if (parts.solveState.canPrune(node.bound)) return "pruned";
    parts.openNodes.publishBound(node.bound);
    relaxation.age();
    values.set(outcome.values);
    fractional.length = 0;
    for (const column of parts.integers) {
      const value = values[column];
      if (value <= lower[column]) values[column] = lower[column];
      else if (value >= upper[column]) values[column] = upper[column];
      else if (isFractional(value, parts.settings)) fractional.push(column);
    }
    if (node.depth === 0) parts.root.values = values.slice();
    parts.run.work += WORK_PER_COLUMN * values.length;
    return this.addViolatedLazyRows() ? "again" : "open";
  }

  private addViolatedLazyRows(): boolean {
    const { solveState, relaxation } = this.parts;
    if (solveState.lazy.rows.length === 0) return false;
    const missing = solveState.lazy.violatedBy(this.values).filter((row) => !relaxation.holds(row));
    return relaxation.addRows(missing.slice(0, Math.max(LAZY_ROWS_PER_ROUND, this.values.length))) > 0;
  }

  /** The node is closed only if its safe bound comes up to the incumbent, whatever becomes of this point. */
  private *submitOptimum(node: TreeNode): Task<LpState | "again"> {
    const { parts, values } = this;
    const { solveState } = parts;
    const knownRows = solveState.lazy.rows.length;
    const verdict = yield* parts.gate.submit(values, "lp");
    if (solveState.isStopped && verdict !== "accepted") return "stopped";
    if (parts.solveState.canPrune(node.bound)) return "integral";
    if (this.addViolatedLazyRows() || (verdict === "cut-off" && solveState.lazy.rows.length > knownRows))
      return "again";
    if (verdict === "rejected") return verdict;
    // The node is still open. If some integer column is only nearly integral, as with a big M, rounding it may have spoilt
    // the point, and branching on it helps. Otherwise the LP was inaccurate, so it is solved once more, thoroughly.
    const isSpoiltByRounding =
      node.lpObjective < solveState.closingBound && parts.integers.some((column) => !Number.isInteger(values[column]));
    return !isSpoiltByRounding && this.raiseEffort("thorough") ? "again" : "stuck";
  }

  private *askForCuts(node: TreeNode): Task<LpState | "again"> {
    const { parts, view } = this;
    const { solveState, relaxation, run } = parts;
    if (run.iterations === this.iterationsAtHook) return "open";
    view.cuts.length = 0;
    const task = solveState.hooks.onFractional?.(view.show(node, view.values));
    if (task) yield* task;
    yield* this.parts.gate.submitOffers();
    view.round++;
    this.iterationsAtHook = run.iterations;
    if (solveState.isStopped) return "stopped";
    if (parts.solveState.canPrune(node.bound)) return "pruned";
    for (const cut of view.cuts) parts.debug?.checkRow(cut, "user");
    const violated = view.cuts.filter((cut) => !satisfiesRow(cut, this.values));
    relaxation.addCuts(violated);
    return this.addViolatedLazyRows() || violated.length > 0 ? "again" : "open";
  }

  private fixByReducedCosts(node: TreeNode, proof: SafeBound): LpState | "again" {
    const { parts } = this;
    if (!parts.settings.reducedCostFixing) return "open";
    const { domain } = parts;
    const mark = domain.mark();
    parts.reducedCosts.fixLocally(proof, parts.solveState.cutoff, node.depth === 0);
    parts.debug?.checkStep("reduced-cost fixing", true);
    if (domain.size === mark) return "open";
    if (!propagateNode(parts, node)) return "infeasible";
    return this.isWithinBounds() ? "open" : "again";
  }

  /** Whether the latest optimum has survived the bounds that have moved since. */
  private isWithinBounds(): boolean {
    const { domain, settings } = this.parts;
    const { values } = this;
    const tolerance = settings.integralityTolerance;
    for (let k = 0; k < domain.changedCount; k++) {
      const column = domain.changed[k];
      if (!domain.isInteger[column]) continue;
      if (values[column] < domain.lower[column] - tolerance || values[column] > domain.upper[column] + tolerance)
        return false;
    }
    return true;
  }
}

/** Propagates the node's bounds. At the root the results become global. Returns false if the node is infeasible. */
export function propagateNode(parts: SearchParts, node: TreeNode): boolean {
  const { domain } = parts;
  domain.setCutoff(parts.solveState.cutoff);
  parts.sets.propagate();
  const isOpen = node.depth === 0 ? domain.commit() : domain.propagate();
  if (!isOpen && node.depth > 0) parts.conflicts.learnFromPropagation();
  parts.debug?.checkStep("propagation", isOpen);
  return isOpen;
}
