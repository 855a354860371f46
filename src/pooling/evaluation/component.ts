// Splits a design into parts that share no pool. Retests add up over the parts, so each can be studied alone.
import type { Run } from "../../model/index.js";
import { ascending, type Assignment, invert, poolCountOf } from "../instance.js";

/** A connected part of a design, with its samples and pools numbered afresh. */
export interface Component {
  /** Each sample's number in the whole design. */
  readonly samples: readonly number[];
  readonly assignment: Assignment;
  readonly members: readonly (readonly number[])[];
  /** *Twins* are samples with the same pools. These are the first of each family. */
  readonly leaders: readonly number[];
  /** By leader, the size of its family. */
  readonly familySize: Int32Array;
}

/** Samples in no pool belong to no component. */
export function componentsOf(assignment: Assignment, run: Run): Component[] {
  const members = invert(assignment, poolCountOf(assignment));
  const reached = new Uint8Array(members.length);
  const components: Component[] = [];
  for (let first = 0; first < members.length; first++) {
    if (reached[first] || members[first].length === 0) continue;
    reached[first] = 1;
    const pools = [first];
    const samples = new Set<number>();
    for (const pool of pools) {
      run.work += 40 * members[pool].length;
      for (const sample of members[pool]) {
        if (samples.has(sample)) continue;
        samples.add(sample);
        for (const next of assignment[sample]) {
          if (!reached[next]) pools.push(next);
          reached[next] = 1;
        }
      }
    }
    components.push(renumbered(assignment, [...samples].sort(ascending), pools.sort(ascending)));
  }
  return components;
}

function renumbered(whole: Assignment, samples: readonly number[], pools: readonly number[]): Component {
  const newNumber = new Map(pools.map((pool, position) => [pool, position]));
  const assignment = samples.map((sample) => whole[sample].map((pool) => newNumber.get(pool)!));
  const leaderOf = new Map<string, number>();
  const familySize = new Int32Array(samples.length);
  assignment.forEach((own, sample) => {
    const key = own.join();
    const leader = leaderOf.get(key) ?? sample;
    leaderOf.set(key, leader);
    familySize[leader]++;
  });
  return {
    samples,
    assignment,
    members: invert(assignment, pools.length),
    leaders: [...leaderOf.values()],
    familySize,
  };
}
