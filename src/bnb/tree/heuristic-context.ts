// Gives the heuristics their view of a search, with the means to solve a sub-MIP.
import type { Task } from "../../model/index.js";
import type { CandidateView, Hook } from "../callbacks/hooks.js";
import type { HeuristicContext, SubMipLimits } from "../heuristics/index.js";
import { withoutObjective, withRows } from "../problem/derived-problems.js";
import type { SearchParts } from "./search-parts.js";

/** Heuristics nest searches this deep at most. */
const DEEPEST_SUB_MIP = 1;
/** What it takes to copy a problem and set up its search, beyond the work that the steps count themselves. */
const SETUP_PASSES = 30;

/** Lets a sub-MIP ask the caller's hook about each of its candidates, and learn the lazy rows that come of it. */
function gateAsHook({ gate, solveState, run }: SearchParts, source: string): Hook<CandidateView> {
  const { rows } = solveState.lazy;
  const { trace } = run;
  let knownRows = rows.length;
  return function* (candidate) {
    run.trace = trace;
    const verdict = yield* gate.submit(candidate.values, source);
    run.trace = undefined;
    while (knownRows < rows.length) candidate.addLazyRow(rows[knownRows++]);
    if (solveState.isStopped) candidate.abandon();
    else if (verdict === "rejected" || verdict === "infeasible") candidate.reject();
  };
}

export function heuristicContextOf(parts: SearchParts): HeuristicContext {
  const { problem, run, domain, relaxation, pseudocosts, solveState, gate, nesting, root } = parts;

  function* solveSubMip(
    lower: Float64Array,
    upper: Float64Array,
    limits: SubMipLimits,
    source: string,
  ): Task<"solved" | "limit"> {
    // The root's cuts come along as rows, which is cheaper than finding them again. Where they paid, more are sought.
    const within = gate.problemWithin(lower, upper);
    const subMip = limits.ignoresObjective ? withoutObjective(within) : withRows(within, root.cuts);
    const { cutoff, nodeLimit: nodeBudget, workLimit: workBudget } = limits;
    const settings = {
      cutoff,
      nodeBudget,
      workBudget,
      cuts: parts.settings.cuts && root.cuts.length > 0,
      strongBranching: false,
      implications: root.implications,
    };
    run.work += SETUP_PASSES * (subMip.columns.index.length + subMip.columnCount + subMip.rowCount);
    const hooks = solveState.hooks.onCandidate && { onCandidate: gateAsHook(parts, source) };
    const { status, values } = yield* nesting.solveInner(subMip, settings, pseudocosts, hooks);
    if (values !== undefined && hooks === undefined) yield* gate.submit(values, source);
    return status === "optimal" || status === "infeasible" ? "solved" : "limit";
  }

  return {
    problem,
    run,
    domain,
    relaxation,
    pseudocosts,
    experience: solveState.experience,
    hasHiddenRows: solveState.hasHiddenRows,
    lazyRows: solveState.lazy.rows,
    isOutermost: parts.settings.isOutermost,
    get objective() {
      return solveState.objective;
    },
    get bound() {
      return solveState.bound;
    },
    get incumbent() {
      return gate.incumbent;
    },
    get cutoff() {
      return solveState.cutoff;
    },
    *offer(values, source) {
      return (yield* gate.submit(values, source)) === "accepted";
    },
    solveSubMip: nesting.level < DEEPEST_SUB_MIP ? solveSubMip : undefined,
  };
}
