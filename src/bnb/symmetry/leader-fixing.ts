// Fixes binaries by symmetry before presolve. If propagation shows that some binary of an orbit must be 1, a symmetry
// moves that 1 to any chosen member, the leader, which can therefore be fixed. The step is repeated with the symmetries
// that keep the leaders so far. So items that exclude each other get the first bins, and a clique of a graph gets the
// first colours. The problem that remains has all of the remaining symmetry, for the tree to use.
import { ASSUMPTION, DECISION, Domain, inequalitiesOf, negative, positive } from "../../domain/index.js";
import { INTEGER, type Run, type Task } from "../../model/index.js";
import { withBounds } from "../problem/derived-problems.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import { bringTo, type Permutation } from "./permutations.js";
import { Stabiliser } from "./stabiliser.js";

const WORK_PER_NONZERO = 300;
const LEAST_WORK = 1_000_000;
const MOST_WORK = 30_000_000;

interface Leader {
  readonly column: number;
  /** Symmetries that keep the earlier leaders, and generate this one's orbit. */
  readonly generators: readonly Permutation[];
}

/** The problem must have no hidden rows. A point of it is taken to a symmetric copy in which the leaders are 1. */
export function* withLeadersFixed(given: PresolvedProblem, run: Run): Task<PresolvedProblem> {
  const { problem, debugSolution } = given;
  const { lower, upper, kind, columnCount } = problem;
  if (problem.orderedSets.length > 0) return given;
  const binaries = new Int32Array(columnCount)
    .map((_, column) => column)
    .filter((column) => kind[column] === INTEGER && lower[column] === 0 && upper[column] === 1);
  const stabiliser = Stabiliser.of(problem, new Uint8Array(columnCount), binaries, run);
  if (stabiliser === undefined) return given;
  yield;
  const domain = new Domain(problem, inequalitiesOf(problem), run, true);
  const work = Math.min(MOST_WORK, LEAST_WORK + WORK_PER_NONZERO * problem.columns.start[columnCount]);
  const leaders = yield* new LeaderSearch(stabiliser, domain, run, work).find(binaries);
  if (leaders.length === 0) return given;
  const fixed = withBounds(problem, lower, upper);
  for (const { column } of leaders) fixed.lower[column] = 1;
  const copyOf = (values: Float64Array): Float64Array => {
    const point = values.slice();
    for (const { column, generators } of leaders) bringTo(column, (other) => point[other] > 0.5, generators, point);
    return point;
  };
  return {
    ...given,
    problem: fixed,
    debugSolution: debugSolution && copyOf(debugSolution),
    reduce: (values) => copyOf(given.reduce(values)),
  };
}

class LeaderSearch {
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
  }

  /** The cells whose leader has the most consequences go first, since they are the likeliest to exclude the others. */
  *find(binaries: Int32Array): Task<Leader[]> {
    const candidates: { readonly members: Int32Array; readonly consequences: number }[] = [];
    this.domain.commit();
    for (const cell of this.openCellsAmong(binaries)) {
      if (this.run.due) yield;
      if (this.mustStop) break;
      const members = this.stabiliser.partition.membersOf(cell);
      if (this.needsOne(members)) candidates.push({ members, consequences: this.consequencesOfLeader(members) });
    }
    for (const { members } of candidates.sort((a, b) => b.consequences - a.consequences)) {
      while (!this.mustStop && this.fixLeaderAmong(members)) if (this.run.due) yield;
    }
    return this.leaders;
  }

  private get mustStop(): boolean {
    return this.run.work > this.workEnd || this.run.stop !== undefined || this.domain.isGloballyEmpty;
  }

  private fixLeaderAmong(binaries: Int32Array): boolean {
    const { stabiliser, domain, leaders } = this;
    for (const cell of this.openCellsAmong(binaries)) {
      const members = stabiliser.partition.membersOf(cell);
      if (this.mustStop || !this.needsOne(members) || this.consequencesOfLeader(members) === 0) continue;
      const [orbit] = stabiliser.orbitsIn(cell, this.workEnd);
      if (orbit.length < members.length && !this.needsOne(orbit)) continue;
      leaders.push({ column: orbit[0], generators: stabiliser.generators.slice() });
      stabiliser.keep(leaders.map(({ column }) => [column]));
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
