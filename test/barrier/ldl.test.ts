import { describe, expect, test } from "vitest";
import { Ldl } from "../../src/barrier/ldl.js";
import { findSupernodes } from "../../src/barrier/supernodes.js";
import { finish, Random, Run } from "../../src/model/index.js";

const list = (length, make = (k) => k) => Array.from({ length }, (_, k) => make(k));

function graphOf(matrix) {
  const lists = matrix.map((row, i) => list(row.length).filter((j) => j !== i && row[j] !== 0));
  const start = [0];
  for (const { length } of lists) start.push(start.at(-1) + length);
  return { start: Int32Array.from(start), index: Int32Array.from(lists.flat()) };
}

/** Each of the two blocks is diagonally dominant, and what couples them is not. */
function quasiDefinite(random, size, density) {
  const signs = list(size, () => (random.next() < 0.3 ? -1 : 1));
  const matrix = list(size, (i) => list(size, (j) => (i === j ? signs[i] : 0)));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      if (random.next() >= density) continue;
      matrix[i][j] = matrix[j][i] = 4 * random.next() - 2;
      if (signs[i] === signs[j]) for (const k of [i, j]) matrix[k][k] += signs[k] * Math.abs(matrix[i][j]);
    }
  }
  return matrix;
}

function factorised(matrix, run = new Run()) {
  const shape = finish(findSupernodes(graphOf(matrix), Infinity, run), run);
  const { order } = shape;
  const signs = Int8Array.from(order, (node) => Math.sign(matrix[node][node]));
  const factor = new Ldl(shape, signs, run);
  const source = (column, dense) => {
    for (let row = column; row < order.length; row++) dense[row] += matrix[order[row]][order[column]];
  };
  finish(factor.factorise(source), run);
  const solve = (side) => {
    const x = Float64Array.from(order, (node) => side[node]);
    factor.solve(x);
    return Array.from(shape.placeOf, (place) => x[place]);
  };
  return { shape, factor, solve };
}

const times = (matrix, x) => matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));
const distance = (a, b) => Math.max(0, ...a.map((entry, k) => Math.abs(entry - b[k])));

describe("the sparse LDL' factorisation", () => {
  test("recovers the vector of a dense product, for quasi-definite matrices from empty to full", () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const size = seed < 8 ? 140 + seed : random.below(50);
      const matrix = quasiDefinite(random, size, [0.02, 0.08, 0.3, 1][seed % 4]);
      const x = list(size, () => random.next() - 0.5);
      const { shape, factor, solve } = factorised(matrix);
      expect([...shape.order].sort((a, b) => a - b)).toEqual(list(size));
      expect(factor.droppedPivots).toBe(0);
      expect(distance(solve(times(matrix, x)), x), `seed ${seed}`).toBeLessThan(1e-10);
    }
  });

  test("puts unlinked nodes with the same neighbours in one panel", () => {
    const random = new Random(1);
    const matrix = list(40, (i) => list(40, (j) => (i === j ? 50 : i < 25 === j < 25 ? 0 : 1 + ((i + j) % 3) / 4)));
    const x = list(40, () => random.next());
    const { shape, solve } = factorised(matrix);
    expect(shape.firstColumn.length - 1).toBeLessThan(10);
    expect(distance(solve(times(matrix, x)), x)).toBeLessThan(1e-10);
  });

  test("drops the pivot of a dependent row, and still solves a consistent system", () => {
    const matrix = [
      [2, 1, 3],
      [1, 1, 2],
      [3, 2, 5],
    ];
    const { factor, solve } = factorised(matrix);
    const side = times(matrix, [1, 2, 3]);
    expect(factor.droppedPivots).toBe(1);
    expect(distance(times(matrix, solve(side)), side)).toBeLessThan(1e-12);
  });

  test("orders a grid with far less fill than its band, and refuses a factor that is too large", () => {
    const side = 30;
    const steps = (i, j) => Math.abs((i % side) - (j % side)) + Math.abs(Math.floor(i / side) - Math.floor(j / side));
    const graph = graphOf(list(side * side, (i) => list(side * side, (j) => +(steps(i, j) === 1))));
    const analyse = (mostEntries, run = new Run()) => finish(findSupernodes(graph, mostEntries, run), run);
    const { entryCount } = analyse(Infinity);
    expect(entryCount).toBeLessThan(0.55 * side * side * side);
    for (const most of [100, entryCount / 2, entryCount - 1]) expect(analyse(most)).toBeUndefined();
  });

  test("stops inside a factorisation at a work limit", () => {
    const matrix = quasiDefinite(new Random(1), 300, 1);
    const whole = new Run();
    const { shape } = factorised(matrix, whole);
    const limited = new Run({ workLimit: whole.work - 0.9 * shape.work });
    factorised(matrix, limited);
    expect(limited.stop).toBe("work");
    expect(limited.work).toBeLessThan(whole.work);
  });
});
