// Looks for a first solution by local search: from each LP point that it is given, or in ever longer searches from zero.
import type { Heuristic, Task } from "../../model/index.js";
import { JumpSearch } from "./local/jump-search.js";
import { fixInOrder } from "./propagation-rounding.js";
import type { Sandbox } from "./sandbox.js";

const FIRST_TURNS = 8;

export const feasibilityJump: Heuristic<Sandbox> = {
  name: "feasibility-jump",
  share: 0.02,
  delay: 0,
  passes: 200,
  needsLp: true,
  applies: (timing, { context }) =>
    context.incumbent === undefined &&
    (context.cutoff === Infinity || context.isOutermost) &&
    (timing === "after-root" || timing === "node"),

  *search(sandbox, start) {
    const values = yield* jump(sandbox, new JumpSearch(sandbox, start));
    // The gate optimises the continuous columns only where it sees every row.
    if (values === undefined || sandbox.integers.length === values.length || !sandbox.context.hasHiddenRows) return;
    if (yield* fixInOrder(sandbox, sandbox.integers, (column) => values[column])) yield* sandbox.offerCompletion();
  },
};

export function jumpFromZero(): Heuristic<Sandbox> {
  let search: JumpSearch | undefined;
  let turns = 0;
  return {
    name: "jump-from-zero",
    share: 0.2,
    delay: 0,
    passes: 30,
    needsLp: false,
    applies: (_, sandbox) => sandbox.needsFirstSolution && sandbox.isSlow,

    *search(sandbox) {
      search ??= new JumpSearch(sandbox, new Float64Array(sandbox.context.problem.columnCount));
      yield* jump(sandbox, search);
      // It starts afresh each time that the turns have doubled.
      if (!sandbox.mustStop || (++turns >= FIRST_TURNS && (turns & (turns - 1)) === 0)) search = undefined;
    },
  };
}

/** Returns the point if it became the incumbent. */
function* jump(sandbox: Sandbox, search: JumpSearch): Task<Float64Array | undefined> {
  const values = yield* search.findPoint();
  return values !== undefined && (yield* sandbox.offer(values)) ? values : undefined;
}
