// Builds a point without any LP: fixes the integer columns one by one at a bound, and propagates after each. Successive
// turns try different orders and bounds. If some columns can't be fixed, the local search repairs the rest.
import type { Heuristic } from "../../model/index.js";
import { JumpSearch } from "./local/jump-search.js";
import { fixInOrder } from "./propagation-rounding.js";
import type { Sandbox } from "./sandbox.js";

/** Whether to try the column's upper bound first. */
type ValueRule = (sandbox: Sandbox, column: number) => boolean;

/** The side that can violate fewer rows, and at a tie the cheaper one. */
const byLocks: ValueRule = ({ upLocks, downLocks, context }, column) =>
  (downLocks[column] - upLocks[column] || -context.problem.cost[column]) > 0;

/** Setting a binary to 1 propagates the most. Suits assignment and partitioning. */
const binariesUp: ValueRule = (sandbox, column) =>
  (sandbox.context.domain.isBinary(column) && sandbox.downLocks[column] > 0) || byLocks(sandbox, column);

const byCost: ValueRule = ({ context }, column) => context.problem.cost[column] < 0;

const VALUE_RULES: readonly ValueRule[] = [byLocks, binariesUp, byCost];

export function fixAndPropagate(): Heuristic<Sandbox> {
  let turns = 0;
  return {
    name: "fix-and-propagate",
    share: 0.02,
    delay: 0,
    passes: 30,
    needsLp: false,
    applies: (_, sandbox) => sandbox.needsFirstSolution && sandbox.isSlow,

    *search(sandbox) {
      const { domain, run } = sandbox.context;
      const isUp = VALUE_RULES[turns % VALUE_RULES.length];
      const columns = sandbox.integers.slice();
      // The modeller's order often follows time or some other structure, so each rule tries that first.
      if (turns++ >= VALUE_RULES.length) run.random.shuffle(columns);
      const target = (column: number): number => {
        const bound = (isUp(sandbox, column) ? domain.upper : domain.lower)[column];
        return Number.isFinite(bound) ? bound : 0;
      };
      let isComplete = true;
      for (const column of columns) {
        if (sandbox.mustStop) return;
        if (!domain.isFixed(column) && !(yield* fixInOrder(sandbox, [column], target))) isComplete = false;
      }
      if (isComplete && (yield* sandbox.offerCompletion())) return;
      const start = domain.lower.map((_, column) => sandbox.clamp(column, 0));
      const repaired = yield* new JumpSearch(sandbox, start).findPoint();
      if (repaired !== undefined) yield* sandbox.offer(repaired);
    },
  };
}
