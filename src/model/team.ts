// How a solver uses other threads, if its run has any. src/threads implements these interfaces.
//
// The thread that owns a solve is the *lead*, and those that it enlists are *helpers*. Each thread's clock is its counted
// work. What a thread receives, and at which of its steps, depends on those clocks alone, so a solve repeats exactly.
import type { Rule } from "./options.js";
import type { Task } from "./task.js";

export const THREAD_COUNT: Rule = {
  expected: "a whole number from 1 to 64",
  accepts: (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= 64,
};

/** A thread's time, as the other end of a link sees it. */
export interface Clock {
  readonly now: number;
  /** How far each unit of work moves it on. Raise it during work that is slow for its count, or the other thread must wait. */
  pace: number;
}

/** One end of the connection between the lead and a helper. Messages are plain data, and arrive in order. */
export interface Link<Sent, Received> {
  readonly clock: Clock;
  /** How long a message that is sent now takes to fall due. */
  readonly lag: number;
  send(message: Sent): void;
  /** The messages that are due by this thread's clock. It waits only if the other thread has fallen far behind. */
  collect(): Task<Received[]>;
  /** Waits for the next message, and moves this thread's clock up to when that was sent. Returns nothing if the run stops. */
  receive(): Task<Received | undefined>;
  /** Ends the helper's job. */
  close(): void;
}

export interface Enlistment<Setup> {
  /** The job's name in src/threads/jobs.ts. */
  readonly job: string;
  /** One for each helper that is wanted, and fewer than the team's size. */
  readonly setups: readonly Setup[];
  /** Whether either end calls `collect`, for which the threads must keep telling each other their clocks. */
  readonly isTimed: boolean;
  /** How long a helper takes to read its setup and get ready, in work. Its clock starts that far ahead, so nobody waits. */
  readonly delay?: number;
}

export interface Team {
  /** The number of threads, the lead included. At least 2. */
  readonly size: number;
  /** The least work that is worth a message and its reply. Intervals between exchanges are multiples of it. */
  readonly grain: number;
  enlist<Setup, Order, Report>(enlistment: Enlistment<Setup>): Link<Order, Report>[];
}

/** Takes a whole task off the calling thread. */
export interface Delegate {
  /** `name` is the task's in src/threads/jobs.ts. Returns nothing if no other thread can start. */
  perform<Result>(name: string, subject: unknown, settings: unknown): Task<{ readonly result: Result } | undefined>;
}

/** Starting a thread takes about as long as this many grains, so a solve that ends sooner starts none. */
const GRAINS_BEFORE_HELP = 6;

/** Whether a solve that has had this much work should get helpers. */
export function deservesHelp(team: Team | undefined, work: number): team is Team {
  return team !== undefined && work >= GRAINS_BEFORE_HELP * team.grain;
}
