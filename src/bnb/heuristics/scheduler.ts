// Decides which heuristics run. After the root each gets one turn. From then on a heuristic runs whenever its work is
// below its share of the search's own, a share that grows with each success and shrinks with each failure.
import { objectiveAt, type Task } from "../../model/index.js";
import type { Account } from "../experience.js";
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

export class HeuristicScheduler {
  private readonly context: HeuristicContext;
  private readonly sandbox: Sandbox;
  private readonly entries: readonly { heuristic: Heuristic; account: Account }[];

  constructor(context: HeuristicContext, heuristics: readonly Heuristic[] = allHeuristics()) {
    this.context = context;
    this.sandbox = new Sandbox(context);
    this.entries = heuristics.map((heuristic) => ({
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
    const isRationed = timing === "node" || context.experience.roots > 1;
    const searchWork = this.searchWork();
    for (const { heuristic, account } of this.entries) {
      if (isRationed && account.work > this.shareOf(heuristic, account) * searchWork * (timing === "node" ? 1 : 4))
        continue;
      if (!heuristic.applies(timing, sandbox)) continue;
      if (run.stop !== undefined || (values !== undefined && objectiveAt(problem, values) >= context.cutoff)) return;
      const work = timing === "before-root" ? 30 * sandbox.size : 3e6 + 200 * sandbox.size + 0.1 * searchWork;
      const { cutoff } = context;
      const before = run.work;
      yield* sandbox.play(heuristic, values ?? new Float64Array(problem.columnCount), work);
      account.work += run.work - before;
      account.calls++;
      if (context.cutoff < cutoff) account.successes++;
    }
  }

  /** The work of the solve so far, without the heuristics'. */
  private searchWork(): number {
    const { run, experience } = this.context;
    let work = run.work - experience.startWork;
    for (const { account } of this.entries) work -= account.work;
    return work;
  }

  private shareOf({ share }: Heuristic, { calls, successes }: Account): number {
    const record = (3 + 6 * successes) / (3 + calls);
    const urgency = this.context.incumbent === undefined ? 4 : 1;
    return share * Math.min(2, Math.max(0.1, record)) * urgency;
  }
}
