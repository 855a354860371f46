// The worker's side: runs one job, and aborts it when the page says so.
import { InputError } from "../../src/model/index.js";
import type { JobContext, Reply, Request } from "./context.js";
import { type JobName, JOBS } from "./jobs.js";

export function serveJob(): void {
  provideSetImmediate();
  const stopper = new AbortController();
  const reply = (message: Reply): void => postMessage(message);
  const context: JobContext = { signal: stopper.signal, report: (update) => reply({ update }) };
  addEventListener("message", async ({ data }: MessageEvent<Request>) => {
    if (data === "stop") return stopper.abort();
    try {
      reply({ output: await JOBS[data.name as JobName](data.input as never, context) });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      reply({ failure: { message, line: error instanceof InputError ? error.line : undefined } });
    }
  });
}

/** Solvers pause through `setImmediate` where there is one. A browser's `setTimeout` would idle 4 ms at each pause. */
function provideSetImmediate(): void {
  const { port1, port2 } = new MessageChannel();
  const waiting: (() => void)[] = [];
  port1.onmessage = () => waiting.shift()?.();
  const setImmediate = (callback: () => void): void => {
    waiting.push(callback);
    port2.postMessage(null);
  };
  Object.assign(globalThis, { setImmediate });
}
