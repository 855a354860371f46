// The page's side: starts a job in a worker of its own, so that the page stays responsive whatever the job does.
import { InputError } from "../../src/model/index.js";
import { byId } from "../dom.js";
import type { Reply, Request, Update } from "./context.js";
import type { JobInput, JobName, JobOutput } from "./jobs.js";

/** A job that is asked to stop has this long to hand in what it has. Reading a huge file can't be interrupted. */
const GRACE_MILLISECONDS = 5000;

let workerAddress = "";

export function useAsWorker(script: string): void {
  workerAddress = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

/**
 * The controls of one kind of job: the elements `NAME-start`, `NAME-stop`, `NAME-busy` and `NAME-progress`.
 * Only one job runs at a time.
 */
export class JobRunner {
  private readonly name: string;
  private running: { readonly stop: () => void; readonly cancel: () => void } | undefined;

  constructor(name: string) {
    this.name = name;
    byId(`${name}-stop`).addEventListener("click", () => this.running?.stop());
  }

  /** Ends the running job, whose promise then never settles. */
  cancel(): void {
    this.running?.cancel();
  }

  /** `describe` turns each update into the progress line. */
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    describe?: (update: Update) => string,
  ): Promise<JobOutput<Name>> {
    this.cancel();
    const worker = new Worker(workerAddress);
    const send = (request: Request): void => worker.postMessage(request);
    let deadline: number | undefined;
    const end = (): void => {
      worker.terminate();
      clearTimeout(deadline);
      this.running = undefined;
      this.showBusy(false);
    };
    this.showBusy(true);
    return new Promise((resolve, reject) => {
      const fail = (message: string, line?: number): void => {
        end();
        reject(new InputError(message, { line }));
      };
      const stop = (): void => {
        send("stop");
        deadline ??= setTimeout(() => fail("Stopped before there was anything to show."), GRACE_MILLISECONDS);
      };
      this.running = { stop, cancel: end };
      worker.onerror = () => fail("The computation broke off, perhaps for lack of memory. Try the command line.");
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("update" in data) byId(`${this.name}-progress`).textContent = describe?.(data.update) ?? "Working…";
        else if ("failure" in data) fail(data.failure.message, data.failure.line);
        else {
          end();
          resolve(data.output as JobOutput<Name>);
        }
      };
      send({ name, input });
    });
  }

  /** The Stop button takes the place of the start button, and its focus. */
  private showBusy(isBusy: boolean): void {
    const [start, stop] = [byId(`${this.name}-start`), byId(`${this.name}-stop`)];
    const [shown, hidden] = isBusy ? [stop, start] : [start, stop];
    const hadFocus = document.activeElement === hidden;
    shown.hidden = false;
    hidden.hidden = true;
    if (hadFocus) shown.focus({ preventScroll: true });
    byId(`${this.name}-busy`).hidden = !isBusy;
    byId(`${this.name}-progress`).textContent = "Working…";
  }
}
