// Workers that outlive one call, so that later calls neither wait for a start nor run on code that is still cold.
import { checkOptions, THREAD_COUNT } from "../model/index.js";
import { coreCount, Workers } from "../threads/index.js";
import { LAUNCHERS } from "./launchers.js";

/** For a platform that doesn't tell how many cores it has. */
const DEFAULT_SIZE = 2;

export interface WorkerPoolOptions {
  /** How many calls run at once. The others wait, in order, and that time isn't counted. Default: the number of cores. */
  readonly size?: number | undefined;
}

/** Give it to any number of calls as their `pool`. It starts workers as they are needed, and keeps them until `close`. */
export class WorkerPool {
  /** @internal */
  readonly workers: Workers;

  constructor(options: WorkerPoolOptions = {}) {
    checkOptions("WorkerPool", options, { size: THREAD_COUNT });
    this.workers = new Workers(LAUNCHERS, options.size ?? coreCount() ?? DEFAULT_SIZE);
  }

  /** Ends the workers. A call that is under way or waiting is rejected with a `WorkerError`. */
  close(): Promise<void> {
    return this.workers.close();
  }
}
