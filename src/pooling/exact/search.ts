// Exact search with no LP: for each number of pools in turn, a depth-first search that places one sample per level.
import type { Task } from "../../model/index.js";
import { worstCase } from "../evaluation/worst-case.js";
import type { Incumbent } from "../incumbent.js";
import { isSearchable, PartialDesign } from "./partial-design.js";
import { PlacingOrder } from "./placing-order.js";

/** A search with a budget runs this long before it judges its chances. It often finds better designs meanwhile. */
const TRIAL_WORK = 20_000_000;
/** Random descents for each number of pools, to estimate the size of its tree. */
const PROBES = 40;
/** The estimate is rough, and a better design shrinks the trees. So only one this far over the budget deters. */
const HOPELESS_FACTOR = 4;

/** The masks of one sample, of which the first `tried` have been placed. */
interface Level {
  readonly choices: readonly number[];
  tried: number;
}

/** Ends with the incumbent proven optimal, unless the run stops, the work can't suffice or the pools are too many. */
export function* search(incumbent: Incumbent, work: number = Infinity): Task<void> {
  const { instance, run } = incumbent;
  const order = new PlacingOrder(instance);
  const workLimit = run.work + work;
  let reviewAt = work < Infinity ? run.work + TRIAL_WORK : Infinity;
  for (const poolCount of incumbent.openPoolCounts()) {
    if (!incumbent.isOpen(poolCount)) continue;
    if (!isSearchable(instance, poolCount)) return;
    const design = new PartialDesign(instance, order, poolCount, run);
    const levels: Level[] = [{ choices: design.choices(incumbent.total - 1), tried: 0 }];
    while (incumbent.isOpen(poolCount) && advance(design, levels)) {
      run.nodes++;
      if (!design.isComplete) levels.push({ choices: design.choices(incumbent.total - 1), tried: 0 });
      else if (!(yield* settle(design, order, incumbent))) return;
      if (run.due) yield;
      if (run.stop !== undefined || run.work >= workLimit) return;
      if (run.work < reviewAt) continue;
      if (yield* isHopeless(incumbent, order, work)) return;
      reviewAt = Infinity;
    }
    incumbent.raiseBound(incumbent.total, [poolCount]);
  }
}

/** Moves the design to the next node in depth-first order. Returns false if there is none. */
function advance(design: PartialDesign, levels: Level[]): boolean {
  for (; levels.length > 0; levels.pop()) {
    const level = levels[levels.length - 1];
    if (level.tried > 0) design.takeBack();
    if (level.tried === level.choices.length) continue;
    design.place(level.choices[level.tried++]);
    return true;
  }
  return false;
}

/** Offers a complete design, or keeps the scenario that refutes it. Returns false if neither could be done. */
function* settle(design: PartialDesign, order: PlacingOrder, incumbent: Incumbent): Task<boolean> {
  const { assignment } = design;
  const enough = incumbent.total - design.poolCount;
  const worst = yield* worstCase(assignment, incumbent.instance.uncertainty, incumbent.run, { enough });
  if (worst.retests < enough) return yield* incumbent.offer(assignment);
  order.add(worst.scenario);
  return true;
}

/** Estimates the work as Knuth does: along a random descent, each node stands for the product of the choices above it. */
function* isHopeless(incumbent: Incumbent, order: PlacingOrder, work: number): Task<boolean> {
  const { instance, run } = incumbent;
  let estimate = 0;
  for (const poolCount of incumbent.openPoolCounts().reverse()) {
    if (!isSearchable(instance, poolCount)) return true;
    const design = new PartialDesign(instance, order, poolCount, run);
    for (let probe = 0; probe < PROBES; probe++) {
      for (let weight = 1 / PROBES; !design.isComplete;) {
        const before = run.work;
        const choices = design.choices(incumbent.total - 1);
        estimate += weight * (run.work - before);
        if (run.due) yield;
        if (estimate > HOPELESS_FACTOR * work || run.stop !== undefined) return true;
        if (choices.length === 0) break;
        weight *= choices.length;
        design.place(choices[run.random.below(choices.length)]);
      }
      while (design.depth > 0) design.takeBack();
    }
  }
  return false;
}
