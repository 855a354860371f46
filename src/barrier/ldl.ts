// The factorisation L D L' of a sparse quasi-definite matrix: one whose nodes split into a positive definite and a
// negative definite block. Any order of pivots suits it, so the pattern is fixed beforehand. It is left-looking: each
// supernode gathers the updates of the earlier ones that reach it, and is then factorised as a dense panel.
import { type Run, SUM_ERROR, type Task } from "../model/index.js";
import { DENSE_WORK, subtractProducts, WIDEST_PANEL } from "./dense-kernels.js";
import { NONE } from "./ordering.js";
import type { Supernodes } from "./supernodes.js";

/** Adds a column's entries on and below the diagonal to `dense`. Both are numbered by place. */
export type ColumnSource = (column: number, dense: Float64Array) => void;

/** Within a panel, this many columns are brought up to date together. */
const BLOCK = 16;

export class Ldl {
  /** How many pivots of the last factorisation were lost to cancellation. Their unknowns are solved as zero. */
  droppedPivots = 0;
  private readonly shape: Supernodes;
  private readonly run: Run;
  /** By place: 1 in the positive block, and -1 in the negative one. */
  private readonly signs: Int8Array;
  /** The panels, and then the kernel's spare room. */
  private readonly data: Float64Array;
  /** D. Before a column is factorised, the matrix's own diagonal entry. */
  private readonly pivots: Float64Array;
  private readonly dense: Float64Array;
  /** By row: where it begins in the panel that is being computed. */
  private readonly offsetOfRow: Int32Array;
  private readonly rowTarget: Int32Array;
  private readonly columnTarget = new Int32Array(WIDEST_PANEL + 3);
  /** By supernode: a list of the earlier ones that update it next, and how many of its own rows it has used. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly rowsUsed: Int32Array;

  constructor(shape: Supernodes, signs: Int8Array, run: Run) {
    const size = signs.length;
    this.shape = shape;
    this.signs = signs;
    this.run = run;
    this.data = new Float64Array(shape.entryCount + 3 * WIDEST_PANEL);
    this.pivots = new Float64Array(size);
    this.dense = new Float64Array(size);
    this.offsetOfRow = new Int32Array(size);
    this.rowTarget = new Int32Array(size + 3);
    this.firstWaiting = new Int32Array(shape.firstColumn.length - 1);
    this.nextWaiting = this.firstWaiting.slice();
    this.rowsUsed = this.firstWaiting.slice();
  }

  /** If the run stops, the factor is left unfinished. */
  *factorise(source: ColumnSource): Task<void> {
    const { firstWaiting, run } = this;
    firstWaiting.fill(NONE);
    this.droppedPivots = 0;
    for (let supernode = 0; supernode < firstWaiting.length && run.stop === undefined;) {
      supernode = this.advance(supernode, source);
      if (run.due) yield;
    }
  }

  /** Solves in place, with `x` by place. */
  solve(x: Float64Array): void {
    const { shape, data, pivots } = this;
    solveForward(shape, data, x);
    for (let column = 0; column < x.length; column++) x[column] = pivots[column] === 0 ? 0 : x[column] / pivots[column];
    solveBackward(shape, data, x);
    this.run.work += solveWork(this.shape);
  }

  /** Factorises supernodes from this one on until a pause is due, and returns the next. */
  private advance(from: number, source: ColumnSource): number {
    const { firstWaiting, nextWaiting } = this;
    let supernode = from;
    do {
      this.load(supernode, source);
      while (firstWaiting[supernode] !== NONE) {
        const earlier = firstWaiting[supernode];
        firstWaiting[supernode] = nextWaiting[earlier];
        this.updateFrom(earlier, supernode);
      }
      this.factorisePanel(supernode);
    } while (++supernode < firstWaiting.length && !this.run.due);
    return supernode;
  }

