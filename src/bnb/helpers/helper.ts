// A helper's side of a search in several threads. In order of priority it follows the lead's root LP and runs the root's
// heuristics there, solves the nodes that it is given, and spends any time left on heuristics and clause learning. It
// never restarts and never ends the search: it reports, and the lead decides.
import { type HelperJob, type Link, type NodeEvent, type Task } from "../../model/index.js";
import { nestingFor } from "../branch-and-bound.js";
import { Gate } from "../incumbent/gate.js";
import { SolveState } from "../incumbent/solve-state.js";
import { LogicTurns } from "../logic/turns.js";
import { fromData } from "../problem/presolved-problem.js";
import { NodeSolver } from "../tree/node-solver.js";
import { buildSearchParts, type SearchParts } from "../tree/search-parts.js";
import { NO_SIDE_WORK } from "../tree/side-work.js";
import { Tree } from "../tree/tree.js";
import { Exchange } from "./exchange.js";
import type { HelperSetup, Message, RootMessage } from "./messages.js";

/** The helpers between them run the heuristics and the clause learning for this many threads besides themselves. */
const SIDE_EFFORT_FOR_LEAD = 2;
/** With no nodes to solve, a turn of clause learning is at most this many grains, so that new nodes needn't wait long. */
const GRAINS_PER_SPARE_TURN = 1;

export const treeJob: HelperJob<HelperSetup, Message, Message> = function* (setup, run, link) {
  const solveState = new SolveState(setup.problem, run, setup.settings, {}, setup);
  const gate = new Gate(solveState);
  solveState.experience.sideEffort = 1 + SIDE_EFFORT_FOR_LEAD / (setup.threads - 1);
  const parts = yield* buildSearchParts(
    fromData(setup.presolved, setup.problem, run),
    gate,
    nestingFor(solveState),
    setup.settings,
  );
  if (parts !== undefined) yield* new Helper(parts, link, setup).run();
};

class Helper {
  private readonly parts: SearchParts;
  private readonly logic: LogicTurns;
  private readonly solver: NodeSolver;
  private readonly tree: Tree;
  private readonly exchange: Exchange;
  private readonly grain: number;
  private roots: RootMessage[] = [];

  constructor(parts: SearchParts, link: Link<Message, Message>, { isTraced, grain }: HelperSetup) {
    this.parts = parts;
    this.grain = grain;
    this.logic = new LogicTurns(parts);
    this.solver = new NodeSolver(parts, NO_SIDE_WORK);
    this.tree = new Tree(parts);
    this.exchange = new Exchange([link], parts, this.tree, grain, "helper");
    const [lead] = this.exchange.partners;
    parts.openNodes.boundElsewhere = -Infinity;
    parts.gate.onAccepted = () => lead.tellSolution();
    if (isTraced) parts.run.trace = (step) => step.type === "node" && lead.events.push(step as NodeEvent);
  }

  *run(): Task<void> {
    const { exchange, tree, logic } = this;
    const { run, openNodes, solveState } = this.parts;
    while (run.stop === undefined) {
      if (exchange.isDue) yield* this.takeTurn();
      const root = this.roots.shift();
      if (tree.isSettled || solveState.isStopped) exchange.idle();
      else if (root !== undefined) yield* this.solver.followRoot(root);
      else if (openNodes.size === 0) yield* this.useSpareTime();
      else {
        // The lead's root was bounded, so only numerical trouble can end the search here.
        const interrupted = yield* tree.solveNext(this.solver);
        if (interrupted !== undefined) openNodes.recordUnresolved(interrupted.node.bound);
        if (logic.isDue && openNodes.size > 0) yield* logic.takeTurn();
      }
      tree.prune();
      if (run.due) yield;
    }
  }

  private *takeTurn(): Task<void> {
    const { nogoods, roots } = yield* this.exchange.listen();
    for (const nogood of nogoods) this.logic.learn(nogood);
    // A later root makes an earlier one obsolete, unless that is the one on which all the root's heuristics run.
    this.roots = [...this.roots, ...roots].filter(
      ({ timing }, k, all) => k === all.length - 1 || timing === "after-root",
    );
    this.tree.prune();
    this.exchange.tell();
  }

  private *useSpareTime(): Task<void> {
    const { logic, exchange } = this;
    if (logic.isDue) yield* logic.takeTurn(GRAINS_PER_SPARE_TURN * this.grain);
    else if (!(yield* this.solver.playSpareTurn())) exchange.idle();
  }
}
