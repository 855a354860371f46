// The thesis's two Benders methods on the general drivers: Algorithm 1, and branch-and-check in one tree.
import { runBenders } from "../../benders/index.js";
import type { TreeSettings } from "../../bnb/index.js";
import type { Task } from "../../model/index.js";
import { isSearchable } from "../exact/partial-design.js";
import { PlacingOrder } from "../exact/placing-order.js";
import type { Incumbent } from "../incumbent.js";
import { DualCuts } from "./dual-cuts.js";
import { type ProgramOutcome, stageFor, takeBound } from "./extensive.js";
import { NodeCheck } from "./node-check.js";
import { checkSize } from "./recourse.js";

/** Algorithm 1 adds a cut for every violated scenario. A long list would swamp the master. */
const MOST_CUTS_PER_ROUND = 100;

/** The master's LP bound is too weak for any of these to repay its cost. */
const PLAIN_TREE: Partial<TreeSettings> = {
  objectiveStep: 1,
  presolve: false,
  probing: false,
  cuts: false,
  heuristics: false,
  strongBranching: false,
  restarts: false,
};

/** The node check reads a node's depth as the samples placed, and does the pruning itself. */
const CHECKED_TREE: Partial<TreeSettings> = {
  ...PLAIN_TREE,
  nodeSelection: "depth-first",
  propagation: false,
  reducedCostFixing: false,
  conflicts: false,
};

export interface DecompositionSettings {
  readonly driver: "loop" | "tree";
  readonly isStrengthened: boolean;
  readonly nodeCheck: boolean;
  readonly roundLimit: number;
  readonly stopGap: number;
}

export function* solveByDecomposition(incumbent: Incumbent, settings: DecompositionSettings): Task<ProgramOutcome> {
  const { instance, run } = incumbent;
  const { driver, isStrengthened, roundLimit, stopGap } = settings;
  const stage = stageFor(incumbent);
  checkSize(stage, 1, isStrengthened);
  const checksNodes = driver === "tree" && settings.nodeCheck && isSearchable(instance, stage.pools.length);
  const order = checksNodes ? new PlacingOrder(instance) : undefined;
  const builder = stage.builder(false);
  // The node check orders the pools in its own way, and two orderings together could exclude every optimum.
  if (isStrengthened && !checksNodes) stage.addOrdering(builder);
  const master = builder.build();
  const generator = new DualCuts(stage, incumbent, {
    isStrengthened,
    cutsPerCandidate: driver === "loop" ? MOST_CUTS_PER_ROUND : 1,
    onRefuted: (scenario) => order?.add(scenario),
  });
  const start = stage.pointOf(incumbent.assignment, incumbent.worst.ceiling, master.columnCount);
  const { status, bound, cuts } = yield* runBenders(master, generator, run, {
    driver,
    roundLimit,
    stopGap,
    tree: { ...(checksNodes ? CHECKED_TREE : PLAIN_TREE), start },
    hooks: order === undefined ? {} : new NodeCheck(stage, order, incumbent).hooks,
  });
  takeBound(incumbent, bound);
  return { cuts, subproblems: generator.subproblemsSolved, hasFailed: status !== "optimal" && status !== "stopped" };
}
