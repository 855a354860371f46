// Lattice basis reduction (Lenstra, Lenstra and Lovász, 1982) in floating point. Rounding errors can only make the basis
// less short: every step adds a whole multiple of one vector to another or swaps two, so it remains a basis.
import type { Run, Task } from "../../model/index.js";

/** Two neighbours are swapped when that shrinks the first one's orthogonal part to below this share. */
const SWAP_THRESHOLD = 0.99;
/** Rounding errors could make the swaps go in circles. */
const MOST_STEPS_PER_VECTOR = 2000;

/**
 * Replaces the vectors by short, nearly orthogonal ones that generate the same lattice. Length is measured after
 * multiplying each coordinate by its weight. Later vectors come out longer.
 */
export function* reduceBasis(vectors: Float64Array[], weights: Float64Array, run: Run): Task<void> {
  const orthogonal = vectors.map(() => new Float64Array(weights.length));
  const squares = new Float64Array(vectors.length);
  const shares = new Float64Array(vectors.length);

  /** Gram-Schmidt for one vector: its part orthogonal to those before it, and its share along each of their parts. */
  function orthogonalise(current: number): void {
    const part = orthogonal[current];
    for (let k = 0; k < part.length; k++) part[k] = vectors[current][k] * weights[k];
    for (let earlier = 0; earlier < current; earlier++) {
      shares[earlier] = product(part, orthogonal[earlier]) / squares[earlier];
      subtract(part, shares[earlier], orthogonal[earlier]);
    }
    squares[current] = product(part, part);
    run.work += 2 * (current + 1) * part.length;
  }

  let current = 0;
  for (let step = 0; current < vectors.length && step < MOST_STEPS_PER_VECTOR * vectors.length; step++) {
    if (run.due) yield;
    if (run.stop !== undefined) return;
    orthogonalise(current);
    const previous = current - 1;
    let longest = previous;
    while (longest >= 0 && !(Math.abs(shares[longest]) > 0.51)) longest--;
    if (longest >= 0) subtract(vectors[current], Math.round(shares[longest]), vectors[longest]);
    else if (
      current > 0 &&
      squares[current] < (SWAP_THRESHOLD - shares[previous] * shares[previous]) * squares[previous]
    ) {
      [vectors[previous], vectors[current]] = [vectors[current], vectors[previous]];
      current--;
    } else current++;
  }
}

function product(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += first[k] * second[k];
  return sum;
}

function subtract(target: Float64Array, multiple: number, other: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] -= multiple * other[k];
}
