// Shows a solve under way: a live line on a terminal, and a log with a line for each better solution.
import { countOf, formatGap, formatNumber, type Progress } from "../../model/index.js";
import type { Host } from "../command.js";

/** Most solves are over by then, and need no log. */
const SECONDS_BEFORE_LOG = 1;
const SECONDS_BETWEEN_LINES = 5;

const COLUMNS = { Time: 8, Nodes: 9, Open: 8, Iterations: 11, Best: 16, Bound: 16, Gap: 9 };

export class ProgressLog {
  private readonly host: Host;
  private readonly startSeconds: number;
  /** The state in the last line of the log. */
  private logged: Progress | undefined = undefined;

  constructor(host: Host, logsAtOnce: boolean) {
    this.host = host;
    this.startSeconds = logsAtOnce ? 0 : SECONDS_BEFORE_LOG;
  }

  update(progress: Progress): void {
    const { logged } = this;
    const { seconds, objective } = progress;
    const isDue =
      logged === undefined
        ? seconds >= this.startSeconds
        : objective !== logged.objective || seconds >= logged.seconds + SECONDS_BETWEEN_LINES;
    if (isDue) this.log(progress);
    this.host.progress(liveLine(progress));
  }

  /** Closes a log that has begun, or that was asked for. */
  finish(progress: Progress): void {
    if (this.logged !== undefined || this.startSeconds === 0) this.log(progress);
  }

  /** A star marks a better solution. */
  private log(progress: Progress): void {
    const { seconds, nodes, openNodes, iterations, objective, bound, gap } = progress;
    if (this.logged === undefined) this.host.log(` ${align(Object.keys(COLUMNS))}`);
    const mark = objective === (this.logged?.objective ?? null) ? " " : "*";
    const numbers = [nodes, openNodes, iterations, objective, bound].map((value) => formatNumber(value, 9));
    this.host.log(mark + align([`${seconds.toFixed(1)}s`, ...numbers, formatGap(gap)]));
    this.logged = progress;
  }
}

function align(cells: readonly string[]): string {
  return Object.values(COLUMNS)
    .map((width, k) => ` ${cells[k]}`.padStart(width))
    .join("");
}

function liveLine({ seconds, nodes, iterations, objective, bound, gap }: Progress): string {
  const parts = [
    `${seconds.toFixed(1)} s`,
    nodes > 0 ? countOf(nodes, "node") : countOf(iterations, "iteration"),
    objective !== null && `best ${formatNumber(objective, 8)}`,
    bound !== null && `bound ${formatNumber(bound, 8)}`,
    gap !== null && `gap ${formatGap(gap)}`,
  ];
  return parts.filter((part) => part !== false).join(", ");
}
