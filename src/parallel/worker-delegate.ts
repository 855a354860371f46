// The calling thread's half of `offload`: it sends a task to a worker, and relays progress, the trace and an abort.
import type { Delegate, Run, Task } from "../model/index.js";
import { type CallEnd, Doorbell, type Workers } from "../threads/index.js";
import type { PortableInput, PortableOutput, PortableUpdate } from "./portable-call.js";

/** A signal that sends no events is looked at this often. */
const MILLISECONDS_PER_LOOK = 15;

interface EventSource {
  addEventListener?(type: "abort", listener: () => void): void;
  removeEventListener?(type: "abort", listener: () => void): void;
}

/** What became of the tasks of one call. */
export class Usage {
  /** The most that took part in one of them. */
  workers = 0;
  readonly warnings = new Set<string>();
  /** Once no worker could start, none is tried again. */
  isAlone = false;
}

export class WorkerDelegate implements Delegate {
  private readonly run: Run;
  private readonly workers: Workers;
  private readonly threads: number;
  private readonly usage: Usage;

  constructor(run: Run, workers: Workers, threads: number, usage: Usage) {
    this.run = run;
    this.workers = workers;
    this.threads = threads;
    this.usage = usage;
  }

  *perform<Result>(name: string, subject: unknown, settings: unknown): Task<{ readonly result: Result } | undefined> {
    const { run, usage } = this;
    if (run.stop !== undefined || usage.isAlone) return undefined;
    const end = yield* this.call({ name, subject, settings });
    if (end.kind === "withdrawn") run.halt("interrupted");
    if (end.kind === "no-worker") {
      usage.isAlone = true;
      usage.warnings.add(`No worker could start, so this ran in the calling thread alone. The cause: ${end.cause}.`);
    }
    if (end.kind !== "done") return undefined;
    const { result, state } = end.output as PortableOutput;
    run.state = state;
    usage.workers = Math.max(usage.workers, end.workers);
    if (end.loss !== undefined && state.stop === "interrupted")
      usage.warnings.add(
        `A worker was lost, so this is the best result up to then. The cause: ${end.loss}. Use fewer threads.`,
      );
    return { result: result as Result };
  }

  private *call(task: Pick<PortableInput, "name" | "subject" | "settings">): Task<CallEnd> {
    const { run, threads } = this;
    const { timeLimit, iterationLimit, workLimit, onProgress, onTrace } = run.options;
    const signal: (EventSource & { readonly aborted: boolean }) | undefined = run.options.signal;
    const doorbell = new Doorbell();
    const ring = (): void => doorbell.ring();
    const updates: PortableUpdate[] = [];
    const call = this.workers.call({
      name: "portable",
      threads,
      input: (secondsInQueue): PortableInput => ({
        ...task,
        state: { ...run.state, seconds: Math.max(0, run.seconds - secondsInQueue) },
        limits: { timeLimit, iterationLimit, workLimit },
        wantsProgress: onProgress !== undefined,
        wantsTrace: run.trace !== undefined,
      }),
      onUpdate(update: PortableUpdate) {
        updates.push(update);
        ring();
      },
    });
    let outcome: { readonly end: CallEnd } | { readonly error: unknown } | undefined;
    call.end
      .then(
        (end) => (outcome = { end }),
        (error: unknown) => (outcome = { error }),
      )
      .then(ring);
    signal?.addEventListener?.("abort", ring);
    try {
      for (let isStopping = false; outcome === undefined;) {
        if (signal?.aborted && !isStopping) call.stop();
        isStopping = signal?.aborted ?? false;
        yield* doorbell.sleep(run, signal && !signal.addEventListener ? MILLISECONDS_PER_LOOK : undefined);
        for (const { events, progress } of updates.splice(0)) {
          for (const event of events) onTrace?.(event);
          if (progress !== undefined) onProgress?.(progress);
        }
      }
    } finally {
      signal?.removeEventListener?.("abort", ring);
      call.cancel("A listener threw an error.");
    }
    if ("error" in outcome) throw outcome.error;
    return outcome.end;
  }
}
