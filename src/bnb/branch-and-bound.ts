// A whole solve: reformulate, try the start, presolve, and search, with a new presolve and a new tree at each restart.
import { NO_IMPLICATIONS } from "../domain/index.js";
import type { Problem, Run, Task } from "../model/index.js";
import { presolveInteger, type ReducedProblem } from "../presolve/index.js";
import { reportExclusion } from "./tree/debug-solution.js";
import type { Hooks } from "./callbacks/hooks.js";
import { solveComponents } from "./components/separate-solves.js";
import { Gate } from "./incumbent/gate.js";
import { SolveState } from "./incumbent/solve-state.js";
import { findObjectiveStep } from "./incumbent/objective-step.js";
import type { Pseudocosts } from "./branching/pseudocosts.js";
import { reformulate } from "./problem/reformulation.js";
import { remainingProblem } from "./tree/restarts.js";
import type { Nesting } from "./tree/nesting.js";
import { buildSearchParts, type SearchParts } from "./tree/search-parts.js";
import { Search, type SearchEnd } from "./tree/search.js";
import { DEFAULT_TREE_SETTINGS, type TreeOutcome, type TreeSettings } from "./settings.js";
import { afterPresolve, type PresolvedProblem } from "./problem/presolved-problem.js";
import { withLeaders } from "./symmetry/leaders.js";
import { tryStart } from "./incumbent/start.js";

/** An inner solve, such as a sub-MIP, inherits its parent's settings except for these. */
const INNER_SETTINGS: Partial<TreeSettings> = {
  cutoff: Infinity,
  objectiveStep: 0,
  nodeBudget: Infinity,
  workBudget: Infinity,
  nodeSelection: "best-estimate",
  start: undefined,
  lazyRows: [],
  implications: NO_IMPLICATIONS,
  debugSolution: undefined,
  isOutermost: false,
};

/** The search that confirms infeasibility uses nothing that rewrites the problem, or adds to it. */
const AS_WRITTEN: Partial<TreeSettings> = { latticeReduction: false, symmetry: false, cuts: false };

/** The budget for confirming infeasibility: as much work as the verdict took, and at least some tens of milliseconds. */
export function workToConfirm(workSoFar: number): number {
  return Math.max(workSoFar, 10_000_000);
}

/** Minimises the problem by branch-and-cut. */
export function branchAndBound(
  problem: Problem,
  run: Run,
  settings: Partial<TreeSettings> = {},
  hooks: Hooks = {},
): Task<TreeOutcome> {
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  return new Solve(new SolveState(problem, run, { ...DEFAULT_TREE_SETTINGS, ...given }, hooks), 0, undefined).run();
}

/** How the search of a helper nests others. */
export function nestingFor(solveState: SolveState): Nesting {
  return new Solve(solveState, 0, undefined);
}

class Solve implements Nesting {
  readonly level: number;
  private readonly solveState: SolveState;
  private readonly gate: Gate;
  /** The pseudocosts that an inner solve inherits from its parent, indexed by the columns of `solveState.problem`. */
  private readonly guide: Pseudocosts | undefined;

  constructor(solveState: SolveState, level: number, guide: Pseudocosts | undefined) {
    this.solveState = solveState;
    this.gate = new Gate(solveState);
    this.level = level;
    this.guide = guide;
  }

  *run(): Task<TreeOutcome> {
    const { solveState } = this;
    const { start, presolve, debugSolution, implications } = solveState.settings;
    const reformulated = reformulate(solveState.problem, debugSolution);
    if (reformulated === undefined) return this.outcomeOf(this.exhausted());
    const original = { ...reformulated, implications };
    this.useObjectiveStepOf(original);
    if (start !== undefined) yield* tryStart(start, this.gate, this.solveInner.bind(this));
    const startUsed = solveState.incumbent !== undefined;
    const workBefore = solveState.run.work;
    // The problem as written is searched if presolve is off, or if the presolved search couldn't reach a verdict.
    let end = presolve ? yield* this.searchPresolved(original) : "unresolved";
    if (end === "unresolved") end = (yield* this.search(original, this.guide)).end;
    if (end === "finished" && solveState.best === Infinity && solveState.restsOnReformulation && this.level === 0) {
      end = yield* this.confirmInfeasibility(original, solveState.run.work - workBefore);
    }
    if (end === "finished" && solveState.settings.isOutermost) yield* this.gate.polishIncumbent();
    return { ...this.outcomeOf(end), startUsed };
  }

