// Finds the best solution with given discrete choices, by an LP of its own in which they are exactly fixed. It rescues an
// optimum that is integral only within the tolerance, where a large coefficient makes the rounded point infeasible.
import { solveLinearProgram } from "../lp/index.js";
import type { Task } from "../model/index.js";
import { withChoicesOf } from "./derived-problems.js";
import type { SearchContext } from "./search-context.js";

/**
 * Takes the integers and the zeros of the ordered sets from `values`, or from the node's bounds if those decide them all.
 * Returns the least objective that they allow, having submitted that point: Infinity if there is none, NaN if unknown.
 */
export function* complete(context: SearchContext, values?: Float64Array): Task<number> {
  const { domain, ledger, run, settings } = context;
  for (;;) {
    const knownRows = ledger.lazy.rows.length;
    const within = context.problemWithin(domain.lower, domain.upper);
    const outcome = yield* solveLinearProgram(values === undefined ? within : withChoicesOf(within, values), run, {
      ...settings.simplex,
      presolve: true,
    });
    if (outcome.status !== "optimal") return outcome.status === "infeasible" ? Infinity : NaN;
    if (outcome.objective >= ledger.cutoff) return outcome.objective;
    const verdict = yield* context.submit(outcome.values, "lp");
    if (verdict === "accepted" || verdict === "no-better") return outcome.objective;
    if (verdict === "infeasible") context.lostSolutions++;
    if (verdict === "rejected") return Infinity;
    if (verdict !== "cut-off" || ledger.lazy.rows.length === knownRows) return NaN;
  }
}
