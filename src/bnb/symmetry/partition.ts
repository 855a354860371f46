// An ordered partition of a graph's vertices into cells, kept equitable: the members of a cell have alike edges into
// every cell. A symmetry can only exchange members of one cell. Each step depends on positions and hashes but never on
// the vertices' numbers, so two partitions that a symmetry maps onto each other stay that way (McKay, "Practical graph
// isomorphism", 1981). A step takes time in proportion to the edges that it touches.
import { type Run, scramble, type Task } from "../../model/index.js";
import type { ColouredGraph } from "./coloured-graph.js";

/** A sort key is 25 bits of a hash times this, plus a vertex. */
const VERTEX_RANGE = 2 ** 28;
const UNUSED_HASH_BITS = 7;

export class Partition {
  /** The vertices, cell after cell. A cell is known by its first position. */
  readonly vertexAt: Int32Array;
  readonly cellOf: Int32Array;
  /** By cell: the position after its last. */
  readonly endOf: Int32Array;
  /** The cells that have been split off, oldest first. Its length is a mark to undo to. */
  readonly trail: number[] = [];
  private readonly graph: ColouredGraph;
  private readonly run: Run;
  private readonly positionOf: Int32Array;
  /** The touched members of a cell stand at its end. By cell: how many they are. By vertex: the sum of their hashes. */
  private readonly touchedCount: Int32Array;
  private readonly sum: Int32Array;
  private readonly touchedCells: number[] = [];
  /** The cells whose edges have yet to split others. */
  private readonly splitters: number[] = [];
  private readonly isSplitter: Uint8Array;
  private readonly keys: Float64Array;
  private trace = 0;

  /** A copy of `source`. Without one, `colour` must be called first. */
  constructor(graph: ColouredGraph, run: Run, source?: Partition) {
    const count = graph.vertexCount;
    this.graph = graph;
    this.run = run;
    this.vertexAt = source?.vertexAt.slice() ?? new Int32Array(count);
    this.positionOf = source?.positionOf.slice() ?? new Int32Array(count);
    this.cellOf = source?.cellOf.slice() ?? new Int32Array(count);
    this.endOf = source?.endOf.slice() ?? new Int32Array(count);
    this.touchedCount = new Int32Array(count);
    this.sum = new Int32Array(count);
    this.isSplitter = new Uint8Array(count);
    this.keys = new Float64Array(count);
    run.work += 5 * count;
    if (source !== undefined) this.trail = source.trail.slice();
  }

  sizeOf(cell: number): number {
    return this.endOf[cell] - cell;
  }

  /** In increasing order. */
  membersOf(cell: number): Int32Array {
    this.run.work += 30 + 10 * this.sizeOf(cell);
    return this.vertexAt.slice(cell, this.endOf[cell]).sort();
  }

  /** Splits the vertices off from the rest of their cells. Returns a hash of all the splits that follow. */
  individualise(vertices: readonly number[]): number {
    this.trace = 0;
    for (const vertex of vertices) this.touch(vertex, 1);
    for (this.splitTouched(); this.splitters.length > 0;) this.applySplitter();
    return this.trace;
  }

  undo(mark: number): void {
    const { trail, cellOf, vertexAt, endOf } = this;
    while (trail.length > mark) {
      const cell = trail.pop()!;
      const parent = cellOf[vertexAt[cell - 1]];
      for (let position = cell; position < endOf[cell]; position++) cellOf[vertexAt[position]] = parent;
      endOf[parent] = endOf[cell];
      this.run.work += 3 + endOf[cell] - cell;
    }
  }

  /** Makes this the coarsest equitable partition, unless the run stops. */
  *colour(): Task<void> {
    const { graph, vertexAt, positionOf } = this;
    const { columnCount, vertexCount } = graph;
    for (let vertex = 0; vertex < vertexCount; vertex++) vertexAt[vertex] = positionOf[vertex] = vertex;
    for (const [cell, end] of [
      [0, columnCount],
      [columnCount, vertexCount],
    ]) {
      if (cell === end) continue;
      this.cellOf.fill(cell, cell, end);
      this.endOf[cell] = end;
      this.addSplitter(cell);
    }
    for (let vertex = vertexCount - 1; vertex >= 0; vertex--) this.touch(vertex, graph.colourOf(vertex));
    this.run.work += 20 * vertexCount;
    for (this.splitTouched(); this.splitters.length > 0 && this.run.stop === undefined;) {
      this.applySplitter();
      if (this.run.due) yield;
    }
  }

