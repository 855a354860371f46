// Finds rows, or columns, that are multiples of one another, by hashing each in a form that scaling doesn't change.
import { scramble, SUM_ERROR, type Task } from "../../model/index.js";
import { type Lines, NONE } from "../matrix.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";

/** How many earlier lines in its bucket a line is compared with. */
const MOST_COMPARISONS = 8;

/** Calls `visit` for pairs with `line = ratio * earlier`. It may remove either of the two. */
export function forParallelLines(
  workspace: Workspace,
  lines: Lines,
  crossingCount: number,
  visit: (workspace: Workspace, earlier: number, line: number, ratio: number) => void,
): Task<void> {
  const { isRemoved, length } = lines;
  const { value } = workspace.matrix;
  const weights = new Int32Array(crossingCount);
  for (let k = 0; k < crossingCount; k++) weights[k] = scramble(k + 1) >>> 12;
  const lastInBucket = new Int32Array(2 * lines.remaining + 1).fill(NONE);
  const earlierInBucket = new Int32Array(lines.count);
  const hashes = new Int32Array(lines.count);
  const dense = new Float64Array(crossingCount);
  return visitEach(workspace, lines, (line) => {
    if (length[line] === 0) return;
    const hash = (hashes[line] = hashOf(lines, line, value, weights));
    const bucket = hash % lastInBucket.length;
    let earlier = lastInBucket[bucket];
    workspace.run.work += 10 + 2 * length[line];
    for (let tries = 0; earlier !== NONE && tries < MOST_COMPARISONS && isRemoved[line] === 0; tries++) {
      if (hashes[earlier] === hash && isRemoved[earlier] === 0 && length[earlier] === length[line]) {
        const ratio = ratioOf(lines, earlier, line, value, dense);
        workspace.run.work += 3 * length[line];
        if (ratio !== 0) visit(workspace, earlier, line, ratio);
      }
      earlier = earlierInBucket[earlier];
    }
    if (isRemoved[line] === 1) return;
    earlierInBucket[line] = lastInBucket[bucket];
    lastInBucket[bucket] = line;
  });
}

/** A weighted sum of the line, divided by its entry of least index and cut to 30 bits. */
function hashOf({ first, next, crossing }: Lines, line: number, value: Float64Array, weights: Int32Array): number {
  let leading = first[line];
  let sum = 0;
  for (let entry = leading; entry !== NONE; entry = next[entry]) {
    if (crossing[entry] < crossing[leading]) leading = entry;
    sum += weights[crossing[entry]] * value[entry];
  }
  // The odd offset keeps whole numbers and simple fractions away from the points where the cut falls.
  return (sum / value[leading] + 0.3183) & 0x3fffffff;
}

/** The factor that turns one line into another of the same length, or 0. `dense` is all zero before and after. */
function ratioOf(lines: Lines, from: number, to: number, value: Float64Array, dense: Float64Array): number {
  const { first, next, crossing } = lines;
  for (let entry = first[from]; entry !== NONE; entry = next[entry]) dense[crossing[entry]] = value[entry];
  let ratio = value[first[to]] / dense[crossing[first[to]]];
  for (let entry = first[to]; entry !== NONE && ratio !== 0; entry = next[entry]) {
    const difference = Math.abs(value[entry] - ratio * dense[crossing[entry]]);
    if (!(difference <= 8 * SUM_ERROR * Math.abs(value[entry]))) ratio = 0;
  }
  for (let entry = first[from]; entry !== NONE; entry = next[entry]) dense[crossing[entry]] = 0;
  return ratio;
}
