// Large neighbourhood search: fix many integer columns and search the rest as a smaller problem. The share to fix adapts,
// rising when a search runs out of work and falling when one ends without a better solution (Hendel, 2022).
import type { Task } from "../../model/index.js";
import type { Sandbox } from "./sandbox.js";

const NODE_LIMIT = 500;

/** The value at which to fix a column that has this LP value, or undefined to leave it free. */
export type Fixing = (column: number, value: number) => number | undefined;

export class Neighbourhood {
  private fixingRate = 0.6;

  *search(sandbox: Sandbox, values: Float64Array, fixing: Fixing): Task<void> {
    const { context } = sandbox;
    const { domain, cutoff } = context;
    if (context.solveSubMip === undefined || !(yield* this.narrow(sandbox, values, fixing))) return;
    const lower = domain.globalLower.slice();
    const upper = domain.globalUpper.slice();
    for (const column of sandbox.integers) {
      lower[column] = Math.max(lower[column], domain.lower[column]);
      upper[column] = Math.min(upper[column], domain.upper[column]);
      if (lower[column] > upper[column]) return;
    }
    const limits = { nodeLimit: NODE_LIMIT, workLimit: sandbox.workLeft };
    const outcome = yield* context.solveSubMip(lower, upper, limits, sandbox.source);
    if (context.cutoff >= cutoff) this.adapt(outcome === "limit");
  }

  private adapt(wasTooLarge: boolean): void {
    const free = 1 - this.fixingRate;
    this.fixingRate = 1 - Math.min(0.8, Math.max(0.05, wasTooLarge ? 0.7 * free : 1.3 * free));
  }

  /** Applies the fixings, and dives for more while they are too few. Returns whether enough were made. */
  private *narrow(sandbox: Sandbox, start: Float64Array, fixing: Fixing): Task<boolean> {
    const { domain, run } = sandbox.context;
    const columns = sandbox.integers.filter((column) => domain.globalLower[column] < domain.globalUpper[column]);
    const freeCount = (): number => columns.reduce((count, column) => count + (domain.isFixed(column) ? 0 : 1), 0);
    const allowed = (1 - this.fixingRate) * columns.length;
    for (let values: Float64Array | undefined = start; values !== undefined; values = yield* sandbox.solveLp()) {
      for (const column of columns) {
        const target = domain.isFixed(column) ? undefined : fixing(column, values[column]);
        if (target !== undefined) sandbox.tryValue(column, target);
        if (run.due) yield;
        if (sandbox.mustStop) return false;
      }
      run.work += 4 * columns.length;
      const surplus = freeCount() - allowed;
      if (surplus <= 0) return true;
      if (!roundSome(sandbox, values, surplus / 4)) return false;
    }
    return false;
  }
}

/** Rounds the least fractional columns, as many as move the point by about a half. Returns whether any was fixed. */
function roundSome(sandbox: Sandbox, values: Float64Array, count: number): boolean {
  const { domain } = sandbox.context;
  const distance = (column: number): number => Math.abs(values[column] - Math.round(values[column]));
  const free = sandbox.integers.filter((column) => !domain.isFixed(column));
  free.sort((first, second) => distance(first) - distance(second));
  let fixed = 0;
  let moved = 0;
  for (const column of free) {
    if (fixed >= count || moved >= 0.5 || sandbox.mustStop) break;
    if (!sandbox.tryValue(column, Math.round(values[column]))) continue;
    fixed++;
    moved += distance(column);
  }
  return fixed > 0;
}
