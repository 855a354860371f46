// Decides which heuristics run. A heuristic runs whenever its work is below its share of the search's own, a share that
// grows with each success and shrinks with each failure. At the first root, those that start from the LP point get their
// turns for free. The others take short turns, several in a row, and earn more by closing the gap.
import { type Heuristic, objectiveAt, type Task, type Timing } from "../../model/index.js";
import type { Account } from "./experience.js";
import type { HeuristicContext } from "./context.js";
import { adaptiveNeighbourhoods } from "./adaptive-neighbourhoods.js";
import { diving } from "./diving.js";
import { feasibilityJump, jumpFromZero } from "./feasibility-jump.js";
import { feasibilityPump } from "./feasibility-pump.js";
import { fixAndPropagate } from "./fix-and-propagate.js";
import { localSearch } from "./local-search.js";
import { oneOpt } from "./one-opt.js";
import { propagationRounding } from "./propagation-rounding.js";
import { rens } from "./rens.js";
import { rins } from "./rins.js";
import { Sandbox } from "./sandbox.js";
import { zeroObjective } from "./zero-objective.js";
import { ziRounding } from "./zi-rounding.js";

/** The work granted for a turn: a fixed amount, some passes over the problem, and a share of the search so far. */
const TURN_WORK = 3_000_000;
const TURN_SHARE = 0.1;
const SHORT_TURN_SHARE = 0.01;
/** A turn that closes this share of the gap earns the full credit, which is this many times its work. */
const GOOD_PROGRESS = 0.02;
const CREDIT = 3;
/** As a multiple of the heuristic's share. */
const MOST_CREDIT = 8;
/** Shares are multiplied by this while there is no incumbent, and again at a root, where a solution fixes the most. */
const URGENCY = 4;

/** A heuristic that keeps failing retains this much of its share. */
const LEAST_RECORD = 0.1;
const LEAST_RECORD_WITHOUT_INCUMBENT = 0.5;

/** After this much work, the pauses between cut rounds are used like nodes, since the first of those may be far off. */
const LONG_ROOT = 150_000_000;

/** A heuristic with no larger share is cheap, and runs in every thread, since each has LP points of its own to round. */
const SHARE_OF_A_ROUNDING = 0.01;

const NO_VALUES = new Float64Array(0);

/** In the order that they are tried. To add one, write its file and list it here. */
function allHeuristics(): Heuristic<Sandbox>[] {
  return [
    ziRounding,
    propagationRounding,
    diving(),
    feasibilityJump,
    jumpFromZero(),
    fixAndPropagate(),
    zeroObjective(),
    feasibilityPump(),
    oneOpt(),
    localSearch(),
    rens(),
    rins(),
    adaptiveNeighbourhoods(),
  ];
}

interface Entry {
  readonly heuristic: Heuristic<Sandbox>;
  readonly account: Account;
}

export class HeuristicScheduler {
  private readonly context: HeuristicContext;
  private readonly sandbox: Sandbox;
  private readonly entries: readonly Entry[];

  constructor(context: HeuristicContext) {
    this.context = context;
    this.sandbox = new Sandbox(context);
    this.entries = allHeuristics().map((heuristic) => ({
      heuristic,
      account: context.experience.accountOf(heuristic.name),
    }));
  }

  /** `values` is the node's LP optimum, given unless the timing is "before-root". */
  *run(timing: Timing, values?: Float64Array): Task<void> {
    const { context, sandbox } = this;
    const { run, problem } = context;
    if (sandbox.integers.length === 0) return;
    sandbox.hasSolvedLp = values !== undefined;
    if (values !== undefined && timing !== "node") this.noteRootOptimum();
    const searchWork = this.searchWork();
    const age = this.ageAt(searchWork);
    const start = run.work;
    // A root LP that takes long shows early that the problem is no easy one.
    const haste = timing === "before-root" ? URGENCY : 1;
    const occasion = timing === "root-round" && age >= LONG_ROOT ? "node" : timing;
    for (const { heuristic, account } of this.entries) {
      if (!context.experience.runsHeuristics && heuristic.share > SHARE_OF_A_ROUNDING) continue;
      if (haste * age < heuristic.delay || (heuristic.needsLp && values === undefined)) continue;
      while (this.isDue(heuristic, account, occasion, searchWork)) {
        if (!heuristic.applies(occasion, sandbox)) break;
        if (run.stop !== undefined || (values !== undefined && objectiveAt(problem, values) >= context.cutoff)) return;
        yield* this.playTurn(heuristic, account, values ?? NO_VALUES, age);
        if (timing === "node" && run.work - start > context.experience.workPerNode) return;
        if (heuristic.needsLp) break;
      }
    }
  }

