// The barrier method from end to end: a plan, the interior-point iterations and the crossover. It only ever proposes a
// basis. The simplex goes on from there, or from its own basis if there is none, and so it is the simplex that finds the ray of
// an infeasible or unbounded program.
import type { Basis, LinearProgram, Run, Task } from "../model/index.js";
import { ScaledLp, type SimplexSettings, slackTableau, withDefaults } from "../simplex/index.js";
import { Crossover } from "./crossover.js";
import { InteriorPoint } from "./interior-point.js";
import { analyse } from "./newton-system.js";

export interface BarrierPlan {
  /** The predicted work of one iteration. */
  readonly iterationWork: number;
  /** Returns nothing if the iterations diverge, stall or take more work than `budget`, or if the run stops. */
  findBasis(budget?: number): Task<Basis | undefined>;
}

/**
 * Orders the factorisation, but doesn't start it. Returns nothing if the factor is too large, if the run stops, or if the
 * ordering takes `run.ownWork` past `deadline`.
 */
export function* planBarrier(
  program: LinearProgram,
  run: Run,
  options: Partial<SimplexSettings>,
  deadline: number = Infinity,
): Task<BarrierPlan | undefined> {
  const settings = withDefaults(options);
  const lp = ScaledLp.from(program, settings.scaling);
  lp.rescaleCosts();
  run.work += 10 * (lp.entryCount + lp.variableCount);
  const system = yield* analyse(lp, run, deadline);
  if (system === undefined) return undefined;
  return {
    iterationWork: system.iterationWork,
    *findBasis(budget = Infinity) {
      const point = yield* new InteriorPoint(lp, system, run).solve(run.ownWork + budget);
      return point && (yield* new Crossover(slackTableau(lp, settings, run), point).findBasis());
    },
  };
}