  private load(supernode: number, source: ColumnSource): void {
    const { data, dense, offsetOfRow } = this;
    const { firstColumn, rowStart, panelStart, rows } = this.shape;
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    const from = rowStart[supernode];
    const to = rowStart[supernode + 1];
    for (let k = from; k < to; k++) offsetOfRow[rows[k]] = panelStart[supernode] + (k - from) * width;
    if (width > 1) data.fill(0, panelStart[supernode], panelStart[supernode + 1]);
    for (let j = 0; j < width; j++) {
      source(first + j, dense);
      this.pivots[first + j] = dense[first + j];
      for (let k = from + j, at = panelStart[supernode] + j * width + j; k < to; k++, at += width) {
        const entry = dense[rows[k]];
        if (entry === 0 && width > 1) continue;
        data[at] = entry;
        dense[rows[k]] = 0;
      }
    }
    this.run.work += 40 + 2 * width * (to - from);
  }

  private updateFrom(earlier: number, supernode: number): void {
    const { firstColumn, rowStart, rows } = this.shape;
    const used = this.rowsUsed[earlier];
    const from = rowStart[earlier] + used;
    let count = 1;
    while (from + count < rowStart[earlier + 1] && rows[from + count] < firstColumn[supernode + 1]) count++;
    this.update(earlier, used, count, 0, firstColumn[earlier + 1] - firstColumn[earlier], firstColumn[supernode]);
    this.wait(earlier, used + count);
  }

  /**
   * Updates the panel that is being computed, which begins at column `first`, by a supernode's columns from `skipped` up to
   * `end`. That one's `count` rows after the first `used` are the columns to update.
   */
  private update(supernode: number, used: number, count: number, skipped: number, end: number, first: number): void {
    const { data, pivots, rowTarget, columnTarget, offsetOfRow } = this;
    const { firstColumn, rowStart, panelStart, rows, entryCount } = this.shape;
    const column = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - column;
    const from = rowStart[supernode] + used;
    const height = rowStart[supernode + 1] - from;
    const left = panelStart[supernode] + used * width + skipped;
    const depth = end - skipped;
    for (let j = 0; j < count; j++) columnTarget[j] = rows[from + j] - first;
    for (let i = 0; i < height; i++) rowTarget[i] = offsetOfRow[rows[from + i]];
    rowTarget[height] = rowTarget[height + 1] = rowTarget[height + 2] = entryCount;
    subtractProducts(data, left, width, height, count, depth, pivots, column + skipped, rowTarget, columnTarget);
    this.run.work += 10 + height + Math.ceil((height - count / 2) * count * (0.5 + DENSE_WORK * depth));
  }

  /** The tiled kernel brings a block of columns up to date, and then each four within it. Plain loops finish those. */
  private factorisePanel(supernode: number): void {
    const { firstColumn } = this.shape;
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    for (let j = 0; j < width; j++) {
      const inBlock = j % BLOCK;
      if (inBlock === 0 && j > 0) this.update(supernode, j, Math.min(BLOCK, width - j), 0, j, first);
      else if (j % 4 === 0 && j > 0) this.update(supernode, j, Math.min(4, width - j), j - inBlock, j, first);
      this.finishColumn(supernode, first + j, j, width);
    }
    this.wait(supernode, width);
  }

  /** Updates column `j` of a panel by the earlier ones of its four, and divides it by its pivot. */
  private finishColumn(supernode: number, column: number, j: number, width: number): void {
    const { data, pivots, signs } = this;
    const { panelStart } = this.shape;
    const done = j & 3;
    const diagonal = panelStart[supernode] + j * width + j;
    const u1 = done > 0 ? data[diagonal - 1] * pivots[column - 1] : 0;
    const u2 = done > 1 ? data[diagonal - 2] * pivots[column - 2] : 0;
    const u3 = done > 2 ? data[diagonal - 3] * pivots[column - 3] : 0;
    let reciprocal = 0;
    for (let at = diagonal, end = panelStart[supernode + 1]; at < end; at += width) {
      let entry = data[at];
      if (done > 0) entry -= u1 * data[at - 1];
      if (done > 1) entry -= u2 * data[at - 2];
      if (done > 2) entry -= u3 * data[at - 3];
      if (at === diagonal) {
        const isSound = signs[column] * entry > SUM_ERROR * Math.abs(pivots[column]);
        pivots[column] = isSound ? entry : 0;
        if (isSound) reciprocal = 1 / entry;
        else this.droppedPivots++;
      }
      data[at] = entry * reciprocal;
    }
  }

