// Reliability branching: a fractional column is judged by its pseudocosts once they rest on enough samples, and until
// then by strong branching, which solves the LPs of both children (after Achterberg, Koch and Martin, Branching rules revisited, 2005).
import { ASSUMPTION, DECISION, negative, positive } from "../../domain/index.js";
import { RELATIVE_GAP, type Task } from "../../model/index.js";
import { isFractional } from "../settings.js";
import type { SearchParts } from "../tree/search-parts.js";
import { splitColumn, type TreeNode } from "../tree/tree-node.js";

type BranchingParts = Pick<
  SearchParts,
  | "problem"
  | "integers"
  | "domain"
  | "relaxation"
  | "pseudocosts"
  | "conflicts"
  | "gate"
  | "root"
  | "solveState"
  | "settings"
  | "run"
  | "workDone"
>;

/**
 * The reliability threshold: a column's pseudocosts are trusted after this many samples at most. A small tree can't repay
 * much strong branching, so the threshold starts at 1 and grows with the square root of the number of nodes.
 */
const MOST_SAMPLES = 8;
const NODES_FOR_TWO_SAMPLES = 100;
/** Strong branching ends when this many columns in a row have failed to beat the best column. */
const LOOKAHEAD = 5;
/** Strong branching may tighten one node this often. With unbounded integers it could go on doing so for ever. */
const MOST_NARROWINGS = 30;
/** Strong branching may take this share of the search's work, beyond a fixed allowance. */
const WORK_SHARE = 0.3;
const WORK_ALLOWANCE = 8_000_000;
/** The share is scaled by how often a child's LP has risen or failed. While there is no solution, depth matters more. */
const USE_WITHOUT_INCUMBENT = 0.3;
/** That record starts with this many children in its favour. */
const TRUST = 5;

/** A child's LP gets twice the iterations of an average node, within this range. */
const FEWEST_ITERATIONS = 20;
const MOST_ITERATIONS = 500;
/** A column that has moved this far since the root is expected to go on that way. */
const CLEAR_DRIFT = 0.4;

interface Candidate {
  readonly column: number;
  readonly value: number;
  score: number;
  /** What strong branching has proven for the children. */
  downBound: number;
  upBound: number;
  isStrongBranched: boolean;
}

export class ReliabilityBrancher {
  private readonly parts: BranchingParts;
  private readonly childValues: Float64Array;
  private spent = 0;
  /** The children that strong branching has solved, and those of them whose objective rose. */
  private childCount = 0;
  private tellingCount = 0;
  private latestNode: TreeNode | undefined = undefined;
  private narrowings = 0;
  /** The safe bound of the child that was solved last. */
  private childBound = -Infinity;

  constructor(parts: BranchingParts) {
    this.parts = parts;
    this.childValues = new Float64Array(parts.problem.columnCount);
  }

  /**
   * The children of a node whose LP is solved. Returns `undefined` if strong branching has tightened the node instead, or the
   * search has stopped.
   */
  *branch(node: TreeNode, values: Float64Array, fractional: readonly number[]): Task<TreeNode[] | undefined> {
    const { pseudocosts, run } = this.parts;
    const candidates: Candidate[] = [];
    const { reliableSamples } = this;
    let estimate = node.lpObjective;
    let isUnreliable = false;
    for (const column of fractional) {
      const value = values[column];
      const downGain = pseudocosts.down(column) * (value - Math.floor(value));
      const upGain = pseudocosts.up(column) * (Math.ceil(value) - value);
      const score = pseudocosts.score(column, downGain, upGain);
      candidates.push({ column, value, score, downBound: -Infinity, upBound: -Infinity, isStrongBranched: false });
      estimate += Math.min(downGain, upGain);
      isUnreliable ||= pseudocosts.samples(column) < reliableSamples;
    }
    run.work += 30 * candidates.length;
    node.estimate = estimate;
    this.narrowings = node === this.latestNode ? this.narrowings + 1 : 0;
    this.latestNode = node;
    const best =
      isUnreliable && this.narrowings < MOST_NARROWINGS && this.canAffordStrongBranching()
        ? yield* this.bestByStrongBranching(node, candidates)
        : candidates.reduce((first, second) => (second.score > first.score ? second : first));
    return best && this.childrenOf(node, best);
  }

  private get reliableSamples(): number {
    return Math.min(MOST_SAMPLES, 1 + Math.floor(Math.sqrt(this.parts.solveState.nodes / NODES_FOR_TWO_SAMPLES)));
  }

  private canAffordStrongBranching(): boolean {
    const { settings, workDone, solveState } = this.parts;
    const use =
      solveState.incumbent === undefined
        ? USE_WITHOUT_INCUMBENT
        : (this.tellingCount + TRUST) / (this.childCount + TRUST);
    return settings.strongBranching && this.spent < WORK_ALLOWANCE + use * WORK_SHARE * workDone();
  }

  private *bestByStrongBranching(node: TreeNode, candidates: Candidate[]): Task<Candidate | undefined> {
    const { pseudocosts, relaxation } = this.parts;
    candidates.sort((a, b) => b.score - a.score);
    relaxation.save();
    let best: Candidate | undefined;
    let sinceBest = 0;
    for (const candidate of candidates) {
      if (pseudocosts.samples(candidate.column) < this.reliableSamples) {
        if (best !== undefined && (sinceBest++ >= LOOKAHEAD || !this.canAffordStrongBranching())) break;
        if (!(yield* this.strongBranch(node, candidate))) return undefined;
      }
      if (best !== undefined && candidate.score <= best.score) continue;
      best = candidate;
      sinceBest = 0;
    }
    return best;
  }

