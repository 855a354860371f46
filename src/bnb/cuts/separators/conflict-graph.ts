// The conflicts among the literals that the LP point uses. Vertices are numbered by falling weight, which is the literal's
// value. A literal at 1 is a vertex only if it conflicts with a fractional one, as probing can show and no row need say.
import { negative, positive } from "../../../domain/index.js";
import { FEASIBILITY_TOLERANCE, type Task } from "../../../model/index.js";
import { emptyBitSet, hasBit, setBit } from "../bit-set.js";
import type { LpPoint } from "../lp-point.js";
import type { Workspace } from "../workspace.js";

const MAX_VERTICES = 4000;

export interface ConflictGraph {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly adjacent: readonly Int32Array[];
}

function weightOf({ value }: LpPoint, literal: number): number {
  return literal & 1 ? value[literal >> 1] : 1 - value[literal >> 1];
}

/** Leaves edges out if the workspace's work runs out. */
export function* conflictGraph(workspace: Workspace): Task<ConflictGraph> {
  const { point } = workspace;
  const { run } = point;
  const cliques = yield* usedCliques(workspace);
  const vertexOf = new Int32Array(2 * point.columnCount).fill(-1);
  const literals: number[] = [];
  for (const clique of cliques)
    for (const literal of clique) if (vertexOf[literal] < 0) vertexOf[literal] = literals.push(literal);
  literals.sort((first, second) => weightOf(point, second) - weightOf(point, first));
  literals.forEach((literal, vertex) => (vertexOf[literal] = vertex));
  literals.length = Math.min(literals.length, MAX_VERTICES);
  const words = (literals.length + 31) >> 5;
  const bits = emptyBitSet(32 * words * literals.length);
  const adjacent = literals.map((_, vertex) => bits.subarray(vertex * words, (vertex + 1) * words));
  run.work += 40 * literals.length + (bits.length >> 3);
  for (const clique of cliques) {
    if (run.due) yield;
    if (workspace.mustStop) break;
    for (let k = 1; k < clique.length; k++) {
      const first = vertexOf[clique[k]];
      for (let earlier = 0; earlier < k && first < MAX_VERTICES; earlier++) {
        const second = vertexOf[clique[earlier]];
        if (second >= MAX_VERTICES || clique[k] >> 1 === clique[earlier] >> 1) continue;
        setBit(adjacent[first], second);
        setBit(adjacent[second], first);
      }
    }
    run.work += clique.length * clique.length;
  }
  return { literals, weights: literals.map((literal) => weightOf(point, literal)), adjacent };
}

/** The table's cliques that hold a fractional literal, without their literals at 0. */
function* usedCliques(workspace: Workspace): Task<number[][]> {
  const { point } = workspace;
  const { cliqueTable, run } = workspace.context;
  const isSeen = emptyBitSet(cliqueTable.cliques.length);
  const cliques: number[][] = [];
  const used: number[] = [];
  for (let column = 0; column < point.columnCount; column++) {
    if (point.fractionality(column) <= FEASIBILITY_TOLERANCE || !point.isBinary(column)) continue;
    if (run.due) yield;
    if (workspace.mustStop) break;
    for (let literal = negative(column); literal <= positive(column); literal++) {
      for (const number of cliqueTable.cliquesOf(literal)) {
        if (hasBit(isSeen, number)) continue;
        setBit(isSeen, number);
        const members = cliqueTable.cliques[number];
        let count = 0;
        for (let k = 0; k < members.length; k++)
          if (weightOf(point, members[k]) > FEASIBILITY_TOLERANCE && point.isBinary(members[k] >> 1))
            used[count++] = members[k];
        if (count > 1) cliques.push(used.slice(0, count));
        run.work += 5 + members.length;
      }
    }
  }
  return cliques;
}
