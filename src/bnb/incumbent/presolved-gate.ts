// The gate and the incumbent as one search sees them, in the columns of its presolved problem.
import type { Domain } from "../../domain/index.js";
import type { Problem, Task } from "../../model/index.js";
import { withBounds, withRows } from "../problem/derived-problems.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import type { Gate, Verdict } from "./gate.js";
import type { SolveState } from "./solve-state.js";

export class PresolvedGate {
  /** Is called after each point that becomes the incumbent here. */
  onAccepted: (() => void) | undefined = undefined;
  private readonly presolved: PresolvedProblem;
  private readonly gate: Gate;
  private readonly solveState: SolveState;
  private readonly domain: Domain;
  private readonly integers: Int32Array;
  /** The solve's incumbent, and the same point in the presolved problem's columns. */
  private original: Float64Array | undefined = undefined;
  private reduced: Float64Array | undefined = undefined;

  constructor(presolved: PresolvedProblem, gate: Gate, domain: Domain, integers: Int32Array) {
    this.presolved = presolved;
    this.gate = gate;
    this.solveState = gate.state;
    this.domain = domain;
    this.integers = integers;
  }

  get incumbent(): Float64Array | undefined {
    const { incumbent } = this.solveState;
    if (incumbent !== this.original) this.reduced = incumbent && this.presolved.reduce(incumbent);
    this.original = incumbent;
    return this.reduced;
  }

  /** Rounds the integers of a copy of the point, and passes it through postsolve to the gate. */
  *submit(values: Float64Array, source: string): Task<Verdict> {
    const { solveState } = this;
    const point = values.slice();
    for (const column of this.integers) point[column] = Math.round(point[column]);
    const verdict = yield* this.gate.submit(this.presolved.restore(point), source);
    if (verdict === "accepted" && !solveState.hasHiddenRows) {
      this.original = solveState.incumbent;
      this.reduced = point;
    }
    this.domain.setCutoff(solveState.cutoff);
    if (verdict === "accepted") this.onAccepted?.();
    return verdict;
  }

  /** Takes a point that the gate of another thread has accepted for the same problem, if it is the better one. */
  adopt(point: Float64Array, objective: number, reduced: Float64Array, source: string): void {
    const { solveState } = this;
    if (objective >= solveState.objective) return;
    solveState.accept(point, objective, source);
    this.original = point;
    this.reduced = reduced;
    this.domain.setCutoff(solveState.cutoff);
  }

  /** Passes on the points that a hook has just offered. */
  submitOffers(): Task<void> {
    return this.gate.submitOffers();
  }

  /** What a point within these bounds must satisfy to pass: the problem, with the lazy rows so far as ordinary rows. */
  problemWithin(lower: Float64Array, upper: Float64Array): Problem {
    return withBounds(withRows(this.presolved.problem, this.solveState.lazy.rows), lower, upper);
  }
}
