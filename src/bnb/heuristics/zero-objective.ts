// Searches the whole problem without its objective. Presolve can then fix far more columns, and the LP no longer pulls
// the binaries of big-M rows towards zero. A search can't be resumed, so each gets twice the work of the last.
import type { Heuristic } from "../../model/index.js";
import type { Sandbox } from "./sandbox.js";

const FIRST_WORK = 25_000_000;
const NODE_LIMIT = 5000;

export function zeroObjective(): Heuristic<Sandbox> {
  let work = FIRST_WORK;
  return {
    name: "zero-objective",
    share: 0.02,
    delay: 100_000_000,
    passes: 0,
    needsLp: false,
    applies: (_, { needsFirstSolution, hasSolvedLp, context }) =>
      needsFirstSolution && hasSolvedLp && context.problem.cost.some((cost) => cost !== 0),

    *search({ context: { domain, solveSubMip }, source }) {
      const limits = { cutoff: Infinity, nodeLimit: NODE_LIMIT, workLimit: work, ignoresObjective: true };
      work *= 2;
      if (solveSubMip !== undefined) yield* solveSubMip(domain.globalLower, domain.globalUpper, limits, source);
    },
  };
}
