// Solves a node's LP until it has nothing more to say: lazy rows and a hook's cuts are added, integral optima go to the
// gate, and reduced costs tighten the bounds.
import { solveLinearProgram } from "../lp/index.js";
import { OBJECTIVE_NOISE, satisfiesRow, type Task } from "../model/index.js";
import type { SimplexStatus } from "../simplex/index.js";
import { complete } from "./completion.js";
import { withBounds, withRows } from "./derived-problems.js";
import { NodeHookView } from "./hook-views.js";
import type { SearchContext } from "./search-context.js";
import { mayHidePoint, mayHideRay } from "./second-opinion.js";
import type { TreeNode } from "./tree-node.js";

/**
 * "open": the optimum is fractional or breaks an ordered set. "stuck": it looks integral, yet doesn't close the node.
 * "unsolved": the simplex failed. "unbounded-lp": so is the LP with every known lazy row.
 */
export type LpState = "open" | "stuck" | "unsolved" | "unbounded-lp" | "infeasible" | "pruned" | "integral" | "stopped";

/** The most lazy rows that join the LP at a time. */
const LAZY_ROWS_PER_ROUND = 50;

export class NodeLp {
  /** The latest optimum, with integer columns held within their bounds. */
  readonly values: Float64Array;
  readonly fractional: number[] = [];
  private readonly context: SearchContext;
  private readonly view: NodeHookView<Float64Array>;
  /** Whether the simplex's "infeasible" needs a second opinion. */
  private readonly doubtsInfeasibility: boolean;
  /** The run's iterations when the hook last saw this node, so that it never sees one optimum twice. */
  private iterationsAtHook = -1;

  constructor(context: SearchContext) {
    this.context = context;
    this.doubtsInfeasibility = context.nesting.level === 0 && mayHidePoint(context.problem);
    this.values = new Float64Array(context.problem.columnCount);
    this.view = new NodeHookView(
      context.ledger,
      context.domain,
      this.values.subarray(0, context.ledger.problem.columnCount),
    );
  }

  *solve(node: TreeNode): Task<LpState> {
    const { context } = this;
    const { ledger, relaxation, run } = context;
    for (;;) {
      if (run.due) yield;
      if (ledger.isStopped) return "stopped";
      if (!propagateNode(context, node)) return "infeasible";
      const iterationsBefore = run.iterations;
      let status = yield* relaxation.solve({ cutoff: ledger.cutoff });
      if (this.isDoubtful(status, node)) status = yield* this.confirm(status);
      if (Number.isNaN(node.lpObjective)) this.noteFirstSolve(node, status, run.iterations - iterationsBefore);
      let state = status === "optimal" ? this.readOptimum(node) : this.readFailure(status);
      context.debug?.checkStep("the LP", state !== "infeasible" && state !== "pruned");
      if (state === "open" && this.fractional.length === 0 && context.sets.allow(this.values))
        state = yield* this.submitOptimum(node);
      if (state === "open" && ledger.hooks.onFractional !== undefined) state = yield* this.askForCuts(node);
      if (state === "open") state = this.fixByReducedCosts(node);
      if (state !== "again") return state;
    }
  }

  /** A node without a bound is a root, or lies below LPs that were all unbounded or unsolved. */
  private isDoubtful(status: SimplexStatus, node: TreeNode): boolean {
    const { stage, problem } = this.context;
    if (status === "infeasible") return this.doubtsInfeasibility;
    if (status === "unbounded" || status === "stopped") return false;
    return node.bound === -Infinity && !stage.isPresolved && mayHideRay(problem);
  }

  /** The status, unless the checked solver finds a ray or a point that it denies. */
  private *confirm(status: SimplexStatus): Task<SimplexStatus> {
    const { context } = this;
    const { domain, relaxation, run, settings } = context;
    const problem = withRows(withBounds(context.problem, domain.lower, domain.upper), relaxation.extraRows);
    const checked = (yield* solveLinearProgram(problem, run, settings.simplex)).status;
    if (checked === "unbounded" || checked === "stopped") return checked;
    return checked === "optimal" && status === "infeasible" ? "numerical-error" : status;
  }

  private noteFirstSolve(node: TreeNode, status: SimplexStatus, iterations: number): void {
    const { context } = this;
    this.view.round = 0;
    this.iterationsAtHook = -1;
    if (node.parent === undefined) return;
    context.iterationsPerNode += (iterations - context.iterationsPerNode) / 32;
    if (node.distance === 0 || (status !== "optimal" && status !== "cutoff")) return;
    const objective = status === "optimal" ? context.relaxation.simplex.objective() : context.cutoff;
    context.pseudocosts.recordGain(node.floors[0], objective - node.parent.lpObjective, node.distance);
  }

