// The lead's view of its helpers: it opens a line to one of them for each job, and keeps them told of its clock.
import type { Enlistment, Link, Run, Task, Team } from "../model/index.js";
import { Line, type Opening, type Packet, type Sleep } from "./line.js";

/** About 15 ms of work. Threads drift apart by that much all the time, so a shorter lag would make them wait. */
export const GRAIN = 4_000_000;

/** How a team reaches its helpers, which are numbered from 0. */
export interface Transport {
  /** The first packet for a helper starts it. */
  post(helper: number, packet: Opening | Packet): void;
  readonly sleep: Sleep;
}

export class LeadTeam implements Team {
  readonly size: number;
  readonly grain: number;
  private readonly run: Run;
  private readonly transport: Transport;
  private readonly lines = new Map<number, Line<unknown, unknown>>();
  private lineCount = 0;

  constructor(run: Run, size: number, transport: Transport, grain: number = GRAIN) {
    this.run = run;
    this.size = size;
    this.transport = transport;
    this.grain = grain;
  }

  enlist<Setup, Order, Report>({ job, setups, isTimed, delay = 0 }: Enlistment<Setup>): Link<Order, Report>[] {
    const { run, grain, transport } = this;
    const terms = { grain, isTimed, delay };
    return setups.map((setup, helper) => {
      const id = this.lineCount++;
      const state = { ...run.state, random: run.random.below(0x80000000) };
      const post = (packet: Opening | Packet): void => transport.post(helper, packet);
      const line = new Line<Order, Report>(id, run, terms, "lead", post, () => this.sleep());
      this.lines.set(id, line);
      post({ kind: "open", line: id, job, setup, state, ...terms });
      return line;
    });
  }

  /** Is given each packet from a helper as it arrives. */
  accept(packet: Packet): void {
    this.lines.get(packet.line)?.accept(packet);
  }

  announce(isUrgent: boolean = false): void {
    for (const [id, line] of this.lines) {
      if (line.isClosed) this.lines.delete(id);
      else line.announce(isUrgent);
    }
  }

  dismiss(): void {
    for (const line of this.lines.values()) line.close();
  }

  /** Only the clock and an abort can end the run meanwhile, since its counts stand still. */
  private *sleep(): Task<void> {
    this.announce(true);
    yield* this.transport.sleep();
    this.run.watchClock();
  }
}
