// The page's side: starts a job in a worker, so that the page stays responsive whatever the job does.
import { InputError } from "../../src/model/index.js";
import { threadOf, Workers } from "../../src/threads/index.js";
import { byId } from "../dom.js";
import type { Update } from "./context.js";
import type { JobInput, JobName, JobOutput } from "./jobs.js";

/** A job that is asked to stop has this long to hand in what it has. Reading a huge file can't be interrupted. */
const GRACE_MILLISECONDS = 5000;
const NOTHING_TO_SHOW = "Stopped before there was anything to show.";

/** They are kept between jobs, so that the next finds their code warm. */
let workers: Workers;

export function useAsWorker(script: string): void {
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  workers = new Workers([() => threadOf(new Worker(address))]);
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

  /** `describe` turns each update into the progress line. Only the solver and the design use more `threads`. */
  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    describe?: (update: Update) => string,
    threads: number = 1,
  ): Promise<JobOutput<Name>> {
    this.cancel();
    const onUpdate = (update: Update): void => {
      byId(`${this.name}-progress`).textContent = describe?.(update) ?? "Working…";
    };
    const call = workers.call({ name, threads, input: () => input, onUpdate });
    let deadline: number | undefined;
    const running = {
      stop(): void {
        call.stop();
        deadline ??= setTimeout(() => call.cancel(NOTHING_TO_SHOW), GRACE_MILLISECONDS);
      },
      cancel: (): void => {
        this.running = undefined;
        this.showBusy(false);
        call.cancel("Another job has taken its place.");
      },
    };
    this.running = running;
    this.showBusy(true);
    const outcome = await call.end.catch((error: Error) => error);
    clearTimeout(deadline);
    if (this.running !== running) return new Promise(() => {});
    running.cancel();
    if (outcome instanceof Error) throw new InputError(outcome.message, outcome instanceof InputError ? outcome : {});
    if (outcome.kind === "withdrawn") throw new InputError(NOTHING_TO_SHOW);
    if (outcome.kind === "no-worker")
      throw new InputError(`The browser couldn't start a worker: ${outcome.cause}. Try the command line.`);
    return outcome.output as JobOutput<Name>;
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
