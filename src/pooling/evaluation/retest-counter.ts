// Counts the retests of a design in one scenario, by the rules (2.1) and (2.2) of the thesis.
//
// A *suspect* is a sample in no negative pool. A suspect is retested unless it is the only suspect of one of its pools,
// which certifies it positive. Each sample is filed under its first pool, so only the positive pools' files are read.
import { lowestBit, maskOf } from "../bits.js";
import { type Assignment, poolCountOf, type Scenario } from "../instance.js";

const NO_POOLS: readonly number[] = [];

export class RetestCounter {
  /** The pools of each sample. Change it through `assign`. */
  readonly assignment: (readonly number[])[];
  /** Steps taken since the owner last collected them with `takeWork`. */
  private work = 0;
  private unpooled: number;
  private readonly files: number[][];
  /** A sample's pools as bits, pool p at bit p mod 32. With at most 32 pools this says everything. */
  private readonly masks: Int32Array;
  /** Scratch for more than 32 pools: 0 for a negative pool, else one more than its number of suspects. */
  private readonly poolState: Int32Array;
  private readonly positivePools: Int32Array;

  constructor(assignment: Assignment, poolCount: number = poolCountOf(assignment)) {
    this.assignment = assignment.map(() => NO_POOLS);
    this.unpooled = assignment.length;
    this.files = Array.from({ length: poolCount }, () => []);
    this.masks = new Int32Array(assignment.length);
    this.poolState = new Int32Array(poolCount);
    this.positivePools = new Int32Array(poolCount);
    assignment.forEach((pools, sample) => this.assign(sample, pools));
  }

  assign(sample: number, pools: readonly number[]): void {
    const before = this.assignment[sample];
    this.assignment[sample] = pools;
    this.masks[sample] = maskOf(pools);
    this.work += 12;
    if (before.length === 0) this.unpooled--;
    else {
      const file = this.files[before[0]];
      file[file.indexOf(sample)] = file[file.length - 1];
      file.pop();
    }
    if (pools.length === 0) this.unpooled++;
    else this.files[pools[0]].push(sample);
  }

  retests(positives: Scenario): number {
    return this.unpooled + (this.files.length <= 32 ? this.retestsByMasks(positives) : this.retestsByLists(positives));
  }

  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return work;
  }

  private retestsByMasks(positives: Scenario): number {
    const { masks, files } = this;
    let outcome = 0;
    for (let k = 0; k < positives.length; k++) outcome |= masks[positives[k]];
    let retests = 0;
    let occupied = 0;
    let shared = 0;
    let work = 8 + positives.length;
    for (let rest = outcome; rest !== 0; rest &= rest - 1) {
      const file = files[lowestBit(rest)];
      work += 3 + (file.length >> 1);
      for (let k = 0; k < file.length; k++) {
        const mask = masks[file[k]];
        // All ones for a suspect and zero for the rest: a branch here would be mispredicted often.
        const ifSuspect = -Number((mask & ~outcome) === 0);
        shared |= occupied & mask & ifSuspect;
        occupied |= mask & ifSuspect;
        retests -= ifSuspect;
      }
    }
    for (let k = 0; k < positives.length; k++) if ((masks[positives[k]] & ~shared) !== 0) retests--;
    this.work += work;
    return retests;
  }

  private retestsByLists(positives: Scenario): number {
    const { assignment, masks, files, poolState, positivePools } = this;
    let outcome = 0;
    let positiveCount = 0;
    for (let k = 0; k < positives.length; k++) {
      const pools = assignment[positives[k]];
      outcome |= masks[positives[k]];
      for (let split = 0; split < pools.length; split++) {
        if (poolState[pools[split]] === 0) positivePools[positiveCount++] = pools[split];
        poolState[pools[split]] = 1;
      }
    }
    let retests = 0;
    for (let position = 0; position < positiveCount; position++) {
      const file = files[positivePools[position]];
      this.work += 8 + file.length;
      for (let k = 0; k < file.length; k++) {
        if ((masks[file[k]] & ~outcome) === 0 && this.enrolIfSuspect(assignment[file[k]])) retests++;
      }
    }
    for (let k = 0; k < positives.length; k++) if (this.hasLonePool(assignment[positives[k]])) retests--;
    for (let position = 0; position < positiveCount; position++) poolState[positivePools[position]] = 0;
    this.work += 8 + 4 * positives.length;
    return retests;
  }

  private enrolIfSuspect(pools: readonly number[]): boolean {
    const { poolState } = this;
    this.work += 3;
    for (let split = 1; split < pools.length; split++) if (poolState[pools[split]] === 0) return false;
    for (let split = 0; split < pools.length; split++) poolState[pools[split]]++;
    return true;
  }

  private hasLonePool(pools: readonly number[]): boolean {
    for (let split = 0; split < pools.length; split++) if (this.poolState[pools[split]] === 2) return true;
    return false;
  }
}
