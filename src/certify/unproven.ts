// How a proof gives up. A half-made proof is worth nothing, so every limit unwinds the whole attempt.
import type { Run, StopReason, Task } from "../model/index.js";

/** Its message tells the user why there is no proof. */
export class Unproven extends Error {}

const LIMIT_NAMES = { time: "time", iterations: "iteration", nodes: "node", work: "work", memory: "memory" };

export function stopped(reason: StopReason): Unproven {
  if (reason === "interrupted") return new Unproven("The proof was interrupted.");
  return new Unproven(`The proof reached its ${LIMIT_NAMES[reason]} limit. Raise the limit, or allow a gap.`);
}

/** Call as `if (run.due) yield* pause(run)`. */
export function* pause(run: Run): Task<void> {
  yield;
  if (run.stop !== undefined) throw stopped(run.stop);
}