  private applySplitter(): void {
    const { vertexAt, endOf } = this;
    const { start, neighbour, edgeColour } = this.graph;
    const cell = this.splitters.pop()!;
    this.isSplitter[cell] = 0;
    // The graph is bipartite, so this leaves the splitter's own members in place.
    for (let position = cell; position < endOf[cell]; position++) {
      const vertex = vertexAt[position];
      for (let k = start[vertex]; k < start[vertex + 1]; k++) this.touch(neighbour[k], edgeColour[k]);
      this.run.work += 5 + 3 * (start[vertex + 1] - start[vertex]);
    }
    this.splitTouched();
  }

  private touch(vertex: number, hash: number): void {
    const { vertexAt, positionOf, touchedCount, endOf } = this;
    const cell = this.cellOf[vertex];
    if (endOf[cell] === cell + 1) return;
    const last = endOf[cell] - touchedCount[cell] - 1;
    const position = positionOf[vertex];
    if (position > last) {
      this.sum[vertex] += hash;
      return;
    }
    if (touchedCount[cell]++ === 0) this.touchedCells.push(cell);
    positionOf[(vertexAt[position] = vertexAt[last])] = position;
    positionOf[(vertexAt[last] = vertex)] = last;
    this.sum[vertex] = hash;
  }

  private splitTouched(): void {
    const { touchedCells, touchedCount } = this;
    let kept = 0;
    for (let k = 0; k < touchedCells.length; k++) {
      const cell = touchedCells[k];
      if (touchedCount[cell] === this.sizeOf(cell) && this.areSumsEqual(cell, this.endOf[cell])) touchedCount[cell] = 0;
      else touchedCells[kept++] = cell;
    }
    touchedCells.length = kept;
    if (kept > 1) touchedCells.sort((a, b) => b - a);
    while (touchedCells.length > 0) this.split(touchedCells.pop()!);
  }

  private areSumsEqual(from: number, to: number): boolean {
    const { sum, vertexAt } = this;
    for (let position = from + 1; position < to; position++)
      if (sum[vertexAt[position]] !== sum[vertexAt[from]]) return false;
    return true;
  }

  /** The untouched members keep the cell's number, and the others form a cell for each sum. */
  private split(cell: number): void {
    const { vertexAt, cellOf, endOf, sum, trail } = this;
    const end = endOf[cell];
    const from = end - this.touchedCount[cell];
    const mark = trail.length;
    this.touchedCount[cell] = 0;
    if (!this.areSumsEqual(from, end)) this.sortBySum(from, end);
    for (let position = end - 1; position >= from && position > cell; position--) {
      const key = sum[vertexAt[position]] >>> UNUSED_HASH_BITS;
      if (position > from && sum[vertexAt[position - 1]] >>> UNUSED_HASH_BITS === key) continue;
      for (let member = position; member < endOf[cell]; member++) cellOf[vertexAt[member]] = position;
      endOf[position] = endOf[cell];
      endOf[cell] = position;
      trail.push(position);
      this.trace = scramble(this.trace + position + Math.imul(key, 31)) | 0;
    }
    this.run.work += 20 + 3 * (end - from) + 10 * (trail.length - mark);
    // If the whole cell has split the others already, its largest part can tell nothing that the other parts don't.
    let skipped = cell;
    for (let k = mark; k < trail.length && this.isSplitter[cell] === 0; k++)
      if (this.sizeOf(trail[k]) > this.sizeOf(skipped)) skipped = trail[k];
    if (skipped !== cell) this.addSplitter(cell);
    for (let k = mark; k < trail.length; k++) if (trail[k] !== skipped) this.addSplitter(trail[k]);
  }

  private sortBySum(from: number, to: number): void {
    const { keys, vertexAt, positionOf, sum } = this;
    for (let k = from; k < to; k++) keys[k] = (sum[vertexAt[k]] >>> UNUSED_HASH_BITS) * VERTEX_RANGE + vertexAt[k];
    keys.subarray(from, to).sort();
    for (let k = from; k < to; k++)
      positionOf[(vertexAt[k] = keys[k] - Math.floor(keys[k] / VERTEX_RANGE) * VERTEX_RANGE)] = k;
    this.run.work += 50 + 20 * (to - from);
  }

  private addSplitter(cell: number): void {
    this.isSplitter[cell] = 1;
    this.splitters.push(cell);
  }
}
