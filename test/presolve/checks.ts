// What presolve must preserve, as checks that throw. The quick tests and the long corpus runs share them.
import assert from "node:assert/strict";
import { solveLinearProgram } from "../../src/lp/index.js";
import {
  AT_LOWER,
  AT_UPPER,
  BASIC,
  combine,
  dot,
  finish,
  INTEGER,
  isFeasible,
  type LinearProgram,
  objectiveAt,
  type Problem,
  Run,
  satisfiesLinear,
  vectorAt,
} from "../../src/model/index.js";
import { type IntegerPresolveSettings, presolveInteger, presolveLinear } from "../../src/presolve/index.js";
import { Simplex } from "../../src/simplex/index.js";

export interface Answer {
  status: string;
  objective?: number;
  values?: Float64Array;
}

export function assertClose(actual: number | undefined, expected: number | undefined, what: string): void {
  const isClose = Math.abs(actual! - expected!) <= 1e-6 * Math.max(1, Math.abs(expected!));
  assert.ok(actual === expected || isClose, `${what}: ${actual}, expected ${expected}`);
}

function tracingRun(rules: Set<string>): Run {
  return new Run({ onTrace: (event) => event.type === "reduction" && rules.add(event.rule) });
}

export function assertProvesInfeasible(lp: LinearProgram, weights: Float64Array): void {
  const leastOf = (weight: number, lower: number, upper: number): number =>
    Math.abs(weight) < 1e-9 ? 0 : weight * (weight > 0 ? lower : upper);
  let shortfall = 0;
  weights.forEach((weight, row) => (shortfall += leastOf(weight, lp.rowLower[row], lp.rowUpper[row])));
  lp.lower.forEach((lower, j) => (shortfall += leastOf(-dot(vectorAt(lp.columns, j), weights), lower, lp.upper[j])));
  assert.ok(shortfall > 1e-9, `the ray's shortfall is ${shortfall}`);
}

/** Postsolve alone, with no clean-up, must give an optimal point, its duals, and a basis that needs no pivot. */
export function checkLinearPresolve(lp: LinearProgram, expected: Answer, rules = new Set<string>()): void {
  const run = tracingRun(rules);
  const reduced = finish(presolveLinear(lp, run), run);
  if (reduced === undefined) return;
  const simplex = new Simplex(reduced.lp, run);
  const status = finish(simplex.solve(), run);
  assert.equal(status, expected.status);
  if (expected.status === "infeasible") assertProvesInfeasible(lp, reduced.restoreFarkasRay(simplex.farkasRay()));
  if (expected.status !== "optimal") return;
  assertClose(simplex.objective(), expected.objective, "reduced objective");
  const { values, duals, basis } = reduced.restore({
    values: simplex.columnValues(),
    reducedCosts: simplex.reducedCosts(),
    duals: simplex.duals(),
    basis: simplex.getBasis(),
  });
  assert.ok(satisfiesLinear(lp, values), "restored point is infeasible");
  assertClose(objectiveAt(lp, values), expected.objective, "restored objective");
  assert.equal(basis.filter((entry) => entry === BASIC).length, lp.rowCount, "number of basic variables");
  const levels = [...values, ...combine(lp.columns, values, lp.rowCount)];
  const rates = [...lp.cost.map((cost, column) => cost - dot(vectorAt(lp.columns, column), duals)), ...duals];
  const [lower, upper] = [
    [...lp.lower, ...lp.rowLower],
    [...lp.upper, ...lp.rowUpper],
  ];
  basis.forEach((status, k) => {
    if (status === AT_LOWER || rates[k] > 1e-7) assertClose(levels[k], lower[k], `variable ${k} at its lower limit`);
    if (status === AT_UPPER || rates[k] < -1e-7) assertClose(levels[k], upper[k], `variable ${k} at its upper limit`);
    if (status === BASIC) assertClose(rates[k], 0, `reduced cost of basic variable ${k}`);
  });
  const warm = new Run();
  const original = new Simplex(lp, warm);
  original.setBasis(basis);
  assert.equal(finish(original.solve(), warm), "optimal");
  assert.equal(warm.iterations, 0, "pivots after postsolve");
}

export function solveWithoutPresolve(lp: LinearProgram): Answer {
  const run = new Run();
  return finish(solveLinearProgram(lp, run, { presolve: false }), run);
}

/** Calls `visit` with the problem's integers fixed to each combination of values. */
export function forEachAssignment(problem: Problem, visit: (fixed: Problem) => void): void {
  const fixed = { ...problem, lower: problem.lower.slice(), upper: problem.upper.slice() };
  const assign = (column: number): void => {
    if (column === problem.columnCount) return visit(fixed);
    if ((problem.kind[column] & INTEGER) === 0) return assign(column + 1);
    for (let value = Math.ceil(problem.lower[column]); value <= problem.upper[column]; value++) {
      fixed.lower[column] = fixed.upper[column] = value;
      assign(column + 1);
    }
  };
  assign(0);
}

