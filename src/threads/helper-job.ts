// One job in a helper, from the packet that opens its line to the one that ends it.
import { Run, type Task, THREADS } from "../model/index.js";
import { plainErrorOf } from "./errors.js";
import { HELPER_JOBS } from "./jobs.js";
import { Line, type Opening, type Packet } from "./line.js";

export class RunningJob {
  readonly run: Run;
  private readonly opening: Opening;
  private readonly line: Line<never, never>;

  constructor(opening: Opening, post: (packet: Packet) => void, sleep: (run: Run) => Task<void>) {
    const threads = { [THREADS]: () => ({ onPause: () => this.line.announce(false) }), seed: 0 };
    this.opening = opening;
    this.run = new Run(threads);
    this.run.state = { ...opening.state, stop: undefined };
    this.line = new Line(opening.line, this.run, opening, "helper", post, () => {
      this.line.announce(true);
      return sleep(this.run);
    });
  }

  /** Once the lead has closed the line, nobody reads what the job finds, so it may end at any point. */
  accept(packet: Packet): void {
    if (packet.kind === "end") this.run.halt("interrupted");
    else this.line.accept(packet);
  }

  *work(): Task<void> {
    const { run, line, opening } = this;
    try {
      yield* HELPER_JOBS[opening.job](opening.setup as never, run, line);
      line.close({ stop: run.stop });
    } catch (error) {
      line.close({ error: plainErrorOf(error) });
    }
  }
}
