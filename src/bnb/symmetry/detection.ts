// Looks for a symmetry that takes one column to another, by individualisation and refinement of two partitions in step.
// It tries early whether the vertices whose cell is the same in both can stay put, so the work grows with what the
// symmetry moves and not with the problem (after Darga, Sakallah and Markov, "Faster symmetry discovery using sparsity
// of symmetries", 2008). It may miss a symmetry, but every one that it reports has been checked.
import type { Run } from "../../model/index.js";
import type { ColouredGraph } from "./coloured-graph.js";
import type { Partition } from "./partition.js";
import type { Permutation } from "./permutations.js";

/** How many images are tried for one vertex. */
const MOST_CHOICES = 4;
/** A search is given up after this many dead ends, or at this depth. */
const MOST_DEAD_ENDS = 12;
const GREATEST_DEPTH = 1000;

export class SymmetryDetector {
  private readonly graph: ColouredGraph;
  private readonly source: Partition;
  private readonly target: Partition;
  private readonly run: Run;
  /** By vertex, and the identity between uses. */
  private readonly image: Int32Array;
  private readonly isListed: Uint8Array;
  /** The length of both trails when the search began. */
  private mark = 0;
  private deadEnds = 0;
  private workEnd = 0;

  constructor(graph: ColouredGraph, source: Partition, target: Partition, run: Run) {
    this.graph = graph;
    this.source = source;
    this.target = target;
    this.run = run;
    this.image = new Int32Array(graph.vertexCount).map((_, vertex) => vertex);
    this.isListed = new Uint8Array(graph.vertexCount);
  }

  /** The partitions have the same cells before and after. The two columns share one, and the symmetry keeps them all. */
  find(from: number, to: number, workEnd: number): Permutation | undefined {
    this.mark = this.source.trail.length;
    this.deadEnds = 0;
    this.workEnd = workEnd;
    return this.match(from, to, 0);
  }

  private match(from: number, to: number, depth: number): Permutation | undefined {
    const { source, target } = this;
    const mark = source.trail.length;
    const isAlike =
      source.individualise([from]) === target.individualise([to]) && source.trail.length === target.trail.length;
    const found = isAlike ? this.complete(depth) : undefined;
    if (!isAlike) this.deadEnds++;
    source.undo(mark);
    target.undo(mark);
    return found;
  }

  /** Guesses that the vertices which differ pair off in order within each cell. If not, settles one more of them. */
  private complete(depth: number): Permutation | undefined {
    const { source, target } = this;
    const differing = this.differingVertices();
    const sources = sortedByCell(differing, source);
    const targets = sortedByCell(differing, target);
    this.run.work += 200 + 40 * differing.length;
    const found = this.checked(sources, targets);
    if (found !== undefined) return found;
    const place = sources.findIndex((vertex) => source.sizeOf(source.cellOf[vertex]) > 1);
    if (place < 0 || depth >= GREATEST_DEPTH) {
      this.deadEnds++;
      return undefined;
    }
    const cell = source.cellOf[sources[place]];
    const guesses = targets.slice(place, place + MOST_CHOICES).filter((vertex) => target.cellOf[vertex] === cell);
    const others = target.vertexAt.subarray(cell, Math.min(target.endOf[cell], cell + MOST_CHOICES));
    for (const choice of new Set([...guesses, ...others])) {
      if (this.deadEnds >= MOST_DEAD_ENDS || this.run.work > this.workEnd) break;
      const deeper = this.match(sources[place], choice, depth + 1);
      if (deeper !== undefined) return deeper;
    }
    return undefined;
  }

  /** The vertices whose cells differ. Each is in a cell that one of the partitions has split off during this search. */
  private differingVertices(): number[] {
    const { source, target, isListed } = this;
    const differing: number[] = [];
    for (const { trail, endOf, vertexAt } of [source, target]) {
      for (let k = this.mark; k < trail.length; k++) {
        const cell = trail[k];
        for (let position = cell; position < endOf[cell]; position++) {
          const vertex = vertexAt[position];
          if (isListed[vertex] === 1 || source.cellOf[vertex] === target.cellOf[vertex]) continue;
          isListed[vertex] = 1;
          differing.push(vertex);
        }
        this.run.work += 2 * (endOf[cell] - cell);
      }
    }
    for (const vertex of differing) isListed[vertex] = 0;
    return differing;
  }

  /** The two lists hold the same vertices, so they describe a permutation. */
  private checked(sources: readonly number[], targets: readonly number[]): Permutation | undefined {
    const { image, graph } = this;
    for (let k = 0; k < sources.length; k++) image[sources[k]] = targets[k];
    let found: Permutation | undefined;
    if (graph.isSymmetry(image, sources)) {
      const moved = new Int32Array(sources.filter((vertex) => vertex < graph.columnCount));
      found = { moved, images: moved.map((column) => image[column]) };
    }
    for (const vertex of sources) image[vertex] = vertex;
    return found;
  }
}

function sortedByCell(vertices: readonly number[], { cellOf }: Partition): number[] {
  return vertices.slice().sort((a, b) => cellOf[a] - cellOf[b] || a - b);
}
