// The seeded campaigns against presolve. Each checks one seed, and throws if presolve is wrong on it.
import { INTEGER } from "../../src/model/index.js";
import { randomLp } from "../support/random-lp.js";
import { rescaled } from "../lp/rescaled.js";
import { solveExactly } from "../support/exact-lp.js";
import { asWritten, FAMILIES } from "./as-written.js";
import {
  checkInEachMode,
  checkIntegerPresolve,
  checkLinearPresolve,
  enumerate,
  solveWithoutPresolve,
} from "./checks.js";
import { checkOptimumIsKept, checkPointIsKept } from "./exact-checks.js";
import { choicesMip, linkedMip, reducibleLp, reducibleMip } from "./reducible.js";

const BIG_MS = [20, 1e4, 1e6, 1e9];
const familyOf = (seed: number) => Object.values(FAMILIES)[seed % Object.keys(FAMILIES).length];

/** `rules` gathers the names of the rules that were used. */
export const CAMPAIGNS: Record<string, (seed: number, rules?: Set<string>) => void> = {
  "linear, exact": (seed, rules) => checkLinearPresolve(reducibleLp(seed), solveExactly(reducibleLp(seed)), rules),
  "linear, larger": (seed, rules) => {
    const lp = reducibleLp(seed, 25);
    checkLinearPresolve(lp, solveWithoutPresolve(lp), rules);
  },
  "pure integer": (seed, rules) => {
    checkInEachMode(reducibleMip(seed, { continuous: 0, bigM: BIG_MS[seed % 4] }), seed, solveWithoutPresolve, rules);
  },
  mixed: (seed, rules) => checkInEachMode(reducibleMip(seed, { continuous: 3 }), seed, solveWithoutPresolve, rules),
  choices: (seed, rules) => checkInEachMode(choicesMip(seed), seed, solveWithoutPresolve, rules),
  linked: (seed, rules) => checkInEachMode(linkedMip(seed), seed, solveWithoutPresolve, rules),
  "mixed, often unbounded": (seed, rules) => {
    const problem = seed % 2 === 0 ? reducibleLp(seed, 6) : randomLp(seed, { rows: 5, columns: 5, feasible: true });
    for (let column = 0; column < problem.columnCount; column++) {
      if (column === 0 && problem.upper[0] - problem.lower[0] < 5) problem.kind[0] = INTEGER;
      else problem.upper[column] = Infinity;
    }
    checkInEachMode(problem, seed, solveWithoutPresolve, rules);
  },
  "mixed, huge bounds": (seed, rules) => {
    const problem = seed % 2 === 0 ? reducibleLp(seed) : reducibleMip(seed, { continuous: 4 });
    const answers = enumerate(problem, solveWithoutPresolve);
    if (answers[0]?.status === "unbounded") return;
    const huge = [1e9, 1e12, 1e20][seed % 3];
    const lower = problem.lower.map((bound) => Math.max(bound, -huge));
    const upper = problem.upper.map((bound) => Math.min(bound, huge));
    for (const dualReductions of [true, false])
      checkIntegerPresolve({ ...problem, lower, upper }, answers, { dualReductions }, rules);
  },
  "mixed, big-M, exact": (seed, rules) => {
    checkInEachMode(reducibleMip(seed, { bigM: BIG_MS[1 + (seed % 3)] }), seed, solveExactly, rules);
  },
  "mixed, in other units": (seed, rules) => {
    const problem = reducibleMip(seed, { continuous: seed % 4, bigM: BIG_MS[seed % 3] });
    const answers = enumerate(problem, solveWithoutPresolve).map(({ status, objective }) => ({ status, objective }));
    const scaled = rescaled(problem, seed, { rows: 3, columns: 3, objective: 0 }).problem;
    for (const dualReductions of [true, false]) checkIntegerPresolve(scaled, answers, { dualReductions }, rules);
  },
  "as written, exact": (seed, rules) => {
    checkOptimumIsKept(asWritten(familyOf(seed), seed, seed % 4), seed % 5 > 0, rules);
  },
  "as written, wide integers": (seed, rules) => {
    checkPointIsKept(asWritten(familyOf(seed), seed, 0, [30, 3000, 1e7, 1e9][seed % 4]), rules);
  },
};
