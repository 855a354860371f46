// What passes between the page and a job while it runs.
import type { Progress } from "../../src/model/index.js";
import type { CallContext } from "../../src/threads/index.js";

export interface Update extends Progress {
  /** The plot of the bounds so far, as SVG. */
  readonly boundsPlot?: string | undefined;
}

export type JobContext = CallContext<Update>;
