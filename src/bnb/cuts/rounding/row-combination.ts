// A weighted sum of LP rows, each as the equation `row . x - activity = 0`, and the best cut that rounding it gives.
// Any multipliers make a true equation, so a separator's choice of them can weaken a cut but never invalidate it.
import { SUM_ERROR } from "../../../model/index.js";
import type { CutBuilder } from "../cut-builder.js";
import type { Cut } from "../cut.js";
import type { LpPoint } from "../lp-point.js";
import { SparseSum } from "../sparse-sum.js";
import type { VariableBounds } from "../variable-bounds.js";
import { findCover } from "./cover.js";
import { liftFlowCover } from "./flow-cover.js";
import { Knapsack, type KnapsackCut } from "./knapsack.js";
import { liftCover } from "./lifted-cover.js";
import { MixedIntegerRounding } from "./mixed-integer-rounding.js";

/** A multiplier of 24 bits times an integer below this is exact, so integer rows can cancel a column exactly. */
const LARGEST_EXACT_ENTRY = 2 ** 29;

export class RowCombination {
  readonly equation = new SparseSum();
  readonly knapsack: Knapsack;

  private readonly point: LpPoint;
  private readonly builder: CutBuilder;
  private readonly rounding: MixedIntegerRounding;

  constructor(point: LpPoint, bounds: VariableBounds, builder: CutBuilder) {
    this.point = point;
    this.builder = builder;
    this.knapsack = new Knapsack(point, bounds);
    this.rounding = new MixedIntegerRounding(point.run);
  }

  clear(): void {
    this.equation.reset(this.point.variableCount);
  }

  addRow(row: number, multiplier: number): void {
    const { equation, point } = this;
    const { index, value } = point.readRow(row);
    const isShort = Math.fround(multiplier) === multiplier;
    for (let k = 0; k < index.length; k++) {
      const entry = value[k];
      const term = multiplier * entry;
      const isExact =
        Math.abs(entry) === 1 || (isShort && Number.isInteger(entry) && Math.abs(entry) < LARGEST_EXACT_ENTRY);
      equation.add(index[k], term, isExact ? 0 : SUM_ERROR * Math.abs(term));
    }
    equation.add(point.columnCount + row, -multiplier, 0);
  }

  /** The deeper of a rounding cut, named `source`, and a cover cut, both from `sign * equation <= 0`. */
  bestCut(sign: number, source: string): Cut | undefined {
    const { knapsack } = this;
    if (!knapsack.load(this.equation, sign)) return undefined;
    const rounded = this.finish(this.rounding.bestCut(knapsack), source);
    const covered = this.coverCut();
    return covered !== undefined && covered.efficacy >= (rounded?.efficacy ?? 0) ? covered : rounded;
  }

  private coverCut(): Cut | undefined {
    const { knapsack } = this;
    const { run } = this.point;
    run.work += 6 * knapsack.itemCount;
    const cover = knapsack.makeWeightsPositive() ? findCover(knapsack) : undefined;
    if (cover === undefined) return undefined;
    if (knapsack.looseCount > 0) return this.finish(liftFlowCover(knapsack, cover), "flow-cover");
    return this.finish(liftCover(knapsack, cover, run), "cover");
  }

  private finish(cut: KnapsackCut | undefined, source: string): Cut | undefined {
    if (cut === undefined) return undefined;
    this.knapsack.express(cut, this.builder);
    return this.builder.finish(source);
  }
}
