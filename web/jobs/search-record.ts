// Keeps as much of a trace as the page draws, in bounded memory however long the search runs.
import type { NodeEvent, TraceEvent } from "../../src/model/index.js";

export interface RecordedNode {
  readonly event: NodeEvent & TraceEvent;
  /** The position of its parent in the list of nodes. */
  readonly parent: number | undefined;
  /** How many cuts each separator added here. */
  readonly cuts: ReadonlyMap<string, number>;
  /** The better solutions that were found here. */
  readonly solutions: readonly { readonly source: string; readonly objective: number }[];
}

export const MOST_NODES = 1000;
/** A plot needs a new point only once the work has grown by this factor. */
const PLOT_STEP = 1.005;

export class SearchRecord {
  /** The first nodes, in the order of the search. */
  readonly nodes: RecordedNode[] = [];
  /** The cuts of the whole search, by separator. */
  readonly cuts = new Map<string, number>();
  private readonly plotted: TraceEvent[] = [];
  private lastNode: TraceEvent | undefined;
  private readonly positions = new Map<number | null, number>();
  /** A node is reported when it is done, after its cuts and solutions. */
  private pendingCuts = new Map<string, number>();
  private pendingSolutions: { source: string; objective: number }[] = [];

  add(event: TraceEvent): void {
    if (event.type === "cut") {
      for (const counts of [this.cuts, this.pendingCuts]) counts.set(event.source, (counts.get(event.source) ?? 0) + 1);
    } else if (event.type === "incumbent") {
      this.plotted.push(event);
      this.pendingSolutions.push(event);
    } else if (event.type === "node") this.addNode(event);
  }

  /** The events that give the plot of the bounds. */
  boundEvents(): TraceEvent[] {
    return [...this.plotted, ...(this.lastNode ? [this.lastNode] : [])].sort((one, other) => one.work - other.work);
  }

  private addNode(event: NodeEvent & TraceEvent): void {
    const isPlotted = event.work >= PLOT_STEP * (this.plotted.at(-1)?.work ?? 0);
    if (isPlotted) this.plotted.push(event);
    this.lastNode = isPlotted ? undefined : event;
    if (this.nodes.length < MOST_NODES) {
      const parent = this.positions.get(event.parent);
      this.positions.set(event.id, this.nodes.length);
      this.nodes.push({ event, parent, cuts: this.pendingCuts, solutions: this.pendingSolutions });
    }
    this.pendingCuts = new Map();
    this.pendingSolutions = [];
  }
}
