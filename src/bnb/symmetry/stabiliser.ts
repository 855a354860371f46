// The symmetries of a problem that map each of some sets of columns onto itself, and their orbits. The group is never
// computed in full. The cells of an equitable partition say which columns may share an orbit, and a symmetry is looked
// for only when the caller asks about a cell and those found before don't join it.
import { areEqual, type Problem, type Run, type Task } from "../../model/index.js";
import { ColouredGraph } from "./coloured-graph.js";
import { SymmetryDetector } from "./detection.js";
import { Orbits } from "./orbits.js";
import { Partition } from "./partition.js";
import type { Permutation } from "./permutations.js";

/** After this many failed searches, only the known symmetries are used until the sets change. */
const MOST_FAILURES = 4;
/** The symmetries that are out of use are forgotten once all together move this many times the columns. */
const STORED_PER_COLUMN = 20;

type Sets = readonly (readonly number[])[];

/** A partition that follows a list of sets, and keeps the work for the sets with which the last list began too. */
class FollowingPartition extends Partition {
  private readonly steps: { readonly set: readonly number[]; readonly mark: number }[] = [];

  follow(sets: Sets): void {
    const { steps } = this;
    let shared = 0;
    while (shared < Math.min(steps.length, sets.length) && areEqual(steps[shared].set, sets[shared])) shared++;
    if (shared < steps.length) this.undo(steps[shared].mark);
    steps.length = shared;
    for (const set of sets.slice(shared)) {
      steps.push({ set, mark: this.trail.length });
      this.individualise(set);
    }
  }
}

export class Stabiliser {
  readonly partition: FollowingPartition;
  /** The known symmetries that keep the sets, as of the latest `orbitsIn`. */
  generators: Permutation[] = [];
  private readonly graph: ColouredGraph;
  private readonly run: Run;
  private readonly twin: FollowingPartition;
  private readonly detector: SymmetryDetector;
  private readonly orbits: Orbits;
  private known: Permutation[] = [];
  private sets: Sets = [];
  private areOrbitsCurrent = true;
  private failures = 0;

  /** Returns `undefined` if no two of the integer columns are alike, or the run stops. */
  static *of(
    problem: Problem,
    impliedInteger: Uint8Array,
    integers: Int32Array,
    run: Run,
  ): Task<Stabiliser | undefined> {
    if (integers.length < 2) return undefined;
    const graph = new ColouredGraph(problem, impliedInteger, run);
    if (run.due) yield;
    const partition = new FollowingPartition(graph, run);
    yield* partition.colour();
    const hasAlike = integers.some((column) => partition.sizeOf(partition.cellOf[column]) > 1);
    return hasAlike && run.stop === undefined ? new Stabiliser(graph, partition, run) : undefined;
  }

  private constructor(graph: ColouredGraph, partition: FollowingPartition, run: Run) {
    this.graph = graph;
    this.run = run;
    this.partition = partition;
    this.twin = new FollowingPartition(graph, run, partition);
    this.detector = new SymmetryDetector(graph, partition, this.twin, run);
    this.orbits = new Orbits(graph.columnCount);
  }

  /** These sets replace the earlier ones. */
  keep(sets: Sets): void {
    this.sets = sets;
    this.partition.follow(sets);
    this.areOrbitsCurrent = false;
    this.failures = 0;
    this.run.work += 20 * sets.length;
  }

  /** Divides a cell of columns into parts, each of which lies within one orbit. */
  orbitsIn(cell: number, workEnd: number): number[][] {
    const { orbits, run } = this;
    const members = this.partition.membersOf(cell);
    if (!this.areOrbitsCurrent) this.joinByKnown();
    for (let k = 1; k < members.length && this.failures < MOST_FAILURES && run.work < workEnd; k++) {
      if (orbits.leaderOf(members[k - 1]) === orbits.leaderOf(members[k])) continue;
      this.twin.follow(this.sets);
      const found = this.detector.find(members[k - 1], members[k], workEnd);
      if (found !== undefined && this.keepsCells(found)) {
        this.known.push(found);
        this.join(found);
      } else this.failures++;
    }
    const byLeader = new Map<number, number[]>();
    for (const column of members) {
      const leader = orbits.leaderOf(column);
      if (leader === column) byLeader.set(leader, [column]);
      else byLeader.get(leader)!.push(column);
    }
    run.work += 20 * members.length;
    return [...byLeader.values()];
  }

  private joinByKnown(): void {
    for (const { moved } of this.generators) this.orbits.separate(moved);
    this.generators = [];
    let stored = 0;
    for (const symmetry of this.known) {
      stored += symmetry.moved.length;
      if (this.keepsCells(symmetry)) this.join(symmetry);
    }
    if (stored > STORED_PER_COLUMN * this.graph.columnCount) this.known = this.generators.slice();
    this.areOrbitsCurrent = true;
  }

  /** Each set is a union of cells, so a symmetry that keeps the cells keeps the sets. */
  private keepsCells({ moved, images }: Permutation): boolean {
    const { cellOf } = this.partition;
    let k = 0;
    while (k < moved.length && cellOf[moved[k]] === cellOf[images[k]]) k++;
    this.run.work += 5 + k;
    return k === moved.length;
  }

  private join(symmetry: Permutation): void {
    const { moved, images } = symmetry;
    this.generators.push(symmetry);
    for (let k = 0; k < moved.length; k++) this.orbits.join(moved[k], images[k]);
    this.run.work += 5 * moved.length;
  }
}
