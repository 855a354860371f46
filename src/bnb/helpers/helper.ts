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

/** Side work breaks off after the lag or this many steps' work, so that messages needn't wait long. */
const TURN_PER_STEP = 2;
/** In the mean work of a step, all that came before the first node counts as this many. */
const FIRST_STEPS = 10;
/** The lead is well supplied if it has this many open nodes for each helper, and one for every so many that it has solved. */
const FEWEST_IN_SUPPLY = 4;
const SOLVED_PER_OPEN_NODE = 50;

/** A helper that has run out of nodes waits this many lags for more, since it would hear of none during side work. */
const LAGS_OF_WAITING = 10;

/** The heuristics' shares are multiplied by this while there are no nodes to be had. */
const SPARE_EFFORT = 4;

/**
 * A unit of side work takes about this many times as long as one of the lead's. At the root much of it is setting up,
 * which is counted too low, and a lead that waited there would hold up the whole solve.
 */
const SIDE_PACE_AT_NODES = 1.3;
const SIDE_PACE_AT_ROOT = 1.7;

export const treeJob: HelperJob<HelperSetup, Message, Message> = function* (setup, run, link) {
  const { problem, settings, thread, helpers, startWork } = setup;
  const solveState = new SolveState(problem, run, settings, {}, { thread, helpers, startWork, clock: link.clock });
  const gate = new Gate(solveState);
  const parts = yield* buildSearchParts(
    fromData(setup.presolved, problem, run),
    gate,
    nestingFor(solveState),
    settings,
  );
  if (parts !== undefined) yield* new Helper(parts, link, setup.isTraced).run();
};

class Helper {
  private readonly parts: SearchParts;
  private readonly logic: LogicTurns;
  private readonly solver: NodeSolver;
  private readonly tree: Tree;
  private readonly exchange: Exchange;
  private roots: RootMessage[] = [];
  /** The time up to which it would rather wait for nodes than begin side work. The first helper never waits. */
  private waitsUntil = -Infinity;

  constructor(parts: SearchParts, link: Link<Message, Message>, isTraced: boolean) {
    this.parts = parts;
    this.logic = new LogicTurns(parts);
    this.solver = new NodeSolver(parts, NO_SIDE_WORK);
    this.tree = new Tree(parts);
    this.exchange = new Exchange([link], parts, this.tree);
    const [lead] = this.exchange.partners;
    parts.openNodes.boundElsewhere = -Infinity;
    parts.gate.onAccepted = () => lead.tellSolution();
    if (isTraced) parts.run.trace = (step) => step.type === "node" && lead.events.push(step as NodeEvent);
  }

  *run(): Task<void> {
    const { exchange, tree, logic } = this;
    const { link } = exchange.partners[0];
    const { run, openNodes, solveState, workDone } = this.parts;
    const { experience } = solveState;
    let hasNodes = false;
    while (run.stop === undefined) {
      // A lead that thought there were nodes here would wait out the whole of the next turn of side work.
      const hasRunOut = hasNodes && openNodes.size === 0;
      if (exchange.isDue || hasRunOut) yield* this.takeTurn();
      hasNodes = openNodes.size > 0;
      const before = run.work;
      if (hasNodes && solveState.helper!.thread > 1) this.waitsUntil = link.clock.now + LAGS_OF_WAITING * link.lag;
      // Side work comes in long turns, during which the lead might run out of nodes and wait for this thread's.
      const hasTime = hasNodes ? this.isLeadSupplied : link.clock.now >= this.waitsUntil;
      experience.runsHeuristics = hasTime;
      experience.workPerNode = link.lag + (TURN_PER_STEP * workDone()) / (FIRST_STEPS + tree.solvedCount);
      experience.sidePace = hasNodes ? SIDE_PACE_AT_NODES : SIDE_PACE_AT_ROOT;
      if (tree.isSettled || solveState.isStopped) exchange.idle();
      else {
        yield* this.step(hasTime);
        if (hasTime && logic.isDue) yield* logic.takeTurn(Math.max(link.lag, TURN_PER_STEP * (run.work - before)));
      }
      tree.prune();
      if (run.due) yield;
    }
  }

  private get isLeadSupplied(): boolean {
    const { openCount, solvedCount } = this.exchange.partners[0].status;
    const { helpers } = this.parts.solveState.helper!;
    return openCount >= Math.max(FEWEST_IN_SUPPLY * helpers, solvedCount / SOLVED_PER_OPEN_NODE);
  }

  private *step(hasTime: boolean): Task<void> {
    const { solver } = this;
    const { openNodes } = this.parts;
    const root = this.roots.shift();
    if (root !== undefined) yield* solver.followRoot(root);
    else if (openNodes.size > 0) {
      // The node has a finite bound, so only numerical trouble can end the search here.
      const interrupted = yield* this.tree.solveNext(solver);
      if (interrupted !== undefined) openNodes.recordUnresolved(interrupted.node.bound);
    } else if (hasTime) {
      const hasPlayed = yield* solver.playSpareTurn(this.isLeadSupplied ? 1 : SPARE_EFFORT);
      if (!hasPlayed && !this.logic.isDue) this.exchange.idle();
    } else this.exchange.idle();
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
}
