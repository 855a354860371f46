// The calling thread's side: it starts workers, lends them to calls, and keeps the idle ones warm until it is closed.
import { revived, WorkerError } from "./errors.js";
import { host, type Port, type Thread } from "./platform.js";
import type { FromWorker, ToWorker } from "./protocol.js";

/** A script that neither fails nor answers is given up after this long. */
const MILLISECONDS_TO_START = 20_000;

/** One way to start a worker. It may throw, and the worker may die before it is ready. */
export type Launcher = () => Thread | Promise<Thread>;

export interface CallRequest {
  readonly name: string;
  readonly threads: number;
  /** Is called once a worker is ready, and told how long the call had to wait for its turn. */
  input(secondsInQueue: number): unknown;
  onUpdate(update: never): void;
}

export type CallEnd =
  /** `loss` is why a helper died, which stopped the call early. */
  | { readonly kind: "done"; readonly output: unknown; readonly workers: number; readonly loss: string | undefined }
  | { readonly kind: "no-worker"; readonly cause: string }
  /** It was stopped before it began. */
  | { readonly kind: "withdrawn" };

export interface Call {
  /** It is rejected with what the call threw, or with a `WorkerError`. */
  readonly end: Promise<CallEnd>;
  /** Asks for the result so far. */
  stop(): void;
  /** Ends the call's workers at once, and rejects `end`. Does nothing once the call is over. */
  cancel(reason: string): void;
}

export class Workers {
  private readonly launchers: Launcher[];
  private freeSlots: number;
  private readonly queue = new Set<() => void>();
  private readonly calls = new Set<Call>();
  private readonly all = new Set<Thread>();
  private readonly idle: Thread[] = [];
  private readonly endings = new Set<Promise<unknown>>();
  private isClosed = false;

  /** The launchers are tried in order, and the first that works is moved to the front. `slots` calls run at once. */
  constructor(launchers: Launcher[], slots: number = Infinity) {
    this.launchers = launchers;
    this.freeSlots = slots;
  }

  call(request: CallRequest): Call {
    if (this.isClosed) throw new WorkerError("The pool is closed. Make a new one.");
    const queuedAt = Date.now();
    const call = new RunningCall(this, request);
    const begin = (): void => {
      this.queue.delete(begin);
      this.freeSlots--;
      call.begin((Date.now() - queuedAt) / 1000);
    };
    call.onOver = () => {
      this.calls.delete(call);
      if (this.queue.delete(begin)) return;
      this.freeSlots++;
      if (!this.isClosed) this.queue.values().next().value?.();
    };
    this.calls.add(call);
    if (this.freeSlots > 0) begin();
    else this.queue.add(begin);
    return call;
  }

  /** Resolves once the workers have ended, where the platform tells. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const call of this.calls) call.cancel("The pool was closed during the solve. Await the solve first.");
    for (const thread of this.all) this.end(thread);
    await Promise.all(this.endings);
  }

  /** An idle worker, or else a new one. Throws if none can start. */
  async take(): Promise<Thread> {
    const thread = this.idle.pop() ?? (await this.start());
    thread.keepsAlive(true);
    return thread;
  }

  release(thread: Thread): void {
    if (!this.all.has(thread)) return;
    thread.onMessage = () => {};
    thread.onDeath = () => this.end(thread);
    thread.keepsAlive(false);
    this.idle.push(thread);
  }

  end(thread: Thread): void {
    if (!this.all.delete(thread)) return;
    if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    thread.onMessage = () => {};
    // One that is still starting has someone waiting for it.
    thread.onDeath("it was ended");
    thread.keepsAlive(true);
    const ending: Promise<unknown> = Promise.resolve(thread.terminate()).finally(() => this.endings.delete(ending));
    this.endings.add(ending);
  }

  private async start(): Promise<Thread> {
    const { launchers } = this;
    const causes = new Set<string>();
    for (const launch of launchers.slice()) {
      try {
        if (this.isClosed) break;
        const thread = await this.whenReady(await launch());
        launchers.unshift(...launchers.splice(launchers.indexOf(launch), 1));
        return thread;
      } catch (error) {
        causes.add(error instanceof Error ? error.message : String(error));
      }
    }
    throw new Error([...causes].join("; "));
  }

