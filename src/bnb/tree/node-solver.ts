// Processes one node: propagates, solves its LP, and closes it or branches. A node is closed only on evidence. One whose
// LP fails is split regardless, and if nothing is left to split, its bound stays on record as unresolved.
import type { Task } from "../../model/index.js";
import { branchOnAnything } from "../branching/fallback.js";
import { ReliabilityBrancher } from "../branching/reliability.js";
import { NodeHookView } from "../callbacks/hook-views.js";
import type { RootMessage } from "../helpers/messages.js";
import { HeuristicScheduler } from "../heuristics/index.js";
import { type LpState, NodeLp, propagateNode } from "../relaxation/node-lp.js";
import { heuristicContextOf } from "./heuristic-context.js";
import { Path } from "./path.js";
import { rootSupervisorOf } from "./root-solve.js";
import type { SearchParts } from "./search-parts.js";
import type { SideWork } from "./side-work.js";
import { Strengthener } from "./strengthening.js";
import { type OrbitalFixer, orbitalFixerOf } from "../symmetry/orbital-fixing.js";
import { createNode, type TreeNode } from "./tree-node.js";
import { settleUnbounded } from "./unbounded.js";

/** Ends the whole search. "unresolved": only a search of the problem as written can settle the matter. */
export type Interruption = "stopped" | "restart" | "unbounded" | "unresolved";
export type NodeResult = readonly TreeNode[] | "infeasible" | "pruned" | "integral" | Interruption;

/** Cuts and lazy rows leave the LP after being slack in this many optima, once there are enough to be worth the removal. */
const ROW_AGE_LIMIT = 6;
const FEWEST_ROWS_TO_REMOVE = 5;

export class NodeSolver {
  private readonly parts: SearchParts;
  private readonly path: Path;
  private readonly lp: NodeLp;
  private readonly heuristics: HeuristicScheduler | undefined;
  private readonly strengthener: Strengthener;
  private readonly brancher: ReliabilityBrancher;
  private readonly view: NodeHookView<Float64Array | undefined>;
  private readonly callerValues: Float64Array;
  private symmetry: OrbitalFixer | undefined = undefined;
  /** The node whose optimal basis the simplex holds. */
  private basisOwner: TreeNode | undefined = undefined;
  /** In a helper: its copy of the lead's root. */
  private followedRoot: TreeNode | undefined = undefined;

  constructor(parts: SearchParts, side: SideWork) {
    this.parts = parts;
    this.path = new Path(parts.domain);
    this.heuristics = parts.settings.heuristics ? new HeuristicScheduler(heuristicContextOf(parts)) : undefined;
    this.lp = new NodeLp(parts, rootSupervisorOf(parts, this.heuristics, side));
    this.strengthener = new Strengthener(parts, this.lp, side, this.heuristics);
    this.brancher = new ReliabilityBrancher(parts);
    this.view = new NodeHookView<Float64Array | undefined>(parts.solveState, parts.domain, undefined);
    this.callerValues = this.lp.values.subarray(0, parts.solveState.problem.columnCount);
  }

  *solve(node: TreeNode): Task<NodeResult> {
    const { parts, view } = this;
    const { solveState } = parts;
    const { onNode } = solveState.hooks;
    if (node.depth === 0) this.symmetry = undefined;
    if (!this.enter(node)) return "infeasible";
    let result: NodeResult | undefined;
    if (onNode !== undefined) {
      const task = onNode(view.show(node, undefined));
      if (task) yield* task;
      if (solveState.offers.length > 0) yield* this.parts.gate.submitOffers();
      if (solveState.isStopped) return "stopped";
      const isClosed = view.isPruned || parts.solveState.canPrune(node.bound);
      parts.debug?.checkStep("the node hook", !isClosed);
      if (isClosed) return "pruned";
      if (!propagateNode(parts, node)) return "infeasible";
      if (view.skipsLp) result = (yield* this.askForBranching(node, undefined)) ?? branchOnAnything(parts, node);
    }
    result ??= yield* this.solveByLp(node);
    if (typeof result === "string") return result;
    this.path.keepAssumptions();
    if (node.depth === 0) this.symmetry = yield* orbitalFixerOf(parts);
    return result;
  }

  /** For a helper: loads the lead's root LP, and does what is due there. */
  *followRoot(message: RootMessage): Task<void> {
    const root = (this.followedRoot = this.basisOwner = createNode(undefined, []));
    root.basis = message.basis;
    if (this.enter(root)) yield* this.strengthener.followRoot(root, message);
    if (message.timing === "node") this.symmetry ??= yield* orbitalFixerOf(this.parts);
  }

