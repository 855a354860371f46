// Reads and solves a model, and flattens the result into data that can leave the worker.
import { renderBoundsSvg } from "../../src/audit/index.js";
import { type Answer, type Certification, gapToProve } from "../../src/certify/index.js";
import { readModel } from "../../src/formats/index.js";
import { type Model, solveAsync, type SolveResult } from "../../src/index.js";
import { type Effort, finishAsync, type Interval, type LimitKind, Run } from "../../src/model/index.js";
import { proveResult, type Searched, supersedesSolve } from "../../src/solve/index.js";
import type { JobContext } from "./context.js";
import { type RecordedNode, SearchRecord } from "./search-record.js";

/** A variable with its reduced cost and cost range, or a constraint with its dual and the range of its limit. */
export interface SolutionRow {
  readonly name: string;
  readonly value: number;
  readonly rate?: number | undefined;
  readonly range?: Interval | undefined;
}

export interface Solved extends Effort {
  readonly status: SolveResult["status"];
  readonly limit: LimitKind | undefined;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  readonly variables: readonly SolutionRow[];
  readonly constraints: readonly SolutionRow[];
  readonly warnings: readonly string[];
  readonly tree: readonly RecordedNode[];
  readonly cuts: ReadonlyMap<string, number>;
  readonly boundsPlot: string | undefined;
  /** What a proof starts from. */
  readonly answer: Searched;
}

export interface Proved {
  readonly certification: Certification;
  /** The proof's answer, where it differs from the solve's. */
  readonly correction: Pick<Solved, "status" | "objective" | "bound" | "gap" | "variables" | "constraints"> | undefined;
}

/** Each range costs about a simplex iteration, and can't be interrupted. */
const MOST_RANGES = 2000;

export async function solveText(
  { text, timeLimit, gap: wantedGap }: { text: string; timeLimit: number | undefined; gap: number | undefined },
  { options, report }: JobContext,
): Promise<Solved> {
  const warnings: string[] = [];
  const model = readModel(text, {
    onWarning: ({ message, line }) => warnings.push(line ? `Line ${line}: ${message}` : message),
  });
  const record = new SearchRecord();
  const plot = (): string | undefined => (record.nodes.length > 0 ? renderBoundsSvg(record.boundEvents()) : undefined);
  const result = await solveAsync(model, {
    ...options,
    timeLimit,
    gap: wantedGap,
    onTrace: (event) => record.add(event),
    onProgress: (progress) => report({ ...progress, boundsPlot: plot() }),
  });
  const { status, objective, bound, gap, seconds, iterations, nodes, work } = result;
  const { values, finalBasis }: Answer = result;
  return {
    ...{ status, objective, bound, gap, seconds, iterations, nodes, work, warnings },
    ...rowsOf(model, result),
    limit: result.status === "limit" ? result.limit : undefined,
    tree: record.nodes,
    cuts: record.cuts,
    boundsPlot: plot(),
    answer: { status, objective, gap, values, finalBasis, ...("cuts" in result && { cuts: result.cuts }) },
  };
}

export async function proveText(
  { text, answer }: { text: string; answer: Searched },
  { options: { signal }, report }: JobContext,
): Promise<Proved> {
  const model = readModel(text, { exact: true });
  const run = new Run({ signal, onProgress: report });
  const task = proveResult(model, model.toProblem(), answer, run, { gap: gapToProve(answer) });
  const { result, certification } = await finishAsync(task, run);
  const { status, objective, bound, gap } = result;
  const differs = supersedesSolve(certification) && (status !== answer.status || objective !== answer.objective);
  return {
    certification,
    correction: differs ? { status, objective, bound, gap, ...rowsOf(model, result) } : undefined,
  };
}

function rowsOf(model: Model, result: SolveResult): Pick<Solved, "variables" | "constraints"> {
  if (!result.hasSolution) return { variables: [], constraints: [] };
  const linear = "duals" in result ? result : undefined;
  return {
    variables: model.variables.map((variable, at) => ({
      name: variable.name,
      value: result.value(variable),
      rate: linear?.reducedCost(variable),
      range: at < MOST_RANGES ? linear?.costRange(variable) : undefined,
    })),
    constraints: model.constraints.map((constraint, at) => ({
      name: constraint.name,
      value: result.activity(constraint),
      rate: linear?.dual(constraint),
      range: at < MOST_RANGES ? linear?.sideRange(constraint) : undefined,
    })),
  };
}
