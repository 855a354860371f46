// Annealing runs for the worst case, side by side. A helper anneals against a copy of the incumbent, and whatever it
// finds is offered to the real one.
import { Crew, crewJob, type Hand, type HelperJob, type Task } from "../model/index.js";
import { Incumbent, type Knowledge } from "./incumbent.js";
import type { Assignment, Instance } from "./instance.js";

export interface Briefed<Order> {
  readonly order: Order;
  readonly knowledge: Knowledge;
}

export interface Debriefed<Report> {
  readonly report: Report;
  /** A helper's better design. */
  readonly found?: Assignment | undefined;
}

export class AnnealingCrew<Order, Report> {
  private readonly incumbent: Incumbent;
  private readonly own: Hand<Order, Report>;
  private readonly crew: Crew<Instance, Briefed<Order>, Debriefed<Report>>;

  /** `job` names an `annealingJob` whose hand does the same as `own`. */
  constructor(job: string, incumbent: Incumbent, own: Hand<Order, Report>) {
    this.incumbent = incumbent;
    this.own = own;
    this.crew = new Crew(job, incumbent.run, () => incumbent.instance);
  }

  muster(): number {
    return this.crew.muster();
  }

  /** Like `Crew.share`. */
  *share(orders: readonly Order[]): Task<Report[]> {
    const { incumbent, own } = this;
    const { knowledge } = incumbent;
    const reports = yield* this.crew.share(
      orders.map((order) => ({ order, knowledge })),
      function* ({ order }) {
        return { report: yield* own(order) };
      },
    );
    for (const { found } of reports) if (found !== undefined) yield* incumbent.offer(found);
    return reports.map(({ report }) => report);
  }
}

export function annealingJob<Order, Report>(
  handOf: (incumbent: Incumbent) => Hand<Order, Report>,
): HelperJob<Instance, Briefed<Order>, Debriefed<Report>> {
  return crewJob((instance: Instance, run) => {
    const incumbent = new Incumbent(instance, run);
    const hand = handOf(incumbent);
    return function* ({ order, knowledge }) {
      incumbent.knowledge = knowledge;
      const report = yield* hand(order);
      return { report, found: incumbent.total < knowledge.total ? incumbent.assignment : undefined };
    };
  });
}
