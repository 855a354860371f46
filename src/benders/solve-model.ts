// Solves a user's two-stage model, and hands the answer back by variable and scenario.
import {
  checkOptions,
  describeValue,
  evaluate,
  finish,
  finishAsync,
  type Linear,
  ModelError,
  offload,
  Run,
  solvedEntry,
  type Task,
  withDefinedValues,
} from "../model/index.js";
import {
  type BendersResult,
  CUT_RULES,
  type CutOptions,
  DRIVER_RULES,
  type DriverOptions,
  resultOf,
  settingsOf,
  type StoppingOptions,
  stoppingRules,
} from "./options.js";
import { probabilityWarning, RISK_RULE } from "./risk.js";
import { solveTwoStageProblem } from "./solve-two-stage.js";
import { type RiskOptions, TwoStageModel } from "./two-stage-model.js";
import { inspect, scenarioStarts, type TwoStageProblem } from "./two-stage.js";

export interface TwoStageOptions extends StoppingOptions, DriverOptions, CutOptions, RiskOptions {}

/** A first-stage decision, with what to do about it in each scenario. */
export interface TwoStageSolution {
  readonly hasSolution: true;
  /** The first stage's objective plus the risk measure of the scenarios', in the model's own sense. */
  readonly objective: number;
  /** The first stage's values and then each scenario's, in the order of the extensive form's variables. */
  readonly values: Float64Array;
  /** Each scenario's second-stage part of the objective, before it is weighted. */
  readonly scenarioObjectives: Float64Array;
  /** The value of a variable or an expression. With a second-stage variable it needs the scenario, by name or index. */
  value(expression: Linear | string, scenario?: string | number): number;
}

export type TwoStageResult = BendersResult<TwoStageSolution>;

/** Solves a two-stage model by Benders decomposition. */
export function solveTwoStage(model: TwoStageModel, options: TwoStageOptions = {}): TwoStageResult {
  const run = checkedRun("solveTwoStage", model, options);
  return finish(twoStageTask(model, run, options), run);
}

/** Like `solveTwoStage`, but leaves the event loop free between slices of work. */
export async function solveTwoStageAsync(model: TwoStageModel, options: TwoStageOptions = {}): Promise<TwoStageResult> {
  const run = checkedRun("solveTwoStageAsync", model, options);
  return finishAsync(twoStageTask(model, run, options), run);
}

function checkedRun(caller: string, model: TwoStageModel, options: TwoStageOptions): Run {
  if (!(model instanceof TwoStageModel)) {
    throw new ModelError(
      `${caller}: expected a TwoStageModel. For a plain model, use solve(model, { benders: true }).`,
    );
  }
  checkOptions(caller, options, { ...stoppingRules(), ...DRIVER_RULES, ...CUT_RULES, risk: RISK_RULE });
  return new Run(options);
}

function* twoStageTask(model: TwoStageModel, run: Run, options: TwoStageOptions): Task<TwoStageResult> {
  const problem = model.toProblem(options.risk);
  const warning =
    problem.risk === "expected" && !model.hasWarned ? probabilityWarning(model.set.probabilities) : undefined;
  const outcome = yield* offload("two stages", solveTwoStageProblem, problem, run, settingsOf(options));
  const benders = { ...outcome.benders, notices: [...(warning ? [warning] : []), ...outcome.benders.notices] };
  const solution = outcome.values && solutionOf(model, problem, outcome.values);
  return resultOf({ ...outcome, benders }, solution, problem.first.sense, run);
}

function solutionOf({ model, set }: TwoStageModel, problem: TwoStageProblem, values: Float64Array): TwoStageSolution {
  const { sense } = problem.first;
  const { objective, scenarioCosts } = inspect(problem, values);
  const starts = scenarioStarts(problem);
  const counts = [0, 0];
  const placeInStage = Float64Array.from(set.isFirstColumn, (isFirst) => counts[isFirst]++);

  /** Each scenario's values by the model's columns, with building blocks at their true values. */
  const points = new Map<number, Float64Array>();

  function pointOf(index: number): Float64Array {
    const point =
      points.get(index) ??
      withDefinedValues(
        set.core,
        placeInStage.map((place, column) => values[place + (set.isFirstColumn[column] ? 0 : starts[index])]),
      );
    points.set(index, point);
    return point;
  }

  function valueOfColumn(column: number, scenario: string | number | undefined): number {
    if (set.isFirstColumn[column]) return values[placeInStage[column]] + 0;
    const index = typeof scenario === "string" ? set.indexOf(scenario) : scenario;
    if (index !== undefined && index in problem.scenarios) return solvedEntry(pointOf(index), column);
    throw new ModelError(
      `${describeValue(model.columnName(column))} has a value in each scenario. Give the name or the index of one that ` +
        `was solved, not ${describeValue(scenario)}.`,
    );
  }

  return {
    hasSolution: true,
    objective: sense * objective + 0,
    values,
    scenarioObjectives: scenarioCosts.map((cost) => sense * cost + 0),
    value: (expression, scenario) => evaluate(model, expression, (column) => valueOfColumn(column, scenario)),
  };
}
