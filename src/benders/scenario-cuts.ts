// The cut generator of a two-stage problem. It solves each scenario's LP, and with integer recourse goes on to the
// integer programs only at a candidate that the LP cuts can't dismiss (after Angulo, Ahmed and Dey 2016).
import {
  type CutGenerator,
  type Evaluation,
  objectiveAt,
  type Run,
  satisfiesRow,
  type SparseRow,
  type Task,
} from "../model/index.js";
import type { Affine } from "./affine.js";
import type { RecourseVariables } from "./recourse-variables.js";
import { type Gaps, IntegerRecourse, liftedCut, noGoodCut } from "./integer-recourse.js";
import { ScenarioLps, type ScenarioResult } from "./scenario-lps.js";
import { hasIntegers, scenarioStarts, type TwoStageProblem } from "./two-stage.js";

type GroupOutcome =
  | { readonly status: "optimal" | "infeasible"; readonly cut: SparseRow }
  | { readonly status: "unbounded" | "stopped" | "numerical-error"; readonly cut?: undefined };

export class ScenarioCuts implements CutGenerator {
  /** The two-stage point of the best solution. */
  best: Float64Array;
  /** The two-stage point of the latest evaluation, or its direction if that was along a ray or unbounded. */
  latest: Float64Array;

  private readonly problem: TwoStageProblem;
  private readonly recourseVariables: RecourseVariables;
  private readonly starts: Int32Array;
  private readonly lps: ScenarioLps;
  private readonly integers: IntegerRecourse | undefined;
  /** Each group's scenarios in the order they are solved. One that was infeasible moves to the front. */
  private readonly order: Int32Array;
  /** By scenario, from the latest evaluation: a lower bound on its cost everywhere, and that bound's value at the point. */
  private readonly bounds: Affine[];
  private readonly costs: Float64Array;
  /** Where the next evaluation begins: after the group at which the last one was cut short. */
  private nextGroup = 0;
  /** The results of the groups that the present evaluation has solved but not yet read, and the number of those groups. */
  private results = new Map<number, ScenarioResult>();
  private groupsAhead = 0;

  constructor(problem: TwoStageProblem, recourseVariables: RecourseVariables, run: Run, gaps: Gaps) {
    const { scenarios } = problem;
    this.problem = problem;
    this.recourseVariables = recourseVariables;
    this.starts = scenarioStarts(problem);
    this.best = new Float64Array(this.starts[scenarios.length]);
    this.latest = new Float64Array(this.best.length);
    this.lps = new ScenarioLps(scenarios, run);
    const stages = new Set(scenarios.map(({ stage }) => stage));
    this.integers = [...stages].some(hasIntegers) ? new IntegerRecourse(scenarios, run, gaps) : undefined;
    this.order = Int32Array.from(scenarios.keys());
    this.bounds = Array.from({ length: scenarios.length });
    this.costs = new Float64Array(scenarios.length);
  }

  *atFractional(point: Float64Array, cutoff: number = Infinity): Task<Evaluation> {
    const { recourseVariables } = this;
    const { groupCount } = recourseVariables;
    const cuts: SparseRow[] = [];
    let isFeasible = true;
    let room = cutoff - objectiveAt(recourseVariables.master, point);
    for (let turn = 0; turn < groupCount; turn++) {
      const group = (this.nextGroup + turn) % groupCount;
      const { cut, status } = yield* this.solveGroup(group, turn, point, false, cutoff < Infinity);
      if (cut === undefined) return { cuts, failure: status === "stopped" ? undefined : status };
      cuts.push(cut);
      isFeasible &&= status === "optimal";
      if (satisfiesRow(cut, point)) continue;
      room -= recourseVariables.shortfall(cut, point);
      if (cutoff < Infinity && (room <= 0 || !isFeasible) && turn + 1 < groupCount) {
        this.nextGroup = group + 1;
        return { cuts };
      }
    }
    return { cuts, completed: isFeasible ? recourseVariables.completed(point, this.costs) : undefined };
  }

  *alongRay(ray: Float64Array): Task<Evaluation> {
    const cuts: SparseRow[] = [];
    for (let group = 0; group < this.recourseVariables.groupCount; group++) {
      const { cut, status } = yield* this.solveGroup(group, group, ray, true, false);
      if (cut === undefined) return { cuts, failure: status === "stopped" ? undefined : status };
      cuts.push(cut);
    }
    return { cuts };
  }

