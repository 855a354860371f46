// The linear system of an interior-point iteration, for a positive diagonal matrix T and the constraints M = [A -I]:
//
//   M' dy - dx / T = f,   M dx = g.
//
// Eliminating dx gives the normal equations M T M'. A dense column would fill those, so it stays as a node of its own,
// with the diagonal entry -1 / T. The matrix is then quasi-definite. A fixed variable has T = 0.
import {
  addScaled,
  largestSize,
  type LinearProgram,
  DUAL_REGULARISATION,
  type Run,
  type SparseMatrix,
  sumOfProducts,
  type Task,
  transpose,
  moreInts,
} from "../model/index.js";
import type { ScaledLp } from "../simplex/index.js";
import { Ldl, solveWork } from "./ldl.js";
import { type Graph, NONE } from "./ordering.js";
import { findSupernodes, type Supernodes } from "./supernodes.js";

/** No larger factor is started. At eight bytes an entry, and with the graph that it comes from, this is under 1 GB. */
const MOST_ENTRIES = 40e6;
/** A column is dense if it is longer than this, and than this many times the mean. */
const SHORTEST_DENSE = 40;
const DENSE_OVER_MEAN = 10;
/** The second plan keeps every column longer than this as a node, and lets the ordering decide. */
const SECOND_PLAN_LENGTH = 8;
/** It is less stable, so it must bring the work below this share of the first plan's. */
const SECOND_PLAN_SHARE = 0.5;
/** Solves with the factor in a usual iteration, counting the passes over the vectors that go with them. */
const SOLVES_PER_ITERATION = 7;
/** A row may lean on its dense columns alone, so what they would add to its pivot is regularised more. */
const WITHHELD_WEIGHT = 100;
const MOST_REFINEMENTS = 4;

/** The longest column that isn't dense. */
function longestSparse({ start }: SparseMatrix): number {
  return Math.max(SHORTEST_DENSE, (DENSE_OVER_MEAN * start[start.length - 1]) / start.length);
}

/** The multiply-adds that form the normal equations. */
function assemblyWork(columns: SparseMatrix, longest: number = longestSparse(columns)): number {
  let work = 0;
  for (let column = 1; column < columns.start.length; column++) {
    const length = columns.start[column] - columns.start[column - 1];
    work += length > longest ? length : (length * (length + 11)) / 4;
  }
  return Math.ceil(work);
}

/** The work of one product with M. */
function productWork(entryCount: number, variableCount: number): number {
  return Math.ceil(0.6 * entryCount) + 3 * variableCount;
}

/** What an iteration would take if the factor cost nothing. It needs no ordering. */
export function leastIterationWork({ columns, columnCount, rowCount }: LinearProgram): number {
  return (
    assemblyWork(columns) +
    2 * SOLVES_PER_ITERATION * productWork(columns.start[columnCount], columnCount + 2 * rowCount)
  );
}

/** Orders the system. Returns nothing if the run stops or passes `deadline`, or if the factor would be too large. */
export function* analyse(lp: ScaledLp, run: Run, deadline: number = Infinity): Task<NewtonSystem | undefined> {
  const first = yield* systemFor(lp, longestSparse(lp.columns), deadline, run);
  if (first === undefined && run.ownWork > deadline) return undefined;
  // Another ordering can save only on the factor, and may cost no more than a few of those.
  if (first && first.shape.work < SECOND_PLAN_SHARE * first.iterationWork) return first;
  if (run.stop !== undefined || assemblyWork(lp.columns, SECOND_PLAN_LENGTH) === assemblyWork(lp.columns)) return first;
  const ownDeadline = run.ownWork + 3 * (first?.factorWork ?? Infinity);
  const second = yield* systemFor(lp, SECOND_PLAN_LENGTH, Math.min(ownDeadline, deadline), run);
  if (second === undefined && deadline < Math.min(ownDeadline, run.ownWork)) return undefined;
  return second && second.iterationWork < SECOND_PLAN_SHARE * (first?.iterationWork ?? Infinity) ? second : first;
}

/** Columns of more than `longest` entries count as dense. */
function* systemFor(lp: ScaledLp, longest: number, deadline: number, run: Run): Task<NewtonSystem | undefined> {
  const { start } = lp.columns;
  const denseColumns: number[] = [];
  const nodeOf = new Int32Array(lp.variableCount).fill(NONE);
  for (let column = 0; column < lp.columnCount; column++) {
    if (start[column + 1] - start[column] > longest && lp.lower[column] < lp.upper[column])
      nodeOf[column] = lp.rowCount + denseColumns.push(column) - 1;
  }
  const graph = yield* graphOf(lp, nodeOf, denseColumns, deadline, run);
  const shape = graph && (yield* findSupernodes(graph, MOST_ENTRIES, run, deadline));
  return shape && new NewtonSystem(lp, nodeOf, denseColumns, shape, assemblyWork(lp.columns, longest), run);
}

