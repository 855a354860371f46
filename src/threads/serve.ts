// A worker's side: it leads one call at a time, or helps the lead of one.
import { finishAsync, type Run, type RunOptions, THREADS, type Threaded, type Threads } from "../model/index.js";
import { Doorbell } from "./doorbell.js";
import { plainErrorOf } from "./errors.js";
import { RunningJob } from "./helper-job.js";
import { LeadTeam, type Transport } from "./lead-team.js";
import type { Opening, Packet } from "./line.js";
import { host, listen, nodeThreads, type Port, provideSetImmediate } from "./platform.js";
import type { FromWorker, ToWorker } from "./protocol.js";

/** A lead that waits for a helper looks at its time limit this often. */
const MILLISECONDS_PER_LOOK = 20;
/** A helper looks for packets this often, since one of them may replace its job. */
const SECONDS_PER_TURN = 0.002;

export interface CallContext<Update = unknown> {
  /** For the one run of the call that may use its threads. */
  readonly options: Threaded & { readonly signal: NonNullable<RunOptions["signal"]> };
  report(update: Update): void;
}

export type Calls = Readonly<Record<string, (input: never, context: CallContext) => Promise<unknown>>>;

export function serve(calls: Calls, parent: Port = parentPort()): void {
  provideSetImmediate();
  let signal = { aborted: false };
  const reply = (message: FromWorker, transfer: readonly Port[] = []): void => parent.postMessage(message, transfer);
  listen(parent, async (message: ToWorker) => {
    if (message.kind === "stop") signal.aborted = true;
    else if (message.kind === "help") help(message.port);
    else {
      const helpers = new HelperPorts(message.threads, (port) => reply({ kind: "wants-helper", port }, [port]));
      const options = { signal: (signal = { aborted: false }), ...helpers.options };
      try {
        const report = (update: unknown): void => reply({ kind: "update", update });
        const output = await calls[message.name](message.input as never, { options, report }).finally(() =>
          helpers.dismiss(),
        );
        reply({ kind: "done", output });
      } catch (error) {
        reply({ kind: "failed", error: plainErrorOf(error) });
      }
    }
  });
  reply({ kind: "ready" });
}

function parentPort(): Port {
  return "postMessage" in host ? (host as unknown as Port) : nodeThreads()!.parentPort!;
}

/** The channels from the lead of one call to its helpers. */
class HelperPorts {
  readonly options: Threaded;
  private readonly ask: (port: Port) => void;
  private readonly ports: Port[] = [];
  private readonly doorbell = new Doorbell();
  private team: LeadTeam | undefined = undefined;

  /** `ask` gets a worker for the far end of a channel. */
  constructor(threads: number, ask: (port: Port) => void) {
    this.ask = ask;
    const connect = (run: Run): Threads => {
      const transport: Transport = {
        post: (helper, packet) => (this.ports[helper] ??= this.open()).postMessage(packet),
        sleep: () => this.doorbell.sleep(run, MILLISECONDS_PER_LOOK),
      };
      const team = (this.team = new LeadTeam(run, threads, transport));
      return { team, onPause: () => team.announce() };
    };
    this.options = threads > 1 ? { [THREADS]: connect } : {};
  }

  dismiss(): void {
    this.team?.dismiss();
    // The helper closes the channel, since not every platform delivers what was sent just before it is closed.
    for (const port of this.ports) port.postMessage("farewell");
  }

  private open(): Port {
    const { port1, port2 } = new host.MessageChannel();
    listen(port1, (packet: Packet) => {
      this.team!.accept(packet);
      this.doorbell.ring();
    });
    this.ask(port2);
    return port1;
  }
}

function help(lead: Port): void {
  const jobs = new Map<number, { readonly job: RunningJob; readonly doorbell: Doorbell }>();
  listen(lead, async (packet: Opening | Packet | "farewell") => {
    if (packet === "farewell") return lead.close?.();
    if (packet.kind !== "open") {
      jobs.get(packet.line)?.job.accept(packet);
      return jobs.get(packet.line)?.doorbell.ring();
    }
    const doorbell = new Doorbell();
    const job = new RunningJob(
      packet,
      (own) => lead.postMessage(own),
      (run) => doorbell.sleep(run),
    );
    jobs.set(packet.line, { job, doorbell });
    await finishAsync(job.work(), job.run, SECONDS_PER_TURN);
    jobs.delete(packet.line);
  });
}