  private readFailure(status: SimplexStatus): LpState | "again" {
    const { conflicts, ledger, relaxation } = this.context;
    if (status === "infeasible" || status === "cutoff") {
      conflicts.learnFromLp(status);
      return status === "cutoff" ? "pruned" : status;
    }
    if (status === "unbounded") return relaxation.addRows(ledger.lazy.rows) > 0 ? "again" : "unbounded-lp";
    return status === "stopped" ? status : "unsolved";
  }

  private readOptimum(node: TreeNode): LpState | "again" {
    const { context, values, fractional } = this;
    const { relaxation } = context;
    const { lower, upper } = context.domain;
    node.lpObjective = relaxation.simplex.objective();
    node.bound = Math.max(node.bound, node.lpObjective);
    if (node.lpObjective >= context.cutoff) return this.readFailure("cutoff");
    if (context.closes(node.bound)) return "pruned";
    context.publishBound(node.bound);
    relaxation.age();
    relaxation.simplex.columnValues(values);
    fractional.length = 0;
    for (const column of context.integers) {
      const value = values[column];
      if (value <= lower[column]) values[column] = lower[column];
      else if (value >= upper[column]) values[column] = upper[column];
      else if (context.isFractional(value)) fractional.push(column);
    }
    context.run.work += 2 * values.length;
    return this.addViolatedLazyRows() ? "again" : "open";
  }

  private addViolatedLazyRows(): boolean {
    const { ledger, relaxation } = this.context;
    if (ledger.lazy.rows.length === 0) return false;
    const missing = ledger.lazy.violatedBy(this.values).filter((row) => !relaxation.holds(row));
    return relaxation.addRows(missing.slice(0, Math.max(LAZY_ROWS_PER_ROUND, this.values.length))) > 0;
  }

  private *submitOptimum(node: TreeNode): Task<LpState | "again"> {
    const { context, values } = this;
    const { ledger } = context;
    const verdict = yield* context.submit(values, "lp");
    if (ledger.isStopped && verdict !== "accepted") return "stopped";
    if (this.isMatchedByIncumbent(node)) return "integral";
    if (this.addViolatedLazyRows()) return "again";
    if (verdict === "rejected") return "stuck";
    yield* complete(context, values);
    if (this.isMatchedByIncumbent(node)) return "integral";
    return this.addViolatedLazyRows() ? "again" : "stuck";
  }

  /** Rounding the integers may have made the point dearer than the LP said, and then the node could hold a better one. */
  private isMatchedByIncumbent({ bound }: TreeNode): boolean {
    const { context } = this;
    return context.closes(bound) || context.ledger.objective <= bound + OBJECTIVE_NOISE;
  }

  private *askForCuts(node: TreeNode): Task<LpState | "again"> {
    const { context, view } = this;
    const { ledger, relaxation, run } = context;
    if (run.iterations === this.iterationsAtHook) return "open";
    view.cuts.length = 0;
    const task = ledger.hooks.onFractional?.(view.show(node, view.values));
    if (task) yield* task;
    yield* ledger.submitOffers();
    view.round++;
    this.iterationsAtHook = run.iterations;
    if (ledger.isStopped) return "stopped";
    if (context.closes(node.bound)) return "pruned";
    for (const cut of view.cuts) context.checkCut(cut, "user");
    const violated = view.cuts.filter((cut) => !satisfiesRow(cut, this.values));
    relaxation.addCuts(violated);
    return this.addViolatedLazyRows() || violated.length > 0 ? "again" : "open";
  }

  private fixByReducedCosts(node: TreeNode): LpState | "again" {
    const { context } = this;
    if (!context.settings.reducedCostFixing) return "open";
    const { domain } = context;
    const mark = domain.mark();
    context.reducedCosts.fixLocally(this.values, node.lpObjective, context.cutoff, node.depth === 0);
    context.debug?.checkStep("reduced-cost fixing", true);
    if (domain.size === mark) return "open";
    if (!propagateNode(context, node)) return "infeasible";
    return this.isWithinBounds() ? "open" : "again";
  }

  /** Whether the latest optimum has survived the bounds that have moved since. */
  private isWithinBounds(): boolean {
    const { domain, settings } = this.context;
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

/** Draws the consequences of the node's bounds; at the root they become global. Returns false if the node is empty. */
export function propagateNode(context: SearchContext, node: TreeNode): boolean {
  const { domain } = context;
  domain.setCutoff(context.cutoff);
  context.sets.propagate();
  const isOpen = node.depth === 0 ? domain.commit() : domain.propagate();
  if (!isOpen && node.depth > 0) context.conflicts.learnFromPropagation();
  context.debug?.checkStep("propagation", isOpen);
  return isOpen;
}
