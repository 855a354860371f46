// Reads the model of clearcut solve, and hands it to the solver that its file and the flags call for.
import {
  type BendersReport,
  solveTwoStageAsync,
  type TwoStageModel,
  type TwoStageResult,
} from "../../benders/index.js";
import { readSolution } from "../../formats/index.js";
import { INTEGER, isContinuous, type Model, OptionError, type RunOptions, type Solution } from "../../model/index.js";
import { provableProblem, solveAsync, type SolveResult } from "../../solve/index.js";
import type { Host } from "../command.js";
import { inFile, readTextFile } from "../input.js";
import { readModelFile } from "../model-file.js";
import { isSmpsFile, readSmpsFiles } from "../smps-files.js";
import { withThreads } from "../threads.js";
import { type SolveFlags, stoppingOptions } from "./flags.js";
import { solveSeveral } from "./solutions.js";

export type Outcome = (SolveResult | TwoStageResult) & {
  readonly benders?: BendersReport;
  readonly solutions?: readonly Solution[];
  readonly proven?: number;
  /** With --threads. */
  readonly workers?: number;
  readonly warnings?: readonly string[];
};

export interface Engine {
  /** Whether the simplex alone solves it, so that an optimum has duals. */
  readonly isLinear: boolean;
  /** The name of each of a solution's values. */
  names(): readonly string[];
  /** One of them. A two-stage problem may have millions, which take seconds to list. */
  readonly nameOf: (index: number) => string;
  /** For a decomposed SMPS problem this builds the extensive form, which may be far larger than the problem. */
  model(): Model;
  solve(listeners: RunOptions): Promise<Outcome>;
}

export function loadEngine(path: string, bytes: Uint8Array, flags: SolveFlags, host: Host): Engine {
  if (flags.benders && isSmpsFile(path)) return twoStageEngine(readSmpsFiles(path, host, bytes), flags);
  const model = readModelFile(path, host, { exact: flags.exact || flags.certificate !== undefined, bytes });
  if (flags.exact) provableProblem(model, flags.relax);
  const { columnNames } = model.toProblem();
  const isLinear = flags.relax || (!flags.benders && isContinuous(model.toProblem()));
  if (flags.sensitivity && !isLinear) {
    throw new OptionError(
      "--sensitivity is for linear programs, and this model has integers or other discrete conditions. " +
        "Add --relax for the ranges of its relaxation.",
    );
  }
  const { start, master, memoryLimit, integralityTolerance, primalTolerance, dualTolerance, relax } = flags;
  if (start !== undefined && isLinear) host.warn("A linear program has no search to start, so --start has no effect.");
  if ((flags.solutions ?? 1) > 1 && !model.toProblem().kind.some((kind) => kind & INTEGER)) {
    host.warn("Solutions are told apart by integer variables, and this model has none. --solutions lists only one.");
  }
  const options = {
    ...stoppingOptions(flags),
    memoryLimit,
    integralityTolerance,
    primalTolerance,
    dualTolerance,
    relax,
    algorithm: flags.algorithm,
    presolve: flags.noPresolve ? false : undefined,
    start:
      start === undefined ? undefined : inFile(start, () => readSolution(readTextFile(start), new Set(columnNames))),
    ...(flags.benders && {
      benders: { master: master.length > 0 ? master : undefined, driver: flags.bendersDriver, cuts: flags.bendersCuts },
    }),
  };
  return {
    isLinear,
    names: () => columnNames,
    nameOf: (index) => columnNames[index],
    model: () => model,
    solve: (listeners) =>
      flags.solutions === undefined
        ? withThreads(flags.threads, solveAsync, (parallel) => parallel.solve)(model, { ...options, ...listeners })
        : solveSeveral(model, flags.solutions, { ...options, ...listeners }, isLinear, flags.threads),
  };
}

function twoStageEngine(plan: TwoStageModel, flags: SolveFlags): Engine {
  const options = { ...stoppingOptions(flags), driver: flags.bendersDriver, cuts: flags.bendersCuts };
  let extensiveForm: Model | undefined;
  let names: readonly string[] | undefined;
  return {
    isLinear: false,
    names: () => (names ??= plan.extensiveNames()),
    nameOf: plan.set.valueNamer(),
    model: () => (extensiveForm ??= plan.extensiveForm()),
    solve: (listeners) =>
      withThreads(
        flags.threads,
        solveTwoStageAsync,
        (parallel) => parallel.solveTwoStage,
      )(plan, { ...options, ...listeners }),
  };
}