  /** Puts a supernode on the list of the next one that it updates. */
  private wait(supernode: number, used: number): void {
    const { rowStart, rows, supernodeOf } = this.shape;
    if (rowStart[supernode] + used === rowStart[supernode + 1]) return;
    const target = supernodeOf[rows[rowStart[supernode] + used]];
    this.rowsUsed[supernode] = used;
    this.nextWaiting[supernode] = this.firstWaiting[target];
    this.firstWaiting[target] = supernode;
  }
}

/** Takes four columns of a panel at a time, and the last few singly. */
function solveForward(
  { firstColumn, rowStart, panelStart, rows }: Supernodes,
  data: Float64Array,
  x: Float64Array,
): void {
  for (let supernode = 0; supernode < firstColumn.length - 1; supernode++) {
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    const to = rowStart[supernode + 1];
    for (let j = 0; j < width;) {
      let i = rowStart[supernode] + j + 1;
      let at = panelStart[supernode] + (j + 1) * width + j;
      const x0 = x[first + j];
      if (j + 4 > width) {
        for (; i < to; i++, at += width) {
          x[rows[i]] -= data[at] * x0;
          if (++i === to) break;
          x[rows[i]] -= data[(at += width)] * x0;
        }
        j++;
        continue;
      }
      const x1 = (x[first + j + 1] -= data[at] * x0);
      const x2 = (x[first + j + 2] -= data[(at += width)] * x0 + data[at + 1] * x1);
      const x3 = (x[first + j + 3] -= data[(at += width)] * x0 + data[at + 1] * x1 + data[at + 2] * x2);
      for (i += 3; i < to; i++) {
        x[rows[i]] -= data[(at += width)] * x0 + data[at + 1] * x1 + data[at + 2] * x2 + data[at + 3] * x3;
        if (++i === to) break;
        x[rows[i]] -= data[(at += width)] * x0 + data[at + 1] * x1 + data[at + 2] * x2 + data[at + 3] * x3;
      }
      j += 4;
    }
  }
}

function solveBackward(
  { firstColumn, rowStart, panelStart, rows }: Supernodes,
  data: Float64Array,
  x: Float64Array,
): void {
  for (let supernode = firstColumn.length - 2; supernode >= 0; supernode--) {
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    for (let j = width; j > 0;) {
      const below = rowStart[supernode] + j;
      const count = (j & 3) === 0 ? 4 : 1;
      let at = panelStart[supernode + 1] + (j -= count);
      let i = rowStart[supernode + 1] - 1;
      // prettier-ignore
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      if (count === 1) {
        for (; i >= below; i--) {
          s0 += data[(at -= width)] * x[rows[i]];
          if (--i < below) break;
          s0 += data[(at -= width)] * x[rows[i]];
        }
        x[first + j] -= s0;
        continue;
      }
      for (; i >= below; i--) {
        const known = x[rows[i]];
        s0 += data[(at -= width)] * known;
        s1 += data[at + 1] * known;
        s2 += data[at + 2] * known;
        s3 += data[at + 3] * known;
      }
      const x3 = (x[first + j + 3] -= s3);
      const x2 = (x[first + j + 2] -= s2 + data[(at -= width) + 2] * x3);
      const x1 = (x[first + j + 1] -= s1 + data[at + 1] * x3 + data[at - width + 1] * x2);
      x[first + j] -= s0 + data[at] * x3 + data[at - width] * x2 + data[at - 2 * width] * x1;
    }
  }
}

/** The work of one solve with a factor of this shape. */
export function solveWork({ entryCount, rows, order }: Supernodes): number {
  return entryCount + rows.length + 8 * order.length;
}
