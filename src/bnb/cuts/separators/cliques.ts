// Clique cuts: of literals that exclude each other in pairs, at most one is true. A short depth-first search looks for the
// heaviest clique around each literal. That is then filled up with literals at zero, which makes the cut stronger at no
// loss of violation. Those with small reduced costs come first, since the next optimum would use them.
import type { Run, Task } from "../../../model/index.js";
import { hasBit, nextBit } from "../bit-set.js";
import type { Cut } from "../cut.js";
import type { Workspace } from "../workspace.js";
import { type ConflictGraph, conflictGraph } from "./conflict-graph.js";

const SMALLEST_VIOLATION = 0.02;
/** The search around one literal goes back on its choices at most this often. */
const MAX_BACKTRACKS = 20;

export function* separateCliques(workspace: Workspace): Task<void> {
  const { run, relaxation } = workspace.context;
  const graph = yield* conflictGraph(workspace);
  const search = new CliqueSearch(graph, run);
  const isCovered = new Uint8Array(graph.literals.length);
  const seeds = Array.from(graph.literals.keys());
  let reducedCosts: Float64Array | undefined;
  run.random.shuffle(seeds);
  for (const seed of seeds) {
    if (isCovered[seed] === 1) continue;
    if (run.due) yield;
    if (workspace.mustStop) return;
    const vertices = search.heaviestAround(seed);
    if (vertices === undefined) continue;
    for (const vertex of vertices) isCovered[vertex] = 1;
    const clique = vertices.map((vertex) => graph.literals[vertex]);
    fillUp(workspace, clique, (reducedCosts ??= relaxation.simplex.reducedCosts()));
    workspace.keep(cliqueCut(workspace, clique));
  }
}

class CliqueSearch {
  private readonly graph: ConflictGraph;
  private readonly run: Run;
  private readonly clique: number[] = [];
  /** The candidates of each level, one after another. */
  private readonly stack: number[] = [];
  private best: number[] | undefined = undefined;
  private bestWeight = 0;
  private backtracks = 0;

  constructor(graph: ConflictGraph, run: Run) {
    this.graph = graph;
    this.run = run;
  }

  /** Undefined unless the LP point violates it. */
  heaviestAround(seed: number): number[] | undefined {
    const { adjacent, weights } = this.graph;
    const { stack } = this;
    this.best = undefined;
    this.bestWeight = 1 + SMALLEST_VIOLATION;
    this.backtracks = 0;
    let count = 0;
    let total = 0;
    for (let vertex = nextBit(adjacent[seed], 0); vertex >= 0; vertex = nextBit(adjacent[seed], vertex + 1)) {
      stack[count++] = vertex;
      total += weights[vertex];
    }
    this.run.work += 10 + adjacent[seed].length + 2 * count;
    this.clique[0] = seed;
    this.grow(1, weights[seed], 0, count, total);
    return this.best;
  }

  /** Extends the first `size` of `clique` by candidates from a stretch of the stack, which weigh `total`. */
  private grow(size: number, weight: number, from: number, to: number, total: number): void {
    const { adjacent, weights } = this.graph;
    const { stack, clique } = this;
    if (from === to && weight > this.bestWeight) {
      this.best = clique.slice(0, size);
      this.bestWeight = weight;
    }
    for (let k = from; k < to && weight + total > this.bestWeight; k++) {
      if (k > from && ++this.backtracks > MAX_BACKTRACKS) return;
      const vertex = (clique[size] = stack[k]);
      let end = to;
      let remaining = 0;
      for (let later = k + 1; later < to; later++) {
        if (!hasBit(adjacent[vertex], stack[later])) continue;
        stack[end++] = stack[later];
        remaining += weights[stack[later]];
      }
      this.run.work += 4 + to - k;
      this.grow(size + 1, weight + weights[vertex], to, end, remaining);
      total -= weights[vertex];
    }
  }
}

function fillUp(workspace: Workspace, clique: number[], reducedCosts: Float64Array): void {
  const { cliqueTable } = workspace.context;
  const price = (literal: number): number => Math.abs(reducedCosts[literal >> 1]);
  let candidates = cliqueTable.neighboursOf(clique[0]).filter((literal) => workspace.point.isBinary(literal >> 1));
  for (let k = 1; candidates.length > 0 && k < workspace.builder.maxLength && !workspace.mustStop; k++) {
    if (k === clique.length)
      clique.push(candidates.reduce((best, other) => (price(other) < price(best) ? other : best)));
    candidates = cliqueTable.neighboursAmong(clique[k], candidates);
  }
}

function cliqueCut({ builder }: Workspace, clique: readonly number[]): Cut | undefined {
  builder.begin(1);
  for (const literal of clique) {
    builder.addTerm(literal >> 1, literal & 1 ? 1 : -1);
    if ((literal & 1) === 0) builder.addToUpper(-1);
  }
  return builder.finish("clique");
}
