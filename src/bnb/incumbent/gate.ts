// The one gate through which a point becomes the incumbent, wherever it came from. It works on the caller's own problem.
import { isStrictlyFeasible, solveLinearProgram } from "../../lp/index.js";
import {
  INTEGER,
  isFeasible,
  objectiveAt,
  OPTIMALITY_TOLERANCE,
  SHARP_TOLERANCE,
  type Task,
} from "../../model/index.js";
import { CandidateHookView } from "../callbacks/hook-views.js";
import { withBigTermsInSides, withChoicesOf } from "../problem/fixed-choices.js";
import type { SolveState } from "./solve-state.js";

/** "cut-off": it violates a lazy row. "rejected": the hook ruled it out without one. */
export type Verdict = "accepted" | "no-better" | "infeasible" | "cut-off" | "rejected" | "stopped";

/** Their points are optima of an LP, so their continuous columns are already the best for their integers. */
const SOURCES_OF_LP_OPTIMA: readonly string[] = ["lp", "strong-branching", "diving", "rounding"];

export class Gate {
  readonly state: SolveState;
  private readonly candidateView: CandidateHookView;
  /** The largest magnitude among the costs of the continuous columns. */
  private readonly largestContinuousCost: number;

  constructor(state: SolveState) {
    this.state = state;
    this.candidateView = new CandidateHookView(state);
    const { cost, kind } = state.problem;
    this.largestContinuousCost = cost.reduce(
      (largest, value, column) => (kind[column] & INTEGER ? largest : Math.max(largest, Math.abs(value))),
      0,
    );
  }

  /** Checks a point with its integers rounded: the problem's conditions, the lazy rows, and last the caller's hook. */
  *submit(values: Float64Array, source: string): Task<Verdict> {
    const verdict = yield* this.check(values, source);
    if (this.state.offers.length > 0) yield* this.submitOffers();
    return verdict;
  }

  *submitOffers(): Task<void> {
    for (let offer = this.state.offers.shift(); offer !== undefined; offer = this.state.offers.shift()) {
      yield* this.check(offer, "offer");
      if (this.state.run.due) yield;
    }
  }

  /**
   * Solves for the incumbent's continuous columns once more. A point that came through cuts and presolve would otherwise
   * show as 151.99999999998 where the answer is 152. No hook is asked, so with hidden rows nothing is done.
   */
  *polishIncumbent(): Task<void> {
    const { incumbent, problem } = this.state;
    if (incumbent === undefined || this.state.hasHiddenRows || problem.kind.every((kind) => kind & INTEGER)) return;
    const point = yield* this.optimiseContinuousColumns(incumbent);
    if (point !== undefined) this.state.refineIncumbent(point, objectiveAt(problem, point));
  }

  private *check(values: Float64Array, source: string): Task<Verdict> {
    const point = yield* this.accurateFormOf(values, source);
    if (typeof point === "string") return point;
    const objective = objectiveAt(this.state.problem, point);
    if (!this.state.isImprovement(objective)) return "no-better";
    if (!this.state.lazy.allows(point)) return "cut-off";
    const { onCandidate } = this.state.hooks;
    if (onCandidate !== undefined) {
      if (this.state.isStopped) return "stopped";
      const knownRows = this.state.lazy.rows.length;
      const task = onCandidate(this.candidateView.show(point, objective, source));
      if (task) yield* task;
      if (this.state.isStopped) return "stopped";
      if (!this.state.lazy.allows(point, knownRows)) return "cut-off";
      if (this.candidateView.isRejected) return "rejected";
    }
    this.state.accept(point, objective, source);
    if (!SOURCES_OF_LP_OPTIMA.includes(source) && this.mayRemoveSlack) yield* this.removeSlack(point, source);
    return "accepted";
  }

  /** Only the caller's own incumbents are worth the LP, and with hidden rows its optimum might not be feasible. */
  private get mayRemoveSlack(): boolean {
    return this.state.settings.isOutermost && !this.state.hasHiddenRows && this.largestContinuousCost > 0;
  }

  /** Replaces a new incumbent by the best point with the same integers. It was accepted first, so a stop loses nothing. */
  private *removeSlack(incumbent: Float64Array, source: string): Task<void> {
    const point = yield* this.optimiseContinuousColumns(incumbent);
    if (point === undefined) return;
    const objective = objectiveAt(this.state.problem, point);
    if (this.state.isImprovement(objective)) this.state.accept(point, objective, source);
  }

  /**
   * A feasible copy with exact integers. With a large penalty or a big M, a violation within the tolerance can make the
   * objective better than the true optimum, which would then be pruned. So if the point fails the strict check, its
   * integers are fixed and an LP is solved for its continuous columns.
   * A hook's offer is taken as it is, since the hook may know rows that this LP would break.
   */
  private *accurateFormOf(values: Float64Array, source: string): Task<Float64Array | Verdict> {
    const { problem } = this.state;
    this.state.run.work += 6 * problem.columnCount + 2 * problem.columns.index.length;
    const rounded = values.map((value, column) => (problem.kind[column] & INTEGER ? Math.round(value) : value) + 0);
    const isNear = isFeasible(problem, rounded);
    if (!isNear && source !== "lp") return "infeasible";
    const lp = withBigTermsInSides(withChoicesOf(problem, rounded));
    const snapped = rounded.map((value, column) => Math.max(lp.lower[column], Math.min(value, lp.upper[column])));
    if (source === "offer") return isFeasible(problem, snapped) ? snapped : rounded;
    if (isStrictlyFeasible(lp, snapped, this.harmlessViolationAt(snapped)) && (isNear || isFeasible(problem, snapped)))
      return snapped;
    if (!this.state.isImprovement(objectiveAt(problem, rounded))) return "no-better";
    return (yield* this.optimiseContinuousColumns(snapped)) ?? "infeasible";
  }

  /** A continuous column may absorb a violation, so at the largest of their costs it must be worth far less than the gap. */
  private harmlessViolationAt(point: Float64Array): number {
    const size = Math.max(1, Math.abs(objectiveAt(this.state.problem, point)));
    return Math.min(SHARP_TOLERANCE, (OPTIMALITY_TOLERANCE * size) / this.largestContinuousCost);
  }

  private *optimiseContinuousColumns(point: Float64Array): Task<Float64Array | undefined> {
    const { problem, run, settings } = this.state;
    const lp = withBigTermsInSides(withChoicesOf(problem, point, this.state.lazy.rows));
    const outcome = yield* solveLinearProgram(lp, run, {
      ...settings.simplex,
      presolve: settings.presolve,
      start: { values: point },
    });
    const values = outcome.status === "optimal" ? outcome.values : outcome.status === "infeasible" ? undefined : point;
    const withIntegers = values?.map((value, column) => (problem.kind[column] & INTEGER ? point[column] : value));
    return withIntegers && isFeasible(problem, withIntegers) ? withIntegers : undefined;
  }
}
