// Integer second stages under a binary first stage (after Laporte and Louveaux 1993). What the search of a scenario
// found at a first stage is kept, and a later visit goes on from there.
import { allowedGap, branchAndBound, type TreeOutcome, type TreeSettings } from "../bnb/index.js";
import { Crew, crewJob, type Hand, type Run, type Task } from "../model/index.js";
import { GAP_SHARE } from "./settings.js";
import { type Affine, valueAt } from "./affine.js";
import { StageViews } from "./stage.js";
import { hasIntegers, type Scenario } from "./two-stage.js";

/** Scenarios are many and small, so their searches neither probe nor restart. Presolve stays: it finds integral objectives. */
const LIGHT_SEARCH: Partial<TreeSettings> = { probing: false, restarts: false, isOutermost: false };

/**
 * The scenarios take turns, with this many nodes at first and then ever more. So easy ones can dismiss a point before a
 * hard one is finished, and a search that is unlucky in finding its optimum starts afresh (after Gomes, Selman and
 * Kautz 1998).
 */
const FIRST_NODE_BUDGET = 300;
const BUDGET_GROWTH = 1.5;

/** Threads take this many searches at a time. More would even out their work, and run more searches that aren't needed. */
const SEARCHES_PER_THREAD = 3;

/** The cache of findings is cleared when it holds more numbers than this. */
const MOST_KEPT_NUMBERS = 10_000_000;

export type Gaps = Pick<TreeSettings, "gap" | "absoluteGap" | "integralityTolerance" | "nodeLimit">;

/** What is known of one scenario at one first stage. */
export interface Finding {
  /** Infinity if the scenario has no integer solution. */
  bound: number;
  objective: number;
  values: Float64Array | undefined;
  isOptimal: boolean;
}

/** Some searches, for one thread to run. */
interface Order {
  readonly point: Float64Array;
  readonly searches: readonly { readonly scenario: number; readonly settings: Partial<TreeSettings> }[];
}

function searcherOf(scenarios: readonly Scenario[], run: Run): Hand<Order, TreeOutcome[]> {
  const views = new StageViews();
  return function* ({ point, searches }) {
    const outcomes: TreeOutcome[] = [];
    for (const { scenario, settings } of searches) {
      outcomes.push(yield* branchAndBound(views.of(scenarios[scenario]).problemAt(point), run, settings));
    }
    return outcomes;
  };
}

export const recourseJob = /* @__PURE__ */ crewJob(searcherOf);

export class IntegerRecourse {
  /** How many searches have been run. */
  searches = 0;
  private readonly scenarios: readonly Scenario[];
  private readonly run: Run;
  private readonly gaps: Gaps;
  private readonly searcher: Hand<Order, TreeOutcome[]>;
  private readonly crew: Crew<readonly Scenario[], Order, TreeOutcome[]>;
  private readonly kept = new Map<string, Finding>();
  private keptNumbers = 0;

  constructor(scenarios: readonly Scenario[], run: Run, gaps: Gaps) {
    this.scenarios = scenarios;
    this.run = run;
    this.gaps = gaps;
    this.searcher = searcherOf(scenarios, run);
    this.crew = new Crew("integer recourse", run, () => scenarios);
  }