  noteRootOptimum(): void {
    this.sandbox.rootReducedCosts = this.context.relaxation.simplex.reducedCosts();
  }

  /** For a thread with nothing else to do: the turn of the heuristic that is furthest below `effort` times its share. */
  spareTurn(hasLp: boolean, effort: number): ((values: Float64Array | undefined) => Task<void>) | undefined {
    const { sandbox } = this;
    const timing = hasLp ? "node" : "before-root";
    const searchWork = this.searchWork();
    const age = this.ageAt(searchWork);
    sandbox.hasSolvedLp = hasLp;
    const ready = this.entries.filter(
      ({ heuristic, account }) =>
        (hasLp || !heuristic.needsLp) &&
        URGENCY * age >= heuristic.delay &&
        this.isDue(heuristic, account, timing, effort * searchWork) &&
        heuristic.applies(timing, sandbox),
    );
    if (ready.length === 0 || sandbox.integers.length === 0) return undefined;
    const usedShare = ({ heuristic, account }: Entry): number =>
      (account.work - account.credit) / this.allowance(heuristic, account, timing);
    const { heuristic, account } = ready.reduce((least, entry) =>
      usedShare(entry) < usedShare(least) ? entry : least,
    );
    return (values) => this.playTurn(heuristic, account, values ?? NO_VALUES, age);
  }

  private *playTurn(heuristic: Heuristic<Sandbox>, account: Account, values: Float64Array, age: number): Task<void> {
    const { context, sandbox } = this;
    const { run, cutoff, objective } = context;
    const { gap } = sandbox;
    const before = run.work;
    const share = heuristic.needsLp ? TURN_SHARE : SHORT_TURN_SHARE;
    const length = TURN_WORK + heuristic.passes * sandbox.size + share * age;
    yield* context.experience.doSideWork(sandbox.play(heuristic, values, length));
    const work = run.work - before;
    account.work += work;
    account.calls++;
    if (context.cutoff >= cutoff) return;
    account.successes++;
    if (heuristic.needsLp || objective === Infinity) return;
    account.credit += CREDIT * work * Math.min(1, (objective - context.objective) / (GOOD_PROGRESS * gap));
  }

  /** The work of the solve so far, without that of the heuristics and the clause-learning search. */
  private searchWork(): number {
    const { run, experience } = this.context;
    let work = run.work - experience.joinedAt + experience.leadWork - experience.logicWork;
    for (const { account } of this.entries) work -= account.work;
    return work;
  }

  /** How long the search has gone on, with the time before this thread joined it. That sets the length of a turn. */
  private ageAt(searchWork: number): number {
    const { joinedAt, startWork } = this.context.experience;
    return searchWork + (joinedAt - startWork);
  }

  /** Credit is capped, so that a run of small gains can't starve the other heuristics, the LP and the proof. */
  private isDue(heuristic: Heuristic<Sandbox>, account: Account, timing: Timing, searchWork: number): boolean {
    const credit = Math.min(account.credit, MOST_CREDIT * heuristic.share * searchWork);
    return account.work - credit <= this.allowance(heuristic, account, timing) * searchWork;
  }

  /** The share of the search's work that the heuristic may have had by now. */
  private allowance({ share, needsLp }: Heuristic<Sandbox>, { calls, successes }: Account, timing: Timing): number {
    const { experience, incumbent } = this.context;
    const isAtRoot = needsLp && timing !== "node";
    if (isAtRoot && experience.roots <= 1) return Infinity;
    // It takes more short turns than long ones to judge a heuristic.
    const patience = needsLp ? 3 : 12;
    const least = incumbent === undefined ? LEAST_RECORD_WITHOUT_INCUMBENT : LEAST_RECORD;
    const record = Math.min(2, Math.max(least, (patience + 6 * successes) / (patience + calls)));
    return share * record * (incumbent === undefined ? URGENCY : 1) * (isAtRoot ? URGENCY : 1);
  }
}
