// Solves for the continuous columns of the final solution once more, on the problem as it was given. A point that came
// through cuts and presolve is right only to the tolerances, and would show as 151.99999999998 where the answer is 152.
import { solveLinearProgram } from "../lp/index.js";
import { INTEGER, type Task } from "../model/index.js";
import { withChoicesOf } from "./derived-problems.js";
import type { Ledger } from "./ledger.js";
import type { Stage } from "./stage.js";

export function* polishIncumbent(ledger: Ledger, original: Stage): Task<void> {
  const { incumbent, problem, run, settings } = ledger;
  if (incumbent === undefined || ledger.hasHiddenRows || problem.kind.every((kind) => kind & INTEGER)) return;
  const outcome = yield* solveLinearProgram(withChoicesOf(original.problem, original.reduce(incumbent)), run, {
    ...settings.simplex,
    presolve: true,
  });
  if (outcome.status === "optimal") ledger.refineIncumbent(original.restore(outcome.values));
}
