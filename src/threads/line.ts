// A link between two threads, as one of them sees it.
//
// Each packet carries its sender's clock, and a message falls due a fixed lag after it was sent. A thread that collects
// at time t takes exactly the messages that are due by t. It knows that it has them all once it has seen a packet that
// isn't due yet, and until then it waits. So what it takes depends on counted work alone, and it waits only when the
// other thread is more than the lag behind. Packets that carry only the clock keep that knowledge fresh. This is
// conservative synchronisation with null messages, as in parallel discrete-event simulation.
import type { Link, Run, RunState, StopReason, Task } from "../model/index.js";
import { type PlainError, revived } from "./errors.js";
import { WorkClock } from "./work-clock.js";

/** The lag is one grain plus this share of the clock, since a longer solve has longer hiccups and is in less of a hurry. */
const LAG_SHARE = 0.01;
/** The clock is announced this many times in a grain. */
const ANNOUNCEMENTS = 4;

export interface Terms {
  readonly grain: number;
  readonly isTimed: boolean;
  readonly delay: number;
}

/** The first packet of a line, from the lead. */
export interface Opening extends Terms {
  readonly kind: "open";
  readonly line: number;
  readonly job: string;
  readonly setup: unknown;
  readonly state: RunState;
}

/** A helper's counts since its last message, which the lead adds to its own. */
interface Counts {
  readonly iterations: number;
  readonly nodes: number;
}

type Content =
  | { readonly kind: "clock" }
  | { readonly kind: "message"; readonly message: unknown; readonly counts: Counts | undefined }
  /** The last packet. A helper that met a limit or an error says so, and the lead's run then ends the same way. */
  | { readonly kind: "end"; readonly stop?: StopReason | undefined; readonly error?: PlainError | undefined };

export type Packet = Content & { readonly line: number; readonly clock: number };

/** Lets the other threads get on until something has arrived. It may end sooner. */
export type Sleep = () => Task<void>;

export class Line<Sent, Received> implements Link<Sent, Received> {
  /** Whether this end has sent its last packet. */
  isClosed = false;
  readonly clock: WorkClock;
  private readonly id: number;
  private readonly run: Run;
  private readonly terms: Terms;
  private readonly post: (packet: Packet) => void;
  private readonly sleep: Sleep;
  private readonly inbox: Packet[] = [];
  /** The other thread's clock, as far as is known. It sends nothing with an earlier one. */
  private otherClock: number;
  private announced: number;
  /** In a helper: the run's counts at its last message. */
  private reported: Counts | undefined;

  constructor(
    id: number,
    run: Run,
    terms: Terms,
    role: "lead" | "helper",
    post: (packet: Packet) => void,
    sleep: Sleep,
  ) {
    this.id = id;
    this.clock = new WorkClock(run, role === "helper" ? terms.delay : 0);
    this.run = run;
    this.terms = terms;
    this.post = post;
    this.sleep = sleep;
    this.announced = this.clock.now;
    this.otherClock = run.work + (role === "lead" ? terms.delay : 0);
    this.reported = role === "helper" ? { iterations: run.iterations, nodes: run.nodes } : undefined;
  }

  get lag(): number {
    return this.lagAt(this.clock.now);
  }

  send(message: Sent): void {
    const { reported } = this;
    const { iterations, nodes } = this.run;
    const counts = reported && { iterations: iterations - reported.iterations, nodes: nodes - reported.nodes };
    this.reported &&= { iterations, nodes };
    this.emit({ kind: "message", message, counts });
  }

  *collect(): Task<Received[]> {
    const { run, inbox } = this;
    const messages: Received[] = [];
    if (run.due) yield;
    while (run.stop === undefined && this.isDue(this.otherClock)) yield* this.sleep();
    while (run.stop === undefined && inbox.length > 0 && this.isDue(inbox[0].clock))
      messages.push(...this.open(inbox.shift()!));
    return messages;
  }

  *receive(): Task<Received | undefined> {
    const { run, inbox } = this;
    if (run.due) yield;
    while (run.stop === undefined && inbox.length === 0) yield* this.sleep();
    if (run.stop !== undefined) return undefined;
    const packet = inbox.shift()!;
    run.idleFor(packet.clock - this.clock.now);
    return this.open(packet)[0];
  }

  close(ending: Omit<Content & { kind: "end" }, "kind"> = {}): void {
    this.emit({ kind: "end", ...ending });
    this.isClosed = true;
  }

  /** Tells the other thread the clock, if it has moved far enough or this thread is about to sleep. */
  announce(isUrgent: boolean): void {
    const advance = this.clock.now - this.announced;
    if (this.terms.isTimed && advance > (isUrgent ? 0 : this.terms.grain / ANNOUNCEMENTS)) this.emit({ kind: "clock" });
  }

  /** Is given each packet as it arrives. */
  accept(packet: Packet): void {
    this.otherClock = packet.kind === "end" ? Infinity : packet.clock;
    if (packet.kind !== "clock") this.inbox.push(packet);
  }

  private isDue(sentAt: number): boolean {
    return sentAt + this.lagAt(sentAt) <= this.clock.now;
  }

  private lagAt(time: number): number {
    return this.terms.grain + LAG_SHARE * time;
  }

  private emit(content: Content): void {
    this.announced = this.clock.now;
    if (!this.isClosed) this.post({ ...content, line: this.id, clock: this.clock.now });
  }

  /** The packet's message, if it has one. */
  private open(packet: Packet): Received[] {
    const { run } = this;
    if (packet.kind === "message") {
      run.iterations += packet.counts?.iterations ?? 0;
      run.nodes += packet.counts?.nodes ?? 0;
      return [packet.message as Received];
    }
    if (packet.kind === "end" && packet.error !== undefined) throw revived(packet.error);
    if (packet.kind === "end" && packet.stop !== undefined) run.halt(packet.stop);
    return [];
  }
}
