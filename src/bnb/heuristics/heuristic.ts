import type { Task } from "../../model/index.js";
import type { Sandbox } from "./sandbox.js";

/**
 * "first-lp" is the root before any cut, "root-round" each LP of its cut loop, "after-root" the last, and "node" each
 * later fractional LP.
 */
export type Timing = "before-root" | "first-lp" | "root-round" | "after-root" | "node";

export interface Heuristic {
  /** The source that its solutions are reported under. */
  readonly name: string;
  /** The work that it may spend at nodes before it has any record, as a share of the search's own work. */
  readonly share: number;
  /** It waits until the search has done this much work, which spares easy problems its cost. */
  readonly delay: number;
  /** Whether it has anything to offer now. */
  applies(timing: Timing, sandbox: Sandbox): boolean;
  /** `values` is the node's LP optimum, or zeros before the root. Bounds and LP are restored afterwards. */
  search(sandbox: Sandbox, values: Float64Array): Task<void>;
}
