// Benders decomposition of a plain model: splits it, solves the two-stage problem, and puts the answer back together.
import type { TreeOutcome, TreeSettings } from "../bnb/index.js";
import {
  checkOptions,
  gather,
  isFeasible,
  isIterable,
  type Model,
  objectiveAt,
  offload,
  type Rule,
  type Run,
  type Task,
  type Variable,
} from "../model/index.js";
import { decompose } from "./decompose.js";
import { CUT_RULES, type CutOptions, DRIVER_RULES, type DriverOptions, settingsOf } from "./options.js";
import type { BendersReport } from "./settings.js";
import { solveTwoStageProblem } from "./solve-two-stage.js";

export interface BendersOptions extends DriverOptions, CutOptions {
  /**
   * The master's variables, or their names. Default: the integer ones. Semi-continuous variables and those in ordered
   * sets and indicators always join them.
   */
  readonly master?: Iterable<Variable | string> | undefined;
}

export const BENDERS_RULE: Rule = {
  expected: "true, false or an object of Benders options",
  accepts: (value) => typeof value === "boolean" || (typeof value === "object" && value !== null),
};

export interface DecompositionOutcome extends TreeOutcome {
  readonly benders: BendersReport;
}

export function* solveByDecomposition(
  model: Model,
  run: Run,
  benders: true | BendersOptions,
  tree: Partial<TreeSettings>,
): Task<DecompositionOutcome> {
  const options = benders === true ? {} : benders;
  const master = { expected: "a list of variables or names", accepts: isIterable };
  checkOptions("benders", options, { master, ...DRIVER_RULES, ...CUT_RULES });
  const plain = model.toProblem();
  const { problem, columns } = decompose(
    plain,
    options.master && Array.from(options.master, (variable) => model.columnOf(variable)),
  );
  const start = tree.start && gather(tree.start, columns);
  const settings = { ...settingsOf(options), tree: { ...tree, start } };
  const outcome = yield* offload("two stages", solveTwoStageProblem, problem, run, settings);

  const [values, ray] = [outcome.values, outcome.ray].map((point) => point && scatter(point, columns));
  const extensive = { ...outcome, values, ray, lazyRows: [], cuts: outcome.benders.cuts };
  if (values === undefined) return extensive;
  if (!isFeasible(plain, values))
    return { ...extensive, status: "numerical-error", values: undefined, objective: Infinity };
  const objective = objectiveAt(plain, values);
  return { ...extensive, objective, bound: Math.min(outcome.bound, objective) };
}

function scatter(point: Float64Array, columns: Int32Array): Float64Array {
  const scattered = new Float64Array(columns.length);
  columns.forEach((column, k) => (scattered[column] = point[k]));
  return scattered;
}
