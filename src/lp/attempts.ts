// The ways of getting evidence for the referee, from the quickest to the most stubborn.
import { type Basis, type Task, TIGHTENINGS } from "../model/index.js";
import type { ReducedLp } from "../presolve/index.js";
import {
  proposeOptimum,
  Simplex,
  type SimplexSettings,
  type SimplexStatus,
  solveInWholeNumbers,
} from "../simplex/index.js";
import type { Referee } from "./referee.js";

/** Beyond these, the error is more likely postsolve's than the simplex's. */
const TIGHTENINGS_WHEN_REDUCED = 2;

/** What a new simplex changes when a warm one has failed. */
const FRESH_STARTS: readonly Partial<SimplexSettings>[] = [
  { scaling: false, algorithm: "dual" },
  { scaling: true, algorithm: "primal" },
  { scaling: false, algorithm: "primal" },
];

/** Tries the dense tableau, which takes only small problems. A caller who has chosen a method gets that instead. */
export function tryShortCut(referee: Referee, reduced?: ReducedLp): void {
  const { algorithm = "auto", factorisation = "auto", pricing = "auto" } = referee.settings;
  if (referee.isDone || algorithm !== "auto" || factorisation !== "auto" || pricing !== "auto") return;
  const proposal = proposeOptimum(reduced?.lp ?? referee.lp, referee.run);
  if (proposal !== undefined) referee.judgeOptimum(reduced?.restore(proposal) ?? proposal);
}

/** Solves a presolved problem. Unless that settles it, returns a basis of the original to go on from. */
export function* solveReduced(referee: Referee, reduced: ReducedLp): Task<Basis | undefined> {
  tryShortCut(referee, reduced);
  if (referee.isDone) return undefined;
  const simplex = new Simplex(reduced.lp, referee.run, referee.settings);
  let basis: Basis | undefined;
  for (let level = 0; level < TIGHTENINGS_WHEN_REDUCED && !referee.isDone; level++) {
    const status = yield* solveAtLevel(referee, simplex, level);
    if (status === "infeasible") referee.judgeInfeasibility(reduced.restoreFarkasRay(simplex.farkasRay()));
    else if (status !== "optimal" && status !== "unbounded") break;
    if (referee.isDone) break;
    const restored = reduced.restore({
      values: simplex.columnValues(),
      reducedCosts: simplex.reducedCosts(),
      duals: simplex.duals(),
      basis: simplex.getBasis(),
    });
    basis = restored.basis;
    if (status !== "optimal") break;
    referee.judgeOptimum(restored);
  }
  return basis;
}

/** Solves the problem itself with the given simplex and, if need be, in exact arithmetic or with new ones. */
export function* solveOriginal(referee: Referee, simplex: Simplex): Task<void> {
  yield* refine(referee, simplex);
  if (!referee.isDone && !referee.hasSoundEvidence) yield* tryExactArithmetic(referee, simplex.getBasis());
  for (const changes of FRESH_STARTS) {
    if (referee.isDone || referee.outcome.status === "optimal") return;
    yield* refine(referee, new Simplex(referee.lp, referee.run, { ...referee.settings, ...changes }));
  }
}

function* tryExactArithmetic(referee: Referee, basis: Basis): Task<void> {
  const evidence = yield* solveInWholeNumbers(referee.lp, basis, referee.run);
  if (evidence?.status === "optimal") referee.judgeOptimum(evidence);
  // Rounded data can be infeasible by 1e-17, which must not overrule a point that is within the tolerance.
  if (evidence?.status === "infeasible" && !("values" in referee.outcome)) referee.judgeInfeasibility(evidence.weights);
  if (evidence?.status === "unbounded") referee.judgeUnboundedness(evidence.ray, evidence.values);
}

function* refine(referee: Referee, simplex: Simplex): Task<void> {
  for (let level = 0; level < TIGHTENINGS.length && !referee.isDone; level++) {
    const status = yield* solveAtLevel(referee, simplex, level);
    if (status === "infeasible") referee.judgeInfeasibility(simplex.farkasRay());
    else if (status === "unbounded") referee.judgeUnboundedness(simplex.unboundedRay(), simplex.columnValues());
    else if (status !== "optimal") return;
    else referee.judgeOptimum({ values: simplex.columnValues(), duals: simplex.duals(), basis: simplex.getBasis() });
  }
}

/** Near the limits of precision a simplex may never settle, so a tightened solve gets only so many iterations. */
function* solveAtLevel(referee: Referee, simplex: Simplex, level: number): Task<SimplexStatus> {
  if (level === 0) return yield* simplex.solve();
  const { primalTolerance, dualTolerance } = referee;
  simplex.setTolerances(TIGHTENINGS[level] * primalTolerance, TIGHTENINGS[level] * dualTolerance);
  const status = yield* simplex.solve({ iterationLimit: 1000 + simplex.rowCount });
  simplex.setTolerances(primalTolerance, dualTolerance);
  return status;
}
