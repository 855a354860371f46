// If an inequality's large coefficients are integer multiples of some divisor, and its other terms can't carry the sum
// past a multiple, those other terms decide nothing and are dropped: 15x + 15y + 2z <= 26 over binaries is x + y <= 1.
import { greatestCommonDivisor, type Task } from "../../model/index.js";
import { allowance } from "../arithmetic.js";
import { NONE } from "../matrix.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";

export function dropMinorTerms(workspace: Workspace): Task<void> {
  const { activities } = workspace;
  return visitEach(workspace, workspace.rows, (row) => {
    const sign = workspace.onlySide(row);
    if (sign === 0 || !activities.measure(row)) return;
    if (activities.largest[row] > activities.smallest[row]) dropFromRow(workspace, row, sign);
  });
}

/** Tries the largest coefficient as the divisor, and then its common divisor with the largest that it leaves out. */
function dropFromRow(workspace: Workspace, row: number, sign: number): void {
  const { rows, matrix, lower, upper } = workspace;
  for (let divisor = 0; ;) {
    let minorRange = 0;
    let largestMinor = 0;
    for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
      if (isMajor(workspace, entry, divisor)) continue;
      const column = matrix.columnOf[entry];
      minorRange += Math.abs(matrix.value[entry]) * (upper[column] - lower[column]);
      largestMinor = Math.max(largestMinor, weightOf(workspace, entry));
    }
    if (minorRange > 0 && minorRange <= divisor && dropIfIdle(workspace, row, sign, divisor)) return;
    if (largestMinor === 0) return;
    divisor = greatestCommonDivisor(divisor, largestMinor);
  }
}

/** The size of an integer coefficient on an integer column, and otherwise 0. */
function weightOf({ isInteger, matrix }: Workspace, entry: number): number {
  const value = matrix.value[entry];
  return isInteger[matrix.columnOf[entry]] === 1 && Number.isSafeInteger(value) ? Math.abs(value) : 0;
}

function isMajor(workspace: Workspace, entry: number, divisor: number): boolean {
  const weight = weightOf(workspace, entry);
  return weight >= divisor && divisor > 0 && (divisor === 1 || weight % divisor === 0);
}

/** Returns whether the terms that aren't multiples of the divisor decide nothing. */
function dropIfIdle(workspace: Workspace, row: number, sign: number, divisor: number): boolean {
  const { rows, matrix, arithmetic } = workspace;
  const side = workspace.side(row, sign);
  const minors: number[] = [];
  let least = 0;
  let most = 0;
  for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
    if (isMajor(workspace, entry, divisor)) continue;
    const coefficient = sign * matrix.value[entry];
    least = arithmetic.sumDown(least, workspace.leastTerm(matrix.columnOf[entry], coefficient));
    most = arithmetic.sumUp(most, -workspace.leastTerm(matrix.columnOf[entry], -coefficient));
    minors.push(entry);
  }
  const multiples = Math.floor(
    arithmetic.quotientUp(arithmetic.sumUp(side, -least), divisor) + allowance(1, workspace.sideDoubt[row]) / divisor,
  );
  const newSide = arithmetic.product(divisor, multiples);
  if (!(arithmetic.sumUp(newSide, most) <= side)) return false;
  for (const entry of minors) workspace.setCoefficient(entry, 0);
  workspace.setSide(row, sign, newSide);
  workspace.record("minor-terms", row, NONE);
  return true;
}
