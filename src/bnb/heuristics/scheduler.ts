// Decides which heuristics run. After the root each gets one turn. From then on a heuristic runs whenever its work is
// below its share of the search's own, a share that grows with each success and shrinks with each failure.
import { objectiveAt, type Task } from "../../model/index.js";
import type { HeuristicContext } from "./context.js";
import { diving } from "./diving.js";
import { feasibilityJump } from "./feasibility-jump.js";
import type { Heuristic, Timing } from "./heuristic.js";
import { oneOpt } from "./one-opt.js";
import { propagationRounding } from "./propagation-rounding.js";
import { rens } from "./rens.js";
import { rins } from "./rins.js";
import { Sandbox } from "./sandbox.js";
import { slackRounding } from "./slack-rounding.js";

/** In the order that they are tried. To add one, write its file and list it here. */
export function allHeuristics(): Heuristic[] {
  return [slackRounding, propagationRounding, diving(), feasibilityJump, oneOpt(), rens(), rins()];
}

interface Account {
  readonly heuristic: Heuristic;
  work: number;
  calls: number;
  successes: number;
}

export class HeuristicScheduler {
  private readonly context: HeuristicContext;
  private readonly sandbox: Sandbox;
  private readonly accounts: readonly Account[];
  /** The run's work that isn't this search's own: what came before it, and what the heuristics have spent. */
  private otherWork: number;

  constructor(context: HeuristicContext, heuristics: readonly Heuristic[] = allHeuristics()) {
    this.context = context;
    this.sandbox = new Sandbox(context);
    this.accounts = heuristics.map((heuristic) => ({ heuristic, work: 0, calls: 0, successes: 0 }));
    this.otherWork = context.run.work;
  }

  /** `values` is a copy of the node's LP optimum, given unless the timing is "before-root". */
  *run(timing: Timing, values?: Float64Array): Task<void> {
    const { context, sandbox } = this;
    const { run, problem } = context;
    if (sandbox.integers.length === 0) return;
    sandbox.hasSolvedLp = values !== undefined;
    const start = values ?? new Float64Array(problem.columnCount);
    let bound: number | undefined;
    for (const account of this.accounts) {
      if (timing === "node" && account.work > this.allowance(account)) continue;
      if (!account.heuristic.applies(timing, sandbox)) continue;
      bound ??= values === undefined ? -Infinity : objectiveAt(problem, values);
      if (run.stop !== undefined || bound >= context.cutoff) return;
      yield* this.play(account, start, timing);
    }
  }

  private get searchWork(): number {
    return this.context.run.work - this.otherWork;
  }

  private allowance({ heuristic, calls, successes }: Account): number {
    const record = (5 + 20 * successes) / (5 + calls);
    const urgency = this.context.incumbent === undefined ? 4 : 1;
    return heuristic.share * Math.min(3, Math.max(0.2, record)) * urgency * this.searchWork;
  }

  private *play(account: Account, values: Float64Array, timing: Timing): Task<void> {
    const { context, sandbox } = this;
    const { cutoff, run } = context;
    const before = run.work;
    const work = timing === "before-root" ? 30 * sandbox.size : 3e6 + 200 * sandbox.size + 0.1 * this.searchWork;
    yield* sandbox.play(account.heuristic, values, work);
    account.calls++;
    if (context.cutoff < cutoff) account.successes++;
    account.work += run.work - before;
    this.otherWork += run.work - before;
  }
}
