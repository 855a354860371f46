// Half a proof, or half a check, is worth nothing, so a limit unwinds the whole attempt.
import type { Run, Task } from "../model/index.js";

/** The run has stopped; `run.stop` says why. */
export class Halted extends Error {}

/** Call as `if (run.due) yield* pause(run)`. A run that has stopped is always due. */
export function* pause(run: Run): Task<void> {
  yield;
  if (run.stop !== undefined) throw new Halted();
}