  /** Scores the candidate. If a child is proven infeasible or cut off, tightens the node to the other and returns false. */
  private *strongBranch(node: TreeNode, candidate: Candidate): Task<boolean> {
    const { domain, pseudocosts, solveState } = this.parts;
    const { column, value } = candidate;
    const gains = [0, 0];
    for (const literal of [positive(column), negative(column)]) {
      const isUp = literal === positive(column);
      const lowerBound = Math.ceil(isUp ? value : -value);
      const objective = yield* this.solveChild(literal, lowerBound);
      if (solveState.isStopped) return false;
      pseudocosts.recordOutcome(literal, objective === Infinity);
      this.childCount++;
      if (objective > node.lpObjective + RELATIVE_GAP * Math.max(1, Math.abs(node.lpObjective))) this.tellingCount++;
      if (objective === Infinity) {
        domain.raise(literal ^ 1, 1 - lowerBound, ASSUMPTION);
        return false;
      }
      gains[literal & 1] = Math.max(0, objective - node.lpObjective);
      if (objective > -Infinity)
        pseudocosts.recordGain(literal, gains[literal & 1], lowerBound - (isUp ? value : -value));
      candidate[isUp ? "upBound" : "downBound"] = this.childBound;
    }
    candidate.score = pseudocosts.score(column, gains[0], gains[1]);
    candidate.isStrongBranched = true;
    node.bound = Math.max(node.bound, Math.min(candidate.downBound, candidate.upBound));
    return true;
  }

  /**
   * The objective that a child's LP reaches in a few iterations, which is unchecked and serves only as a score. It is
   * Infinity if the child is proven infeasible or cut off, and -Infinity if the LP gave no usable answer.
   */
  private *solveChild(literal: number, lowerBound: number): Task<number> {
    const { parts } = this;
    const { domain, relaxation, pseudocosts, run, solveState } = parts;
    const workBefore = run.work;
    const mark = domain.mark();
    let objective = Infinity;
    let isIntegral = false;
    domain.raise(literal, lowerBound, DECISION);
    if (domain.propagate()) {
      pseudocosts.recordInferences(literal, domain.size - mark - 1);
      const iterationLimit = Math.min(
        MOST_ITERATIONS,
        Math.max(FEWEST_ITERATIONS, Math.ceil(2 * parts.relaxation.iterationsPerNode)),
      );
      const outcome = yield* relaxation.solve({ iterationLimit, cutoff: solveState.cutoff, effort: "once" });
      const { status } = outcome;
      this.childBound = outcome.bound;
      if (status === "infeasible" || status === "cutoff") parts.conflicts.learnFromLp(outcome.proof, solveState.cutoff);
      else
        objective = status === "optimal" || status === "iteration-limit" ? relaxation.simplex.objective() : -Infinity;
      isIntegral =
        status === "optimal" && !parts.integers.some((column) => isFractional(outcome.values[column], parts.settings));
      if (isIntegral) this.childValues.set(outcome.values);
      relaxation.restore();
    } else parts.conflicts.learnFromPropagation();
    domain.backtrack(mark);
    this.spent += run.work - workBefore;
    if (isIntegral) yield* parts.gate.submit(this.childValues, "strong-branching");
    return objective;
  }

  private childrenOf(node: TreeNode, { column, value, downBound, upBound, isStrongBranched }: Candidate): TreeNode[] {
    const { pseudocosts } = this.parts;
    const fraction = value - Math.floor(value);
    const downGain = pseudocosts.down(column) * fraction;
    const upGain = pseudocosts.up(column) * (1 - fraction);
    const [down, up] = splitColumn(node, column, Math.floor(value), false);
    down.bound = Math.max(down.bound, downBound);
    up.bound = Math.max(up.bound, upBound);
    down.estimate = Math.max(down.bound, node.estimate + Math.max(0, downGain - upGain));
    up.estimate = Math.max(up.bound, node.estimate + Math.max(0, upGain - downGain));
    down.distance = isStrongBranched ? 0 : fraction;
    up.distance = isStrongBranched ? 0 : 1 - fraction;
    return this.prefersUp(column, value) ? [up, down] : [down, up];
  }

  /**
   * Goes towards the incumbent (after Danna, Rothberg and Le Pape, 2005). Without one it goes on in the direction that
   * the column has moved since the root (after Martin, 1998), or else in the direction that has led to more inferences.
   */
  private prefersUp(column: number, value: number): boolean {
    const { pseudocosts } = this.parts;
    const { incumbent } = this.parts.gate;
    const rootValues = this.parts.root.values;
    if (incumbent !== undefined) return incumbent[column] > value;
    const drift = rootValues === undefined ? 0 : value - rootValues[column];
    if (Math.abs(drift) > CLEAR_DRIFT) return drift > 0;
    return pseudocosts.inferencesOf(positive(column)) >= pseudocosts.inferencesOf(negative(column));
  }
}
