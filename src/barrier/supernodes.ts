// The symbolic factorisation: where L has entries, given the pattern of a symmetric matrix. Neighbouring columns with
// nearly the same pattern are grouped into supernodes, which are stored and factorised as dense panels.
import type { Run, Task } from "../model/index.js";
import { DENSE_WORK, WIDEST_PANEL } from "./dense-kernels.js";
import { type Graph, minimumDegreeOrder, NONE } from "./ordering.js";

/** Columns and rows are numbered by their place in the order of elimination. */
export interface Supernodes {
  /** The node at each place, and the place of each node. */
  readonly order: Int32Array;
  readonly placeOf: Int32Array;
  /** By supernode, with one entry more at the end: its first column, and where its rows and its panel begin. */
  readonly firstColumn: Int32Array;
  readonly rowStart: Int32Array;
  readonly panelStart: Int32Array;
  /** Each supernode's rows in rising order, so its own columns come first. */
  readonly rows: Int32Array;
  readonly supernodeOf: Int32Array;
  readonly entryCount: number;
  /** The predicted work of one numerical factorisation. */
  readonly work: number;
}

/** A column joins a supernode while stored zeros make up no more than this share of the panel. Narrow ones gain the most. */
function zeroShare(width: number): number {
  return width < 4 ? 0.5 : width < 16 ? 0.2 : 0.05;
}

/** Returns nothing if the run stops, if the ordering takes `run.ownWork` past `deadline`, or if the factor would have more than `mostEntries`. */
export function* findSupernodes(
  graph: Graph,
  mostEntries: number,
  run: Run,
  deadline: number = Infinity,
): Task<Supernodes | undefined> {
  const firstOrder = yield* minimumDegreeOrder(graph, mostEntries, run, deadline);
  if (firstOrder === undefined) return undefined;
  const size = firstOrder.length;
  const order = postorder(eliminationTree(graph, firstOrder)).map((place) => firstOrder[place]);
  const parent = eliminationTree(graph, order);
  const placeOf = inverse(order);
  run.work += 3 * graph.start[size] + 30 * size;

  // A row of L has its entries on the paths up the tree from the matrix's entries in that row.
  const visitedBy = new Int32Array(size).fill(NONE);
  const visited = new Int32Array(size);
  const climb = (row: number, groupOf: Int32Array, parentOf: Int32Array): number => {
    const { start, index } = graph;
    let count = 0;
    visitedBy[(visited[count++] = groupOf[order[row]])] = row;
    for (let k = start[order[row]], stop = start[order[row] + 1]; k < stop; k++) {
      if (placeOf[index[k]] > row) continue;
      for (let at = groupOf[index[k]]; visitedBy[at] !== row; at = parentOf[at])
        visitedBy[(visited[count++] = at)] = row;
    }
    run.work += count + start[order[row] + 1] - start[order[row]];
    return count;
  };
  const heights = new Int32Array(size);
  for (let row = 0, entries = 0; row < size; row++) {
    const count = climb(row, placeOf, parent);
    for (let k = 0; k < count; k++) heights[visited[k]]++;
    if (run.due) yield;
    if (run.stop !== undefined || (entries += count) > mostEntries) return undefined;
  }

  const { firstColumn, supernodeOf } = groupColumns(parent, heights);
  const supernodeOfNode = placeOf.map((place) => supernodeOf[place]);
  const parentSupernode = firstColumn.subarray(1).map((end) => supernodeOf[Math.max(parent[end - 1], 0)]);
  // The same climb over the supernodes, first to count each one's rows and then to list them.
  function* forEachRow(visit: (supernode: number, row: number) => void): Task<void> {
    visitedBy.fill(NONE);
    for (let row = 0; row < size; row++) {
      const count = climb(row, supernodeOfNode, parentSupernode);
      for (let k = 0; k < count; k++) visit(visited[k], row);
      if (run.due) yield;
    }
  }
  heights.fill(0);
  yield* forEachRow((supernode) => heights[supernode]++);
  const panels = layOutPanels(firstColumn, heights);
  if (panels.entryCount > mostEntries) return undefined;
  const rows = new Int32Array(panels.rowStart[firstColumn.length - 1]);
  const filled = panels.rowStart.slice();
  yield* forEachRow((supernode, row) => (rows[filled[supernode]++] = row));
  return { ...panels, firstColumn, supernodeOf, order, placeOf, rows };
}

