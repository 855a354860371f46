// What is done for a fractional node before it is split: cutting planes and heuristics, and at the root also probing.
import { addRowCliques } from "../../domain/index.js";
import type { SparseRow, Task, Timing } from "../../model/index.js";
import { type CutContext, CutLoop, WIDEST_GAP } from "../cuts/index.js";
import type { RootMessage } from "../helpers/messages.js";
import type { HeuristicScheduler } from "../heuristics/index.js";
import type { LpState, NodeLp } from "../relaxation/node-lp.js";
import { fixedShare, SHARE_TO_RESTART_AT_ONCE, SHARE_TO_RESTART_ROOT } from "./restarts.js";
import { RootProbing } from "./root-probing.js";
import type { SearchParts } from "./search-parts.js";
import type { SideWork } from "./side-work.js";
import type { TreeNode } from "./tree-node.js";

/** When the size of an LP is measured, each row counts as this many nonzeros. */
const ROW_COST = 10;
/** The root's cuts are kept only if the share of the gap that they close exceeds this times their share of the LP's size. */
const GAIN_PER_GROWTH = 0.15;

function cutContextOf(parts: SearchParts): CutContext {
  const { problem, run, domain, relaxation, cliqueTable, solveState, presolved, debug } = parts;
  const { experience } = solveState;
  const checkCut: CutContext["checkCut"] = (cut, source) => debug?.checkRow(cut, source);
  return {
    problem,
    run,
    domain,
    relaxation,
    cliqueTable,
    experience,
    impliedInteger: presolved.impliedInteger,
    checkCut,
    workEnd: solveState.workEnd,
    get cutoff() {
      return solveState.cutoff;
    },
  };
}

export class Strengthener {
  private readonly parts: SearchParts;
  private readonly lp: NodeLp;
  private readonly side: SideWork;
  private readonly cuts: CutLoop | undefined;
  /** Whether the root has kept any cuts. If not, the other nodes look for none. */
  private doCutsPay = false;
  private prober: RootProbing | undefined = undefined;
  /** A tree that is begun again has a new root in the same search. */
  private isFirstRoot = true;
  /** The cuts and lazy rows that the domain propagates. */
  private readonly propagated = new Set<SparseRow>();
  private readonly heuristics: HeuristicScheduler | undefined;
  private state: LpState | "restart" = "open";

  constructor(parts: SearchParts, lp: NodeLp, side: SideWork, heuristics: HeuristicScheduler | undefined) {
    this.parts = parts;
    this.lp = lp;
    this.side = side;
    this.cuts = parts.settings.cuts ? new CutLoop(cutContextOf(parts)) : undefined;
    this.heuristics = heuristics;
  }

  /** The LP must be solved, with a fractional optimum. If the result is "open", the LP is left solved for branching. */
  *strengthenRoot(root: TreeNode): Task<LpState | "restart"> {
    const { parts, cuts } = this;
    const { domain, settings } = parts;
    if (this.isFirstRoot && (settings.probing || cuts !== undefined)) yield* this.fillCliqueTable();
    this.isFirstRoot = false;
    if (settings.probing) this.prober = new RootProbing(domain, parts.cliqueTable, parts.run);
    parts.solveState.experience.roots++;
    if (!(yield* this.runHeuristics(root, "first-lp"))) return this.state;
    if (!(yield* this.finishRootRound(root)) || !(yield* this.cutRoot(root))) return this.state;
    if (fixedShare(parts) >= SHARE_TO_RESTART_ROOT) return "restart";
    if (yield* this.propagateCuts(root)) this.side.shareRoot("node", this.doCutsPay);
    return this.state;
  }

  /** A helper's counterpart of `strengthenRoot`: it takes the lead's cuts and implications, and runs only the heuristics. */
  *followRoot(root: TreeNode, { timing, basis, doCutsPay, implications }: RootMessage): Task<boolean> {
    const { relaxation, solveState } = this.parts;
    this.doCutsPay = doCutsPay;
    if (implications !== undefined) this.parts.root.implications = implications;
    if (timing === "first-lp") solveState.experience.roots++;
    relaxation.setBasis(basis);
    relaxation.removeSlackCuts(0);
    this.parts.root.cuts = basis.tightRows;
    if (!(yield* this.resolve(root))) return false;
    if (timing !== "node") return yield* this.runHeuristics(root, timing);
    this.heuristics?.noteRootOptimum();
    if (this.isFirstRoot && this.cuts !== undefined) yield* this.fillCliqueTable();
    this.isFirstRoot = false;
    return yield* this.propagateCuts(root);
  }

