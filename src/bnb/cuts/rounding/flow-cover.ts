// Lifted covers for a knapsack with s or general integers (after Marchand and Wolsey, 1999). Where the items come from
// variable upper bounds, these are the lifted flow covers. The lifting function is superadditive, so all items outside
// the cover are lifted at once.
import { SUM_ERROR } from "../../../model/index.js";
import type { Cover } from "./cover.js";
import type { Knapsack, KnapsackCut } from "./knapsack.js";
import { SMALLEST_EFFICACY } from "../cut.js";

export function liftFlowCover(knapsack: Knapsack, { used, size, excess, sumError }: Cover): KnapsackCut | undefined {
  const { itemCount, weight, level, coefficient } = knapsack;
  // The running sums of the cover's weights that exceed the excess, heaviest first.
  const sums: number[] = [];
  for (let k = 0; k < size; k++) if (weight[used[k]] > excess) sums.push(weight[used[k]]);
  if (sums.length === 0) return undefined;
  sums.sort((first, second) => second - first);
  for (let k = 1; k < sums.length; k++) sums[k] += sums[k - 1];

  for (let item = 0; item < itemCount; item++) {
    let displaced = 0;
    while (displaced < sums.length - 1 && sums[displaced] < weight[item]) displaced++;
    // The lifting function has a slope of at most 1, so it passes on the errors of its sums without magnifying them.
    const lifted = displaced * excess + Math.max(0, weight[item] + excess - sums[displaced]);
    coefficient[item] = Math.max(0, lifted - sumError - SUM_ERROR * weight[item]);
  }
  let upper = 2 * sumError - excess;
  for (let k = 0; k < size; k++) {
    coefficient[used[k]] = Math.min(weight[used[k]], excess);
    upper += coefficient[used[k]];
  }
  let violation = -upper - knapsack.looseLevel();
  for (let item = 0; item < itemCount; item++) violation += coefficient[item] * level[item];
  return violation > SMALLEST_EFFICACY * excess ? { upper, looseness: 1 } : undefined;
}