/** The nodes are the rows and then the dense columns. */
function* graphOf(
  lp: ScaledLp,
  nodeOf: Int32Array,
  denseColumns: readonly number[],
  deadline: number,
  run: Run,
): Task<Graph | undefined> {
  const { columns, rowCount, lower, upper } = lp;
  const rows = transpose(columns, rowCount);
  const size = rowCount + denseColumns.length;
  const start = new Int32Array(size + 1);
  const seenBy = new Int32Array(size).fill(NONE);
  let index: Int32Array = new Int32Array(4 * size);
  const link = (node: number, others: Int32Array, from: number, to: number): void => {
    let end = start[node + 1];
    for (let k = from; k < to; k++) if (seenBy[others[k]] !== node) seenBy[(index[end++] = others[k])] = node;
    start[node + 1] = end;
    run.work += 4 + to - from;
  };
  const linkColumn = (node: number, column: number): void => {
    if (node < rowCount && nodeOf[column] !== NONE) link(node, nodeOf, column, column + 1);
    else if (lower[column] < upper[column]) link(node, columns.index, columns.start[column], columns.start[column + 1]);
  };
  for (let node = 0; node < size; node++) {
    if (start[node] + size > index.length) index = moreInts(index, Math.ceil(1.5 * index.length));
    start[node + 1] = start[node];
    seenBy[node] = node;
    if (node >= rowCount) linkColumn(node, denseColumns[node - rowCount]);
    else for (let k = rows.start[node]; k < rows.start[node + 1]; k++) linkColumn(node, rows.index[k]);
    if (run.due) yield;
    if (run.stop !== undefined || run.ownWork > deadline || start[node + 1] > MOST_ENTRIES) return undefined;
  }
  return { start, index };
}

/** Vectors by row are numbered by place in the factor. They have a zero at the place of each dense column. */
export class NewtonSystem {
  readonly shape: Supernodes;
  /** M with its rows so numbered, and each column sorted. */
  private readonly columns: SparseMatrix;
  /** The diagonal of T, which the caller sets. */
  readonly theta: Float64Array;
  /** The predicted work of `factorise`, and of `solve`. */
  readonly factorWork: number;
  readonly solveWork: number;
  private readonly rows: SparseMatrix;
  private readonly run: Run;
  /** By variable: the place of a dense column, or `NONE`. By place: the dense column, or `NONE`. */
  private readonly placeOfColumn: Int32Array;
  private readonly columnAt: Int32Array;
  private readonly tails: Tails;
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;
  private readonly product: Float64Array;
  private readonly denseColumns: readonly number[];
  private factor: Ldl | undefined = undefined;

  constructor(
    lp: ScaledLp,
    nodeOf: Int32Array,
    denseColumns: readonly number[],
    shape: Supernodes,
    assembly: number,
    run: Run,
  ) {
    const { order, placeOf } = shape;
    const index = lp.columns.index.map((row) => placeOf[row]);
    this.shape = shape;
    this.run = run;
    this.rows = transpose({ ...lp.columns, index }, order.length);
    this.columns = transpose(this.rows, lp.variableCount);
    this.placeOfColumn = nodeOf.map((node) => (node === NONE ? NONE : placeOf[node]));
    this.columnAt = order.map((node) => (node < lp.rowCount ? NONE : denseColumns[node - lp.rowCount]));
    this.theta = new Float64Array(lp.variableCount);
    this.tails = tailsOf(this.columns, this.rows.start, this.placeOfColumn);
    this.residual = new Float64Array(order.length);
    this.correction = new Float64Array(order.length);
    this.product = new Float64Array(lp.variableCount);
    this.denseColumns = denseColumns;
    this.factorWork = shape.work + assembly;
    this.solveWork = solveWork(shape) + 2 * productWork(index.length, lp.variableCount);
    run.work += 8 * index.length;
  }

  get iterationWork(): number {
    return this.factorWork + SOLVES_PER_ITERATION * this.solveWork;
  }

  *factorise(): Task<void> {
    const { run, columnAt } = this;
    // The factor's memory is taken only now, since a plan may never be carried out.
    this.factor ??= new Ldl(
      this.shape,
      Int8Array.from(columnAt, (column) => (column === NONE ? 1 : -1)),
      run,
    );
    run.work += this.factorWork - this.shape.work;
    yield* this.factor.factorise(this.addColumn);
  }