  private whenReady(thread: Thread): Promise<Thread> {
    this.all.add(thread);
    return new Promise((resolve, reject) => {
      const timer = host.setTimeout(() => thread.onDeath("it didn't answer"), MILLISECONDS_TO_START);
      thread.onDeath = (cause) => {
        host.clearTimeout(timer);
        reject(new Error(cause));
        this.end(thread);
      };
      thread.onMessage = (message: FromWorker) => {
        if (message?.kind !== "ready") return;
        host.clearTimeout(timer);
        resolve(thread);
      };
      if (this.isClosed) this.end(thread);
    });
  }
}

class RunningCall implements Call {
  readonly end: Promise<CallEnd>;
  onOver: () => void = () => {};
  private readonly workers: Workers;
  private readonly request: CallRequest;
  /** The lead, and then the helpers that have started. */
  private readonly threads: Thread[] = [];
  private helperCount = 0;
  private loss: string | undefined = undefined;
  private isOver = false;
  private settle!: (end: CallEnd | Promise<never>) => void;

  constructor(workers: Workers, request: CallRequest) {
    this.workers = workers;
    this.request = request;
    this.end = new Promise((resolve) => (this.settle = resolve));
  }

  async begin(secondsInQueue: number): Promise<void> {
    const { name, threads } = this.request;
    const lead = await this.enrol((cause) => this.finish({ kind: "no-worker", cause }));
    if (lead === undefined) return;
    lead.onMessage = (message: FromWorker) => this.hear(message);
    lead.onDeath = (cause) =>
      this.cancel(
        `The worker died before it had a result: ${cause}. If memory ran out, give it more, or use fewer threads.`,
      );
    try {
      lead.post({ kind: "call", name, threads, input: this.request.input(secondsInQueue) } satisfies ToWorker);
    } catch (error) {
      this.finish(new WorkerError(`The input can't be sent to a worker: ${(error as Error).message} Give plain data.`));
    }
  }

  stop(): void {
    if (this.threads.length === 0) this.finish({ kind: "withdrawn" });
    else if (!this.isOver) this.threads[0].post({ kind: "stop" } satisfies ToWorker);
  }

  cancel(reason: string): void {
    this.finish(new WorkerError(reason), "end");
  }

  private hear(message: FromWorker): void {
    const { loss, helperCount } = this;
    if (message.kind === "update") this.request.onUpdate(message.update as never);
    else if (message.kind === "wants-helper") this.addHelper(message.port);
    else if (message.kind === "failed") this.finish(revived(message.error));
    else if (message.kind === "done")
      this.finish({ kind: "done", output: message.output, workers: 1 + helperCount, loss });
  }

  /** The lead counts on each helper, so without one it is stopped, and gives what it has. */
  private async addHelper(port: Port): Promise<void> {
    const lose = (cause: string): void => {
      this.loss ??= cause;
      this.stop();
    };
    this.helperCount++;
    const helper = await this.enrol((cause) => {
      this.helperCount--;
      lose(`it couldn't start: ${cause}`);
    });
    if (helper === undefined) return port.close?.();
    helper.onDeath = (cause) => {
      lose(cause);
      this.workers.end(helper);
    };
    helper.post({ kind: "help", port } satisfies ToWorker, [port]);
  }

  /** Returns nothing if no worker can start, or if the call has ended meanwhile. */
  private async enrol(onFailure: (cause: string) => void): Promise<Thread | undefined> {
    const thread = await this.workers.take().catch((error: Error) => onFailure(error.message));
    if (!thread) return undefined;
    if (this.isOver) return void this.workers.release(thread);
    this.threads.push(thread);
    return thread;
  }

  private finish(end: CallEnd | Error, fate: "release" | "end" = "release"): void {
    if (this.isOver) return;
    this.isOver = true;
    // The lead goes back last, so that it is the next call's lead too, and its code is warm for that.
    for (const thread of [...this.threads].reverse()) this.workers[fate](thread);
    this.settle(end instanceof Error ? Promise.reject(end) : end);
    this.onOver();
  }
}
