// The long computations, which run in a worker. What goes in and comes out is plain data.
import { verify, type Verdict } from "../../src/audit/index.js";
import { readModel } from "../../src/formats/index.js";
import {
  chooseRadiusAsync,
  compareDesigns,
  type Comparison,
  type DesignResult,
  designPoolsAsync,
  type PoolingProblem,
  type RadiusChoice,
  type Design,
  type Evaluation,
  evaluateDesignAsync,
  type EvaluateOptions,
  type Given,
} from "../../src/pooling/index.js";
import type { JobContext } from "./context.js";
import { proveText, solveText } from "./solve.js";

export const JOBS = {
  design(
    input: { problem: PoolingProblem; timeLimit: number | undefined },
    { options, report }: JobContext,
  ): Promise<DesignResult> {
    return designPoolsAsync(input.problem, { ...options, timeLimit: input.timeLimit, onProgress: report });
  },
  evaluate(
    input: { design: Design; states: EvaluateOptions },
    { options: { signal } }: JobContext,
  ): Promise<Evaluation> {
    return evaluateDesignAsync(input.design, { ...input.states, signal });
  },
  radius(input: { problem: PoolingProblem }, { options }: JobContext): Promise<RadiusChoice> {
    return chooseRadiusAsync(input.problem, options);
  },
  compare(
    input: { problem: PoolingProblem; given: Given },
    { options: { signal } }: JobContext,
  ): Promise<Comparison | undefined> {
    return compareDesigns(input.problem, input.given, { signal });
  },
  solve: solveText,
  certify: proveText,
  async verify(input: { text: string; certificate: string }): Promise<Verdict> {
    return verify(readModel(input.text, { exact: true }), input.certificate);
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