  /** Sets `dx` and `dy`. */
  solve(f: Float64Array, g: Float64Array, dx: Float64Array, dy: Float64Array): void {
    const { theta, placeOfColumn, denseColumns, correction } = this;
    for (let j = 0; j < dx.length; j++) dx[j] = -theta[j] * f[j];
    for (const j of denseColumns) dx[j] = 0;
    correction.set(g);
    this.subtractProduct(dx, correction);
    for (const j of denseColumns) correction[placeOfColumn[j]] = f[j];
    this.factor?.solve(correction);
    dy.fill(0);
    this.correct(1, dx, dy);
  }

  /** Refines a solution while that helps and it misses the equations by more than `tolerance`. Returns whether it tried. */
  refine(f: Float64Array, g: Float64Array, dx: Float64Array, dy: Float64Array, tolerance: number): boolean {
    const { theta, placeOfColumn, residual, correction } = this;
    const { start, index, value } = this.columns;
    for (let round = 0, previous = Infinity; ; round++) {
      residual.set(g);
      this.subtractProduct(dx, residual);
      for (const j of this.denseColumns)
        residual[placeOfColumn[j]] = f[j] - sumOfProducts(dy, index, value, start[j], start[j + 1]) + dx[j] / theta[j];
      const error = largestSize(residual);
      if (error > previous) this.correct(-1, dx, dy);
      if (!(error > tolerance && error < 0.5 * previous) || round === MOST_REFINEMENTS) return round > 0;
      previous = error;
      correction.set(residual);
      this.factor?.solve(correction);
      this.correct(1, dx, dy);
    }
  }

  /** Subtracts M x from `result`. Both products go by row, since rows are the longer lines. */
  subtractProduct(x: Float64Array, result: Float64Array): void {
    const { start, index, value } = this.rows;
    for (let i = 0; i < result.length; i++) result[i] -= sumOfProducts(x, index, value, start[i], start[i + 1]);
    this.run.work += productWork(index.length, x.length);
  }

  /** Adds a multiple of M'y to `result`. */
  addTransposedProduct(multiple: number, y: Float64Array, result: Float64Array): void {
    const { start, index, value } = this.rows;
    for (let i = 0; i < y.length; i++) addScaled(result, multiple * y[i], index, value, start[i], start[i + 1]);
    this.run.work += productWork(index.length, result.length);
  }

  /** Adds a multiple of the correction to the solution. */
  private correct(multiple: number, dx: Float64Array, dy: Float64Array): void {
    const { theta, placeOfColumn, correction, product } = this;
    for (let i = 0; i < dy.length; i++) dy[i] += multiple * correction[i];
    this.addTransposedProduct(multiple, correction, product.fill(0));
    for (const j of this.denseColumns) {
      dx[j] += multiple * correction[placeOfColumn[j]];
      dy[placeOfColumn[j]] = product[j] = 0;
    }
    for (let j = 0; j < dx.length; j++) dx[j] += theta[j] * product[j];
  }

  private readonly addColumn = (place: number, dense: Float64Array): void => {
    const { theta, placeOfColumn, rows } = this;
    const { start, index, value } = this.columns;
    const { column, from, to } = this.tails;
    const own = this.columnAt[place];
    if (own !== NONE) {
      dense[place] = -1 / theta[own];
      for (let k = start[own + 1] - 1; k >= start[own] && index[k] > place; k--) dense[index[k]] = value[k];
    }
    let withheld = 0;
    for (let k = rows.start[place], stop = rows.start[place + 1]; k < stop; k++) {
      const j = column[k];
      const entry = value[from[k]];
      if (from[k] < to[k]) addScaled(dense, theta[j] * entry, index, value, from[k], to[k]);
      else if (placeOfColumn[j] > place) {
        dense[placeOfColumn[j]] = entry;
        withheld += theta[j] * entry * entry;
      }
    }
    // A row that depends on the others gets a pivot above the rounding error. Refinement makes up for the change.
    dense[place] += DUAL_REGULARISATION * (dense[place] + WITHHELD_WEIGHT * withheld);
  };
}

/** For each entry of M, row after row: its column, and the part of that column from the entry on. A dense column's is empty. */
interface Tails {
  readonly column: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** Each row's tails are sorted by length, so that the processor foresees where the loop over one ends, and reads ahead. */
function tailsOf({ start, index }: SparseMatrix, rowStart: Int32Array, placeOfColumn: Int32Array): Tails {
  const [column, from, to] = [0, 0, 0].map(() => new Int32Array(index.length));
  const next = rowStart.slice();
  const open = placeOfColumn.map((_, j) => j);
  for (let length = 1, count = open.length; count > 0; length++) {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const j = open[i];
      const first = start[j + 1] - length;
      if (first < start[j]) continue;
      const k = next[index[first]]++;
      column[k] = open[kept++] = j;
      from[k] = first;
      to[k] = placeOfColumn[j] === NONE ? start[j + 1] : first;
    }
    count = kept;
  }
  return { column, from, to };
}
