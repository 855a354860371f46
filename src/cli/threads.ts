// The flag --threads. With one thread a command solves in its own, and loads no code for workers.
import { THREAD_COUNT } from "../model/index.js";
import type * as Parallel from "../parallel/index.js";
import { numberFlag } from "./flags.js";

export const THREADS_FLAG = numberFlag(
  "N",
  "Use up to N cores; the same N gives the same result (default 1)",
  THREAD_COUNT,
);

type Call<Subject, Options, Result> = (subject: Subject, options: Options) => Promise<Result>;

/** `alone` itself, or with more threads its `namesake` in `clearcut/parallel`. */
export function withThreads<Subject, Options, Result>(
  threads: number | undefined,
  alone: Call<Subject, Options, Result>,
  namesake: (parallel: typeof Parallel) => NoInfer<Call<Subject, Options & Parallel.ParallelOptions, Result>>,
): Call<Subject, Options, Result> {
  if ((threads ?? 1) === 1) return alone;
  return async (subject, options) => namesake(await import("../parallel/index.js"))(subject, { ...options, threads });
}
