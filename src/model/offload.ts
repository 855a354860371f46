// The one point at which a solve can leave the calling thread. Models, handles and callbacks stay behind, and only
// plain data goes to the other thread and comes back.
import type { Run, Task } from "./run.js";

export type PortableTask<Subject, Settings, Result> = (subject: Subject, run: Run, settings: Settings) => Task<Result>;

/** Runs `task`, in another thread if the run has a delegate. `name` is the task's in src/threads/jobs.ts. */
export function offload<Subject, Settings, Result>(
  name: string,
  task: PortableTask<Subject, Settings, Result>,
  subject: Subject,
  run: Run,
  settings: NoInfer<Settings>,
): Task<Result> {
  const { delegate } = run;
  if (delegate === undefined) return task(subject, run, settings);
  return (function* () {
    const performed = yield* delegate.perform<Result>(name, subject, settings);
    return performed ? performed.result : yield* task(subject, run, settings);
  })();
}
