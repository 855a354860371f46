// The little that is used of the platform's workers and ports. Browsers, Deno and Bun have the web's, and Node its own.

export interface Port {
  postMessage(message: unknown, transfer?: readonly unknown[]): void;
  addEventListener(type: "message", listener: (event: { readonly data: never }) => void): void;
  /** A worker's own scope has neither. */
  start?(): void;
  close?(): void;
}

interface Host {
  readonly MessageChannel: new () => { readonly port1: Port; readonly port2: Port };
  setTimeout(callback: () => void, milliseconds: number): unknown;
  clearTimeout(timer: unknown): void;
  setImmediate?: (callback: () => void) => void;
  readonly navigator?: { readonly hardwareConcurrency?: number };
  readonly process?: { getBuiltinModule?(name: string): unknown };
}

export const host = globalThis as unknown as Host;

/** A worker, as the thread that started it sees it. */
export interface Thread {
  post(message: unknown, transfer?: readonly unknown[]): void;
  onMessage: (message: never) => void;
  /** It may be called more than once. */
  onDeath: (cause: string) => void;
  /** Whether it keeps the process from ending, where the platform lets one choose. */
  keepsAlive(isNeeded: boolean): void;
  terminate(): Promise<unknown> | void;
}

interface Referenced {
  ref?(): void;
  unref?(): void;
  postMessage(message: unknown, transfer: never): void;
  terminate(): Promise<unknown> | void;
}

export interface WebWorker extends Referenced {
  addEventListener(type: string, listener: never): void;
}

export interface NodeWorker extends Referenced {
  on(type: string, listener: (value: never) => void): void;
}

/** Node's module is asked for at run time, so that no bundler has an import to resolve. */
export function nodeThreads():
  | { readonly Worker: new (address: unknown, options: object) => NodeWorker; readonly parentPort: Port | null }
  | undefined {
  return host.process?.getBuiltinModule?.("node:worker_threads") as never;
}

export function threadOf(worker: WebWorker | NodeWorker): Thread {
  const thread: Thread = {
    post: (message, transfer = []) => worker.postMessage(message, transfer as never),
    onMessage() {},
    onDeath() {},
    keepsAlive: (isNeeded) => (isNeeded ? worker.ref?.() : worker.unref?.()),
    terminate: () => worker.terminate(),
  };
  const unreadable = (): void => thread.onDeath("its message couldn't be read");
  if ("addEventListener" in worker) {
    const on = (type: string, listener: (event: never) => void): void =>
      worker.addEventListener(type, listener as never);
    on("message", ({ data }: { data: never }) => thread.onMessage(data));
    on("messageerror", unreadable);
    on("close", () => thread.onDeath("it exited"));
    on("error", (event: { message?: string; preventDefault(): void }) => {
      // Deno would otherwise end the whole process.
      event.preventDefault();
      thread.onDeath(event.message || "its script failed or didn't load");
    });
  } else {
    worker.on("message", (message) => thread.onMessage(message));
    worker.on("messageerror", unreadable);
    worker.on("exit", (code: number) => thread.onDeath(`it exited with the code ${code}`));
    worker.on("error", (error: Error) => thread.onDeath(error.message));
  }
  return thread;
}

export function listen<Message>(port: Port, listener: (message: Message) => void): void {
  port.addEventListener("message", ({ data }) => listener(data));
  port.start?.();
}

/** Solvers pause through `setImmediate` where there is one. A browser's `setTimeout` would idle 4 ms at each pause. */
export function provideSetImmediate(): void {
  if (host.setImmediate !== undefined) return;
  const { port1, port2 } = new host.MessageChannel();
  const waiting: (() => void)[] = [];
  listen(port1, () => waiting.shift()?.());
  host.setImmediate = (callback) => {
    waiting.push(callback);
    port2.postMessage(null);
  };
}

export function coreCount(): number | undefined {
  const os = host.process?.getBuiltinModule?.("node:os") as { availableParallelism(): number } | undefined;
  return host.navigator?.hardwareConcurrency ?? os?.availableParallelism();
}
