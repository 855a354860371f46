// Chooses which violated cuts enter the LP: those with high efficacy and few nonzeros first, and none that is nearly
// parallel to one already chosen. This is after Achterberg (2007).
import { dot, type Run, type Task } from "../../model/index.js";
import type { Cut } from "./cut.js";

/** The largest cosine between two cuts of one round. */
const MAX_PARALLELISM = 0.9;
/** A cut that scores below this share of the round's best would only make the LP larger. */
const LEAST_SCORE = 0.08;

export interface Allowance {
  readonly cuts: number;
  readonly nonzeros: number;
}

export function* selectCuts(
  candidates: readonly Cut[],
  allowance: Allowance,
  columnCount: number,
  run: Run,
): Task<Cut[]> {
  const ranked = candidates
    .map((cut) => ({ cut, score: cut.efficacy / Math.sqrt(cut.index.length) }))
    .sort((first, second) => second.score - first.score);
  const chosen: Cut[] = [];
  const dense = new Float64Array(columnCount);
  let nonzeros = 0;
  for (const { cut, score } of ranked) {
    if (run.due) yield;
    if (run.stop !== undefined || chosen.length >= allowance.cuts || nonzeros >= allowance.nonzeros) break;
    if (score < LEAST_SCORE * ranked[0].score) break;
    const { index, value } = cut;
    for (let k = 0; k < index.length; k++) dense[index[k]] = value[k] / cut.norm;
    if (!chosen.some((other) => dot(other, dense) > MAX_PARALLELISM * other.norm)) {
      chosen.push(cut);
      nonzeros += index.length;
    }
    for (let k = 0; k < index.length; k++) dense[index[k]] = 0;
    run.work += nonzeros;
  }
  return chosen;
}
