// The main part of the report of clearcut solve: the status, the objective, the effort and the values.
import type { BendersReport } from "../../benders/index.js";
import { countOf, formatGap, formatNumber, type LimitKind } from "../../model/index.js";
import { formatTable } from "../layout.js";
import type { Engine, Outcome } from "./engine.js";

/** One part of the report: its keys of the JSON object, and its paragraphs of the text. */
export interface Part {
  readonly json: object;
  readonly text: string;
}

const MAX_VALUES_SHOWN = 20;

const LIMITS: Readonly<Record<LimitKind, string>> = {
  time: "time",
  iterations: "iteration",
  nodes: "node",
  work: "work",
  memory: "memory",
};

/** A table of every value is slow to build, so without `withJson` the part has only its text. */
export function answerPart(outcome: Outcome, engine: Engine, withJson: boolean): Part {
  if (!withJson) return { json: {}, text: summary(outcome, engine.isLinear) };
  const { status, objective, bound, gap, seconds, iterations, nodes, work, benders } = outcome;
  const names = outcome.hasSolution ? engine.names() : [];
  const hasDuals = "duals" in outcome;
  const json = {
    status,
    limit: status === "limit" ? outcome.limit : undefined,
    objective,
    bound,
    gap,
    seconds,
    iterations,
    nodes,
    work,
    workers: outcome.workers,
    ...(benders ? bendersKeys(benders) : "cuts" in outcome && { cuts: outcome.cuts }),
    values: outcome.hasSolution ? byName(names, outcome.values) : null,
    startUsed: "startUsed" in outcome ? outcome.startUsed : undefined,
    solutions: outcome.solutions?.map((found) => ({ objective: found.objective, values: byName(names, found.values) })),
    provenSolutions: outcome.proven,
    ...(engine.isLinear && {
      duals: hasDuals ? byName(engine.model().toProblem().rowNames, outcome.duals) : null,
      reducedCosts: hasDuals ? byName(names, outcome.reducedCosts) : null,
    }),
  };
  return { json, text: summary(outcome, engine.isLinear) };
}

/** The whole report of a command whose time ran out before it had a model. */
export function unreadPart(): Part {
  const unknown = { objective: null, bound: null, gap: null, values: null };
  return {
    json: { status: "limit", limit: "time", ...unknown, seconds: 0, iterations: 0, nodes: 0, work: 0 },
    text: "Status  limit: stopped by the time limit while the model was being read, with no solution found",
  };
}

/** `Object.fromEntries` makes even `__proto__` an ordinary key. */
export function byName(names: readonly string[], values: Float64Array): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, values[index] + 0]));
}

/** The first of the values that aren't zero. */
export function nonzerosTable(title: string, nameOf: (index: number) => string, values: Float64Array): string {
  const rows: string[][] = [];
  let nonzeros = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] !== 0 && nonzeros++ < MAX_VALUES_SHOWN) rows.push([nameOf(index), formatNumber(values[index])]);
  }
  if (nonzeros === 0) return "Every variable is 0.";
  const hidden = nonzeros - rows.length;
  const zeros = nonzeros < values.length ? "\nThe other variables are 0." : "";
  const rest = hidden > 0 ? `\n... and ${hidden} more that aren't 0; --json gives them all.` : zeros;
  return formatTable([["Variable", title], ...rows]) + rest;
}

function bendersKeys({ cuts, subproblems, rounds, blocks, history }: BendersReport): object {
  return { cuts, subproblems, rounds, blocks, history };
}

function summary(outcome: Outcome, isLinear: boolean): string {
  const { objective, bound, gap, seconds, iterations, nodes, benders } = outcome;
  const effort = [
    `${seconds.toFixed(2)} s`,
    countOf(iterations, "iteration"),
    ...(isLinear ? [] : [countOf(nodes, "node")]),
    ...(outcome.workers ? [countOf(outcome.workers, "thread")] : []),
  ];
  const lines = [
    ["Status", statusInWords(outcome)],
    objective !== null && ["Objective", formatNumber(objective, 12)],
    bound !== null &&
      !isLinear && ["Bound", formatNumber(bound, 12) + (gap === null ? "" : ` (gap ${formatGap(gap)})`)],
    ["Effort", effort.join(", ")],
    benders !== undefined && ["Benders", bendersInWords(benders)],
  ];
  return formatTable(
    lines.filter((line) => line !== false),
    2,
  );
}

function statusInWords(outcome: Outcome): string {
  const found = outcome.hasSolution ? "with the best solution found" : "with no solution found";
  if (outcome.status === "limit") return `limit: stopped by the ${LIMITS[outcome.limit]} limit, ${found}`;
  if (outcome.status === "interrupted") return `interrupted, ${found}`;
  if (outcome.status !== "numerical-error") return outcome.status;
  return `numerical-error: no verdict passed the check. Scale the model so that its numbers are closer in size.`;
}

function bendersInWords({ blocks, rounds, cuts, subproblems }: BendersReport): string {
  const counts = [countOf(blocks, "block"), countOf(rounds, "round"), countOf(cuts, "cut")];
  return `${counts.join(", ")}, ${countOf(subproblems, "subproblem")} solved`;
}
