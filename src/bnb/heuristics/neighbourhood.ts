// Large neighbourhood search: fix many integer columns and search the rest as a smaller problem. Those with the largest
// reduced costs are fixed first. The number left free adapts, falling when a search runs out of work and rising when one
// ends without a better solution (Hendel, 2022).
import { objectiveAt, type Task } from "../../model/index.js";
import type { Domain } from "../domain.js";
import type { Sandbox } from "./sandbox.js";

const NODE_LIMIT = 500;
/** At first, this share of the integer columns stays free, but no more than a few for each row. */
const FREE_SHARE = 0.4;
const FREE_PER_ROW = 3;
/** As a share of the gap at the node. */
const LEAST_IMPROVEMENT = 0.01;

/** The value at which to fix a column that has this LP value, or undefined to leave it free. */
export type Fixing = (column: number, value: number) => number | undefined;

export class Neighbourhood {
  private growth = 1;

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
    // Asking for a real improvement lets the search prune more.
    const gap = cutoff < Infinity ? cutoff - objectiveAt(context.problem, values) : 0;
    const limits = { cutoff: cutoff - LEAST_IMPROVEMENT * gap, nodeLimit: NODE_LIMIT, workLimit: sandbox.workLeft };
    const outcome = yield* context.solveSubMip(lower, upper, limits, sandbox.source);
    if (context.cutoff >= cutoff) this.growth *= outcome === "limit" ? 0.7 : 1.3;
  }

  /** Applies the fixings, and dives for more while they are too few. Returns whether enough were made. */
  private *narrow(sandbox: Sandbox, start: Float64Array, fixing: Fixing): Task<boolean> {
    const { domain, problem, run } = sandbox.context;
    const columns = byFallingReducedCost(sandbox);
    const usual = Math.min(FREE_SHARE * columns.length, 200 + FREE_PER_ROW * problem.rowCount);
    const allowed = Math.min(this.growth * usual, 0.8 * columns.length);
    const counter = new FreeCounter(domain, columns);
    for (let values: Float64Array | undefined = start; values !== undefined; values = yield* sandbox.solveLp()) {
      for (const column of columns) {
        if (counter.count() <= allowed) return true;
        const target = domain.isFixed(column) ? undefined : fixing(column, values[column]);
        if (target !== undefined) sandbox.tryValue(column, target);
        if (run.due) yield;
        if (sandbox.mustStop) return false;
      }
      if (counter.count() <= allowed) return true;
      if (!roundSome(sandbox, values, (counter.count() - allowed) / 4)) return false;
    }
    return false;
  }
}

/** The integer columns that aren't fixed for good, with ties in random order. */
function byFallingReducedCost({ context, integers }: Sandbox): number[] {
  const { domain, relaxation, run } = context;
  const reducedCosts = relaxation.simplex.reducedCosts();
  const columns = integers.filter((column) => domain.globalLower[column] < domain.globalUpper[column]);
  run.random.shuffle(columns);
  run.work += 40 * columns.length;
  return columns.sort((first, second) => Math.abs(reducedCosts[second]) - Math.abs(reducedCosts[first]));
}

/** Counts the free integer columns by following the domain's trail, which may not shrink between two counts. */
class FreeCounter {
  private readonly domain: Domain;
  private readonly isFree: Uint8Array;
  private free = 0;
  private position: number;

  constructor(domain: Domain, columns: readonly number[]) {
    this.domain = domain;
    this.isFree = new Uint8Array(domain.lower.length);
    this.position = domain.size;
    for (const column of columns) this.free += this.isFree[column] = domain.isFixed(column) ? 0 : 1;
  }

  count(): number {
    const { domain, isFree } = this;
    while (this.position < domain.size) {
      const column = domain.literalAt[this.position++] >> 1;
      if (!domain.isFixed(column)) continue;
      this.free -= isFree[column];
      isFree[column] = 0;
    }
    return this.free;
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
