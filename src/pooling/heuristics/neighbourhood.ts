// Random starts and random moves that keep the limits and a rotational symmetry.
//
// Samples and pools are numbered in *cycles* of `order`; pools left over after the last whole cycle stay fixed. Turning
// every cycle by one step maps the design onto itself, so the first sample of a cycle settles the others. That divides
// both the choices and the scenarios by the order, and good designs often have such symmetry. Order 1 asks for none.
import type { Random } from "../../model/index.js";
import { type Assignment, type Instance, range, type Scenario } from "../instance.js";
import type { Move } from "./excess.js";

/** The share of moves that add a pool to a sample, and likewise of those that drop one. The rest exchange one. */
const RESIZING_SHARE = 0.1;
const NONE = -1;

export class Neighbourhood {
  /** Rounded up to whole cycles. Dropping the extra samples afterwards adds no retest. */
  readonly sampleCount: number;
  readonly cycleCount: number;
  readonly poolCount: number;
  private readonly limits: Instance;
  private readonly order: number;
  private readonly firstFixedPool: number;
  private readonly random: Random;
  /** By the first pool of each cycle: the first samples that have a pool in that cycle, once for each such pool. */
  private readonly users: number[][];

  constructor(limits: Instance, poolCount: number, order: number, random: Random) {
    this.cycleCount = Math.ceil(limits.sampleCount / order);
    this.sampleCount = this.cycleCount * order;
    this.limits = limits;
    this.poolCount = poolCount;
    this.order = order;
    this.firstFixedPool = poolCount - (poolCount % order);
    this.random = random;
    this.users = range(poolCount).map(() => []);
  }

  /** Keeps what exists of `base`, and adds random pools while there is room until each sample has `splits`. */
  start(base: Assignment, splits: number): Assignment {
    const firsts = range(this.cycleCount).map((cycle) => cycle * this.order);
    const assignment = range(this.sampleCount).map((sample) => (base[sample] ?? []).filter((p) => p < this.poolCount));
    for (const sample of firsts) for (const pool of assignment[sample]) this.users[this.cycleOf(pool)].push(sample);
    for (let split = 1; split <= splits; split++) {
      for (const sample of firsts) {
        const pools = assignment[sample];
        const pool = pools.length < split ? this.roomyPool(pools) : NONE;
        if (pool === NONE) continue;
        pools.push(pool);
        this.users[this.cycleOf(pool)].push(sample);
      }
    }
    return firsts.flatMap((sample) => this.turns(sample, assignment[sample]).map((move) => move.pools));
  }

  /** A random change to the cycle of one of the `favoured` samples, or of any. Empty if the draw breaks a limit. */
  propose(assignment: Assignment, favoured: Scenario): Move[] {
    const { random, order } = this;
    const chosen = favoured.length > 0 ? favoured[random.below(favoured.length)] : random.below(this.sampleCount);
    const sample = chosen - (chosen % order);
    const pools = assignment[sample];
    const kind = random.next();
    const adds = pools.length === 0 || (kind < RESIZING_SHARE && pools.length < this.limits.maxSplits);
    const left = adds ? NONE : pools[random.below(pools.length)];
    const joined = !adds && kind > 1 - RESIZING_SHARE ? NONE : random.below(this.poolCount);
    if (pools.includes(joined)) return [];
    const moves = this.turns(sample, exchanged(pools, left, joined));
    if (joined === NONE || this.hasRoom(joined)) return moves;
    if (left !== NONE && this.cycleOf(left) === this.cycleOf(joined)) return moves;
    const displaced = this.makeRoom(assignment, sample, joined, left);
    return displaced.length === 0 ? [] : moves.concat(displaced);
  }

  /** Notes a proposal that was carried out, given the moves that would undo it. */
  record(moves: readonly Move[], undoing: readonly Move[]): void {
    for (let first = 0; first < moves.length; first += this.order) {
      const { sample, pools } = moves[first];
      for (const pool of undoing[first].pools) {
        const users = this.users[this.cycleOf(pool)];
        users.splice(users.indexOf(sample), 1);
      }
      for (const pool of pools) this.users[this.cycleOf(pool)].push(sample);
    }
  }

  /** Moves another cycle of samples out of the cycle of `full`, into that of `vacated`. */
  private makeRoom(assignment: Assignment, newcomer: number, full: number, vacated: number): Move[] {
    const users = this.users[this.cycleOf(full)];
    const sample = users[this.random.below(users.length)] ?? newcomer;
    if (sample === newcomer) return [];
    const pools = assignment[sample];
    const left = pools.find((pool) => this.cycleOf(pool) === this.cycleOf(full)) ?? NONE;
    const joined = vacated === NONE ? NONE : this.turned(vacated, this.random.below(this.order));
    return pools.includes(joined) ? [] : this.turns(sample, exchanged(pools, left, joined));
  }

  private roomyPool(taken: readonly number[]): number {
    const offset = this.random.below(this.poolCount);
    for (let step = 0; step < this.poolCount; step++) {
      const pool = (offset + step) % this.poolCount;
      if (this.hasRoom(pool) && !taken.includes(pool)) return pool;
    }
    return NONE;
  }

  private hasRoom(pool: number): boolean {
    const samplesPerUser = pool < this.firstFixedPool ? 1 : this.order;
    return (this.users[this.cycleOf(pool)].length + 1) * samplesPerUser <= this.limits.maxPoolSize;
  }

  /** The moves of a whole cycle whose first sample gets these pools. */
  private turns(first: number, pools: readonly number[]): Move[] {
    const moves: Move[] = [];
    for (let steps = 0; steps < this.order; steps++) {
      const turned: number[] = [];
      for (const pool of pools) insertInOrder(turned, this.turned(pool, steps));
      moves.push({ sample: first + steps, pools: turned });
    }
    return moves;
  }

  private turned(pool: number, steps: number): number {
    return pool < this.firstFixedPool ? this.cycleOf(pool) + ((pool + steps) % this.order) : pool;
  }

  private cycleOf(pool: number): number {
    return pool < this.firstFixedPool ? pool - (pool % this.order) : pool;
  }
}

function exchanged(pools: readonly number[], left: number, joined: number): number[] {
  const result = pools.filter((pool) => pool !== left);
  if (joined !== NONE) result.push(joined);
  return result;
}

function insertInOrder(sorted: number[], item: number): void {
  let position = sorted.length;
  for (; position > 0 && sorted[position - 1] > item; position--) sorted[position] = sorted[position - 1];
  sorted[position] = item;
}
