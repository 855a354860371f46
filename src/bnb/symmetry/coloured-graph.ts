// A problem as a bipartite graph whose vertices are its columns and then its rows, with an edge for each nonzero. A row
// that has only a lower side is negated. Hashes only guide the search: `isSymmetry` compares the numbers themselves.
import { type Problem, type Run, scramble, transpose } from "../../model/index.js";

const BITS = new DataView(new ArrayBuffer(8));

export function hashOf(value: number, earlier: number): number {
  // Adding zero turns -0 into 0.
  BITS.setFloat64(0, value + 0);
  return scramble(scramble(earlier + BITS.getInt32(0)) + BITS.getInt32(4) + 1) | 0;
}

export class ColouredGraph {
  readonly columnCount: number;
  readonly vertexCount: number;
  /** By vertex: where its edges begin. */
  readonly start: Int32Array;
  /** By edge: the other vertex, and a hash of the coefficient. */
  readonly neighbour: Int32Array;
  readonly edgeColour: Int32Array;
  private readonly coefficient: Float64Array;
  /** By vertex. A row's bounds are its sides, and it has no cost. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly cost: Float64Array;
  private readonly kind: Uint8Array;
  /** By vertex, and all zero between uses. */
  private readonly scattered: Float64Array;
  private readonly run: Run;

  constructor(problem: Problem, impliedInteger: Uint8Array, run: Run) {
    const { columnCount, rowCount, rowLower, rowUpper, columns } = problem;
    const size = columns.start[columnCount];
    const count = columnCount + rowCount;
    const rows = transpose(columns, rowCount);
    this.columnCount = columnCount;
    this.vertexCount = count;
    this.run = run;
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.cost = new Float64Array(count);
    this.kind = new Uint8Array(count);
    this.scattered = new Float64Array(count);
    const start = (this.start = new Int32Array(count + 1));
    const neighbour = (this.neighbour = new Int32Array(2 * size));
    const coefficient = (this.coefficient = new Float64Array(2 * size));
    const edgeColour = (this.edgeColour = new Int32Array(2 * size));
    this.lower.set(problem.lower);
    this.upper.set(problem.upper);
    this.cost.set(problem.cost);
    for (let column = 0; column < columnCount; column++)
      this.kind[column] = 2 * problem.kind[column] + impliedInteger[column];
    start.set(columns.start.subarray(0, columnCount + 1));
    for (let k = 0; k < size; k++) {
      neighbour[k] = columnCount + columns.index[k];
      coefficient[k] = rowUpper[columns.index[k]] === Infinity ? -columns.value[k] : columns.value[k];
    }
    neighbour.set(rows.index.subarray(0, size), size);
    for (let row = 0; row < rowCount; row++) {
      const sign = rowUpper[row] === Infinity ? -1 : 1;
      this.lower[columnCount + row] = sign > 0 ? rowLower[row] : -Infinity;
      this.upper[columnCount + row] = sign > 0 ? rowUpper[row] : -rowLower[row];
      start[columnCount + row + 1] = size + rows.start[row + 1];
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) coefficient[size + k] = sign * rows.value[k];
    }
    for (let k = 0; k < 2 * size; k++)
      edgeColour[k] = k > 0 && coefficient[k] === coefficient[k - 1] ? edgeColour[k - 1] : hashOf(coefficient[k], 0);
    run.work += 5 * count + 8 * size;
  }

  /** A hash of the vertex's own numbers. */
  colourOf(vertex: number): number {
    const shape = this.kind[vertex] + 8 * (this.start[vertex + 1] - this.start[vertex]);
    return hashOf(this.cost[vertex], hashOf(this.lower[vertex], hashOf(this.upper[vertex], shape)));
  }

  /** Whether a permutation leaves the problem as it is. `image` is by vertex, and `moved` lists all that it moves. */
  isSymmetry(image: Int32Array, moved: readonly number[]): boolean {
    return moved.every((vertex) => this.areAlike(vertex, image[vertex]) && this.keepsEdges(vertex, image));
  }

  private areAlike(first: number, second: number): boolean {
    const { lower, upper, cost, kind, start, columnCount } = this;
    return (
      first < columnCount === second < columnCount &&
      lower[first] === lower[second] &&
      upper[first] === upper[second] &&
      cost[first] === cost[second] &&
      kind[first] === kind[second] &&
      start[first + 1] - start[first] === start[second + 1] - start[second]
    );
  }

  private keepsEdges(vertex: number, image: Int32Array): boolean {
    const { start, neighbour, coefficient, scattered } = this;
    const target = image[vertex];
    let isKept = true;
    for (let k = start[target]; k < start[target + 1]; k++) scattered[neighbour[k]] = coefficient[k];
    for (let k = start[vertex]; k < start[vertex + 1] && isKept; k++)
      isKept = scattered[image[neighbour[k]]] === coefficient[k];
    for (let k = start[target]; k < start[target + 1]; k++) scattered[neighbour[k]] = 0;
    this.run.work += 10 + 3 * (start[target + 1] - start[target]);
    return isKept;
  }
}
