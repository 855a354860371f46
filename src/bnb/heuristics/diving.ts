// Follows one path down from the node: round a fractional column, propagate, solve the LP, and repeat. A step that fails
// is tried the other way once. Successive dives take turns among the rules (Berthold, 2006).
import type { Task } from "../../model/index.js";
import type { Heuristic } from "./heuristic.js";
import type { Sandbox } from "./sandbox.js";

/** A way to round a column. The lowest score is taken. */
interface Step {
  readonly isUp: boolean;
  readonly score: number;
}

/** `fraction` is the part of the column's LP value above its floor. */
type DivingRule = (sandbox: Sandbox, column: number, fraction: number, value: number) => Step;

/** The step that costs the least for each row that it touches. Suits covering and partitioning. */
const byVectorLength: DivingRule = ({ context: { problem } }, column, fraction) => {
  const cost = problem.cost[column];
  const length = problem.columns.start[column + 1] - problem.columns.start[column];
  const isUp = cost >= 0;
  return { isUp, score: ((isUp ? 1 - fraction : fraction) * (Math.abs(cost) + Number.EPSILON)) / (length + 1) };
};

/** The step whose alternative looks the worst beside it. */
const byPseudocost: DivingRule = ({ context: { pseudocosts } }, column, fraction) => {
  const down = pseudocosts.down(column) * fraction;
  const up = pseudocosts.up(column) * (1 - fraction);
  const isUp = fraction > 0.7 || (fraction >= 0.3 && up <= down);
  const score = isUp
    ? (Math.sqrt(fraction) * (1 + down)) / (1 + up)
    : (Math.sqrt(1 - fraction) * (1 + up)) / (1 + down);
  return { isUp, score: -score };
};

/** Towards the incumbent, or without one, up from the largest fraction. */
const byGuidance: DivingRule = ({ context: { incumbent } }, column, fraction, value) => {
  const isUp = incumbent === undefined || incumbent[column] > value;
  return { isUp, score: isUp ? 1 - fraction : fraction };
};

const RULES: readonly DivingRule[] = [byGuidance, byPseudocost, byVectorLength];

export function diving(): Heuristic {
  let dives = 0;
  return {
    name: "diving",
    share: 0.05,
    applies: (timing, { isWide }) => timing === "after-root" || timing === "node" || (timing === "first-lp" && !isWide),
    search: (sandbox, values) => dive(sandbox, values, RULES[dives++ % RULES.length]),
  };
}

function* dive(sandbox: Sandbox, start: Float64Array, rule: DivingRule): Task<void> {
  const { domain } = sandbox.context;
  let values: Float64Array | undefined = start;
  while (values !== undefined && !sandbox.mustStop) {
    const { column, isUp } = chooseStep(sandbox, values, rule);
    if (column < 0) {
      yield* sandbox.offer(values);
      return;
    }
    const value: number = values[column];
    const mark = domain.mark();
    values = yield* takeStep(sandbox, column, value, isUp);
    if (values !== undefined) continue;
    domain.backtrack(mark);
    values = yield* takeStep(sandbox, column, value, !isUp);
  }
}

/** The column is -1 when none is fractional. */
function chooseStep(sandbox: Sandbox, values: Float64Array, rule: DivingRule): { column: number; isUp: boolean } {
  const chosen = { column: -1, isUp: false };
  let lowest = Infinity;
  for (const column of sandbox.fractionalColumns(values)) {
    const { isUp, score } = rule(sandbox, column, values[column] - Math.floor(values[column]), values[column]);
    if (chosen.column >= 0 && score >= lowest) continue;
    lowest = score;
    chosen.column = column;
    chosen.isUp = isUp;
  }
  return chosen;
}

function* takeStep(sandbox: Sandbox, column: number, value: number, isUp: boolean): Task<Float64Array | undefined> {
  const isOpen = sandbox.tryBounds(column, isUp ? Math.ceil(value) : -Infinity, isUp ? Infinity : Math.floor(value));
  return isOpen ? yield* sandbox.solveLp() : undefined;
}