  /** For a helper without nodes: gives one heuristic a turn at the root. Returns false if none has earned one. */
  *playSpareTurn(effort: number): Task<boolean> {
    const { heuristics, lp, followedRoot } = this;
    const turn = heuristics?.spareTurn(followedRoot !== undefined, effort);
    const root = followedRoot ?? createNode(undefined, []);
    if (turn === undefined || !this.enter(root)) return false;
    if (followedRoot !== undefined) {
      if (this.basisOwner !== root) this.parts.relaxation.setBasis(root.basis!);
      this.basisOwner = root;
      // The lead will soon close the root too, or has branched in spite of its LP.
      if ((yield* lp.solve(root)) !== "open" || lp.fractional.length === 0) {
        this.followedRoot = undefined;
        return false;
      }
    }
    yield* turn(followedRoot && lp.values);
    return true;
  }

  private enter(node: TreeNode): boolean {
    const { domain, debug, conflicts, pseudocosts, solveState } = this.parts;
    debug?.enterNode(node);
    domain.setCutoff(solveState.cutoff);
    const isOpen = this.path.moveTo(node);
    if (!isOpen) conflicts.learnFromPropagation();
    else if (node.distance > 0) pseudocosts.recordInferences(node.boundChanges[0], this.path.changeCount - 1);
    debug?.checkStep("propagation", isOpen);
    return isOpen;
  }

  private *solveByLp(node: TreeNode): Task<NodeResult> {
    const { lp, strengthener, heuristics } = this;
    if (node.depth === 0 && heuristics !== undefined) yield* heuristics.run("before-root");
    this.symmetry?.fix(node);
    this.warmStart(node);
    let state: LpState | "restart" = yield* lp.solve(node);
    let isStrengthened = false;
    for (;;) {
      if (state === "open" && lp.fractional.length > 0 && !isStrengthened) {
        isStrengthened = true;
        state = yield* node.depth === 0 ? strengthener.strengthenRoot(node) : strengthener.strengthenNode(node);
      }
      const result: NodeResult | "again" = yield* this.conclude(node, state);
      if (result !== "again") return result;
      state = yield* lp.solve(node);
    }
  }

  private warmStart(node: TreeNode): void {
    const { relaxation } = this.parts;
    if (node.basis !== undefined && this.basisOwner !== node.parent) {
      relaxation.setBasis(node.basis);
      relaxation.removeSlackCuts(ROW_AGE_LIMIT, FEWEST_ROWS_TO_REMOVE);
    }
    this.basisOwner = node;
  }

  private *conclude(node: TreeNode, state: LpState | "restart"): Task<NodeResult | "again"> {
    if (this.parts.solveState.isStopped && state !== "integral") return "stopped";
    if (state === "open") return yield* this.branch(node);
    if (state === "stuck" || state === "rejected" || state === "unsolved") return this.branchBlindly(node, state);
    if (state !== "unbounded-lp") return state;
    if (this.parts.presolved.isReduced) return "unresolved";
    const verdict = this.parts.sets.branchOnUnsettled(node) ?? (yield* settleUnbounded(this.parts, this.lp.ray!));
    return verdict === "unsolved" ? yield* this.conclude(node, verdict) : verdict;
  }

  private *branch(node: TreeNode): Task<NodeResult | "again"> {
    const { parts } = this;
    const { values, fractional } = this.lp;
    let children: NodeResult | undefined;
    if (parts.solveState.hooks.onBranch !== undefined) children = yield* this.askForBranching(node, this.callerValues);
    // Either rule may return no children because bounds were tightened. The LP is then solved again.
    children ??=
      fractional.length === 0
        ? parts.sets.branchOnViolated(node, values)
        : yield* this.brancher.branch(node, values, fractional);
    parts.debug?.checkStep("strong branching", true);
    if (children === undefined) return "again";
    return typeof children === "string" ? children : this.withBasis(children);
  }

  private withBasis(children: readonly TreeNode[]): readonly TreeNode[] {
    const basis = this.parts.relaxation.getBasis();
    for (const child of children) child.basis = basis;
    return children;
  }

  private *askForBranching(node: TreeNode, values: Float64Array | undefined): Task<NodeResult | undefined> {
    const { solveState } = this.parts;
    const task = solveState.hooks.onBranch?.(this.view.show(node, values));
    if (task) yield* task;
    if (solveState.offers.length > 0) yield* this.parts.gate.submitOffers();
    return solveState.isStopped ? "stopped" : this.view.children;
  }

  /** Branches when the LP gives no fractional column. If every discrete choice is fixed, the node can't be split. */
  private branchBlindly(node: TreeNode, state: "stuck" | "rejected" | "unsolved"): NodeResult {
    const { parts } = this;
    const children = branchOnAnything(parts, node, state === "unsolved" ? undefined : this.lp.values);
    if (children !== undefined) return state === "unsolved" ? children : this.withBasis(children);
    if (state === "rejected") return "infeasible";
    parts.openNodes.recordUnresolved(node.bound);
    return "pruned";
  }
}
