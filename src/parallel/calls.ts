// The calls of `clearcut/parallel`. Each is its namesake in another entry point, run in workers.
import { solveTwoStageAsync, type TwoStageModel, type TwoStageOptions, type TwoStageResult } from "../benders/index.js";
import { type Answer, type Certification, certifyAsync, type CertifyOptions } from "../certify/index.js";
import {
  type ConflictOptions,
  type ConflictResult,
  findLpConflictAsync,
  type LpOptions,
  type LpResult,
  solveLpAsync,
} from "../lp/index.js";
import type { Model, RunOptions } from "../model/index.js";
import {
  chooseRadiusAsync,
  type Design,
  type DesignOptions,
  designPoolsAsync,
  type DesignResult,
  evaluateDesignAsync,
  type EvaluateOptions,
  type Evaluation,
  type PoolingProblem,
  type RadiusChoice,
  type RadiusOptions,
} from "../pooling/index.js";
import {
  type BestOptions,
  type BestResult,
  findConflictAsync,
  findRelaxationAsync,
  type ModelConflictResult,
  type RelaxationOptions,
  type RelaxationResult,
  solveAsync,
  solveBestAsync,
  type SolveOptions,
  type SolveResult,
} from "../solve/index.js";
import { type ParallelOptions, runInWorkers, type WorkerReport } from "./run-in-workers.js";

/** `solve` of "clearcut", in workers. */
export function solve(model: Model, options: SolveOptions & ParallelOptions = {}): Promise<SolveResult & WorkerReport> {
  return runInWorkers("solve", options, (own: SolveOptions) => solveAsync(model, own));
}

/** `solveLp` of "clearcut/lp", in workers. */
export function solveLp(model: Model, options: LpOptions & ParallelOptions = {}): Promise<LpResult & WorkerReport> {
  return runInWorkers("solveLp", options, (own: LpOptions) => solveLpAsync(model, own));
}

/** `solveBest` of "clearcut", in workers. */
export function solveBest(model: Model, options: BestOptions & ParallelOptions): Promise<BestResult & WorkerReport> {
  return runInWorkers("solveBest", options, (own: BestOptions) => solveBestAsync(model, own));
}

/** `solveTwoStage` of "clearcut/benders", in workers. */
export function solveTwoStage(
  model: TwoStageModel,
  options: TwoStageOptions & ParallelOptions = {},
): Promise<TwoStageResult & WorkerReport> {
  return runInWorkers("solveTwoStage", options, (own: TwoStageOptions) => solveTwoStageAsync(model, own));
}

/** `findConflict` of "clearcut", in workers. */
export function findConflict(
  model: Model,
  options: RunOptions & ParallelOptions = {},
): Promise<ModelConflictResult & WorkerReport> {
  return runInWorkers("findConflict", options, (own: RunOptions) => findConflictAsync(model, own));
}

/** `findLpConflict` of "clearcut/lp", in workers. */
export function findLpConflict(
  model: Model,
  options: ConflictOptions & ParallelOptions = {},
): Promise<ConflictResult & WorkerReport> {
  return runInWorkers("findLpConflict", options, (own: ConflictOptions) => findLpConflictAsync(model, own));
}

/** `findRelaxation` of "clearcut", in workers. */
export function findRelaxation(
  model: Model,
  options: RelaxationOptions & ParallelOptions = {},
): Promise<RelaxationResult & WorkerReport> {
  return runInWorkers("findRelaxation", options, (own: RelaxationOptions) => findRelaxationAsync(model, own));
}

/** `certify` of "clearcut/audit", in workers. */
export function certify(
  model: Model,
  answer: Answer,
  options: CertifyOptions & ParallelOptions = {},
): Promise<Certification & WorkerReport> {
  return runInWorkers("certify", options, (own: CertifyOptions) => certifyAsync(model, answer, own));
}

/** `designPools` of "clearcut/pooling", in workers. */
export function designPools(
  problem: PoolingProblem,
  options: DesignOptions & ParallelOptions = {},
): Promise<DesignResult & WorkerReport> {
  return runInWorkers("designPools", options, (own: DesignOptions) => designPoolsAsync(problem, own));
}

/** `evaluateDesign` of "clearcut/pooling", in workers. */
export function evaluateDesign(
  design: Design,
  options: EvaluateOptions & ParallelOptions = {},
): Promise<Evaluation & WorkerReport> {
  return runInWorkers("evaluateDesign", options, (own: EvaluateOptions) => evaluateDesignAsync(design, own));
}

/** `chooseRadius` of "clearcut/pooling", in workers. */
export function chooseRadius(
  problem: PoolingProblem,
  options: RadiusOptions & ParallelOptions = {},
): Promise<RadiusChoice & WorkerReport> {
  return runInWorkers("chooseRadius", options, (own: RadiusOptions) => chooseRadiusAsync(problem, own));
}
