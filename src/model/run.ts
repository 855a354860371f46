// One run of a solver: its counted work, its limits and its listeners.
//
// Every solver is a `Task`, a generator that adds to `run.work` as it computes and pauses when a slice is used up:
//
//   if (run.due) {
//     yield;
//     if (run.stop !== undefined) return bestSoFar;
//   }
//
// Whoever drives the task calls `run.poll()` at each pause. Limits, abort, progress, asynchronous solving and stepping
// all rest on this. A pause changes no decision, so the answer doesn't depend on who drives.
import { CALLBACK, COUNT, NON_NEGATIVE, type Rules, WHOLE_NUMBER } from "./options.js";
import { Random } from "./random.js";
import { type Effort, type LimitKind, relativeGap } from "./result.js";
import type { Delegate, Team } from "./team.js";
import type { Step, TraceEvent } from "./trace.js";

export type { Task } from "./task.js";

/** The key of the option that connects a run to other threads. Being a symbol, it is no option of the user's. */
export const THREADS: unique symbol = Symbol("threads");

export interface Threaded {
  readonly [THREADS]?: ((run: Run) => Threads) | undefined;
}

export interface Threads {
  readonly team?: Team | undefined;
  readonly delegate?: Delegate | undefined;
  /** Is called at each of the run's pauses. */
  onPause?(): void;
}

/** All that a run needs to go on in another thread. */
export interface RunState extends Effort {
  readonly workAside: number;
  readonly random: number;
  readonly stop: StopReason | undefined;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly openNodes: number;
}

export type StopReason = LimitKind | "interrupted";

/** The state of a solve that is under way. A number that doesn't exist yet is `null`. */
export interface Progress extends Effort {
  /** The best solution's objective. */
  readonly objective: number | null;
  /** No solution is better than this. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** Nodes that wait to be searched. */
  readonly openNodes: number;
}

/** The options that every solver takes. */
export interface RunOptions {
  /** Seconds. Default: none. */
  readonly timeLimit?: number | undefined;
  /** Simplex iterations. Default: none. */
  readonly iterationLimit?: number | undefined;
  /** Units of `work`, very roughly a few nanoseconds each. Unlike a time limit it repeats exactly. Default: none. */
  readonly workLimit?: number | undefined;
  /** Seeds every random choice. Default: 0. */
  readonly seed?: number | undefined;
  /**
   * An `AbortSignal`. Once it is aborted, the solve returns what it has with the status `interrupted`. Timers and events
   * don't run during a synchronous solve, so `AbortSignal.timeout` needs the Async function. Or use `timeLimit`.
   */
  readonly signal?: { readonly aborted: boolean } | undefined;
  /** Called about ten times a second, and at each better solution. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called at every pivot, factorisation, reduction, node, cut, incumbent and Benders round. */
  readonly onTrace?: ((event: TraceEvent) => void) | undefined;
}

export const RUN_RULES: Rules<RunOptions> = {
  timeLimit: NON_NEGATIVE,
  iterationLimit: COUNT,
  workLimit: NON_NEGATIVE,
  seed: WHOLE_NUMBER,
  signal: { expected: "an AbortSignal", accepts: (value) => typeof value === "object" && "aborted" in Object(value) },
  onProgress: CALLBACK,
  onTrace: CALLBACK,
};

/** About a millisecond of work. */
const SLICE = 300_000;
const SECONDS_BETWEEN_REPORTS = 0.1;
/** Stands in for the interval above on hosts whose clock stands still during computation. */
const WORK_BETWEEN_REPORTS = 500 * SLICE;

const SETTLED = /* @__PURE__ */ Promise.resolve();

function now(): number {
  return ((globalThis as { performance?: { now(): number } }).performance ?? Date).now() / 1000;
}

export class Run {
  /** About one unit for each step of an inner loop. Decisions may depend on it, never on the clock. */
  work!: number;
  /** The part of `work` that other tasks did while a solver was paused. */
  workAside!: number;
  iterations!: number;
  nodes!: number;
  /** Why the run must end. Set at a pause, or by a solver through `halt`. */
  stop: StopReason | undefined;
  /** What progress reports say, in the model's own sense. Only the outermost solver writes these. */
  objective!: number | null;
  bound!: number | null;
  openNodes!: number;
  random!: Random;
  /** Call as `run.trace?.({ ... })`, which builds no event when nobody listens. A sub-search may unset it for a while. */
  trace: ((step: Step) => void) | undefined;
  /** Set by a task that waits for another thread. The driver resumes it, without a poll, once this has settled. */
  awaited: Promise<void> | undefined;
  options!: RunOptions;

  private threads: Threads | undefined;
  private slice!: number;
  private iterationLimit!: number;
  private startTime!: number;
  private pauseAt!: number;
  private alarm!: number;
  private reportedSeconds!: number;
  private reportedWork!: number;

