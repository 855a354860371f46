// The best Dorfman pooling within the limits: each sample in at most one pool, and every positive pool retested whole.
import type { Run, Task } from "../../model/index.js";
import { worstCase } from "../evaluation/worst-case.js";
import { type Assignment, type Instance, poolCountOf, range, type Scenario } from "../instance.js";

export interface Dorfman {
  readonly assignment: Assignment;
  readonly total: number;
}

/** Where no pooling pays, this is testing everyone. */
export function* bestDorfman(instance: Instance, run: Run): Task<Dorfman> {
  const { uncertainty } = instance;
  return typeof uncertainty === "number" ? evenPools(instance, uncertainty) : yield* runsOf(instance, uncertainty, run);
}

/** The positives can fall into the largest pools, so sizes should be as even as they can be. */
function evenPools({ sampleCount, maxPools, maxPoolSize }: Instance, positives: number): Dorfman {
  let best = { pools: 0, pooled: 0, total: sampleCount };
  for (let pools = 1; pools <= Math.min(maxPools, sampleCount); pools++) {
    const pooled = Math.min(sampleCount, pools * maxPoolSize);
    const hit = Math.min(positives, pools);
    const total = pools + sampleCount - pooled + hit * Math.floor(pooled / pools) + Math.min(hit, pooled % pools);
    if (total < best.total) best = { pools, pooled, total };
  }
  const { pools, pooled, total } = best;
  return { assignment: range(sampleCount).map((k) => (k < pooled ? [Math.floor((k * pools) / pooled)] : [])), total };
}

/** Pools of neighbours on the sample sheet, in every size. A stopped run skips the sizes far from the last. */
function* runsOf(instance: Instance, scenarios: readonly Scenario[], run: Run): Task<Dorfman> {
  const { sampleCount, maxPools, maxPoolSize } = instance;
  let best: Dorfman = { assignment: range(sampleCount).map(() => []), total: sampleCount };
  const hardestFirst = [...scenarios].sort((a, b) => b.length - a.length);
  for (let size = 2; size <= maxPoolSize; size = run.stop === undefined ? size + 1 : 2 * size) {
    const assignment = range(sampleCount).map((k) => (k < maxPools * size ? [Math.floor(k / size)] : []));
    const pools = poolCountOf(assignment);
    const { ceiling } = yield* worstCase(assignment, hardestFirst, run, { enough: best.total - pools });
    if (pools + ceiling < best.total) best = { assignment, total: pools + ceiling };
    if (run.due) yield;
  }
  return best;
}
