// Zero-half cuts (after Caprara and Fischetti, 1996): add integer rows so that the right-hand side is odd, halve, and round.
// The cut is violated when the rows' slacks, plus the distances from their bounds of the columns left odd, are below 1.
// Such sums are sought by sparse Gaussian elimination modulo 2 (after Koster, Zymolka and Kutschka, 2009). The variables
// farthest from their bounds go first, and each sum waits at the first of its odd variables that is still to come.
import type { Task } from "../../../model/index.js";
import type { LpPoint } from "../lp-point.js";
import type { Workspace } from "../workspace.js";

const MAX_HALVED = 50;
const LARGEST_LOSS = 0.9;
/** A sum of more rows is given up, since its cut would be dense. */
const MAX_SUMMED = 100;

/** A sum of rows modulo 2. */
interface ParitySum {
  /** In ascending order, the ranks of its odd variables. Those before `next` have had their turn. */
  odd: readonly number[];
  next: number;
  /** In ascending order. */
  rows: readonly number[];
  hasOddSide: boolean;
  /** The slacks of the variables that stay odd. It is 0 until the sum has been a pivot. */
  loss: number;
}

export function* separateZeroHalf(workspace: Workspace): Task<void> {
  const { point, combination } = workspace;
  const violated = yield* eliminate(workspace);
  violated.sort((first, second) => first.rows.length / (1 - first.loss) - second.rows.length / (1 - second.loss));
  for (const { rows } of violated.slice(0, MAX_HALVED)) {
    if (point.run.due) yield;
    if (workspace.mustStop) return;
    combination.clear();
    for (const row of rows) combination.addRow(row, 0.5);
    workspace.keep(combination.bestCut(1, "zero-half"));
  }
}

/** Returns the sums with an odd side and a small loss. */
function* eliminate(workspace: Workspace): Task<ParitySum[]> {
  const { point } = workspace;
  const { run } = point;
  const variables = variablesOffBounds(point);
  const waiting = Array<ParitySum[] | undefined>(variables.length).fill(undefined);
  const violated: ParitySum[] = [];
  const file = (sum: ParitySum): void => {
    if (sum.loss >= LARGEST_LOSS || sum.rows.length > MAX_SUMMED) return;
    if (sum.next < sum.odd.length) (waiting[sum.odd[sum.next]] ??= []).push(sum);
    else if (sum.hasOddSide) violated.push(sum);
  };
  const sums = paritySums(point, variables);
  if (sums.some((sum) => sum.hasOddSide)) sums.forEach(file);
  for (let rank = 0; rank < variables.length && !workspace.mustStop; rank++) {
    if (run.due) yield;
    const holders = waiting[rank] ?? [];
    const pivot = shortestUnused(holders);
    for (const sum of holders) if (pivot !== undefined && sum !== pivot) run.work += addTo(sum, pivot);
    for (const sum of holders) {
      if (pivot === undefined || sum === pivot) {
        sum.loss += point.slack(variables[rank]);
        sum.next++;
      }
      file(sum);
    }
    waiting[rank] = undefined;
  }
  return violated;
}

/** Integer columns and the activities of nearly tight integer rows, the farthest from a bound first. */
function variablesOffBounds(point: LpPoint): number[] {
  const variables: number[] = [];
  for (let variable = 0; variable < point.variableCount; variable++) {
    if (point.isIntegral[variable] === 0 || point.isAtBound(variable)) continue;
    if (variable < point.columnCount || point.slack(variable) < LARGEST_LOSS) variables.push(variable);
  }
  point.run.work += point.variableCount + 30 * variables.length;
  point.run.random.shuffle(variables);
  return variables.sort((first, second) => point.slack(second) - point.slack(first));
}

/** One for each nearly tight integer row with a column off its bounds. */
function paritySums(point: LpPoint, variables: readonly number[]): ParitySum[] {
  const { value, lower, upper, columnCount } = point;
  const rankOf = new Int32Array(point.variableCount).fill(-1);
  variables.forEach((variable, rank) => (rankOf[variable] = rank));
  const nearerBound = (variable: number): number =>
    value[variable] - lower[variable] <= upper[variable] - value[variable] ? lower[variable] : upper[variable];
  const sums: ParitySum[] = [];
  for (let row = 0; row < point.rows.length; row++) {
    const activity = columnCount + row;
    if (point.isIntegral[activity] === 0 || point.slack(activity) >= LARGEST_LOSS) continue;
    const { index, value: coefficient } = point.readRow(row);
    const odd = rankOf[activity] < 0 ? [] : [rankOf[activity]];
    let side = nearerBound(activity);
    let isOffBounds = false;
    for (let k = 0; k < index.length; k++) {
      const rank = rankOf[index[k]];
      isOffBounds ||= rank >= 0;
      if ((coefficient[k] & 1) === 0) continue;
      side ^= nearerBound(index[k]);
      if (rank >= 0) odd.push(rank);
    }
    if (!isOffBounds) continue;
    odd.sort((first, second) => first - second);
    sums.push({ odd, next: 0, rows: [row], hasOddSide: (side & 1) === 1, loss: 0 });
    point.run.work += 30 + 10 * odd.length;
  }
  return sums;
}

/** Short pivots keep the sums, and so the cuts, sparse. */
function shortestUnused(sums: readonly ParitySum[]): ParitySum | undefined {
  const length = ({ odd, rows }: ParitySum): number => odd.length + rows.length;
  let best: ParitySum | undefined;
  for (const sum of sums) if (sum.loss === 0 && (best === undefined || length(sum) < length(best))) best = sum;
  return best;
}

/** Returns the work. */
function addTo(sum: ParitySum, pivot: ParitySum): number {
  sum.odd = symmetricDifference(sum.odd, sum.next, pivot.odd);
  sum.next = 0;
  sum.rows = symmetricDifference(sum.rows, 0, pivot.rows);
  sum.hasOddSide = sum.hasOddSide !== pivot.hasOddSide;
  return 30 + 3 * (sum.odd.length + sum.rows.length);
}

/** Of two ascending lists, the first of which is read from the place `from`. */
function symmetricDifference(first: readonly number[], from: number, second: readonly number[]): number[] {
  const merged: number[] = [];
  let other = 0;
  for (let k = from; k < first.length; k++) {
    while (other < second.length && second[other] < first[k]) merged.push(second[other++]);
    if (other < second.length && second[other] === first[k]) other++;
    else merged.push(first[k]);
  }
  while (other < second.length) merged.push(second[other++]);
  return merged;
}