  /** With a `slice` of 0 the task pauses at every chance, which for the simplex is every pivot. */
  constructor(options: RunOptions = {}, slice: number = SLICE) {
    // All hot code depends on this object's layout, and V8 recompiles it when a field first gets a fraction or a second
    // value. So each field that will has one from the start.
    this.work = this.workAside = this.pauseAt = this.alarm = this.reportedWork = this.reportedSeconds = 0.5;
    this.objective = this.bound = 0.5;
    this.iterations = this.nodes = this.openNodes = 1;
    this.stop = "interrupted";
    this.awaited = SETTLED;
    this.restart(options, slice);
  }

  /** Begins anew in place, for solvers that outlive one solve. */
  restart(options: RunOptions = {}, slice: number = SLICE): void {
    const { onTrace } = options;
    this.work = this.pauseAt = this.reportedWork = this.reportedSeconds = 0;
    this.workAside = this.iterations = this.nodes = this.openNodes = 0;
    this.objective = this.bound = null;
    this.stop = undefined;
    this.alarm = Infinity;
    this.random = new Random(options.seed ?? 0);
    this.trace = onTrace && ((step) => onTrace({ ...step, work: Math.round(this.work) }));
    this.options = options;
    this.slice = slice;
    this.iterationLimit = options.iterationLimit ?? Infinity;
    this.startTime = now();
    this.awaited = undefined;
    this.threads = (options as Threaded)[THREADS]?.(this);
  }

  get team(): Team | undefined {
    return this.threads?.team;
  }

  get delegate(): Delegate | undefined {
    return this.threads?.delegate;
  }

  get state(): RunState {
    const { seconds, iterations, nodes, work, workAside, random, stop, objective, bound, openNodes } = this;
    return { seconds, iterations, nodes, work, workAside, random: random.state, stop, objective, bound, openNodes };
  }

  set state({ seconds, random, stop, ...counts }: RunState) {
    Object.assign(this, counts);
    this.startTime = now() - seconds;
    this.random.state = random;
    this.stop = stop;
    this.pauseAt = -Infinity;
  }

  /** Whether the task should pause. Always true once the run has stopped. */
  get due(): boolean {
    return this.work >= this.pauseAt || this.iterations >= this.iterationLimit;
  }

  /** What a solver that may be interrupted measures its own budgets by. */
  get ownWork(): number {
    return this.work - this.workAside;
  }

  get iterationsLeft(): number {
    return this.iterationLimit - this.iterations;
  }

  get seconds(): number {
    return now() - this.startTime;
  }

  /** Ends the run. The first reason stands. */
  halt(reason: StopReason): void {
    this.stop ??= reason;
    this.pauseAt = -Infinity;
  }

  /** Makes a pause due as soon as `work` is reached, whatever the slice, so that a decision may be taken at that pause. */
  setAlarm(work: number): void {
    this.alarm = work;
    this.pauseAt = Math.min(this.pauseAt, work);
  }

  /** Lets this much time pass, in work, for a thread that waits. No solver's own budget is charged for it. */
  idleFor(work: number): void {
    if (work <= 0) return;
    this.work += work;
    this.workAside += work;
  }

  /** Applies the limits, reports progress, and grants the next slice of work. */
  poll(): void {
    const { workLimit = Infinity } = this.options;
    this.watchClock(
      this.iterations >= this.iterationLimit ? "iterations" : this.work >= workLimit ? "work" : undefined,
    );
    if (this.stop === undefined) this.pauseAt = Math.min(this.work + this.slice, workLimit, this.alarm);
    this.threads?.onPause?.();
  }

  /**
   * The part of `poll` that a waiting task needs. It leaves the pauses where they are, since whether a task waits is chance.
   * A counted limit that has been `reached` goes before the time limit, because it repeats.
   */
  watchClock(reached?: LimitKind): void {
    const { signal, timeLimit, onProgress } = this.options;
    if (onProgress !== undefined && this.reportIsDue()) this.report();
    if (signal?.aborted) this.halt("interrupted");
    else if (reached !== undefined) this.halt(reached);
    else if (timeLimit !== undefined && this.seconds >= timeLimit) this.halt("time");
  }

  /** Reports progress at once. */
  report(): void {
    const { onProgress, signal } = this.options;
    if (onProgress === undefined) return;
    const { objective, bound, openNodes } = this;
    const effort = this.effort();
    this.reportedSeconds = effort.seconds;
    this.reportedWork = this.work;
    onProgress({ ...effort, objective, bound, gap: relativeGap(objective, bound), openNodes });
    if (signal?.aborted) this.halt("interrupted");
  }

  effort(): Effort {
    return { seconds: this.seconds, iterations: this.iterations, nodes: this.nodes, work: Math.round(this.work) };
  }

  private reportIsDue(): boolean {
    return (
      this.seconds - this.reportedSeconds >= SECONDS_BETWEEN_REPORTS ||
      this.work - this.reportedWork >= WORK_BETWEEN_REPORTS
    );
  }
}