/** The best completion of every feasible assignment of the integers, best first. */
export function enumerate(problem: Problem, solveLinear: (lp: Problem) => Answer): Answer[] {
  const isPure = problem.kind.every((kind) => kind === INTEGER);
  const answers: Answer[] = [];
  forEachAssignment(problem, (fixed) => {
    if (!isPure) answers.push(solveLinear(fixed));
    else if (satisfiesLinear(fixed, fixed.lower, 1e-9)) {
      answers.push({ status: "optimal", objective: objectiveAt(fixed, fixed.lower), values: fixed.lower.slice() });
    }
  });
  return answers
    .filter(({ status }) => status !== "infeasible")
    .sort((a, b) => (a.objective ?? -1e300) - (b.objective ?? -1e300));
}

/** Whether the linear program reaches this objective with the flagged columns at integers, by branching on them. */
function attains(lp: Problem, minimum: number, isFlagged: Uint8Array): boolean {
  const { status, objective, values } = solveWithoutPresolve(lp);
  if (status !== "optimal" || objective! > minimum + 1e-7 * Math.max(1, Math.abs(minimum))) return false;
  const column = values!.findIndex((value, k) => isFlagged[k] === 1 && Math.abs(value - Math.round(value)) > 1e-6);
  if (column < 0) return true;
  const down = { ...lp, upper: lp.upper.with(column, Math.floor(values![column])) };
  const up = { ...lp, lower: lp.lower.with(column, Math.ceil(values![column])) };
  return [down, up].some((child) => child.lower[column] <= child.upper[column] && attains(child, minimum, isFlagged));
}

/** The reduced problem must have the original's status and optimum, and each of its points must restore to a feasible one. */
export function checkIntegerPresolve(
  problem: Problem,
  answers: readonly Answer[],
  settings: IntegerPresolveSettings,
  rules = new Set<string>(),
): void {
  const run = tracingRun(rules);
  const reduced = finish(presolveInteger(problem, run, settings), run);
  if (typeof reduced === "string") return assert.equal(answers.length, 0, `presolve says ${reduced}`);
  const reducedAnswers = enumerate(reduced.problem, solveWithoutPresolve);
  assert.equal(reducedAnswers[0]?.status, answers[0]?.status);
  assertClose(reducedAnswers[0]?.objective, answers[0]?.objective, "optimum");
  for (const { status, objective, values } of reducedAnswers) {
    if (status !== "optimal") continue;
    const restored = reduced.restorePoint(values!);
    assert.ok(isFeasible(problem, restored), `restored point ${restored} is infeasible`);
    assertClose(objectiveAt(problem, restored), objective, "restored objective");
  }
  if (reduced.impliedInteger.includes(1)) {
    forEachAssignment(reduced.problem, (fixed) => {
      const { status, objective } = solveWithoutPresolve(fixed);
      if (status === "optimal") assert.ok(attains(fixed, objective!, reduced.impliedInteger), "implied integers");
    });
  }
  settings.keep?.forEach((flag, column) => flag && assert.ok(reduced.originalColumn.includes(column), "kept column"));
  if (answers[0]?.values !== undefined) {
    const image = reduced.reducePoint(answers[0].values);
    reduced.impliedInteger.forEach((flag, k) => flag && assertClose(image[k], Math.round(image[k]), "implied integer"));
  }
  if (settings.dualReductions) return;
  for (const { values } of answers) {
    if (values === undefined) continue;
    const image = reduced.reducePoint(values);
    assert.ok(isFeasible(reduced.problem, image), `feasible point ${values} is lost`);
    reduced.restorePoint(image).forEach((value, column) => assertClose(value, values[column], "round trip"));
  }
}

/** With dual reductions, without them, and with some columns kept. */
export function checkInEachMode(
  problem: Problem,
  seed: number,
  solveLinear: (lp: Problem) => Answer,
  rules = new Set<string>(),
): void {
  const answers = enumerate(problem, solveLinear);
  const keep = problem.kind.map((_, column) => (seed >> column) & 1);
  checkIntegerPresolve(problem, answers, { dualReductions: true }, rules);
  checkIntegerPresolve(problem, answers, { dualReductions: false }, rules);
  checkIntegerPresolve(
    problem,
    answers,
    { dualReductions: true, keep, effort: seed % 2 === 0 ? "full" : "light" },
    rules,
  );
}
