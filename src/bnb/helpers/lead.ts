// The lead's side of a search in several threads. Once the solve has gone on for a while it enlists helpers, and leaves
// the heuristics and the clause learning to them. It keeps the root's cut rounds, and shares the tree.
import { NO_IMPLICATIONS } from "../../domain/index.js";
import { deservesHelp, type Task, type Timing } from "../../model/index.js";
import type { LogicTurns } from "../logic/turns.js";
import { dataOf } from "../problem/presolved-problem.js";
import type { SearchParts } from "../tree/search-parts.js";
import type { SideWork } from "../tree/side-work.js";
import type { Tree } from "../tree/tree.js";
import { Exchange } from "./exchange.js";
import type { HelperSetup, Message, RootMessage } from "./messages.js";

/** Between cut rounds, the root is sent at most once in this many grains. */
const GRAINS_BETWEEN_ROOTS = 4;

/** The root's heuristics are taken to go on until the search has had this many times the root's work. */
const ROOT_AFTERMATH = 3;

/** A helper takes about this much uncounted work for each entry, column and row to copy the problem and set up its search. */
const DELAY_PER_ENTRY = 30;

/** Hooks and a debug solution can't leave their thread, and a search with a budget of nodes is a short one. */
function mayUseHelpers({ run, nesting, settings, solveState, debug }: SearchParts): boolean {
  const isWhole = nesting.level === 0 && settings.nodeBudget === Infinity;
  return run.team !== undefined && isWhole && !solveState.hasHiddenRows && debug === undefined;
}

/** With no helpers it only gives the clause-learning search its turns. */
export class Lead implements SideWork {
  private readonly parts: SearchParts;
  private readonly tree: Tree;
  private readonly logic: LogicTurns;
  private readonly mayUseHelpers: boolean;
  private exchange: Exchange | undefined = undefined;
  private latestRoot: RootMessage | undefined = undefined;
  private nextRootAt = 0;
  private rootWork = 0;

  constructor(parts: SearchParts, tree: Tree, logic: LogicTurns) {
    this.parts = parts;
    this.tree = tree;
    this.logic = logic;
    this.mayUseHelpers = mayUseHelpers(parts);
  }

  get isDue(): boolean {
    return this.exchange?.isDue ?? (this.logic.isDue || this.wantsHelpers);
  }

  /** Whether the root's heuristics may still be running in the helpers, so that the root isn't truly over. */
  get isRootUnsettled(): boolean {
    return this.exchange !== undefined && this.parts.workDone() < ROOT_AFTERMATH * this.rootWork;
  }

  /** Whether any helper holds open nodes. */
  get hasNodesElsewhere(): boolean {
    return this.exchange !== undefined && this.exchange.partners.some((partner) => partner.holdsNodes);
  }

  /** The helpers' part of one of the tree's figures. */
  elsewhere(figure: "openCount" | "bytes" | "solvedCount" | "closedShare"): number {
    return this.exchange?.partners.reduce((sum, { status }) => sum + status[figure], 0) ?? 0;
  }

  *takeTurn(): Task<void> {
    if (this.exchange === undefined && this.wantsHelpers) this.enlist();
    const { exchange } = this;
    if (exchange === undefined) return yield* this.logic.takeTurn();
    yield* exchange.listen();
    exchange.tell();
    this.noteNodesElsewhere();
  }

  shareRoot(timing: Timing, doCutsPay: boolean): void {
    const { run, relaxation, root } = this.parts;
    if (!this.mayUseHelpers || (timing === "root-round" && run.work < this.nextRootAt)) return;
    this.nextRootAt = run.work + GRAINS_BETWEEN_ROOTS * run.team!.grain;
    if (this.tree.serial === 0) this.rootWork = this.parts.workDone();
    const implications = timing === "root-round" ? undefined : root.implications;
    this.latestRoot = { kind: "root", timing, basis: relaxation.getBasis(), doCutsPay, implications };
    if (this.exchange !== undefined) this.sendRoot();
    else if (this.wantsHelpers) this.enlist();
  }

  /** Call when this thread has no node left. Its next turn is then due. */
  idle(): undefined {
    this.exchange?.idle();
  }

  /** Call when the helpers' nodes are of no more use. */
  forgetNodesElsewhere(reason: "closed" | "replanted"): void {
    const { openNodes } = this.parts;
    if (reason === "closed") openNodes.recordPruned(openNodes.boundElsewhere);
    for (const partner of this.exchange?.partners ?? []) partner.forgetNodes();
    this.noteNodesElsewhere();
  }

  dismiss(): void {
    for (const { link } of this.exchange?.partners ?? []) link.close();
    this.parts.solveState.experience.runsHeuristics = true;
  }

  private get wantsHelpers(): boolean {
    const { run, solveState } = this.parts;
    return this.mayUseHelpers && deservesHelp(run.team, run.work - solveState.experience.startWork);
  }

  private enlist(): void {
    const { parts, tree } = this;
    const { run, solveState, presolved, settings, root } = parts;
    const { experience } = solveState;
    const isTraced = run.trace !== undefined;
    // Names take long to copy, and only a trace uses any.
    const columnNames = isTraced ? solveState.problem.columnNames : [];
    const problem = { ...solveState.problem, columnNames, rowNames: [], decimals: undefined, definitions: undefined };
    const size = problem.columns.index.length + problem.columnCount + problem.rowCount;
    const team = run.team!;
    const setups = Array.from({ length: team.size - 1 }, (_, helper) => ({
      problem,
      presolved: dataOf({ ...presolved, implications: root.implications }),
      settings: { ...settings, start: undefined, implications: NO_IMPLICATIONS },
      thread: helper + 1,
      helpers: team.size - 1,
      startWork: experience.startWork,
      isTraced,
    }));
    const links = team.enlist<HelperSetup, Message, Message>({
      job: "tree",
      setups,
      isTimed: true,
      delay: DELAY_PER_ENTRY * size,
    });
    this.exchange = new Exchange(links, parts, tree);
    experience.runsHeuristics = false;
    this.sendRoot();
  }

  private sendRoot(): void {
    const { latestRoot } = this;
    const { partners, packer } = this.exchange!;
    for (const partner of partners) {
      partner.tellSolution();
      if (latestRoot !== undefined) partner.link.send({ ...latestRoot, basis: packer.withKnownRows(latestRoot.basis) });
    }
  }

  private noteNodesElsewhere(): void {
    const { openNodes } = this.parts;
    openNodes.boundElsewhere = Math.min(...(this.exchange?.partners.map(({ lowestBound }) => lowestBound) ?? []));
    openNodes.countElsewhere = this.elsewhere("openCount");
  }
}
