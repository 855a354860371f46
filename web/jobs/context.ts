// What passes between the page and a job while it runs.
import type { Progress } from "../../src/model/index.js";

export interface Update extends Progress {
  /** The plot of the bounds so far, as SVG. */
  readonly boundsPlot?: string | undefined;
}

export interface JobContext {
  readonly signal: AbortSignal;
  readonly report: (update: Update) => void;
}

export type Request = { readonly name: string; readonly input: unknown } | "stop";

export type Reply =
  | { readonly update: Update }
  | { readonly output: unknown }
  | { readonly failure: { readonly message: string; readonly line: number | undefined } };
