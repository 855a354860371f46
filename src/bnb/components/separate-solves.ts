// Solves the components of a problem one by one, since the trees then add up where a joint tree would multiply them.
// They take turns with growing budgets, so that a solution of the whole comes early. Their points are joined and go
// through the gate, and their bounds are summed. Once only one is open, the others are fixed and the usual search goes on.
import { SumFromBelow } from "../../lp/index.js";
import { EQUALITY_TOLERANCE, INTEGER, type Problem, type Run, type Task } from "../../model/index.js";
import { gather } from "../../presolve/index.js";
import type { Gate } from "../incumbent/gate.js";
import { allowedGap, type GapSettings } from "../incumbent/objective-bounds.js";
import { findObjectiveStep, isDiscernible } from "../incumbent/objective-step.js";
import { withBounds } from "../problem/derived-problems.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import type { TreeOutcome } from "../settings.js";
import type { InnerSolver } from "../tree/nesting.js";
import { componentsOf, problemOn } from "./split.js";

/** With fewer integers, a joint tree is small anyway. */
const FEWEST_INTEGERS = 20;
/** A component's first turn has this much work. Each turn starts afresh, so the next is several times as long. */
const FIRST_WORK = 10_000_000;
const FIRST_WORK_PER_NONZERO = 5000;
const GROWTH = 10;

/** A component that has integers, with what is known of its optimum. */
class Part {
  readonly columns: Int32Array;
  readonly problem: Problem;
  values: Float64Array | undefined = undefined;
  objective = Infinity;
  bound = -Infinity;
  isSolved = false;

  constructor(whole: Problem, columns: Int32Array) {
    this.columns = columns;
    this.problem = problemOn(whole, columns);
  }

  /** A search treats objectives as equal within a tolerance, unless they have a step. The bound is charged for that. */
  take({ status, values, objective, bound }: TreeOutcome): void {
    if (objective < this.objective) [this.values, this.objective] = [values, objective];
    const step = findObjectiveStep(this.problem, new Uint8Array(this.columns.length));
    const isExact = !Number.isFinite(bound) || (step !== undefined && isDiscernible(step, bound));
    this.bound = Math.max(this.bound, isExact ? bound : bound - EQUALITY_TOLERANCE * Math.max(1, Math.abs(bound)));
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
  for (let scale = 1; openCount > 1 && !state.isStopped; scale *= GROWTH) {
    for (const part of parts) {
      if (part.isSolved || openCount === 1 || state.isStopped) continue;
      const work = scale * (FIRST_WORK + FIRST_WORK_PER_NONZERO * part.problem.columns.index.length);
      const outcome = yield* solveInner(part.problem, {
        gap: 0,
        absoluteGap: 0,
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
      yield* gate.submit(presolved.restore(point), "components");
    }
    state.raiseBound(sumFromBelow([problem.offset, ...parts.map(({ bound }) => bound)]));
    if (state.canPrune(state.bound)) return "closed";
  }
  return withFixed(
    presolved,
    parts.filter(({ isSolved }) => isSolved),
    state.settings,
  );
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

/**
 * Fixes the integers of the solved parts, and lowers the offset by the most that this can lose. If that is much of the
 * gap, the search could never close it, so nothing is fixed.
 */
function withFixed(presolved: PresolvedProblem, solved: readonly Part[], settings: GapSettings): PresolvedProblem {
  const { problem, debugSolution } = presolved;
  const loss = solved.reduce((sum, { objective, bound }) => sum + Math.max(0, objective - bound), 0);
  const objective = solved.reduce((sum, part) => sum + part.objective, problem.offset);
  if (solved.length === 0 || loss > allowedGap(settings, objective) / 2) return presolved;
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
