// Lets a task sleep until a message arrives.
import type { Run, Task } from "../model/index.js";
import { host } from "./platform.js";

export class Doorbell {
  private wake: (() => void) | undefined = undefined;

  ring(): void {
    this.wake?.();
  }

  /** Ends at the next ring, or after so long. The run must be driven by `finishAsync`. */
  *sleep(run: Run, milliseconds?: number): Task<void> {
    run.awaited = new Promise((resolve) => (this.wake = resolve));
    const timer = milliseconds === undefined ? undefined : host.setTimeout(() => this.ring(), milliseconds);
    yield;
    if (timer !== undefined) host.clearTimeout(timer);
  }
}