/**
 * `heights` counts each column's entries, with the diagonal. A column may join its child, or its sibling: a parent's
 * pattern holds those of all its children.
 */
function groupColumns(parent: Int32Array, heights: Int32Array): Pick<Supernodes, "firstColumn" | "supernodeOf"> {
  const supernodeOf = new Int32Array(parent.length);
  const firstColumn = [0];
  for (let first = 0, supernode = 0; first < parent.length; supernode++) {
    let width = 1;
    for (let entries = heights[first]; width < WIDEST_PANEL && parent[first + width - 1] !== NONE; width++) {
      const next = first + width;
      const above = parent[next - 1];
      if (above !== next && above !== parent[next]) break;
      entries += heights[next];
      const height = above === next ? heights[next] : 1 + heights[above];
      if (entries < (1 - zeroShare(width)) * (width + 1) * (width / 2 + height)) break;
    }
    supernodeOf.fill(supernode, first, (first += width));
    firstColumn.push(first);
  }
  return { firstColumn: Int32Array.from(firstColumn), supernodeOf };
}

function layOutPanels(
  firstColumn: Int32Array,
  heights: Int32Array,
): Pick<Supernodes, "rowStart" | "panelStart" | "entryCount" | "work"> {
  const rowStart = new Int32Array(firstColumn.length);
  const panelStart = new Int32Array(firstColumn.length);
  let entryCount = 0;
  let work = 0;
  for (let supernode = 0; supernode < firstColumn.length - 1; supernode++) {
    const width = firstColumn[supernode + 1] - firstColumn[supernode];
    const height = heights[supernode];
    rowStart[supernode + 1] = rowStart[supernode] + height;
    panelStart[supernode + 1] = entryCount += height * width;
    work += 40 + 3 * height * width + ((height - width / 2) * (height - width / 2) * (1 + DENSE_WORK * width)) / 2;
  }
  return { rowStart, panelStart, entryCount, work };
}

function inverse(order: Int32Array): Int32Array {
  const placeOf = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) placeOf[order[place]] = place;
  return placeOf;
}

/** The parent of each column of L is the row of its first entry below the diagonal. */
function eliminationTree({ start, index }: Graph, order: Int32Array): Int32Array {
  const placeOf = inverse(order);
  const parent = new Int32Array(order.length).fill(NONE);
  const ancestor = parent.slice();
  for (let row = 0; row < order.length; row++) {
    for (let k = start[order[row]], stop = start[order[row] + 1]; k < stop; k++) {
      for (let at = placeOf[index[k]]; at !== NONE && at < row;) {
        const above = ancestor[at];
        ancestor[at] = row;
        if (above === NONE) parent[at] = row;
        at = above;
      }
    }
  }
  return parent;
}

/** An order with the same fill in which each subtree is contiguous. Children keep their order. */
function postorder(parent: Int32Array): Int32Array {
  const subtree = new Int32Array(parent.length).fill(1);
  for (let node = 0; node < parent.length; node++) if (parent[node] !== NONE) subtree[parent[node]] += subtree[node];
  const order = new Int32Array(parent.length);
  // By node plus one, so that the roots share entry 0: the end of the places that its children have yet to take.
  const end = new Int32Array(parent.length + 1).fill(parent.length);
  for (let node = parent.length - 1; node >= 0; node--) {
    order[(end[node + 1] = end[parent[node] + 1] - 1)] = node;
    end[parent[node] + 1] -= subtree[node];
  }
  return order;
}
