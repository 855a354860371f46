// The cut generator of a two-stage problem. It solves each scenario's LP, and with integer recourse goes on to the
// integer programs only at a candidate that the LP cuts can't dismiss (Angulo, Ahmed and Dey 2016).
import { objectiveAt, type Run, satisfiesRow, type SparseRow, type Task } from "../model/index.js";
import type { Affine } from "./affine.js";
import type { Estimates } from "./estimates.js";
import type { CutGenerator, Evaluation } from "./generator.js";
import { type Gaps, IntegerRecourse, liftedCut, noGoodCut } from "./integer-recourse.js";
import type { Stage } from "./stage.js";
import { type Instance, Subproblem } from "./subproblem.js";
import { hasIntegers, scenarioStarts, type TwoStageProblem } from "./two-stage.js";

export class ScenarioCuts implements CutGenerator {
  /** How many linear and integer programs have been solved. */
  subproblems = 0;
  /** The two-stage point of the best solution. */
  best: Float64Array;
  /** The two-stage point of the latest evaluation, or its direction if that was along a ray or unbounded. */
  latest: Float64Array;

  private readonly problem: TwoStageProblem;
  private readonly estimates: Estimates;
  private readonly starts: Int32Array;
  private readonly solvers = new Map<Stage, Subproblem>();
  private readonly instances: Instance[];
  private readonly integers: IntegerRecourse | undefined;
  /** Each group's scenarios in the order they are solved. One that was infeasible moves to the front. */
  private readonly order: Int32Array;
  /** By scenario, from the latest evaluation: a lower bound on its cost everywhere, and that bound's value at the point. */
  private readonly bounds: Affine[];
  private readonly costs: Float64Array;

  constructor(problem: TwoStageProblem, estimates: Estimates, run: Run, gaps: Gaps) {
    const { scenarios } = problem;
    this.problem = problem;
    this.estimates = estimates;
    this.starts = scenarioStarts(problem);
    this.best = new Float64Array(this.starts[scenarios.length]);
    this.latest = new Float64Array(this.best.length);
    for (const { stage } of scenarios)
      if (!this.solvers.has(stage)) this.solvers.set(stage, new Subproblem(stage, run));
    this.instances = scenarios.map(({ changes }) => ({ changes, basis: undefined }));
    this.integers = [...this.solvers.keys()].some(hasIntegers) ? new IntegerRecourse(scenarios, run, gaps) : undefined;
    this.order = Int32Array.from(scenarios.keys());
    this.bounds = Array.from({ length: scenarios.length });
    this.costs = new Float64Array(scenarios.length);
  }

  *atFractional(point: Float64Array): Task<Evaluation> {
    return { ...(yield* this.solveRelaxations(point, false)), isRelaxed: this.integers !== undefined };
  }

  *alongRay(ray: Float64Array): Task<Evaluation> {
    return { ...(yield* this.solveRelaxations(ray, true)), completed: undefined };
  }

  *atCandidate(point: Float64Array, cutoff: number): Task<Evaluation> {
    const violated = (evaluation: Evaluation): Evaluation => {
      return { ...evaluation, cuts: evaluation.cuts.filter((cut) => !satisfiesRow(cut, point)) };
    };
    const relaxed = violated(yield* this.atFractional(point));
    if (this.integers === undefined || relaxed.completed === undefined) return relaxed;
    if (relaxed.cuts.length > 0 && cutoff < Infinity) return relaxed;
    const exact = violated(yield* this.solveIntegerPrograms(this.integers, point, cutoff));
    return { ...exact, cuts: [...relaxed.cuts, ...exact.cuts] };
  }

  keepLatest(): void {
    [this.best, this.latest] = [this.latest, this.best];
  }

  /** A group stops at its first infeasible scenario, and gives that scenario's feasibility cut. */
  private *solveRelaxations(at: Float64Array, isRay: boolean): Task<Evaluation> {
    const { estimates, order, latest, starts } = this;
    const { groupStarts } = estimates;
    const cuts: SparseRow[] = [];
    let isFeasible = true;
    latest.set(at.subarray(0, starts[0]));
    for (let group = 0; group + 1 < groupStarts.length; group++) {
      let feasibilityCut: SparseRow | undefined;
      for (let k = groupStarts[group]; k < groupStarts[group + 1] && feasibilityCut === undefined; k++) {
        const scenario = order[k];
        const solver = this.solvers.get(this.problem.scenarios[scenario].stage) as Subproblem;
        const status = yield* solver.solve(at, this.instances[scenario], isRay);
        if (status === "stopped") return { cuts };
        this.subproblems++;
        if (status === "unbounded") latest.fill(0);
        latest.set(solver.values, starts[scenario]);
        if (status === "unbounded" || status === "numerical-error") return { cuts, failure: status };
        this.bounds[scenario] = solver.cut;
        this.costs[scenario] = solver.objective;
        if (status === "optimal") continue;
        feasibilityCut = estimates.feasibilityCut(solver.cut);
        order.copyWithin(groupStarts[group] + 1, groupStarts[group], k)[groupStarts[group]] = scenario;
      }
      isFeasible &&= feasibilityCut === undefined;
      cuts.push(feasibilityCut ?? estimates.optimalityCut(group, this.bounds, at, isRay));
    }
    return { cuts, completed: isFeasible ? estimates.completed(at, this.costs) : undefined };
  }

  /** Starts from the LP bounds, and gives up as soon as they and the integer bounds so far reach the cutoff. */
  private *solveIntegerPrograms(integers: IntegerRecourse, point: Float64Array, cutoff: number): Task<Evaluation> {
    const { estimates, bounds, costs, problem } = this;
    const { weights, total } = estimates.assess(costs);
    const objective = objectiveAt(problem.first, point) + total;
    const results = yield* integers.evaluate(point, costs, weights, objective, cutoff);
    this.subproblems += results.solved;
    if (results.failure !== undefined) return { cuts: [], failure: results.failure };
    if (results.infeasible !== undefined) {
      return { cuts: [estimates.feasibilityCut(noGoodCut(bounds[results.infeasible].index, point))] };
    }
    results.outcomes.forEach((outcome, scenario) => {
      if (outcome === undefined) return;
      bounds[scenario] = liftedCut(bounds[scenario], point, outcome.bound);
      costs[scenario] = outcome.objective;
      if (outcome.values !== undefined) this.latest.set(outcome.values, this.starts[scenario]);
    });
    const cuts = Array.from(estimates.groupStarts.subarray(1), (_, g) =>
      estimates.optimalityCut(g, bounds, point, false),
    );
    return { cuts, completed: results.isComplete ? estimates.completed(point, costs) : undefined };
  }
}
