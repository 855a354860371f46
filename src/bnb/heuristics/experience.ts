// What the cuts and the heuristics remember across restarts, so that a new root doesn't repeat what didn't pay.
import type { Clock, Task } from "../../model/index.js";

/** What a helper knows of the solve that it has joined. */
export interface HelperRole {
  /** From 1 to the number of helpers. */
  readonly thread: number;
  readonly helpers: number;
  /** The lead's work when the solve began. */
  readonly startWork: number;
  readonly clock: Clock;
}

/** The work that a heuristic has had, and what came of it. */
export interface Account {
  work: number;
  calls: number;
  successes: number;
  /** Work beyond its share that it has earned by closing the gap. */
  credit: number;
}

export class Experience {
  /** The run's work when the solve began. */
  readonly startWork: number;
  /** The run's work when this thread joined the solve. For the lead that is the same. */
  readonly joinedAt: number;
  /** How many roots have been strengthened, the present one included. */
  roots = 0;
  /** How many trees have been given up for their estimated size. */
  abandonedTrees = 0;
  /** The LP bound before any cut. */
  firstBound = Infinity;
  /** The work that the clause-learning search has had. */
  logicWork = 0;
  /** False while another thread runs the heuristics, or this one's nodes are more pressing. Roundings run all the same. */
  runsHeuristics = true;
  /** No further heuristic starts at a node once they have had this much work there. */
  workPerNode = Infinity;
  /** In a helper: the pace of its clock during side work. */
  sidePace = 1;
  private readonly helper: HelperRole | undefined;
  private readonly accounts = new Map<string, Account>();

  constructor(startWork: number, helper?: HelperRole) {
    this.startWork = helper?.startWork ?? startWork;
    this.helper = helper;
    this.joinedAt = startWork;
  }

  /** The lead's work since this thread joined, in so far as this thread does the side work that it earns. */
  get leadWork(): number {
    const { helper } = this;
    return helper === undefined ? 0 : (helper.clock.now - this.joinedAt) / helper.helpers;
  }

  /** Runs a turn of a heuristic or of clause learning. */
  *doSideWork(turn: Task<void>): Task<void> {
    if (this.helper !== undefined) this.helper.clock.pace = this.sidePace;
    yield* turn;
    if (this.helper !== undefined) this.helper.clock.pace = 1;
  }

  accountOf(name: string): Account {
    const account = this.accounts.get(name) ?? { work: 0, calls: 0, successes: 0, credit: 0 };
    this.accounts.set(name, account);
    return account;
  }
}
