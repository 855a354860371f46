// Gomory mixed-integer cuts. The simplex supplies only the multipliers of a tableau row; the row itself is summed
// afresh from the LP's rows, so an inaccurate factorisation cannot make a cut invalid.
import { ROUNDING_TOLERANCE, type SparseVector, type Task } from "../../../model/index.js";
import type { Workspace } from "../workspace.js";
import { SMALLEST_FRACTION } from "../rounding/mixed-integer-rounding.js";

const MAX_CANDIDATES = 500;
const MAX_CUTS = 20;
const MAX_FAILURES_IN_A_ROW = 10;

interface Candidate {
  readonly multipliers: SparseVector;
  readonly score: number;
}

export function* separateGomory(workspace: Workspace): Task<void> {
  const { run } = workspace.context;
  const candidates: Candidate[] = [];
  const halfway = (run.work + workspace.workLimit) / 2;
  for (const position of fractionalPositions(workspace)) {
    if (run.due) yield;
    if (run.stop !== undefined || run.work > halfway) break;
    candidates.push(candidateAt(workspace, position));
  }
  candidates.sort((first, second) => second.score - first.score);
  let failures = 0;
  for (const { multipliers } of candidates.slice(0, MAX_CUTS)) {
    if (run.due) yield;
    if (workspace.mustStop || failures >= MAX_FAILURES_IN_A_ROW) return;
    combineRows(workspace, multipliers);
    failures = workspace.keep(workspace.combination.bestCut(1, "gomory")) ? 0 : failures + 1;
  }
}

/** The basis positions of fractional variables, or a sample of them. */
function fractionalPositions({ context, point }: Workspace): number[] {
  const { simplex } = context.relaxation;
  const positions: number[] = [];
  for (let position = 0; position < simplex.rowCount; position++) {
    if (point.fractionality(simplex.basicVariable(position)) >= SMALLEST_FRACTION) positions.push(position);
  }
  context.run.random.shuffle(positions);
  return positions.slice(0, MAX_CANDIDATES);
}

/** A very fractional variable whose row sums few entries promises a deep, sparse cut. A random factor varies the rounds. */
function candidateAt({ context, point }: Workspace, position: number): Candidate {
  const { simplex } = context.relaxation;
  const multipliers = simplex.inverseRow(position);
  let entries = 0;
  for (let k = 0; k < multipliers.index.length; k++) entries += point.rows[multipliers.index[k]].index.length;
  const fractionality = point.fractionality(simplex.basicVariable(position));
  return { multipliers, score: (fractionality * (1 + context.run.random.next())) / entries };
}

function combineRows({ combination }: Workspace, { index, value }: SparseVector): void {
  let largest = 0;
  for (let k = 0; k < index.length; k++) largest = Math.max(largest, Math.abs(value[k]));
  combination.clear();
  for (let k = 0; k < index.length; k++) {
    if (Math.abs(value[k]) > ROUNDING_TOLERANCE * largest) combination.addRow(index[k], value[k]);
  }
}
