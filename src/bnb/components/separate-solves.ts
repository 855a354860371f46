// Solves the components of a problem one by one, since the trees then add up where a joint tree would multiply them.
// They take turns with growing budgets. The first turns end after the root, and count as no nodes, so that a solution and
// a bound of the whole come before any limit is spent on one tree. The points are joined and go through the gate, and the
// bounds are summed. Once only one component is open, the others are fixed if they can be, and the usual search goes on.
import { isStrictlyFeasible, SumFromBelow } from "../../lp/index.js";
import { gather, INTEGER, type Problem, type Run, type Task } from "../../model/index.js";
import type { Gate } from "../incumbent/gate.js";
import { allowedGap, type GapSettings, resolutionOf } from "../incumbent/objective-bounds.js";
import { findObjectiveStep, isDiscernible } from "../incumbent/objective-step.js";
import { withBounds } from "../problem/derived-problems.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import type { TreeOutcome } from "../settings.js";
import type { InnerSolver } from "../tree/nesting.js";
import { componentsOf, problemOn } from "./split.js";

/** With fewer integers, a joint tree is small anyway. */
const FEWEST_INTEGERS = 20;
/** A component's first turn has this much work. Each turn starts afresh, so the next is several times as long. */
const FIRST_WORK = 1_000_000;
const FIRST_WORK_PER_NONZERO = 500;
const GROWTH = 10;
const NO_GAP: GapSettings = { gap: 0, absoluteGap: 0 };

/** A component that has integers, with what is known of its optimum. */
class Part {
  readonly columns: Int32Array;
  readonly problem: Problem;
  values: Float64Array | undefined = undefined;
  objective = Infinity;
  bound = -Infinity;
  isSolved = false;
  /** The least and the greatest objective that the columns' bounds allow. */
  readonly least: number;
  readonly greatest: number;

  constructor(whole: Problem, columns: Int32Array) {
    this.columns = columns;
    const { cost, lower, upper } = (this.problem = problemOn(whole, columns));
    this.least = cost.reduce((sum, value, k) => sum + (value && value * (value > 0 ? lower : upper)[k]), 0);
    this.greatest = cost.reduce((sum, value, k) => sum + (value && value * (value > 0 ? upper : lower)[k]), 0);
  }

  /** A search treats objectives as equal within a tolerance, unless they have a step. The bound is charged for that. */
  take({ status, values, objective, bound }: TreeOutcome): void {
    if (objective < this.objective) [this.values, this.objective] = [values, objective];
    const step = findObjectiveStep(this.problem, new Uint8Array(this.columns.length));
    const isExact = !Number.isFinite(bound) || (step !== undefined && isDiscernible(step, bound));
    this.bound = Math.max(this.bound, isExact ? bound : bound - resolutionOf(NO_GAP, bound));
    this.isSolved = status === "optimal";
  }

  copyTo(point: Float64Array): void {
    this.columns.forEach((column, k) => (point[column] = this.values![k]));
  }
}

