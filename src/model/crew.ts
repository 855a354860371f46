// Fork and join: the lead hands each thread an order, carries out the first itself, and waits for the reports.
import type { Run, Task } from "./run.js";
import { deservesHelp, type Link } from "./team.js";

/** What a helper does, on a run of its own that begins at the lead's clock. */
export type HelperJob<Setup, Order, Report> = (setup: Setup, run: Run, lead: Link<Report, Order>) => Task<void>;

export type AnyHelperJob = (setup: never, run: Run, lead: Link<unknown, never>) => Task<void>;

/** Carries out one order. It may keep what it has built for the next. */
export type Hand<Order, Report> = (order: Order) => Task<Report>;

export class Crew<Setup, Order, Report> {
  private readonly job: string;
  private readonly run: Run;
  private readonly setupOf: (thread: number, size: number) => Setup;
  private links: Link<Order, Report>[] = [];

  /** `job` names a `crewJob` in src/threads/jobs.ts. The lead is thread 0. */
  constructor(job: string, run: Run, setupOf: (thread: number, size: number) => Setup) {
    this.job = job;
    this.run = run;
    this.setupOf = setupOf;
  }

  /** Enlists helpers once the run deserves them, and returns how many threads there are to take orders. */
  muster(most: number = Infinity): number {
    const { run, job } = this;
    const { team } = run;
    if (this.links.length === 0 && most > 1 && deservesHelp(team, run.work)) {
      const size = Math.min(most, team.size);
      const setups = Array.from({ length: size - 1 }, (_, helper) => this.setupOf(helper + 1, size));
      this.links = team.enlist({ job, setups, isTimed: false });
    }
    return 1 + this.links.length;
  }

  /** Order k goes to thread k. If the run stops, the later reports are missing. */
  *share([first, ...others]: readonly Order[], own: Hand<Order, Report>): Task<Report[]> {
    others.forEach((order, helper) => this.links[helper].send(order));
    const reports = [yield* own(first)];
    for (let helper = 0; helper < others.length; helper++) {
      const report = yield* this.links[helper].receive();
      if (report === undefined) break;
      reports.push(report);
    }
    return reports;
  }
}

/** A helper's side of a crew. */
export function crewJob<Setup, Order, Report>(
  handOf: (setup: Setup, run: Run) => Hand<Order, Report>,
): HelperJob<Setup, Order, Report> {
  return function* (setup, run, lead) {
    const hand = handOf(setup, run);
    for (let order = yield* lead.receive(); order !== undefined; order = yield* lead.receive()) {
      lead.send(yield* hand(order));
    }
  };
}
