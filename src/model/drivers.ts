// The two ways to take a task to its end.
import type { Run, Task } from "./run.js";

/** How long an asynchronous solve keeps the event loop to itself, in seconds and, where the clock stands still, in pauses. */
const SECONDS_PER_TURN = 0.015;
const PAUSES_PER_TURN = 64;

export function finish<Result>(task: Task<Result>, run: Run): Result {
  for (;;) {
    run.poll();
    const step = task.next();
    if (step.done) return step.value;
  }
}

export async function finishAsync<Result>(
  task: Task<Result>,
  run: Run,
  secondsPerTurn: number = SECONDS_PER_TURN,
): Promise<Result> {
  for (;;) {
    const turnEnd = run.seconds + secondsPerTurn;
    let pauses = 0;
    do {
      run.poll();
      let step = task.next();
      while (run.awaited !== undefined) {
        await run.awaited;
        run.awaited = undefined;
        step = task.next();
      }
      if (step.done) return step.value;
    } while (++pauses < PAUSES_PER_TURN && run.seconds < turnEnd);
    await nextTurn();
  }
}

interface Timers {
  setImmediate?: (callback: () => void) => unknown;
  setTimeout?: (callback: () => void) => unknown;
}

/** Lets the host handle its events. ECMAScript has no timers, so a host without them gets only a microtask turn. */
function nextTurn(): Promise<void> {
  const host = globalThis as Timers;
  return new Promise((resolve) => {
    if (host.setImmediate) host.setImmediate(resolve);
    else if (host.setTimeout) host.setTimeout(resolve);
    else resolve();
  });
}
