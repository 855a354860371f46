// If all but one coefficient of an integer equation share a divisor, the odd column is known modulo that divisor. It is
// replaced by `step * x + remainder`, so that the search visits only the values that can occur.
import { greatestCommonDivisor, HUGE_BOUND } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";
import { modularInverse, modulo } from "./divisors.js";
import { canStretch, stretch } from "./stretch.js";

/** A product of two remainders must be exact in a double. */
const LARGEST_STEP = 1 << 26;

/** The row's coefficients and side are integers, and the coefficients have no common divisor. */
export function reduceByCongruence(workspace: Workspace, row: number): void {
  const { rows, matrix } = workspace;
  const side = workspace.rowUpper[row];
  const entries: number[] = [];
  const divisorBefore = [0];
  for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
    divisorBefore.push(greatestCommonDivisor(matrix.value[entry], divisorBefore[entries.length]));
    entries.push(entry);
  }
  workspace.run.work += 10 * entries.length;
  let divisorAfter = 0;
  for (let k = entries.length - 1; k >= 0 && divisorAfter !== 1 && Number.isSafeInteger(side); k--) {
    const coefficient = matrix.value[entries[k]];
    const step = greatestCommonDivisor(divisorBefore[k], divisorAfter);
    divisorAfter = greatestCommonDivisor(coefficient, divisorAfter);
    if (step < 2 || step > LARGEST_STEP) continue;
    const remainder = (modulo(side, step) * modularInverse(coefficient, step)) % step;
    if (restrict(workspace, row, matrix.columnOf[entries[k]], step, remainder)) return;
  }
}

/** Returns whether anything changed. */
function restrict(workspace: Workspace, row: number, column: number, step: number, remainder: number): boolean {
  const { arithmetic } = workspace;
  const lower = -Math.floor(arithmetic.quotientUp(arithmetic.sumUp(remainder, -workspace.lower[column]), step));
  const upper = Math.floor(arithmetic.quotientUp(arithmetic.sumUp(workspace.upper[column], -remainder), step));
  if (lower > upper) {
    workspace.recordInfeasible("congruence", row, column);
    return true;
  }
  // The shift puts the new column's lower bound at zero, so that two values make a binary.
  const first = Math.abs(step * lower) <= HUGE_BOUND ? lower : 0;
  const shift = step * first + remainder;
  if (lower < upper && workspace.isKept[column] === 0 && canStretch(workspace, column, step, shift)) {
    stretch(workspace, column, step, shift);
    workspace.setBounds(column, lower - first, Math.floor(arithmetic.sumUp(upper, -first)));
  } else {
    const least = Math.max(
      workspace.lower[column],
      Math.ceil(arithmetic.sumDown(arithmetic.productDown(step, lower), remainder)),
    );
    const most = Math.min(
      workspace.upper[column],
      Math.floor(arithmetic.sumUp(arithmetic.productUp(step, upper), remainder)),
    );
    if (least === workspace.lower[column] && most === workspace.upper[column]) return false;
    workspace.setBounds(column, least, most);
  }
  workspace.record("congruence", row, column);
  return true;
}
