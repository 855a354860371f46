// Turns one of the asynchronous calls into its parallel form: the same call, on a run whose heavy tasks go to workers.
import { checkOptions, ClearcutError, type Rules, THREAD_COUNT, THREADS, type Threaded } from "../model/index.js";
import { firstCallback } from "../solve/index.js";
import { Workers } from "../threads/index.js";
import { LAUNCHERS } from "./launchers.js";
import { Usage, WorkerDelegate } from "./worker-delegate.js";
import { WorkerPool } from "./worker-pool.js";

const RULES: Rules<ParallelOptions> = {
  threads: THREAD_COUNT,
  pool: { expected: "a WorkerPool", accepts: (value) => value instanceof WorkerPool },
};

/** The options that every call takes besides its own. */
export interface ParallelOptions {
  /** The most workers that may share this solve. The result depends on it, and not on the machine. Default: 1. */
  readonly threads?: number | undefined;
  /** Whose workers to use. Default: new ones, which end with the call. */
  readonly pool?: WorkerPool | undefined;
}

/** What a result of `clearcut/parallel` has besides. */
export interface WorkerReport {
  /** How many workers took part. A small model takes one, whatever `threads` is. With 0, the calling thread did the work. */
  readonly workers: number;
  /** Present if the work stayed in the calling thread or a worker was lost, with the reason. */
  readonly warnings?: readonly string[];
}

/** `name` is the call's, and its `Async` form is `perform`. */
export async function runInWorkers<Options extends object, Result extends object>(
  name: string,
  given: Options & ParallelOptions,
  perform: (options: Options) => Promise<Result>,
): Promise<Result & WorkerReport> {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    checkOptions<ParallelOptions>(name, given, RULES);
  const { threads = 1, pool, ...options } = given;
  checkOptions<ParallelOptions>(name, { threads, pool }, RULES);
  const used = pool?.workers ?? new Workers(LAUNCHERS);
  const usage = new Usage();
  const threaded: Threaded = { [THREADS]: (run) => ({ delegate: new WorkerDelegate(run, used, threads, usage) }) };
  const callback = firstCallback(options);
  if (callback !== undefined)
    usage.warnings.add(`"${callback}" can't be sent to a worker, so the search ran in the calling thread alone.`);
  try {
    const result: Result & Partial<WorkerReport> = await perform({ ...options, ...threaded } as Options);
    const warnings = [...(result.warnings ?? []), ...usage.warnings];
    return Object.assign(result, { workers: usage.workers }, warnings.length > 0 ? { warnings } : {});
  } catch (error) {
    if (error instanceof ClearcutError) error.message = inOwnTerms(error.message, name);
    throw error;
  } finally {
    if (pool === undefined) await used.close();
  }
}

/** The `Async` form's message, with this call's name and options. */
function inOwnTerms(message: string, name: string): string {
  const own = message.replace(new RegExp(`^${name}Async\\b`), name);
  return own.startsWith(`${name}: unknown option`) ? own.replace(/\.$/, `, ${Object.keys(RULES).join(", ")}.`) : own;
}
