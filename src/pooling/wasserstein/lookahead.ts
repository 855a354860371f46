// The look-ahead for the worst mean: a lower bound on that of every completion of a partial design.
//
// A state has at least the outcome of its placed positives. One flip adds the pools of a placed sample, or any one pool,
// since each will have members. The retests under the outcomes so reached bound what each number of flips can do.
import { countBits } from "../bits.js";
import { isSearchable } from "../exact/masks.js";
import { PartialDesign } from "../exact/partial-design.js";
import type { PlacingOrder } from "../exact/placing-order.js";
import { type Branching, DEAD_END, type Lookahead } from "../exact/tree-walk.js";
import { type Instance, range } from "../instance.js";
import { worstDistribution } from "./ball.js";
import type { MeanIncumbent } from "./incumbent.js";

/** The look-ahead has a table of all outcomes. */
const MOST_POOLS = 14;

export function hasLookahead(instance: Instance, poolCount: number): boolean {
  return poolCount <= MOST_POOLS && isSearchable(instance, poolCount);
}

/** What the look-ahead reads of the incumbent. */
type Standard = Pick<MeanIncumbent, "instance" | "ball" | "run" | "cutoff">;

export class MeanLookahead implements Lookahead {
  readonly design: PartialDesign;
  private readonly incumbent: Standard;
  private readonly order: PlacingOrder;
  private readonly positionOf: readonly number[];
  /** The different sets of pools that one flip can turn. */
  private readonly moves: number[] = [];
  /** By outcome and number of flips: the retests that they reach, valid where the stamp is the present one. */
  private readonly reached: Int32Array;
  private readonly stamps: Float64Array;
  private stamp = 0;
  /** By state. */
  private readonly outcomes: Int32Array;
  private readonly tables: number[][];

  constructor(incumbent: Standard, order: PlacingOrder, poolCount: number) {
    const { instance, ball, run } = incumbent;
    this.design = new PartialDesign(instance, order, poolCount, run);
    this.incumbent = incumbent;
    this.order = order;
    this.positionOf = range(instance.sampleCount).sort((a, b) => order.sampleAt[a] - order.sampleAt[b]);
    this.reached = new Int32Array((poolCount + 1) << poolCount);
    this.stamps = new Float64Array(this.reached.length);
    this.outcomes = new Int32Array(ball.states.length);
    this.tables = ball.states.map(() => []);
  }

  /** Samples are placed in the placing order. */
  branching(): Branching {
    const { design } = this;
    const sample = this.order.sampleAt[design.depth];
    const masks = design.choices(sample).filter((mask) => {
      design.place(sample, mask);
      const isPromising = this.isBelow(this.incumbent.cutoff - design.poolCount);
      design.takeBack();
      return isPromising;
    });
    return masks.length > 0 ? { sample, masks } : DEAD_END;
  }

  /** Whether the bound on the mean retests is below the cutoff. Cheaper bounds are tried first. */
  private isBelow(cutoff: number): boolean {
    const { design, positionOf, outcomes, tables } = this;
    const { ball, run, instance } = this.incumbent;
    const { states, counts, size, radius } = ball;
    let sum = 0;
    let saturatingFlips = 0;
    for (let state = 0; state < states.length; state++) {
      let outcome = 0;
      let toCome = 0;
      for (const sample of states[state]) {
        if (positionOf[sample] < design.depth) outcome |= design.masks[sample];
        else toCome++;
      }
      outcomes[state] = outcome;
      sum += counts[state] * (tables[state][0] = design.outlooks.leastRetests(outcome, toCome));
      saturatingFlips += counts[state] * (design.poolCount - countBits(outcome));
      run.work += 5 + 3 * states[state].length;
      if (sum >= cutoff * size) return false;
    }
    if (radius === 0) return true;
    // Turning every pool has every sample retested, and the radius pays for that in a share of the runs.
    const share = Math.min(1, (radius * size) / saturatingFlips);
    if (sum + share * (instance.sampleCount * size - sum) >= cutoff * size) return false;
    this.listMoves();
    for (let state = 0; state < states.length; state++) {
      const table = tables[state];
      table.length = 1;
      for (let flips = 1; flips <= design.poolCount && table[flips - 1] < instance.sampleCount; flips++) {
        table.push(this.reach(outcomes[state], flips));
      }
      run.work += 40 * table.length;
    }
    return worstDistribution(ball, tables).mean < cutoff;
  }

  private listMoves(): void {
    const { design, moves } = this;
    let covered = 0;
    this.stamp++;
    moves.length = 0;
    for (let position = 0; position < design.depth; position++) {
      const mask = design.masks[design.placed[position]];
      if ((mask & ~covered) !== 0 || !moves.some((move) => (mask & ~move) === 0)) moves.push(mask);
      covered |= mask;
    }
    for (let pool = 0; pool < design.poolCount; pool++) if (((covered >> pool) & 1) === 0) moves.push(1 << pool);
  }

  /** The positives to come are left out here, since one of them may be what turns a pool. */
  private reach(outcome: number, flips: number): number {
    const { design, moves, reached, stamps } = this;
    const { run, instance } = this.incumbent;
    if (outcome === (1 << design.poolCount) - 1) return instance.sampleCount;
    const at = (flips << design.poolCount) | outcome;
    if (stamps[at] === this.stamp) return reached[at];
    let most = flips === 0 ? design.outlooks.leastRetests(outcome, 0) : 0;
    for (let k = 0; flips > 0 && k < moves.length && most < instance.sampleCount; k++) {
      if ((moves[k] & ~outcome) !== 0) most = Math.max(most, this.reach(outcome | moves[k], flips - 1));
    }
    run.work += 5 + 4 * moves.length;
    stamps[at] = this.stamp;
    return (reached[at] = most);
  }
}
