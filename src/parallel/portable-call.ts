// The worker's half of `offload`: it goes on with the caller's run where that left off.
import { finishAsync, type Progress, Run, type RunOptions, type RunState, type TraceEvent } from "../model/index.js";
import { type CallContext, PORTABLE_TASKS } from "../threads/index.js";

/** A trace is sent in batches of this many events, and with each progress report. */
const EVENTS_PER_UPDATE = 2000;

export interface PortableInput {
  readonly name: string;
  readonly subject: unknown;
  readonly settings: unknown;
  readonly state: RunState;
  readonly limits: Pick<RunOptions, "timeLimit" | "iterationLimit" | "workLimit">;
  readonly wantsProgress: boolean;
  readonly wantsTrace: boolean;
}

export interface PortableUpdate {
  readonly events: readonly TraceEvent[];
  readonly progress: Progress | undefined;
}

export interface PortableOutput {
  readonly result: unknown;
  readonly state: RunState;
}

export async function performPortable(
  input: PortableInput,
  { options, report }: CallContext<PortableUpdate>,
): Promise<PortableOutput> {
  const events: TraceEvent[] = [];
  const flush = (progress?: Progress): void => report({ events: events.splice(0), progress });
  const onTrace = (event: TraceEvent): unknown => events.push(event) >= EVENTS_PER_UPDATE && flush();
  const run = new Run({
    ...input.limits,
    ...options,
    onProgress: input.wantsProgress ? flush : undefined,
    onTrace: input.wantsTrace ? onTrace : undefined,
  });
  run.state = input.state;
  const result = await finishAsync(
    PORTABLE_TASKS[input.name](input.subject as never, run, input.settings as never),
    run,
  );
  if (events.length > 0) flush();
  return { result, state: run.state };
}