  *atCandidate(point: Float64Array, cutoff: number): Task<Evaluation> {
    const isViolated = (cut: SparseRow): boolean => !satisfiesRow(cut, point);
    const relaxed = yield* this.atFractional(point, cutoff);
    const cuts = relaxed.cuts.filter(isViolated);
    if (this.integers === undefined || relaxed.completed === undefined) return { ...relaxed, cuts };
    if (cuts.length > 0 && cutoff < Infinity) return { cuts };
    const exact = yield* this.solveIntegerPrograms(this.integers, point, cutoff);
    return { ...exact, cuts: [...cuts, ...exact.cuts.filter(isViolated)] };
  }

  /** How many linear and integer programs have been solved. */
  get subproblems(): number {
    return this.lps.count + (this.integers?.searches ?? 0);
  }

  get isRelaxed(): boolean {
    return this.integers !== undefined;
  }

  keepLatest(): void {
    [this.best, this.latest] = [this.latest, this.best];
  }

  /**
   * A group stops at its first infeasible scenario, and gives that scenario's feasibility cut. `turn` counts the groups
   * that came before it in this evaluation, which `mayEnd` before the last.
   */
  private *solveGroup(
    group: number,
    turn: number,
    at: Float64Array,
    isRay: boolean,
    mayEnd: boolean,
  ): Task<GroupOutcome> {
    const { recourseVariables, order, latest, starts } = this;
    if (turn === 0 || this.groupsAhead === 0) {
      const lists = this.batchFrom(group, turn, mayEnd);
      this.results = yield* this.lps.solve(lists, at, isRay);
      this.groupsAhead = lists.length;
    }
    this.groupsAhead--;
    const [from, to] = recourseVariables.groupStarts.subarray(group);
    latest.set(at.subarray(0, starts[0]));
    for (let k = from; k < to; k++) {
      const scenario = order[k];
      const result = this.results.get(scenario);
      if (result === undefined) return { status: "stopped" };
      const { status } = result;
      if (status === "stopped" || status === "numerical-error") return { status };
      if (status === "infeasible") {
        order.copyWithin(from + 1, from, k)[from] = scenario;
        return { status, cut: recourseVariables.feasibilityCut(result.cut, at) };
      }
      if (status === "unbounded") latest.fill(0);
      latest.set(result.values, starts[scenario]);
      if (status === "unbounded") return { status };
      this.bounds[scenario] = result.cut;
      this.costs[scenario] = result.objective;
    }
    return { status: "optimal", cut: recourseVariables.optimalityCut(group, this.bounds, at, isRay) };
  }

  /** The scenarios of the groups to solve at once. Several threads take several groups, and more as the evaluation goes on. */
  private batchFrom(first: number, turn: number, mayEnd: boolean): Int32Array[] {
    const { groupCount, groupStarts } = this.recourseVariables;
    const { leastBatch } = this.lps;
    const fewest = Math.max((leastBatch * groupCount) / this.order.length, turn / 2);
    const wanted = leastBatch === 0 ? 1 : mayEnd ? fewest : Infinity;
    return Array.from({ length: Math.min(Math.ceil(wanted), groupCount - turn) }, (_, ahead) => {
      const group = (first + ahead) % groupCount;
      return this.order.slice(groupStarts[group], groupStarts[group + 1]);
    });
  }

  /** Starts from the LP bounds, and gives up as soon as they and the integer bounds so far reach the cutoff. */
  private *solveIntegerPrograms(integers: IntegerRecourse, point: Float64Array, cutoff: number): Task<Evaluation> {
    const { recourseVariables, bounds, costs, problem } = this;
    const { weights, total } = recourseVariables.assess(costs);
    const objective = objectiveAt(problem.first, point) + total;
    const findings = yield* integers.evaluate(point, costs, weights, objective, cutoff);
    if (findings === undefined) return { cuts: [], failure: "numerical-error" };
    for (const [scenario, { bound, objective: cost, values }] of findings) {
      if (bound === Infinity)
        return { cuts: [recourseVariables.feasibilityCut(noGoodCut(bounds[scenario].index, point), point)] };
      bounds[scenario] = liftedCut(bounds[scenario], point, bound);
      costs[scenario] = cost;
      if (values !== undefined) this.latest.set(values, this.starts[scenario]);
    }
    const cuts = Array.from({ length: recourseVariables.groupCount }, (_, group) =>
      recourseVariables.optimalityCut(group, bounds, point, false),
    );
    return { cuts, completed: costs.includes(Infinity) ? undefined : recourseVariables.completed(point, costs) };
  }
}
