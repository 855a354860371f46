// Finds continuous columns that are integers anyway, in one of three ways:
//
// - An equation over integers says so.
// - Its rows leave no room for a fraction, as for a product of binaries.
// - With dual reductions: every bound and row that could stop it on the way that its cost prefers does so at an integer.
//
// A column with a cost that only takes multiples of some other step, such as a makespan over quarters of an hour, is
// rescaled to count those steps. The search then knows the step of the objective.
import { decimalOf, greatestCommonDivisor, scaleToIntegers, type Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import { makesInteger } from "../rules/substitution.js";
import { visitEach } from "../sweep.js";
import type { Workspace } from "../workspace.js";
import { FractionTest } from "./fraction-test.js";
import { canStretch, stretch } from "./stretch.js";

const MOST_PASSES = 4;
/** A column is rescaled by at most this factor, up or down. */
const LARGEST_RESCALING = 100;

/** By column. */
export function* findImpliedIntegers(workspace: Workspace): Task<Uint8Array> {
  const { columns, isInteger } = workspace;
  const isIntegral = isInteger.slice();
  const fractions = new FractionTest(workspace, isIntegral);
  for (let pass = 0, found = true; found && pass < MOST_PASSES; pass++) {
    found = false;
    yield* visitEach(workspace, columns, (column) => {
      if (isIntegral[column] === 1) return;
      const isImplied =
        isInIntegralEquation(workspace, column, isIntegral) ||
        stopsAtInteger(workspace, column, isIntegral) ||
        fractions.excludesFractions(column);
      if (!isImplied) return;
      isIntegral[column] = 1;
      found = true;
    });
  }
  return isIntegral.map((flag, column) => flag - isInteger[column]);
}

function isInIntegralEquation(workspace: Workspace, column: number, isIntegral: Uint8Array): boolean {
  const { columns, matrix, rowUpper } = workspace;
  for (let entry = columns.walk(column); entry !== NONE; entry = columns.next[entry]) {
    const row = matrix.rowOf[entry];
    if (workspace.isEquation(row) && makesInteger(workspace, entry, rowUpper[row], isIntegral)) return true;
  }
  return false;
}

/** Rescales the column if that makes it so. */
function stopsAtInteger(workspace: Workspace, column: number, isIntegral: Uint8Array): boolean {
  const cost = workspace.cost[column];
  if (!workspace.dualReductions || workspace.isKept[column] === 1) return false;
  for (let direction = cost < 0 ? 1 : -1; direction <= (cost > 0 ? -1 : 1); direction += 2) {
    const step = stepOfStops(workspace, column, direction, isIntegral);
    if (!(cost !== 0 && rescale(workspace, column, step)) && !Number.isInteger(step)) continue;
    workspace.pointSteps.push({ column, source: column, factor: 0, shift: 0, rounding: direction });
    workspace.record("implied-integer", NONE, column);
    return true;
  }
  return false;
}

/** Returns whether it did. */
function rescale(workspace: Workspace, column: number, step: number): boolean {
  const { arithmetic, lower, upper } = workspace;
  const isModerate = step >= 1 / LARGEST_RESCALING && step <= LARGEST_RESCALING;
  if (step === 1 || !isModerate || !canStretch(workspace, column, step, 0)) return false;
  stretch(workspace, column, step, 0);
  workspace.setBounds(column, -arithmetic.quotientUp(-lower[column], step), arithmetic.quotientUp(upper[column], step));
  return true;
}

/** A number of which the column is a multiple wherever a move in this direction ends. NaN if none is known. */
function stepOfStops(workspace: Workspace, column: number, direction: number, isIntegral: Uint8Array): number {
  const { columns, rows, matrix, arithmetic } = workspace;
  const bound = workspace.bound(column, direction);
  let step = bound === Infinity ? 0 : Math.abs(bound);
  let canStop = bound < Infinity;
  for (let own = columns.walk(column); own !== NONE; own = columns.next[own]) {
    if (!workspace.locks(own, direction)) continue;
    const row = matrix.rowOf[own];
    const pivot = matrix.value[own];
    for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
      workspace.run.work += 5;
      if (entry !== own && isIntegral[matrix.columnOf[entry]] === 0) return NaN;
      const term = entry === own ? workspace.side(row, direction * pivot) : matrix.value[entry];
      step = commonStep(step, arithmetic.quotient(term, pivot));
      if (Number.isNaN(step)) return NaN;
    }
    canStop = true;
  }
  return canStop ? step || 1 : NaN;
}

/** The greatest number of which both are multiples as decimals, or NaN. */
function commonStep(first: number, second: number): number {
  if (Number.isSafeInteger(first) && Number.isSafeInteger(second)) return greatestCommonDivisor(first, second);
  const scaled = scaleToIntegers([first, second]);
  return scaled ? decimalOf(greatestCommonDivisor(scaled.integers[0], scaled.integers[1]), scaled.places) : NaN;
}
