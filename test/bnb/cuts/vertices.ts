// The oracle for cuts: every integer assignment, completed by every vertex of the polytope that it leaves to the
// continuous columns. An inequality that holds at all of these holds at every feasible point within the box.
import { INTEGER, objectiveAt, type Problem, transpose } from "../../../src/model/index.js";

/** Stands in for the bounds that continuous columns lack. */
const BOX = 1e7;

interface Plane {
  readonly normal: Float64Array;
  readonly side: number;
}

export function feasibleVertices(problem: Problem): Float64Array[] {
  const columns = Array.from(problem.kind.keys());
  const integers = columns.filter((column) => problem.kind[column] & INTEGER);
  const continuous = columns.filter((column) => !integers.includes(column));
  const planes = planesOf(problem);
  const touching = planes.filter(({ normal }) => continuous.some((column) => normal[column] !== 0));
  const corners = subsets(touching, continuous.length).flatMap((chosen) => {
    const inverse = invert(chosen.map(({ normal }) => continuous.map((column) => normal[column])));
    return inverse === undefined ? [] : [{ chosen, inverse }];
  });

  const vertices: Float64Array[] = [];
  const point = new Float64Array(problem.columnCount);
  const assign = (depth: number): void => {
    if (depth < integers.length) {
      const column = integers[depth];
      for (point[column] = problem.lower[column]; point[column] <= problem.upper[column]; point[column]++)
        assign(depth + 1);
      return;
    }
    for (const { chosen, inverse } of corners) {
      const sides = chosen.map(({ normal, side }) => integers.reduce((rest, j) => rest - normal[j] * point[j], side));
      continuous.forEach(
        (column, k) => (point[column] = inverse[k].reduce((sum, entry, i) => sum + entry * sides[i], 0)),
      );
      if (planes.every((plane) => holds(plane, point))) vertices.push(point.slice());
    }
  };
  assign(0);
  return vertices;
}

export function optimumByEnumeration(problem: Problem): number {
  return feasibleVertices(problem).reduce((best, vertex) => Math.min(best, objectiveAt(problem, vertex)), Infinity);
}

function holds({ normal, side }: Plane, point: Float64Array): boolean {
  let excess = -side;
  let size = 1;
  for (let column = 0; column < point.length; column++) {
    excess += normal[column] * point[column];
    size += Math.abs(normal[column] * point[column]);
  }
  return excess <= 4e-16 * size + 1e-13;
}

/** Rows and bounds, each as `normal . x <= side`. */
function planesOf(problem: Problem): Plane[] {
  const planes: Plane[] = [];
  const add = (normal: Float64Array, lower: number, upper: number): void => {
    if (upper < Infinity) planes.push({ normal, side: upper });
    if (lower > -Infinity) planes.push({ normal: normal.map((entry) => -entry), side: -lower });
  };
  const { start, index, value } = transpose(problem.columns, problem.rowCount);
  for (let row = 0; row < problem.rowCount; row++) {
    const normal = new Float64Array(problem.columnCount);
    for (let k = start[row]; k < start[row + 1]; k++) normal[index[k]] = value[k];
    add(normal, problem.rowLower[row], problem.rowUpper[row]);
  }
  for (let column = 0; column < problem.columnCount; column++) {
    if (problem.kind[column] & INTEGER) continue;
    const normal = new Float64Array(problem.columnCount);
    normal[column] = 1;
    add(normal, Math.max(problem.lower[column], -BOX), Math.min(problem.upper[column], BOX));
  }
  return planes;
}

function subsets<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, k) => subsets(items.slice(k + 1), size - 1).map((rest) => [item, ...rest]));
}

/** Gauss-Jordan elimination. Undefined for a singular matrix. */
function invert(matrix: number[][]): number[][] | undefined {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    if (Math.abs(rows[k][k]) < 1e-9) return undefined;
    rows[k] = rows[k].map((entry) => entry / rows[k][k]);
    for (let i = 0; i < size; i++) if (i !== k) rows[i] = rows[i].map((entry, j) => entry - rows[i][k] * rows[k][j]);
  }
  return rows.map((row) => row.slice(size));
}
