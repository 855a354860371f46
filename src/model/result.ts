// The parts that every solver's result is made of.

/** The limit that ended a run. */
export type LimitKind = "time" | "iterations" | "nodes" | "work" | "memory";

/** What a solve cost. */
export interface Effort {
  /** Time spent solving. */
  readonly seconds: number;
  /** Simplex iterations. */
  readonly iterations: number;
  /** Nodes of the search tree. */
  readonly nodes: number;
  /** Counted work, which is the same on every machine. */
  readonly work: number;
}

/** A run that ended before it reached a verdict. */
export type Stopped = { readonly status: "limit"; readonly limit: LimitKind } | { readonly status: "interrupted" };

export function stoppedBy(reason: LimitKind | "interrupted"): Stopped {
  return reason === "interrupted" ? { status: "interrupted" } : { status: "limit", limit: reason };
}

export function relativeGap(objective: number | null, bound: number | null): number | null {
  if (objective === null || bound === null) return null;
  return Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
}

/** A value of the minimisation as its author reads it, or `null` for an infinity. */
export function inSense(sense: 1 | -1, value: number): number | null {
  return Number.isFinite(value) ? sense * value + 0 : null;
}
