// Fixes the integer columns one by one near the LP point and propagates after each, so that a choice that cannot work
// is seen at once and reversed. One LP then settles the continuous columns.
import type { Heuristic, Task } from "../../model/index.js";
import { isIntegral, type Sandbox } from "./sandbox.js";

export const propagationRounding: Heuristic<Sandbox> = {
  name: "rounding",
  share: 0.01,
  delay: 0,
  passes: 200,
  needsLp: true,
  applies: (timing) => timing !== "root-round",
  search: roundWithPropagation,
};

export function* roundWithPropagation(sandbox: Sandbox, values: Float64Array): Task<void> {
  const { domain, run } = sandbox.context;
  // Columns that the LP uses go first: fixing those propagates the most, and the unused ones stay free to repair rows.
  const used = sandbox.integers.filter((column) => values[column] > domain.lower[column]);
  const unused = sandbox.integers.filter((column) => values[column] <= domain.lower[column]);
  const doubt = (column: number): number =>
    isIntegral(values[column]) ? 0 : Math.ceil(values[column]) - values[column];
  used.sort((first, second) => doubt(first) - doubt(second));
  run.work += 10 * sandbox.integers.length;
  if (run.due) yield;
  const target = (column: number): number => roundedByLocks(sandbox, column, values[column]);
  if (yield* fixInOrder(sandbox, used.concat(unused), target)) yield* sandbox.offerCompletion();
}

/** Towards the side that no row forbids, and otherwise to the nearest integer, with some noise. */
function roundedByLocks({ downLocks, upLocks, context }: Sandbox, column: number, value: number): number {
  if (isIntegral(value)) return Math.round(value);
  if (upLocks[column] === 0 && downLocks[column] > 0) return Math.ceil(value);
  if (downLocks[column] === 0 && upLocks[column] > 0) return Math.floor(value);
  return Math.floor(value + 0.4 + 0.5 * context.run.random.next());
}

/** Fixes each column at its target or, failing that, next to it. Returns whether all were fixed. */
export function* fixInOrder(
  sandbox: Sandbox,
  columns: readonly number[],
  target: (column: number) => number,
): Task<boolean> {
  const { domain, run } = sandbox.context;
  for (const column of columns) {
    if (domain.isFixed(column)) continue;
    if (run.due) yield;
    if (sandbox.mustStop) return false;
    const value = sandbox.clamp(column, target(column));
    if (sandbox.tryValue(column, value)) continue;
    const isMoved = sandbox.tryBounds(column, value + 1, Infinity) || sandbox.tryBounds(column, -Infinity, value - 1);
    if (!isMoved || !sandbox.tryValue(column, value)) return false;
  }
  return true;
}
