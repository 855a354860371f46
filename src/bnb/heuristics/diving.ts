// Follows one path down from the node: round a fractional column, propagate, solve the LP, and repeat. A step that
// fails is tried the other way once. Successive dives take turns among the rules (Berthold, 2006).
// A dive that runs out of work rounds the point that it has reached, and goes on from there in its next turn.
import type { Heuristic, Task } from "../../model/index.js";
import type { SavedBasis } from "../relaxation/saved-basis.js";
import { roundWithPropagation } from "./propagation-rounding.js";
import type { Sandbox } from "./sandbox.js";

/** A way to round a column. The lowest score is taken. */
interface Preference {
  readonly isUp: boolean;
  readonly score: number;
}

interface Step extends Preference {
  readonly column: number;
  readonly value: number;
}

/** As a share of the fractional columns. */
const LARGEST_BATCH = 0.5;
const MOST_TURNS = 3;
/** The work that the rounding may take beyond the turn, in passes over the problem. */
const PASSES_TO_ROUND = 50;

/** `fraction` is the part of the column's LP value above its floor. */
type DivingRule = (sandbox: Sandbox, column: number, fraction: number, value: number) => Preference;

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

export function diving(): Heuristic<Sandbox> {
  let dives = 0;
  let dive: Dive | undefined;
  return {
    name: "diving",
    share: 0.05,
    delay: 0,
    passes: 200,
    needsLp: true,
    applies: (timing, { isWide }) => timing === "after-root" || timing === "node" || (timing === "first-lp" && !isWide),

    *search(sandbox, values) {
      dive ??= new Dive(sandbox, RULES[dives++ % RULES.length]);
      if (!(yield* dive.takeTurn(values))) dive = undefined;
    },
  };
}

class Dive {
  private readonly sandbox: Sandbox;
  private readonly rule: DivingRule;
  private readonly path: Step[] = [];
  /** Where the last turn left the LP. */
  private basis: SavedBasis | undefined = undefined;
  private turnsLeft = MOST_TURNS;
  /** A running mean. */
  private workPerLp = 0;

  constructor(sandbox: Sandbox, rule: DivingRule) {
    this.sandbox = sandbox;
    this.rule = rule;
  }

  /** Returns whether the dive has further to go. */
  *takeTurn(nodeValues: Float64Array): Task<boolean> {
    const { sandbox } = this;
    let latest = this.basis === undefined ? nodeValues : yield* this.resume(this.basis);
    if (latest === undefined) return false;
    for (let values: Float64Array | undefined = latest; values !== undefined && !sandbox.mustStop;) {
      const steps = rankSteps(sandbox, values, this.rule);
      if (steps.length === 0) {
        yield* sandbox.offer(values);
        return false;
      }
      values = yield* this.descend(steps);
      latest = values ?? latest;
    }
    const goesOn = sandbox.mustStop && --this.turnsLeft > 0;
    if (goesOn) this.basis = sandbox.context.relaxation.getBasis();
    if (latest !== nodeValues && (sandbox.mustStop || sandbox.needsFirstSolution)) {
      sandbox.extendTurn(PASSES_TO_ROUND);
      yield* roundWithPropagation(sandbox, latest);
    }
    return goesOn;
  }

  /** The node has changed meanwhile, so some steps may no longer be possible. */
  private resume(basis: SavedBasis): Task<Float64Array | undefined> {
    for (const step of this.path) tryStep(this.sandbox, step);
    return this.sandbox.solveLp(basis);
  }

  /** Takes the best steps, or else only the best one, or else its opposite. */
  private *descend(steps: readonly Step[]): Task<Float64Array | undefined> {
    const { sandbox } = this;
    const { run } = sandbox.context;
    const [first] = steps;
    const workBefore = run.work;
    // Where LPs are dear, each must settle several columns for the dive to come to an end.
    const batch = Math.ceil(
      steps.length * Math.min(LARGEST_BATCH, this.workPerLp / (this.turnsLeft * sandbox.workLeft)),
    );
    let values = yield* this.take(steps.slice(0, Math.max(1, batch)));
    this.workPerLp += (run.work - workBefore - this.workPerLp) / 2;
    if (batch > 1 && !sandbox.mustStop) values ??= yield* this.take([first]);
    if (!sandbox.mustStop) values ??= yield* this.take([{ ...first, isUp: !first.isUp }]);
    return values;
  }

  /** Takes those of the steps that propagation allows, and solves the LP. If that fails in good time, it takes them back. */
  private *take(steps: readonly Step[]): Task<Float64Array | undefined> {
    const { sandbox } = this;
    const { domain } = sandbox.context;
    const mark = domain.mark();
    const taken = steps.filter((step) => tryStep(sandbox, step));
    const values = taken.length > 0 ? yield* sandbox.solveLp() : undefined;
    if (values === undefined && !sandbox.mustStop) domain.backtrack(mark);
    else for (const step of taken) this.path.push(step);
    return values;
  }
}

function rankSteps(sandbox: Sandbox, values: Float64Array, rule: DivingRule): Step[] {
  const steps = sandbox.fractionalColumns(values).map((column) => {
    const value = values[column];
    const { isUp, score } = rule(sandbox, column, value - Math.floor(value), value);
    return { column, value, isUp, score };
  });
  sandbox.context.run.work += 40 * steps.length;
  return steps.sort((first, second) => first.score - second.score);
}

function tryStep(sandbox: Sandbox, { column, value, isUp }: Step): boolean {
  return sandbox.tryBounds(column, isUp ? Math.ceil(value) : -Infinity, isUp ? Infinity : Math.floor(value));
}