  /**
   * Searches the integer scenarios until all are optimal, or their bounds take the point's objective to the cutoff.
   * `objective` is that with the LP values, and rises by `weights` times what the bounds add to those. Returns the
   * findings by scenario, or `undefined` if a search fails.
   */
  *evaluate(
    point: Float64Array,
    lpValues: Float64Array,
    weights: Float64Array,
    objective: number,
    cutoff: number,
  ): Task<ReadonlyMap<number, Finding> | undefined> {
    const { gaps, run } = this;
    const findings = this.findingsAt(point, lpValues);
    const allowed = allowedGap(gaps, objective);
    const totalWeight = weights.reduce((sum, weight) => sum + weight);
    const absoluteGap = (GAP_SHARE * allowed) / Math.max(1, totalWeight);
    let room = cutoff - objective;
    for (const [scenario, { bound }] of findings) room -= weights[scenario] * (bound - lpValues[scenario]);
    let open = Array.from(findings);
    for (let nodeBudget = FIRST_NODE_BUDGET; open.length > 0; nodeBudget *= BUDGET_GROWTH) {
      open = open.filter(([, { isOptimal }]) => !isOptimal);
      for (let done = 0; done < open.length;) {
        if (!(room > 0) || run.stop !== undefined) return findings;
        const threads = this.crew.muster();
        const batch = open.slice(done, (done += threads === 1 ? 1 : threads * SEARCHES_PER_THREAD));
        const searches = batch.map(([scenario, { bound, values: start }]) => {
          const limits = { gap: 0, absoluteGap, nodeBudget, cutoff: bound + room / weights[scenario] };
          return { scenario, settings: { ...LIGHT_SEARCH, ...gaps, ...limits, start } };
        });
        const outcomes = yield* this.search(point, searches, threads);
        if (outcomes.some(({ status }) => status === "unbounded" || status === "numerical-error")) return undefined;
        outcomes.forEach((outcome, k) => {
          const [scenario, finding] = batch[k];
          const { bound } = finding;
          addTo(finding, outcome, searches[k].settings.cutoff);
          room -= weights[scenario] * (finding.bound - bound);
        });
        if (outcomes.some(({ status }) => status === "infeasible")) return findings;
      }
    }
    return findings;
  }

  /** The outcomes in the order of the searches. If the run stops, the later ones may be missing. */
  private *search(point: Float64Array, searches: Order["searches"], threads: number): Task<TreeOutcome[]> {
    const each = Math.ceil(searches.length / threads);
    const orders = Array.from({ length: Math.ceil(searches.length / each) }, (_, thread) => ({
      point,
      searches: searches.slice(thread * each, (thread + 1) * each),
    }));
    const outcomes = (yield* this.crew.share(orders, this.searcher)).flat();
    this.searches += outcomes.length;
    return outcomes;
  }

  private findingsAt(point: Float64Array, lpValues: Float64Array): Map<number, Finding> {
    if (this.keptNumbers > MOST_KEPT_NUMBERS) {
      this.kept.clear();
      this.keptNumbers = 0;
    }
    const findings = new Map<number, Finding>();
    this.scenarios.forEach(({ stage }, scenario) => {
      if (!hasIntegers(stage)) return;
      const key = `${scenario} ${stage.linked.map((column) => point[column]).join("")}`;
      if (!this.kept.has(key)) this.keptNumbers += key.length + stage.columnCount;
      const finding = this.kept.get(key) ?? {
        bound: lpValues[scenario],
        objective: Infinity,
        values: undefined,
        isOptimal: false,
      };
      this.kept.set(key, finding);
      findings.set(scenario, finding);
    });
    return findings;
  }
}

/** Adds to the finding what one more search shows. "infeasible" says that its bound has reached the search's cutoff. */
function addTo(finding: Finding, { status, values, objective, bound }: TreeOutcome, cutoff: number): void {
  finding.bound = Math.max(finding.bound, status === "infeasible" ? cutoff : bound);
  finding.isOptimal = status === "optimal";
  if (objective < finding.objective) [finding.objective, finding.values] = [objective, values];
}

/** One minus the number of these binary columns that differ from the point: 1 there, and at most 0 everywhere else. */
export function noGoodCut(columns: Int32Array, point: Float64Array): Affine {
  const value = Float64Array.from(columns, (column) => (point[column] === 1 ? 1 : -1));
  return { constant: 1 - columns.reduce((ones, column) => ones + point[column], 0), index: columns, value };
}

/**
 * The integer L-shaped cut, built on the LP cut in place of a constant lower bound: it reaches `height` at the point,
 * equals the LP cut at the point's neighbours, and is below it elsewhere.
 */
export function liftedCut(lpCut: Affine, point: Float64Array, height: number): Affine {
  const lift = Math.max(0, height - valueAt(lpCut, point));
  const { constant, index, value } = noGoodCut(lpCut.index, point);
  return {
    constant: lpCut.constant + lift * constant,
    index,
    value: value.map((sign, k) => lpCut.value[k] + lift * sign),
    sizes: value.map((_, k) => (lpCut.sizes?.[k] ?? 0) + Math.abs(lpCut.value[k]) + 2 * lift),
  };
}
