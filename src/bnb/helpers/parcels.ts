// Open nodes on their way to another thread. Each takes its ancestors along, since its bounds are theirs and its own.
import { areEqual, type Run, scramble, type SparseRow } from "../../model/index.js";
import type { SavedBasis } from "../relaxation/saved-basis.js";
import { createNode, type TreeNode } from "../tree/tree-node.js";

/** Parents come before their children, and are named by their place. A chain of objects could be too deep to copy. */
export interface Parcel {
  readonly nodes: readonly (Omit<TreeNode, "parent"> & { readonly parent: number | undefined })[];
  /** The places of the open ones. */
  readonly open: readonly number[];
}

/** The rows are forgotten when there are this many. A row that then comes again is merely in the LP twice for a while. */
const MOST_ROWS = 50_000;
const WORK_PER_NODE = 500;
const WORK_PER_ROW = 500;

/** The LP knows a cut by its identity, which a message doesn't keep. So each thread maps equal rows to one of them. */
export class Packer {
  private readonly run: Run;
  private readonly onNewRow: (row: SparseRow) => void;
  private readonly rows = new Map<number, SparseRow>();

  constructor(run: Run, onNewRow: (row: SparseRow) => void) {
    this.run = run;
    this.onNewRow = onNewRow;
  }

  pack(open: readonly TreeNode[]): Parcel {
    const places = new Map<TreeNode | undefined, number>();
    const nodes: Parcel["nodes"][number][] = [];
    for (const leaf of open) {
      const chain: TreeNode[] = [];
      for (let node: TreeNode | undefined = leaf; node !== undefined && !places.has(node); node = node.parent)
        chain.push(node);
      for (const node of chain.reverse()) {
        places.set(node, nodes.length);
        nodes.push({ ...node, parent: places.get(node.parent), basis: node.basis && this.withKnownRows(node.basis) });
      }
    }
    this.run.work += WORK_PER_NODE * nodes.length;
    return { nodes, open: open.map((node) => places.get(node)!) };
  }

  unpack(parcel: Parcel): TreeNode[] {
    const nodes: TreeNode[] = [];
    for (const node of parcel.nodes) {
      const { id, bound, estimate, lpObjective, distance, decisionCount, boundChanges, basis } = node;
      const parent = node.parent === undefined ? undefined : nodes[node.parent];
      const copy = createNode(parent, boundChanges, decisionCount);
      nodes.push(
        Object.assign(copy, { id, bound, estimate, lpObjective, distance, basis: basis && this.withKnownRows(basis) }),
      );
    }
    this.run.work += WORK_PER_NODE * nodes.length;
    return parcel.open.map((place) => nodes[place]);
  }

  /** The same basis, with each tight row replaced by an equal one that has passed through here before. */
  withKnownRows({ tightRows, packed }: SavedBasis): SavedBasis {
    if (this.rows.size > MOST_ROWS) this.rows.clear();
    const known = tightRows.map((row) => this.knownFormOf(row));
    // Two equal rows can't both be tight in a regular basis, but the statuses must stay one for each row.
    return { tightRows: new Set(known).size === known.length ? known : tightRows, packed };
  }

  private knownFormOf(row: SparseRow): SparseRow {
    const { index, value, lower, upper } = row;
    let hash = 0;
    for (let k = 0; k < index.length; k++) hash = scramble(hash + index[k] + ((value[k] * 65536) | 0));
    this.run.work += WORK_PER_ROW + 4 * index.length;
    const other = this.rows.get(hash);
    if (other?.lower === lower && other.upper === upper && areEqual(other.index, index) && areEqual(other.value, value))
      return other;
    this.rows.set(hash, row);
    this.onNewRow(row);
    return row;
  }
}
