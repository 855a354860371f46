// Breaks symmetry before presolve. A symmetry moves the greatest value of an orbit to any chosen member, the leader, and
// the step can be repeated with the symmetries that keep the leaders so far (after Salvagnin, "Symmetry breaking
// inequalities from the Schreier-Sims table", 2018). Only two kinds of leader are taken, where the tree would do worse:
//
// - A binary, if some member of its orbit must be 1. It is fixed. So items that exclude each other get the first bins,
//   and a clique of a graph gets the first colours.
// - The position of one of several alike things that must not overlap, such as the start of a job. Rows put these in order.
//
// The problem that remains has all of the remaining symmetry, for the tree to use.
import { Domain, inequalitiesOf } from "../../domain/index.js";
import { INTEGER, type Problem, type Run, type SparseRow, type Task } from "../../model/index.js";
import { withBounds, withRows } from "../problem/derived-problems.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import { hashOf } from "./coloured-graph.js";
import { type Leader, LeaderSearch } from "./leader-search.js";
import { bringTo } from "./permutations.js";
import { Stabiliser } from "./stabiliser.js";

const WORK_PER_NONZERO = 300;
const LEAST_WORK = 1_000_000;
const MOST_WORK = 30_000_000;

/** The problem must have no hidden rows. A point of it is taken to the symmetric copy that suits the leaders. */
export function* withLeaders(given: PresolvedProblem, run: Run): Task<PresolvedProblem> {
  const { problem, debugSolution } = given;
  const { lower, upper, columnCount } = problem;
  if (problem.orderedSets.length > 0 || !mayHaveLeaders(problem, run)) return given;
  const binaries = new Int32Array(columnCount).map((_, column) => column).filter((column) => isBinary(problem, column));
  const stabiliser = yield* Stabiliser.of(problem, new Uint8Array(columnCount), binaries, run);
  if (stabiliser === undefined) return given;
  yield;
  const domain = new Domain(problem, inequalitiesOf(problem), run, true);
  const work = Math.min(MOST_WORK, LEAST_WORK + WORK_PER_NONZERO * problem.columns.start[columnCount]);
  const search = new LeaderSearch(stabiliser, domain, run, work);
  const positions = yield* search.findPositions();
  const ones = yield* search.findOnes(binaries);
  if (positions.length + ones.length === 0) return given;
  const restricted = withBounds(withRows(problem, orderingRows(positions)), lower, upper);
  for (const { orbit } of ones) restricted.lower[orbit[0]] = 1;
  const copyOf = (values: Float64Array): Float64Array => {
    const point = values.slice();
    for (const { orbit, generators } of [...positions, ...ones]) {
      const greatest = orbit.reduce((most, column) => Math.max(most, point[column]), -Infinity);
      bringTo(orbit[0], (column) => point[column] === greatest, generators, point);
    }
    return point;
  };
  return {
    ...given,
    problem: restricted,
    debugSolution: debugSolution && copyOf(debugSolution),
    reduce: (values) => copyOf(given.reduce(values)),
  };
}

function isBinary({ kind, lower, upper }: Problem, column: number): boolean {
  return kind[column] === INTEGER && lower[column] === 0 && upper[column] === 1;
}

/**
 * A quick look that spares most problems the search. Columns seem alike if their costs and coefficients do. It wants a
 * row that needs one of some alike binaries, or that has binaries and two other columns which are alike.
 */
function mayHaveLeaders(problem: Problem, run: Run): boolean {
  const { cost, lower, upper, rowLower, rowUpper, rowCount, columnCount } = problem;
  const { start, index, value } = problem.columns;
  // Each row has a slot for its binaries and one for its other columns: their number, and their hash or else 0.
  const counts = new Int32Array(2 * rowCount);
  const hashes = new Int32Array(2 * rowCount);
  for (let column = 0; column < columnCount; column++) {
    if (lower[column] === upper[column]) continue;
    const kind = isBinary(problem, column) ? 0 : 1;
    let hash = hashOf(cost[column], 1);
    for (let k = start[column]; k < start[column + 1]; k++) hash = (hash + hashOf(Math.abs(value[k]), 0)) | 0;
    for (let k = start[column]; k < start[column + 1]; k++) {
      const slot = 2 * index[k] + kind;
      hashes[slot] = counts[slot]++ === 0 || hashes[slot] === hash ? hash : 0;
    }
  }
  run.work += 5 * (columnCount + rowCount + start[columnCount]);
  for (let row = 0; row < rowCount; row++) {
    const [binaries, others] = [2 * row, 2 * row + 1];
    const needsOne = counts[others] === 0 && (rowLower[row] > 0 || rowUpper[row] < 0);
    if (needsOne && counts[binaries] > 1 && hashes[binaries] !== 0) return true;
    if (counts[others] === 2 && counts[binaries] > 0 && hashes[others] !== 0) return true;
  }
  return false;
}

/** Each leader is at least as great as its orbit. What follows through the next leader is left out. */
function orderingRows(leaders: readonly Leader[]): SparseRow[] {
  return leaders.flatMap(({ orbit: [leader, ...others] }, k) => {
    const next = leaders[k + 1]?.orbit ?? [];
    const implied = new Set(others.includes(next[0]) ? next.slice(1) : []);
    return others
      .filter((other) => !implied.has(other))
      .map((other) => ({
        index: Int32Array.of(leader, other),
        value: Float64Array.of(1, -1),
        lower: 0,
        upper: Infinity,
      }));
  });
}
