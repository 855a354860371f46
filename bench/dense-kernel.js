// The rate of the barrier's tiled kernel beside a plain loop's, on the update of one panel: node bench/dense-kernel.js
import { subtractProducts } from "../dist/barrier/dense-kernels.js";
import { printTable } from "./lib/stats.js";

const [ROWS, WIDTH] = [2048, 64];
const TARGET = ROWS * WIDTH;
const pivots = new Float64Array(WIDTH).fill(1);
const data = Float64Array.from({ length: TARGET + ROWS * WIDTH }, (_, k) => (k % 7) - 3);
const rowTarget = Int32Array.from({ length: ROWS }, (_, i) => TARGET + i * WIDTH);
const columnTarget = Int32Array.from({ length: WIDTH + 3 }, (_, j) => j);

/** It has no pivots to multiply by, since all are 1. */
function plainLoop(data, left, stride, rowCount, columnCount, depth, _pivots, _firstPivot, rowTarget, columnTarget) {
  for (let i = 0; i < rowCount; i++) {
    for (let j = 0; j < columnCount && j <= i; j++) {
      let sum = 0;
      for (let a = left + i * stride, b = left + j * stride, end = b + depth; b < end;) sum += data[a++] * data[b++];
      data[rowTarget[i] + columnTarget[j]] -= sum;
    }
  }
}

/** The best of many passes. */
function gigaflops(kernel) {
  let best = Infinity;
  for (let pass = 0; pass < 60; pass++) {
    const start = performance.now();
    kernel(data, 0, WIDTH, ROWS, WIDTH, WIDTH, pivots, 0, rowTarget, columnTarget);
    best = Math.min(best, performance.now() - start);
  }
  return ((2 * (ROWS - WIDTH / 2) * WIDTH * WIDTH) / best / 1e6).toFixed(2);
}

printTable([
  ["kernel", "GFLOP/s"],
  ["plain loop", gigaflops(plainLoop)],
  ["4 by 4 tiles", gigaflops(subtractProducts)],
]);
