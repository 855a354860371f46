// Shrinks a set of conditions that can't all hold until none can be spared: the deletion filter of Chinneck and
// Dravnieks ("Locating minimal infeasible constraint sets in linear programs", 1991), dropping several at a time while
// that succeeds.
import type { Run, Task } from "../model/index.js";

/** What is known of some conditions: that they can all hold, nothing, or a subset of them (in order) that can't. */
export type ConflictTest<Member> = (members: readonly Member[]) => Task<"feasible" | "unknown" | readonly Member[]>;

export interface Filtered<Member> {
  /** These can't all hold. */
  readonly members: readonly Member[];
  /** Whether each was shown to be needed. */
  readonly isIrreducible: boolean;
}

/** `conflict` must be known to be infeasible. */
export function* filterConflict<Member>(
  conflict: readonly Member[],
  run: Run,
  test: ConflictTest<Member>,
): Task<Filtered<Member>> {
  const settled = new Set<Member>();
  let members = conflict;
  let isIrreducible = true;
  let batchSize = 1;
  for (;;) {
    const batch = new Set(members.filter((member) => !settled.has(member)).slice(0, batchSize));
    if (batch.size === 0) return { members, isIrreducible };
    run.work += 10 * members.length;
    if (run.due) yield;
    if (run.stop !== undefined) return { members, isIrreducible: false };
    const answer = yield* test(members.filter((member) => !batch.has(member)));
    if (typeof answer !== "string") {
      members = answer;
      batchSize *= 2;
    } else if (batch.size > 1) batchSize = batch.size >> 1;
    else {
      for (const member of batch) settled.add(member);
      if (answer === "unknown") isIrreducible = false;
      batchSize = 1;
    }
  }
}
