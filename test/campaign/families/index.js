// The families of models. `generate` maps a `Draw` to a case, as judges/truth.js describes it. In a mixed run a family
// takes part in one seed in `every`. Its `patience` multiplies the work limit. One that `isApart` may say
// `numerical-error` as often as it needs to.
import { relaxed } from "../draft.js";
import { anySize, arbitrage, money, openEnded, overdrawn, parallel, softRows } from "./around-a-point.js";
import { billions, pricePairs, prices } from "./equations.js";
import { cargo, divisions, ledgers, portfolio, roster } from "./large.js";
import { oneOfEach, tariffs } from "./ordered-sets.js";
import { machines, makespan, products, twins } from "./reducible.js";
import { cashFlow, noLimit } from "./finance.js";
import { fullBudget, fullShift } from "./just-enough.js";
import { facility, lotSizing, network, scheduling, suppliers, symmetric, twoStage, units } from "./planning.js";

const RELAXABLE = [facility, lotSizing, network, twoStage, units, money, softRows, parallel, overdrawn, openEnded];

export const FAMILIES = {
  prices: { generate: prices, every: 6 },
  "price-pairs": { generate: pricePairs, every: 8 },
  billions: { generate: billions },
  money: { generate: money },
  "soft-rows": { generate: softRows },
  parallel: { generate: parallel },
  overdrawn: { generate: overdrawn },
  "open-ended": { generate: openEnded },
  arbitrage: { generate: arbitrage, every: 2 },
  facility: { generate: facility },
  "lot-sizing": { generate: lotSizing },
  scheduling: { generate: scheduling, every: 2 },
  network: { generate: network },
  "two-stage": { generate: twoStage },
  units: { generate: units },
  suppliers: { generate: suppliers },
  symmetric: { generate: symmetric, every: 2 },
  machines: { generate: machines, every: 4 },
  twins: { generate: twins, every: 15 },
  makespan: { generate: makespan, every: 3 },
  products: { generate: products, every: 3 },
  tariffs: { generate: tariffs },
  "one-of-each": { generate: oneOfEach },
  "cash-flow": { generate: cashFlow },
  "no-limit": { generate: noLimit },
  "full-shift": { generate: fullShift },
  "full-budget": { generate: fullBudget },
  linear: { generate: (draw) => ({ model: relaxed(draw.pick(RELAXABLE)(draw).model) }) },
  divisions: { generate: divisions, every: 10 },
  subsidiaries: { generate: (draw) => divisions(draw, 0, 45), every: 25 },
  ledgers: { generate: ledgers, every: 5 },
  portfolio: { generate: portfolio, every: 10 },
  roster: { generate: roster, every: 10 },
  cargo: { generate: cargo, every: 300, patience: 15 },
  "any-size": { generate: anySize, isApart: true },
};
