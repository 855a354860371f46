// Chooses the leaders that `withLeaders` uses, one after another.
import { ASSUMPTION, DECISION, type Domain, negative, OBJECTIVE, positive } from "../../domain/index.js";
import type { Run, Task } from "../../model/index.js";
import type { Permutation } from "./permutations.js";
import type { Stabiliser } from "./stabiliser.js";

export interface Leader {
  /** In increasing order. The first is the leader. */
  readonly orbit: readonly number[];
  /** Symmetries that keep the earlier leaders, and generate the orbit. */
  readonly generators: readonly Permutation[];
}

export class LeaderSearch {
  private readonly stabiliser: Stabiliser;
  private readonly domain: Domain;
  private readonly run: Run;
  private readonly workEnd: number;
  private readonly leaders: Leader[] = [];

  constructor(stabiliser: Stabiliser, domain: Domain, run: Run, work: number) {
    this.stabiliser = stabiliser;
    this.domain = domain;
    this.run = run;
    this.workEnd = run.work + work;
    domain.commit();
  }

  /** Those with the widest range go first, since their order decides the most. */
  *findPositions(): Task<Leader[]> {
    const { stabiliser, leaders } = this;
    const { partition } = stabiliser;
    const { lower, upper } = this.domain;
    const rangeOf = (members: Int32Array): number => upper[members[0]] - lower[members[0]];
    const first = leaders.length;
    const cells = Array.from(this.cellsOfPositions(), (cell) => partition.membersOf(cell));
    for (const column of cells.sort((a, b) => rangeOf(b) - rangeOf(a) || 0).flatMap((members) => [...members])) {
      if (this.run.due) yield;
      if (this.mustStop) break;
      if (partition.sizeOf(partition.cellOf[column]) === 1) continue;
      const orbit = stabiliser.orbitsIn(partition.cellOf[column], this.workEnd).find(([least]) => least === column);
      if (orbit !== undefined && orbit.length > 1) this.addLeader(orbit);
    }
    return leaders.slice(first);
  }

  /** The cells whose leader has the most consequences go first, since they are the likeliest to exclude the others. */
  *findOnes(binaries: Int32Array): Task<Leader[]> {
    const candidates: { readonly members: Int32Array; readonly consequences: number }[] = [];
    const first = this.leaders.length;
    for (const cell of this.openCellsAmong(binaries)) {
      if (this.run.due) yield;
      if (this.mustStop) break;
      const members = this.stabiliser.partition.membersOf(cell);
      if (this.needsOne(members)) candidates.push({ members, consequences: this.consequencesOfLeader(members) });
    }
    for (const { members } of candidates.sort((a, b) => b.consequences - a.consequences)) {
      while (!this.mustStop && this.fixLeaderAmong(members)) if (this.run.due) yield;
    }
    return this.leaders.slice(first);
  }

  private get mustStop(): boolean {
    return this.run.work > this.workEnd || this.run.stop !== undefined || this.domain.isGloballyEmpty;
  }

  private addLeader(orbit: readonly number[]): void {
    const { stabiliser, leaders } = this;
    leaders.push({ orbit, generators: stabiliser.generators.slice() });
    stabiliser.keep(leaders.map((leader) => [leader.orbit[0]]));
  }

  /** The cells that hold two columns whose difference some row ties to binaries alone. */
  private cellsOfPositions(): Set<number> {
    const { domain } = this;
    const { cellOf } = this.stabiliser.partition;
    const { start, index, rhs } = domain.rows.inequalities;
    const cells = new Set<number>();
    const others: number[] = [];
    for (let inequality = OBJECTIVE + 1; inequality < rhs.length; inequality++) {
      others.length = 0;
      for (let k = start[inequality]; k < start[inequality + 1] && others.length < 3; k++)
        if (!domain.isBinary(index[k] >> 1) && !domain.isFixed(index[k] >> 1)) others.push(index[k]);
      if (others.length !== 2 || start[inequality + 1] - start[inequality] === 2) continue;
      const [first, second] = others;
      if ((first ^ second) & 1 && cellOf[first >> 1] === cellOf[second >> 1]) cells.add(cellOf[first >> 1]);
    }
    this.run.work += 3 * index.length;
    return cells;
  }

  private fixLeaderAmong(binaries: Int32Array): boolean {
    const { stabiliser, domain } = this;
    for (const cell of this.openCellsAmong(binaries)) {
      const members = stabiliser.partition.membersOf(cell);
      if (this.mustStop || !this.needsOne(members) || this.consequencesOfLeader(members) === 0) continue;
      const [orbit] = stabiliser.orbitsIn(cell, this.workEnd);
      if (orbit.length < members.length && !this.needsOne(orbit)) continue;
      this.addLeader(orbit);
      domain.raise(positive(orbit[0]), 1, ASSUMPTION);
      domain.commit();
      return true;
    }
    return false;
  }

  /** The cells of those columns that are unfixed and not alone in theirs. */
  private openCellsAmong(columns: Int32Array): Set<number> {
    const { partition } = this.stabiliser;
    const cells = new Set<number>();
    for (const column of columns) {
      const cell = partition.cellOf[column];
      if (partition.sizeOf(cell) > 1 && !this.domain.isFixed(column)) cells.add(cell);
    }
    this.run.work += 10 * columns.length;
    return cells;
  }

  private needsOne(binaries: Iterable<number>): boolean {
    const { domain } = this;
    for (const column of binaries) domain.raise(negative(column), 0, DECISION);
    const isNeeded = !domain.propagate();
    this.run.work += 20 * domain.size;
    domain.backtrack(0);
    return isNeeded;
  }

  /**
   * How many bounds follow when the first member is 1, or 0 if it makes a poor leader. A solution with several members
   * at 1 keeps as many copies, which the tree can no longer tell are alike. So a leader must exclude enough members.
   */
  private consequencesOfLeader(members: Int32Array): number {
    const { domain } = this;
    domain.raise(positive(members[0]), 1, DECISION);
    const settled = domain.propagate() ? members.filter((column) => domain.isFixed(column)).length : members.length;
    const count = domain.size;
    this.run.work += 20 * count + 5 * members.length;
    domain.backtrack(0);
    return settled * settled >= members.length ? count : 0;
  }
}
