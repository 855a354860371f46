// Solves the scenarios' LPs, in one thread or in several. With k threads, scenario s belongs to thread s mod k for the
// whole solve, so its basis stays where it is and only points and results travel.
import { Crew, crewJob, type Run, type Task } from "../model/index.js";
import type { Affine } from "./affine.js";
import type { Stage } from "./stage.js";
import { type Instance, Subproblem, type SubproblemStatus } from "./subproblem.js";
import type { Scenario } from "./two-stage.js";

/** A smaller batch would be mostly waiting. A larger one solves scenarios that an evaluation may never come to. */
const LEAST_GRAINS = 1 / 32;

/** What a `Subproblem` says of one scenario. */
export interface ScenarioResult {
  readonly status: SubproblemStatus;
  readonly objective: number;
  readonly cut: Affine;
  readonly values: Float64Array;
}

/** By scenario. */
type Holdings = Map<number, Instance & { readonly stage: Stage }>;

interface Order {
  /** Each list ends early at its first scenario that has no optimum. */
  readonly lists: readonly Int32Array[];
  readonly at: Float64Array;
  readonly isRay: boolean;
}

/** The results in one array, since thousands of small ones would take long to send. */
interface Report {
  readonly scenarios: number[];
  readonly statuses: SubproblemStatus[];
  /** For each scenario: the objective, the cut's constant, its slopes, their sizes, and the solution. */
  readonly numbers: Float64Array;
}

function lengthOf({ linked, columnCount }: Stage): number {
  return 2 + 2 * linked.length + columnCount;
}

/** One thread's scenarios. */
class Share {
  readonly holdings: Holdings;
  private readonly run: Run;
  private readonly solvers = new Map<Stage, Subproblem>();

  constructor(holdings: Holdings, run: Run) {
    this.holdings = holdings;
    this.run = run;
  }

  *solve({ lists, at, isRay }: Order): Task<Report> {
    const { holdings, solvers } = this;
    let length = 0;
    for (const list of lists) for (const scenario of list) length += lengthOf(holdings.get(scenario)!.stage);
    const report: Report = { scenarios: [], statuses: [], numbers: new Float64Array(length) };
    const { numbers } = report;
    let start = 0;
    for (const list of lists) {
      for (const scenario of list) {
        const instance = holdings.get(scenario)!;
        const { stage } = instance;
        if (!solvers.has(stage)) solvers.set(stage, new Subproblem(stage, this.run));
        const solver = solvers.get(stage)!;
        const status = yield* solver.solve(at, instance, isRay);
        const { constant, value, sizes = [] } = solver.cut;
        numbers[start] = solver.objective;
        numbers[start + 1] = constant;
        numbers.set(value, start + 2);
        numbers.set(sizes, start + 2 + value.length);
        numbers.set(solver.values, start + 2 + 2 * value.length);
        start += lengthOf(stage);
        report.scenarios.push(scenario);
        report.statuses.push(status);
        if (status === "stopped") return report;
        if (status !== "optimal") break;
      }
    }
    return report;
  }
}

export const scenarioJob = /* @__PURE__ */ crewJob((holdings: Holdings, run) => {
  const share = new Share(holdings, run);
  return (order: Order) => share.solve(order);
});

export class ScenarioLps {
  /** How many have been solved. */
  count = 0;
  private readonly scenarios: readonly Scenario[];
  private readonly run: Run;
  private readonly own: Share;
  private readonly crew: Crew<Holdings, Order, Report>;
  private workPerScenario = Infinity;

  constructor(scenarios: readonly Scenario[], run: Run) {
    const holdings = new Map(scenarios.map(({ stage, changes }, k) => [k, { stage, changes, basis: undefined }]));
    this.scenarios = scenarios;
    this.run = run;
    this.own = new Share(holdings, run);
    this.crew = new Crew(
      "scenarios",
      run,
      (thread, size) => new Map([...holdings].filter(([k]) => k % size === thread)),
    );
  }

  /** The fewest scenarios that are worth sharing out. With one thread, 0. */
  get leastBatch(): number {
    const threads = this.threads;
    return threads === 1 ? 0 : Math.max(threads, (LEAST_GRAINS * this.run.team!.grain) / this.workPerScenario);
  }

  /**
   * The results by scenario. Within a list, those after the first that has no optimum may be missing, and so may any if
   * the run stops.
   */
  *solve(lists: readonly Int32Array[], at: Float64Array, isRay: boolean): Task<Map<number, ScenarioResult>> {
    const { run, threads } = this;
    const orders = Array.from({ length: threads }, (_, thread) => ({
      lists: threads === 1 ? lists : lists.map((list) => list.filter((scenario) => scenario % threads === thread)),
      at,
      isRay,
    }));
    const workBefore = run.work;
    const results = new Map<number, ScenarioResult>();
    const reports = yield* this.crew.share(orders, (order) => this.own.solve(order));
    for (const report of reports) this.unpack(report, results);
    this.workPerScenario = (run.work - workBefore) / Math.max(1, results.size);
    return results;
  }

  private get threads(): number {
    return this.crew.muster(this.scenarios.length);
  }

  private unpack({ scenarios, statuses, numbers }: Report, results: Map<number, ScenarioResult>): void {
    let end = 0;
    const take = (count: number): Float64Array => numbers.subarray(end, (end += count));
    scenarios.forEach((scenario, k) => {
      const { linked, columnCount } = this.scenarios[scenario].stage;
      const [status, objective, constant] = [statuses[k], numbers[end++], numbers[end++]];
      const cut = { constant, index: linked, value: take(linked.length), sizes: take(linked.length) };
      results.set(scenario, { status, objective, cut, values: take(columnCount) });
      if (status !== "stopped" && status !== "numerical-error") this.count++;
    });
  }
}
