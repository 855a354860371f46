// What the cuts and the heuristics remember across restarts, so that a new root doesn't repeat what didn't pay.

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
  /** How many roots have been strengthened, the present one included. */
  roots = 0;
  /** How many trees have been given up for their estimated size. */
  abandonedTrees = 0;
  /** The LP bound before any cut. */
  firstBound = Infinity;
  /** The work that the clause-learning search has had. */
  logicWork = 0;
  /** Scales the shares of the heuristics and of clause learning. It is 0 for a lead with helpers, and above 1 for those. */
  sideEffort = 1;
  /** In a helper: the work that the solve had had when it joined. */
  readonly workBeforeJoining: number | undefined;
  private readonly accounts = new Map<string, Account>();

  constructor(startWork: number, workBeforeJoining?: number) {
    this.startWork = startWork;
    this.workBeforeJoining = workBeforeJoining;
  }

  accountOf(name: string): Account {
    const account = this.accounts.get(name) ?? { work: 0, calls: 0, successes: 0, credit: 0 };
    this.accounts.set(name, account);
    return account;
  }
}