  *solveInner(
    problem: Problem,
    settings: Partial<TreeSettings>,
    guide?: Pseudocosts,
    hooks: Hooks = {},
  ): Task<TreeOutcome> {
    const { run, settings: own } = this.solveState;
    const { trace } = run;
    const solveState = new SolveState(problem, run, { ...own, ...INNER_SETTINGS, ...settings }, hooks);
    // A search without a budget is part of the proof and no heuristic, so its nodes count like any others.
    const level = settings.nodeBudget === undefined ? this.level : this.level + 1;
    run.trace = undefined;
    try {
      return yield* new Solve(solveState, level, guide).run();
    } finally {
      run.trace = trace;
    }
  }

  /** Searches the problem as written. Unless that finds a solution within its budget, the first verdict stands. */
  private *confirmInfeasibility(original: PresolvedProblem, workSoFar: number): Task<SearchEnd> {
    const { solveState } = this;
    const { workEnd, run, settings } = solveState;
    solveState.bound = -Infinity;
    solveState.workEnd = Math.min(workEnd, run.work + workToConfirm(workSoFar));
    const { end } = yield* this.search(original, undefined, undefined, { ...settings, ...AS_WRITTEN });
    solveState.workEnd = workEnd;
    if (solveState.incumbent === undefined) return this.exhausted();
    return end === "stopped" && !solveState.isStopped ? (yield* this.search(original, undefined)).end : end;
  }

  private *searchPresolved(original: PresolvedProblem): Task<SearchEnd> {
    let presolved = original;
    let { guide } = this;
    const { run, settings, hasHiddenRows } = this.solveState;
    this.solveState.restsOnReformulation = true;
    for (;;) {
      if (settings.symmetry && settings.isOutermost && !hasHiddenRows) presolved = yield* withLeaders(presolved, run);
      const reduced = yield* this.presolve(presolved);
      if (typeof reduced === "string") return reduced === "stopped" ? reduced : this.exhausted();
      presolved = afterPresolve(presolved, reduced);
      if (settings.isOutermost && !hasHiddenRows) {
        this.useObjectiveStepOf(presolved);
        const rest = yield* solveComponents(presolved, this.gate, this.solveInner.bind(this));
        if (rest === "closed") return "finished";
        presolved = rest;
      }
      const { end, parts } = yield* this.search(presolved, guide, reduced.originalColumn);
      if (end !== "restart" || parts === undefined) return end;
      guide = parts.pseudocosts;
      const debugSolution = parts.debug?.isOfUse ? presolved.debugSolution : undefined;
      presolved = {
        ...presolved,
        problem: remainingProblem(parts),
        debugSolution,
        implications: parts.root.implications,
      };
    }
  }

  private presolve({
    problem,
    debugSolution,
    implications,
  }: PresolvedProblem): Task<ReducedProblem | "infeasible" | "stopped"> {
    const { run, settings, hasHiddenRows } = this.solveState;
    return presolveInteger(problem, run, {
      dualReductions: !hasHiddenRows || settings.dualReductionsAreSafe,
      effort: settings.isOutermost && settings.probing ? "full" : "light",
      keep: hasHiddenRows ? new Uint8Array(problem.columnCount).fill(1) : undefined,
      implications,
      debugSolution,
      onExcluded: (description) => reportExclusion(`presolve: ${description}`),
    });
  }

  private *search(
    presolved: PresolvedProblem,
    guide: Pseudocosts | undefined,
    guideColumn = presolved.originalColumn,
    settings = this.solveState.settings,
  ): Task<{ end: SearchEnd; parts?: SearchParts }> {
    this.useObjectiveStepOf(presolved);
    const parts = yield* buildSearchParts(presolved, this.gate, this, settings);
    if (parts === undefined) return { end: "stopped" };
    if (guide !== undefined) parts.pseudocosts.inherit(guide, guideColumn);
    const end = yield* new Search(parts).run();
    this.solveState.cuts += parts.relaxation.cutCount;
    return { end, parts };
  }

  private useObjectiveStepOf({ problem, impliedInteger }: PresolvedProblem): void {
    const { settings, hasHiddenRows } = this.solveState;
    if (!settings.integralObjective) return;
    const trusted =
      hasHiddenRows && !settings.dualReductionsAreSafe ? new Uint8Array(problem.columnCount) : impliedInteger;
    this.solveState.useStep(findObjectiveStep(problem, trusted));
  }

  /** Ends the solve when it is known that no solution is better than the incumbent, or that there is none at all. */
  private exhausted(): SearchEnd {
    this.solveState.raiseBound(Infinity);
    return "finished";
  }

  private outcomeOf(end: SearchEnd): TreeOutcome {
    const { solveState } = this;
    const { incumbent: values, objective, ray, cuts } = solveState;
    let status: TreeOutcome["status"] = end === "unbounded" || end === "stopped" ? end : "numerical-error";
    if (end === "finished") status = values === undefined ? "infeasible" : "optimal";
    return { status, values, objective, bound: solveState.bound, ray, lazyRows: solveState.lazy.rows, cuts };
  }
}