  /** The same for any other node. */
  *strengthenNode(node: TreeNode): Task<LpState | "restart"> {
    const { travelledCuts } = this.parts;
    this.state = "open";
    while (travelledCuts.length > 0) {
      const cut = travelledCuts.pop()!;
      this.cuts?.adopt(cut);
    }
    if (this.cuts !== undefined && this.doCutsPay) yield* this.cuts.separateNode(node.depth, () => this.resolve(node));
    if (this.state === "open") yield* this.runHeuristics(node, "node");
    return this.state;
  }

  /** Puts the rows' cliques and the inherited implications into the clique table. */
  private *fillCliqueTable(): Task<void> {
    const { cliqueTable, domain, root, run } = this.parts;
    yield* addRowCliques(cliqueTable, domain, run);
    cliqueTable.learnAll(root.implications, true);
    root.implications = cliqueTable.learned;
  }

  /** Runs rounds of cuts and then the heuristics, and takes the new cuts out again unless they pay. Returns like `resolve`. */
  private *cutRoot(root: TreeNode): Task<boolean> {
    const { parts, cuts } = this;
    const { relaxation } = parts;
    const before = { basis: relaxation.getBasis(), bound: root.lpObjective, size: this.lpSize() };
    if (cuts !== undefined) {
      yield* cuts.separateRoot(() => this.finishRootRound(root));
      if (this.state !== "open" || !(yield* this.dropSlackCuts(root))) return false;
    }
    parts.root.cuts = relaxation.getBasis().tightRows;
    if (!(yield* this.runHeuristics(root, "after-root"))) return false;
    if (this.repaysGrowth(before.bound, root.lpObjective, before.size)) this.doCutsPay = true;
    else if (cuts !== undefined) {
      // In the basis from before the new cuts, all of them are slack.
      relaxation.setBasis(before.basis);
      if (!(yield* this.dropSlackCuts(root))) return false;
    }
    parts.root.cuts = relaxation.getBasis().tightRows;
    return true;
  }

  /** Cuts slow every node by about their share of the LP's size, and must close enough of the gap to repay that. */
  private repaysGrowth(before: number, after: number, sizeBefore: number): boolean {
    const gap = Math.min(this.parts.solveState.cutoff - before, WIDEST_GAP * Math.max(1, Math.abs(before)));
    return (after - before) / gap > GAIN_PER_GROWTH * (1 - sizeBefore / this.lpSize());
  }

  private lpSize(): number {
    const { problem, relaxation } = this.parts;
    const problemSize = problem.columns.start[problem.columnCount] + ROW_COST * problem.rowCount;
    return relaxation.extraRows.reduce((size, row) => size + row.index.length + ROW_COST, problemSize);
  }

  private propagateCuts(root: TreeNode): Task<boolean> {
    const { domain, relaxation } = this.parts;
    const rows = relaxation.extraRows.filter((row) => !this.propagated.has(row));
    for (const row of rows) this.propagated.add(row);
    if (rows.length > 0) domain.addRows(rows);
    return this.resolve(root);
  }

  private dropSlackCuts(root: TreeNode): Task<boolean> {
    this.parts.relaxation.removeSlackCuts(0);
    return this.resolve(root);
  }

  /** Runs between cut rounds: solves the LP again, runs heuristics and probes. Returns whether to go on cutting. */
  private *finishRootRound(root: TreeNode): Task<boolean> {
    const { parts, prober } = this;
    if (this.side.isDue) yield* this.side.takeTurn();
    if (!(yield* this.resolve(root)) || !(yield* this.runHeuristics(root, "root-round"))) return false;
    if (prober !== undefined) {
      for (const column of this.lp.fractional) {
        if (parts.run.due) yield;
        if (!parts.domain.isGloballyEmpty && !parts.solveState.isStopped) prober.probe(column);
      }
      parts.debug?.checkStep("probing", true);
      if (!(yield* this.resolve(root))) return false;
    }
    if (fixedShare(parts) < SHARE_TO_RESTART_AT_ONCE) return true;
    parts.root.cuts = parts.relaxation.getBasis().tightRows;
    this.state = "restart";
    return false;
  }

  /** Like `resolve`, returns whether the node is still open and fractional. */
  private *runHeuristics(node: TreeNode, timing: Timing): Task<boolean> {
    const { relaxation, solveState } = this.parts;
    if (node.depth === 0) this.side.shareRoot(timing, this.doCutsPay);
    if (this.heuristics === undefined) return true;
    const { solveCount } = relaxation;
    const { cutoff } = solveState;
    const lazyCount = solveState.lazy.rows.length;
    yield* this.heuristics.run(timing, this.lp.values);
    const isUntouched =
      relaxation.solveCount === solveCount && solveState.cutoff === cutoff && solveState.lazy.rows.length === lazyCount;
    return isUntouched || (yield* this.resolve(node));
  }

  private *resolve(node: TreeNode): Task<boolean> {
    this.state = yield* this.lp.solve(node);
    return this.state === "open" && this.lp.fractional.length > 0;
  }
}
