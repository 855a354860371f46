// A greedy design in which pools fill evenly and two samples seldom share two pools, as in a triple system.
import type { Run } from "../../model/index.js";
import { ascending, type Assignment, type Instance, range } from "../instance.js";

/** Samples get a pool less where there is no room for `splits` each. */
export function packing(
  { sampleCount, maxPoolSize }: Instance,
  poolCount: number,
  splits: number,
  run: Run,
): Assignment {
  const sizes = new Int32Array(poolCount);
  const timesPaired = new Uint16Array(poolCount * poolCount);
  const places = Math.min(sampleCount * splits, poolCount * maxPoolSize);
  run.work += places * poolCount * splits;
  return range(sampleCount).map((sample) => {
    const wanted = Math.floor(((sample + 1) * places) / sampleCount) - Math.floor((sample * places) / sampleCount);
    const pools: number[] = [];
    while (pools.length < wanted) {
      const offset = run.random.below(poolCount);
      let best = -1;
      let leastCrowding = Infinity;
      for (let step = 0; step < poolCount; step++) {
        const pool = (offset + step) % poolCount;
        let crowding = sizes[pool];
        for (const other of pools) crowding += other === pool ? Infinity : 3 * timesPaired[other * poolCount + pool];
        if (sizes[pool] === maxPoolSize || crowding >= leastCrowding) continue;
        best = pool;
        leastCrowding = crowding;
      }
      if (best < 0) break;
      for (const other of pools) {
        timesPaired[other * poolCount + best]++;
        timesPaired[best * poolCount + other]++;
      }
      sizes[best]++;
      pools.push(best);
    }
    return pools.sort(ascending);
  });
}
