// Exact search with no LP: for each number of pools in turn, a depth-first search that places one sample per level.
import type { Task } from "../../model/index.js";
import { worstCase } from "../evaluation/worst-case.js";
import type { Incumbent } from "../incumbent.js";
import { isSearchable, PartialDesign } from "./partial-design.js";
import { PlacingOrder } from "./placing-order.js";

/** The search gives up early once it has used this share of its work and expects to need many times the whole. */
const TRIAL_SHARE = 0.03;
const HOPELESS_FACTOR = 10_000;

/** The masks of one sample, of which the first `tried` have been placed. */
interface Level {
  readonly choices: readonly number[];
  tried: number;
}

/** Ends with the incumbent proven optimal, unless the run stops, the work runs out or the pools are too many. */
export function* search(incumbent: Incumbent, work: number = Infinity): Task<void> {
  const { instance, run } = incumbent;
  const order = new PlacingOrder(instance);
  const workLimit = run.work + work;
  for (const poolCount of incumbent.openPoolCounts()) {
    if (!incumbent.isOpen(poolCount)) continue;
    if (!isSearchable(instance, poolCount)) return;
    const design = new PartialDesign(instance, order, poolCount, run);
    if (!(yield* exhaust(design, order, incumbent, workLimit))) return;
    incumbent.raiseBound(incumbent.total, [poolCount]);
  }
}

/** Returns whether every completion of the empty design was ruled out or offered. */
function* exhaust(design: PartialDesign, order: PlacingOrder, incumbent: Incumbent, workLimit: number): Task<boolean> {
  const { run } = incumbent;
  const start = run.work;
  const levels: Level[] = [{ choices: design.choices(incumbent.total - 1), tried: 0 }];
  let reviewAt = start + TRIAL_SHARE * (workLimit - start);
  while (levels.length > 0 && incumbent.isOpen(design.poolCount)) {
    if (run.due) yield;
    if (run.stop !== undefined || run.work >= workLimit) return false;
    if (run.work >= reviewAt) {
      if (run.work - start > HOPELESS_FACTOR * (workLimit - start) * shareDone(levels)) return false;
      reviewAt = Infinity;
    }
    const level = levels[levels.length - 1];
    if (level.tried > 0) design.takeBack();
    if (level.tried === level.choices.length) {
      levels.pop();
      continue;
    }
    design.place(level.choices[level.tried++]);
    run.nodes++;
    if (!design.isComplete) levels.push({ choices: design.choices(incumbent.total - 1), tried: 0 });
    else if (!(yield* settle(design, order, incumbent))) return false;
  }
  return true;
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

/** The part of the tree that lies behind, if sibling subtrees were equally large. */
function shareDone(levels: readonly Level[]): number {
  return levels.reduceRight(
    (below, { choices, tried }) => (Math.max(0, tried - 1) + below) / Math.max(1, choices.length),
    0,
  );
}
