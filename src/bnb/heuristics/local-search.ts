// Improves the incumbent by the feasibility jump's search, with a target for the objective that is lowered each time it is
// met. The search keeps its point and its weights from turn to turn, until a better solution comes from elsewhere or it has
// been idle for long.
import type { Heuristic } from "../../model/index.js";
import { JumpSearch } from "./local/jump-search.js";
import type { Sandbox } from "./sandbox.js";

/** The improvement that is asked for each time, as a share of the gap. A continuous column would otherwise creep. */
const LEAST_IMPROVEMENT = 0.002;
/** The search starts afresh after this many idle turns, and then waits one turn longer each time. */
const FIRST_PATIENCE = 2;

export function localSearch(): Heuristic<Sandbox> {
  let search: JumpSearch | undefined;
  let knownCutoff = Infinity;
  let idleTurns = 0;
  let patience = FIRST_PATIENCE;
  return {
    name: "local-search",
    share: 0.04,
    delay: 80_000_000,
    passes: 30,
    needsLp: false,
    applies: (_, { context }) => context.incumbent !== undefined && context.isOutermost,

    *search(sandbox) {
      const { context } = sandbox;
      const { incumbent, cutoff } = context;
      if (incumbent === undefined) return;
      if (search === undefined || cutoff < knownCutoff) search = new JumpSearch(sandbox, incumbent);
      const step = Math.max(context.objective - cutoff, LEAST_IMPROVEMENT * sandbox.gap);
      let best: Float64Array | undefined;
      let point = yield* search.findPoint(context.objective - step);
      for (; point !== undefined; point = yield* search.findPoint(search.objective - step)) best = point;
      if (best !== undefined && !(yield* sandbox.offer(best))) search = undefined;
      knownCutoff = context.cutoff;
      idleTurns = knownCutoff < cutoff ? 0 : idleTurns + 1;
      if (idleTurns < patience) return;
      search = undefined;
      idleTurns = 0;
      patience++;
    },
  };
}
