// Certificates as users ask for them. Each one passes the independent checker before it is handed over.
import { auditedProblem, checkCertificate, Halted, type Proven } from "../audit/index.js";
import {
  type Basis,
  between,
  checkOptions,
  describeValue,
  finish,
  finishAsync,
  type Model,
  offload,
  OptionError,
  type Problem,
  RELATIVE_GAP,
  relativeGap,
  Run,
  RUN_RULES,
  type RunOptions,
  type SparseRow,
  type StopReason,
  type Task,
} from "../model/index.js";
import { type Evidence, type ProofSettings, prove } from "./prove.js";
import { Unproven } from "./unproven.js";
import type { Witness } from "./witness.js";

/** What `certify` reads of the result of `solve` or `solveLp`. */
export interface Answer {
  readonly status: string;
  readonly objective: number | null;
  readonly gap?: number | null | undefined;
  readonly values?: Float64Array | undefined;
  /** The solution that comes with an unbounded ray. */
  readonly point?: Float64Array | undefined;
  /** @internal */
  readonly finalBasis?: Basis | undefined;
  /** @internal Defined, even if empty, whenever callbacks could reject solutions. */
  readonly lazyRows?: readonly SparseRow[] | undefined;
}

export interface CertifyOptions extends Pick<RunOptions, "timeLimit" | "workLimit" | "signal" | "onProgress"> {
  /**
   * Proves only that no solution is better by more than this, relative to max(1, |objective|). Default: 0, or the
   * answer's own gap where that is above 1e-6.
   */
  readonly gap?: number | undefined;
}

/** A checked certificate, or the reason why there is none. */
export type Certification =
  | (Proven & {
      readonly proven: true;
      /** The certificate in VIPR 1.0, for `verify` or another checker. */
      readonly text: string;
      /** How the exact truth differs from the floating-point answer, if by more than rounding and the gap explain. */
      readonly discrepancy: string | null;
    })
  | { readonly proven: false; readonly reason: string };

/** A certification, with what a result needs to report it. */
export interface Attempt {
  readonly certification: Certification;
  readonly witness: Witness;
  /** The limit or interruption that left it unproven. */
  readonly stop?: StopReason | undefined;
}

/**
 * Proves in exact rational arithmetic what `answer` says of the model. The answer only guides the proof: if it is
 * wrong, or right only within tolerances, the certificate proves the exact truth and `discrepancy` says so.
 */
export function certify(model: Model, answer: Answer, options: CertifyOptions = {}): Certification {
  return finish(...start("certify", model, answer, options)).certification;
}

/** As `certify`, but lets the event loop run in between. */
export async function certifyAsync(model: Model, answer: Answer, options: CertifyOptions = {}): Promise<Certification> {
  return (await finishAsync(...start("certifyAsync", model, answer, options))).certification;
}

function start(caller: string, model: Model, answer: Answer, options: CertifyOptions): [Task<Attempt>, Run] {
  const problem = auditedProblem(caller, model);
  if (typeof answer?.status !== "string") {
    throw new OptionError(
      `${caller}: the second argument must be the result of a solve, not ${describeValue(answer)}.`,
    );
  }
  const { timeLimit, workLimit, signal, onProgress } = RUN_RULES;
  checkOptions(caller, options, { timeLimit, workLimit, signal, onProgress, gap: between(0, 1e9) });
  const run = new Run(options);
  return [attemptProof(problem, answer, run, { gap: options.gap ?? gapToProve(answer) }), run];
}

/** No gap, unless the solve itself ended with more than the default one. */
export function gapToProve({ gap }: Answer): number {
  return typeof gap === "number" && gap > RELATIVE_GAP && gap < Infinity ? gap + RELATIVE_GAP : 0;
}

export function attemptProof(problem: Problem, answer: Answer, run: Run, settings: ProofSettings): Task<Attempt> {
  const { status, objective, gap, finalBasis, lazyRows } = answer;
  const [values, point] = [answer.values, answer.point].map((given) => given && Float64Array.from(given));
  const subject = { problem, answer: { status, objective, gap, values, point, finalBasis, lazyRows } };
  return offload("proof", proveAndCheck, subject, run, settings);
}

export function* proveAndCheck(
  { problem, answer }: { readonly problem: Problem; readonly answer: Answer },
  run: Run,
  settings: ProofSettings,
): Task<Attempt> {
  try {
    if (run.stop !== undefined) throw new Halted();
    const { text, witness } = yield* prove(problem, evidenceOf(problem, answer), settings, run);
    const verdict = yield* checkCertificate(problem, text, run);
    if (!verdict.valid) {
      throw new Unproven(
        `The checker rejected line ${verdict.line} of the proof. Please report this. ${verdict.reason}`,
      );
    }
    const { claim, objective, lowerBound, upperBound, assumptions } = verdict;
    const discrepancy = discrepancyOf(answer, verdict);
    if (answer.lazyRows !== undefined && beats(verdict, answer, problem.sense)) {
      throw new Unproven(
        "The model with the recorded lazy constraints has a better solution, which the callbacks rejected or never saw. " +
          "A proof needs every rejection as a lazy constraint, and a finished search.",
      );
    }
    const certification = {
      proven: true,
      claim,
      objective,
      lowerBound,
      upperBound,
      assumptions,
      discrepancy,
      text,
    } as const;
    return { certification, witness };
  } catch (error) {
    if (error instanceof Unproven) return unproven(error.message, error.limit);
    if (!(error instanceof Halted)) throw error;
    if (run.stop === "interrupted") return unproven("The proof was interrupted.", run.stop);
    return unproven(`The proof reached its ${run.stop} limit. Raise the limit, or allow a gap.`, run.stop);
  }
}

function unproven(reason: string, stop: StopReason | undefined): Attempt {
  return { certification: { proven: false, reason }, witness: {}, stop };
}

/** Leaves out what doesn't fit the problem, as after an edit of the model. */
function evidenceOf({ columnCount, rowCount }: Problem, answer: Answer): Evidence {
  const { point, values = point, finalBasis, lazyRows } = answer;
  if (lazyRows?.some(({ index }) => index.some((column) => column >= columnCount))) {
    throw new OptionError("certify: the answer is that of another model. Solve this one first.");
  }
  return {
    point: values?.length === columnCount && values.every(Number.isFinite) ? values : undefined,
    basis: finalBasis?.length === columnCount + rowCount ? finalBasis : undefined,
    assumedRows: lazyRows,
  };
}

function beats({ claim, objective }: Proven, answer: Answer, sense: 1 | -1): boolean {
  if (claim === "infeasible" || answer.status === "unbounded") return false;
  if (objective === null || answer.objective === null) return true;
  return sense * objective < sense * answer.objective && relativeGap(objective, answer.objective)! > 2 * RELATIVE_GAP;
}

function discrepancyOf({ status, objective, gap }: Answer, proven: Proven): string | null {
  if (status !== "optimal" && status !== "infeasible" && status !== "unbounded") return null;
  const exactStatus = proven.claim === "bounds" ? "optimal" : proven.claim;
  if (exactStatus === "infeasible" && status !== "infeasible") {
    return "The model is feasible within tolerances, but infeasible in exact arithmetic.";
  }
  if (exactStatus !== status) return `The solve said ${status}, but in exact arithmetic the status is ${exactStatus}.`;
  if ((relativeGap(objective, proven.objective) ?? 0) <= Math.max(gap ?? 0, RELATIVE_GAP) + RELATIVE_GAP) return null;
  return `The solve found the objective ${objective}, but in exact arithmetic it is ${proven.objective}.`;
}
