// With a second thread the barrier method needn't wait for its turn: it runs beside the simplex, and the first to finish
// wins. "First" is by counted work, so the winner is always the same.
import { planBarrier } from "../barrier/index.js";
import {
  type Basis,
  deservesHelp,
  type HelperJob,
  type LinearProgram,
  type Link,
  type Run,
  type Task,
} from "../model/index.js";
import type { Rival, SimplexSettings } from "../simplex/index.js";
import { withoutHugeBounds } from "./huge-bounds.js";

interface Entry {
  readonly program: LinearProgram;
  readonly settings: Partial<SimplexSettings>;
}

interface Finish {
  readonly basis: Basis | undefined;
}

export class BarrierRace implements Rival {
  dueAt: number;
  /** What the barrier has found. */
  basis: Basis | undefined = undefined;
  private readonly source: { readonly program: LinearProgram };
  private readonly run: Run;
  private readonly settings: Partial<SimplexSettings>;
  private link: Link<never, Finish> | undefined = undefined;

  /** The run must have a team. */
  constructor(source: { readonly program: LinearProgram }, run: Run, settings: Partial<SimplexSettings>) {
    this.source = source;
    this.run = run;
    this.settings = settings;
    this.dueAt = run.ownWork;
  }

  *takeTurn(): Task<boolean> {
    const { run, settings } = this;
    const team = run.team!;
    this.dueAt = run.ownWork + team.grain;
    if (this.link === undefined && deservesHelp(team, run.work)) {
      const setups = [{ program: withoutHugeBounds(this.source.program), settings }];
      [this.link] = team.enlist<Entry, never, Finish>({ job: "barrier", setups, isTimed: true });
    }
    const [finish] = this.link ? yield* this.link.collect() : [];
    if (finish === undefined) return false;
    this.dueAt = Infinity;
    this.basis = finish.basis;
    return this.basis !== undefined;
  }

  /** Call when the simplex has ended. */
  close(): void {
    this.link?.close();
  }
}

export const barrierJob: HelperJob<Entry, never, Finish> = function* ({ program, settings }, run, lead) {
  const plan = yield* planBarrier(program, run, settings);
  lead.send({ basis: plan && (yield* plan.findBasis()) });
};
