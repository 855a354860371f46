// The flag --threads. With one thread a command solves in its own, and loads no code for workers.
import { THREAD_COUNT } from "../model/index.js";
import type * as Parallel from "../parallel/index.js";
import { numberFlag } from "./flags.js";

export const THREADS_FLAG = numberFlag(
  "N",
  "Use up to N cores; the same N gives the same result (default 1)",
  THREAD_COUNT,
);

type Name = "solve" | "solveBest" | "solveTwoStage" | "designPools";

/** `alone` itself, or with more threads its namesake in `clearcut/parallel`. */
export function withThreads<Subject, Options, Result>(
  threads: number | undefined,
  name: Name,
  alone: (subject: Subject, options: Options) => Promise<Result>,
): (subject: Subject, options: Options) => Promise<Result & Partial<Parallel.WorkerReport>> {
  if ((threads ?? 1) === 1) return alone as never;
  return async (subject, options) => {
    const parallel = await import("../parallel/index.js");
    return parallel[name](subject as never, { ...options, threads } as never) as never;
  };
}