/** Returns what is left to search, unless the bound has closed the gap. The problem must have no hidden rows. */
export function* solveComponents(
  presolved: PresolvedProblem,
  gate: Gate,
  solveInner: InnerSolver,
): Task<PresolvedProblem | "closed"> {
  const { state } = gate;
  const { problem, debugSolution } = presolved;
  const parts = partsOf(problem, state.run);
  const incumbent = parts.length > 1 && state.incumbent ? presolved.reduce(state.incumbent) : undefined;
  let openCount = parts.length;
  const mayFix = (): boolean => isLossSmall(parts, problem.offset, state.settings);
  const isOver = (): boolean => state.isStopped || openCount === 0 || (openCount === 1 && mayFix());
  for (let scale = 1; !isOver(); scale *= GROWTH) {
    for (const part of parts) {
      if (part.isSolved || isOver()) continue;
      const work = scale * (FIRST_WORK + FIRST_WORK_PER_NONZERO * part.problem.columns.index.length);
      const outcome = yield* solveInner(part.problem, {
        ...NO_GAP,
        ...(scale === 1 ? { nodeBudget: 1 } : {}),
        workBudget: Math.min(work, state.workEnd - state.run.work),
        start: part.values ?? (incumbent && gather(incumbent, part.columns)),
        debugSolution: debugSolution && gather(debugSolution, part.columns),
      });
      state.cuts += outcome.cuts;
      if (outcome.status === "unbounded" || outcome.status === "numerical-error") return presolved;
      if (outcome.status === "infeasible") {
        state.raiseBound(Infinity);
        return "closed";
      }
      part.take(outcome);
      if (part.isSolved) openCount--;
    }
    if (parts.every(({ values }) => values !== undefined)) {
      const point = new Float64Array(problem.columnCount);
      for (const part of parts) part.copyTo(point);
      // If the caller's own rows refuse the point, no part may be fixed at it.
      if ((yield* gate.submit(presolved.restore(point), "components")) === "infeasible") return presolved;
    }
    state.raiseBound(sumFromBelow([problem.offset, ...parts.map(({ bound }) => bound)]));
    if (state.canPrune(state.bound)) return "closed";
  }
  // Integers that can be completed only within the tolerance might leave the rest of the search without any solution.
  const solved = parts.filter((part) => part.isSolved && isStrictlyFeasible(part.problem, part.values!));
  return solved.length > 0 && mayFix() ? withFixed(presolved, solved) : presolved;
}

/** Components without integers go with the largest. */
function partsOf(problem: Problem, run: Run): Part[] {
  if (problem.orderedSets.length > 0) return [];
  const components = componentsOf(problem);
  const discrete = components.filter(({ integerCount }) => integerCount > 0);
  run.work += 6 * (problem.columnCount + problem.columns.index.length);
  if (discrete.length < 2 || discrete.reduce((sum, { integerCount }) => sum + integerCount, 0) < FEWEST_INTEGERS)
    return [];
  const last = [discrete.pop()!, ...components.filter(({ integerCount }) => integerCount === 0)];
  const lastColumns = Int32Array.from(last.flatMap(({ columns }) => [...columns])).sort();
  run.work += 100 * (problem.columnCount + problem.columns.index.length);
  return [...discrete.map(({ columns }) => columns), lastColumns].map((columns) => new Part(problem, columns));
}

/** The most by which the solved parts may miss their optima. */
function lossOf(parts: readonly Part[]): number {
  return parts.reduce(
    (sum, { isSolved, objective, bound }) => sum + (isSolved ? Math.max(0, objective - bound) : 0),
    0,
  );
}

/**
 * A search can't close a gap that is smaller than the loss. The gap is relative to the whole objective, in which the
 * parts may cancel, so it is taken at the value nearest zero that is still possible.
 */
function isLossSmall(parts: readonly Part[], offset: number, settings: GapSettings): boolean {
  const least = parts.reduce((sum, part) => sum + Math.max(part.least, part.bound), offset);
  const greatest = parts.reduce((sum, part) => sum + Math.min(part.greatest, part.objective), offset);
  return lossOf(parts) <= allowedGap(settings, Math.max(0, least, -greatest)) / 2;
}

/** Fixes the integers of the solved parts, and lowers the offset by the most that this can lose. */
function withFixed(presolved: PresolvedProblem, solved: readonly Part[]): PresolvedProblem {
  const { problem, debugSolution } = presolved;
  const loss = lossOf(solved);
  const withOptima = (values: Float64Array): Float64Array => {
    const point = values.slice();
    for (const part of solved) part.copyTo(point);
    return point;
  };
  const integersFixed = (bounds: Float64Array): Float64Array =>
    withOptima(bounds).map((value, column) => (problem.kind[column] & INTEGER ? value : bounds[column]));
  const fixed = withBounds(problem, integersFixed(problem.lower), integersFixed(problem.upper));
  return {
    ...presolved,
    problem: { ...fixed, offset: loss === 0 ? problem.offset : sumFromBelow([problem.offset, -loss]) },
    debugSolution: debugSolution && withOptima(debugSolution),
    reduce: (values) => withOptima(presolved.reduce(values)),
  };
}

function sumFromBelow(terms: readonly number[]): number {
  const sum = new SumFromBelow();
  for (const term of terms) sum.add(term);
  return sum.value;
}
