// Integer second stages under a binary first stage (Laporte and Louveaux 1993). What the search of a scenario found at
// a first stage is kept, and a later visit goes on from there.
import { branchAndBound, type TreeOutcome, type TreeSettings } from "../bnb/index.js";
import type { Run, Task } from "../model/index.js";
import { type Affine, valueAt } from "./affine.js";
import { StageViews } from "./stage.js";
import { GAP_SHARE } from "./tolerances.js";
import { hasIntegers, type Scenario } from "./two-stage.js";

/** Scenarios are many and small, so their searches neither probe nor restart. Presolve stays: it finds integral objectives. */
const LIGHT_SEARCH: Partial<TreeSettings> = { probing: false, restarts: false, isOutermost: false };

/** The most numbers that the kept outcomes may hold before they are all forgotten. */
const MOST_KEPT_NUMBERS = 10_000_000;

export type Gaps = Pick<TreeSettings, "gap" | "absoluteGap" | "integralityTolerance" | "nodeLimit">;

type Outcome = Pick<TreeOutcome, "status" | "values" | "objective" | "bound">;

export interface IntegerResults {
  /** By scenario; absent for one that is continuous or wasn't reached. */
  readonly outcomes: readonly (Outcome | undefined)[];
  readonly solved: number;
  /** Whether every integer scenario has its optimum. */
  readonly isComplete: boolean;
  /** A scenario that has no integer solution. */
  readonly infeasible?: number | undefined;
  readonly failure?: "numerical-error" | undefined;
}

export class IntegerRecourse {
  private readonly scenarios: readonly Scenario[];
  private readonly run: Run;
  private readonly gaps: Gaps;
  private readonly views = new StageViews();
  private readonly kept = new Map<string, Outcome>();
  private keptNumbers = 0;

  constructor(scenarios: readonly Scenario[], run: Run, gaps: Gaps) {
    this.scenarios = scenarios;
    this.run = run;
    this.gaps = gaps;
  }

  /** `objective` is the point's objective with the LP values, and rises by `weights` times what the scenarios add to those. */
  *evaluate(
    point: Float64Array,
    lpValues: Float64Array,
    weights: Float64Array,
    objective: number,
    cutoff: number,
  ): Task<IntegerResults> {
    const { scenarios, gaps, run } = this;
    const keys = scenarios.map(
      ({ stage }, scenario) => `${scenario} ${stage.linked.map((column) => point[column]).join("")}`,
    );
    const outcomes = keys.map((key) => this.kept.get(key));
    const boundOf = (scenario: number): number => Math.max(lpValues[scenario], outcomes[scenario]?.bound ?? -Infinity);
    let room = weights.reduce((left, weight, s) => left - weight * (boundOf(s) - lpValues[s]), cutoff - objective);
    const allowed = Math.max(gaps.absoluteGap, gaps.gap * Math.max(1, Math.abs(objective)));
    const absoluteGap =
      (GAP_SHARE * allowed) /
      Math.max(
        1,
        weights.reduce((sum, weight) => sum + weight),
      );
    let solved = 0;
    for (let scenario = 0; scenario < scenarios.length; scenario++) {
      if (!hasIntegers(scenarios[scenario].stage) || outcomes[scenario]?.status === "optimal") continue;
      if (room <= 0) return { outcomes, solved, isComplete: false };
      const before = boundOf(scenario);
      const limit = before + room / weights[scenario];
      const problem = this.views.of(scenarios[scenario]).problemAt(point);
      const settings = { ...LIGHT_SEARCH, ...gaps, gap: 0, absoluteGap, cutoff: limit };
      const { status, values, objective, bound } = yield* branchAndBound(problem, run, settings);
      solved++;
      if (status === "stopped") return { outcomes, solved, isComplete: false };
      if (status !== "optimal" && status !== "infeasible")
        return { outcomes, solved, isComplete: false, failure: "numerical-error" };
      if (status === "infeasible" && limit === Infinity)
        return { outcomes, solved, isComplete: false, infeasible: scenario };
      outcomes[scenario] = this.keep(keys[scenario], {
        status,
        values,
        objective,
        bound: status === "optimal" ? bound : limit,
      });
      if (status === "infeasible") return { outcomes, solved, isComplete: false };
      room -= weights[scenario] * (boundOf(scenario) - before);
    }
    return { outcomes, solved, isComplete: true };
  }

  private keep(key: string, outcome: Outcome): Outcome {
    this.keptNumbers += key.length + (outcome.values?.length ?? 0);
    if (this.keptNumbers > MOST_KEPT_NUMBERS) {
      this.kept.clear();
      this.keptNumbers = 0;
    }
    this.kept.set(key, outcome);
    return outcome;
  }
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
  };
}
