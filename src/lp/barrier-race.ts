// With a second thread the barrier method needn't wait for its turn: it starts while the simplex goes on, and the first
// to finish wins. "First" is by counted work, so the winner is always the same. A simplex that is far behind retires.
import { planBarrier } from "../barrier/index.js";
import { type Basis, deservesHelp, type HelperJob, type LinearProgram, type Link, type Task } from "../model/index.js";
import type { SimplexSettings } from "../simplex/index.js";
import { BarrierRival } from "./barrier-rival.js";
import { barrierWork, OVERRUN, unplannedBarrierWork } from "./forecasts.js";
import { withoutHugeBounds } from "./huge-bounds.js";

/** The barrier starts once the simplex is predicted to need this share of its work. */
const SHARE_TO_START = 0.4;
/** The simplex goes on at least until it has had this share of that work, since the barrier can't be done before. */
const SHARE_TO_RETIRE = 0.6;
/** A unit of the barrier's work takes up to about this many times as long as one of the simplex's. */
const BARRIER_PACE = 1.6;

interface Entry {
  readonly program: LinearProgram;
  readonly settings: Partial<SimplexSettings>;
}

/** The first comes once the factorisation is planned. */
type Bulletin = { readonly predictedWork: number } | { readonly basis: Basis | undefined };

export class BarrierRace extends BarrierRival {
  private link: Link<never, Bulletin> | undefined = undefined;
  private predictedWork: number | undefined = undefined;
  private isPlanned = false;

  override *takeTurn(infeasibilities: number): Task<boolean> {
    const { run, source, settings, forecast } = this;
    const simplexWork = forecast.look(infeasibilities);
    this.predictedWork ??= unplannedBarrierWork(source.program);
    if (
      this.link === undefined &&
      simplexWork >= SHARE_TO_START * this.predictedWork &&
      deservesHelp(run.team, run.work)
    ) {
      const setups = [{ program: withoutHugeBounds(source.program), settings }];
      [this.link] = run.team.enlist<Entry, never, Bulletin>({ job: "barrier", setups, isTimed: true });
    }
    const { link } = this;
    const bulletins = link ? yield* link.collect() : [];
    for (const bulletin of bulletins) {
      if ("basis" in bulletin) return this.finish(bulletin);
      this.predictedWork = bulletin.predictedWork;
      this.isPlanned = true;
    }
    const isFarBehind = forecast.spent >= SHARE_TO_RETIRE * this.predictedWork && simplexWork >= this.predictedWork;
    if (this.isPlanned && isFarBehind) return this.finish(yield* link!.receive());
    forecast.resume();
    return false;
  }

  /** Call when the simplex has ended. */
  close(): void {
    this.link?.close();
  }

  /** Without a basis the simplex goes on alone. */
  private finish(last: Bulletin | undefined): boolean {
    this.basis = last !== undefined && "basis" in last ? last.basis : undefined;
    return this.basis !== undefined;
  }
}

export const barrierJob: HelperJob<Entry, never, Bulletin> = function* ({ program, settings }, run, lead) {
  lead.clock.pace = BARRIER_PACE;
  const plan = yield* planBarrier(program, run, settings);
  if (plan === undefined) return lead.send({ basis: undefined });
  const predictedWork = barrierWork(plan.iterationWork);
  lead.send({ predictedWork });
  lead.send({ basis: yield* plan.findBasis(OVERRUN * predictedWork) });
};
