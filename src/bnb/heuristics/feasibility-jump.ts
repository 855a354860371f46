// Feasibility jump (Luteberget and Sartor, 2023): a local search without an LP. A column jumps to the value that
// minimises the weighted violation of its rows; when no jump helps, the violated rows get heavier.
import { PRIMAL_TOLERANCE } from "../../model/index.js";
import type { Heuristic } from "./heuristic.js";
import { MovingPoint } from "./moving-point.js";
import { fixInOrder } from "./propagation-rounding.js";
import type { Sandbox } from "./sandbox.js";

const SAMPLED_ROWS = 3;
const SAMPLED_COLUMNS = 15;
/** Before a small root LP it would only delay better solutions. */
const SIZE_THAT_DELAYS_THE_ROOT = 30_000;

export const feasibilityJump: Heuristic = {
  name: "feasibility-jump",
  share: 0.02,
  applies: (timing, { context, size }) =>
    context.incumbent === undefined &&
    (timing === "before-root" ? size >= SIZE_THAT_DELAYS_THE_ROOT : timing === "after-root" || timing === "node"),

  *search(sandbox, start) {
    const { run } = sandbox.context;
    const search = new JumpSearch(sandbox, start);
    while (!search.isFeasible) {
      if (run.due) yield;
      if (sandbox.mustStop) return;
      search.step();
    }
    const { values } = search.point;
    const hasContinuous = sandbox.integers.length < values.length;
    if (!(yield* sandbox.offer(values)) || !hasContinuous || !sandbox.hasSolvedLp) return;
    if (yield* fixInOrder(sandbox, sandbox.integers, (column) => values[column])) yield* sandbox.offerCompletion();
  },
};

class JumpSearch {
  readonly point: MovingPoint;
  private readonly sandbox: Sandbox;
  /** By row. Each starts at, and grows by, the reciprocal of the row's largest entry. */
  private readonly weight: Float64Array;
  private readonly unitWeight: Float64Array;
  private readonly violated: number[] = [];
  /** By row, its place in `violated`, or -1. */
  private readonly placeOf: Int32Array;

  constructor(sandbox: Sandbox, start: Float64Array) {
    const { context, rows } = sandbox;
    const { rowCount } = context.problem;
    this.sandbox = sandbox;
    this.point = new MovingPoint(
      context,
      start.map((value, column) => sandbox.clamp(column, context.domain.isInteger[column] ? Math.round(value) : value)),
    );
    this.unitWeight = new Float64Array(rowCount);
    this.placeOf = new Int32Array(rowCount).fill(-1);
    for (let row = 0; row < rowCount; row++) {
      let largest = 0;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) largest = Math.max(largest, Math.abs(rows.value[k]));
      this.unitWeight[row] = 1 / largest;
      if (largest > 0) this.classify(row);
    }
    this.weight = this.unitWeight.slice();
  }

  get isFeasible(): boolean {
    return this.violated.length === 0;
  }

  /** Makes the best jump among some columns of some violated rows, or else raises the weights. */
  step(): void {
    const { rows, context } = this.sandbox;
    const { random } = context.run;
    let bestGain = PRIMAL_TOLERANCE;
    let bestColumn = -1;
    let bestTarget = 0;
    for (let sample = Math.min(SAMPLED_ROWS, this.violated.length); sample > 0; sample--) {
      const row = this.violated[random.below(this.violated.length)];
      const length = rows.start[row + 1] - rows.start[row];
      for (let k = 0; k < length && k < SAMPLED_COLUMNS; k++) {
        const column = rows.index[rows.start[row] + (length > SAMPLED_COLUMNS ? random.below(length) : k)];
        const target = this.jumpValue(column);
        const gain = this.gainOf(column, target);
        if (gain <= bestGain) continue;
        bestGain = gain;
        bestColumn = column;
        bestTarget = target;
      }
    }
    if (bestColumn >= 0) return this.jump(bestColumn, bestTarget);
    for (const row of this.violated) this.weight[row] += this.unitWeight[row];
    context.run.work += this.violated.length;
  }

  private violation(row: number, activity: number): number {
    const { rowLower, rowUpper } = this.sandbox.context.problem;
    return Math.max(0, rowLower[row] - activity, activity - rowUpper[row]);
  }

  private gainOf(column: number, target: number): number {
    const { problem, run } = this.sandbox.context;
    const { start, index, value } = problem.columns;
    const step = target - this.point.values[column];
    let gain = 0;
    for (let k = start[column]; k < start[column + 1]; k++) {
      const row = index[k];
      const activity = this.point.activities[row];
      gain += this.weight[row] * (this.violation(row, activity) - this.violation(row, activity + step * value[k]));
    }
    run.work += 10 + 4 * (start[column + 1] - start[column]);
    return gain;
  }

  /** The weighted violation is convex in the column's value, with a kink wherever a row reaches one of its sides. */
  private jumpValue(column: number): number {
    const { sandbox, point } = this;
    const { problem, domain, run } = sandbox.context;
    const { start, index, value } = problem.columns;
    const current = point.values[column];
    const isInteger = domain.isInteger[column] === 1;
    if (isInteger && domain.upper[column] - domain.lower[column] <= 1) {
      return domain.lower[column] + domain.upper[column] - current;
    }
    const kinks: { at: number; rise: number }[] = [];
    let slope = 0;
    for (let k = start[column]; k < start[column + 1]; k++) {
      const row = index[k];
      const rise = this.weight[row] * Math.abs(value[k]);
      const toLower = (problem.rowLower[row] - point.activities[row]) / value[k];
      const toUpper = (problem.rowUpper[row] - point.activities[row]) / value[k];
      if (Number.isFinite(toLower)) kinks.push({ at: current + toLower, rise });
      if (Number.isFinite(toUpper)) kinks.push({ at: current + toUpper, rise });
      if (Math.min(toLower, toUpper) > -Infinity) slope -= rise;
    }
    run.work += 30 * kinks.length;
    kinks.sort((first, second) => first.at - second.at);
    const best = sandbox.clamp(column, kinks.find(({ rise }) => (slope += rise) >= -PRIMAL_TOLERANCE)?.at ?? current);
    if (!isInteger) return best;
    const isUpBetter = this.gainOf(column, Math.ceil(best)) > this.gainOf(column, Math.floor(best));
    return isUpBetter ? Math.ceil(best) : Math.floor(best);
  }

  private jump(column: number, target: number): void {
    const { start, index } = this.sandbox.context.problem.columns;
    this.point.moveTo(column, target);
    for (let k = start[column]; k < start[column + 1]; k++) this.classify(index[k]);
  }

  private classify(row: number): void {
    const { violated, placeOf } = this;
    const isViolated = this.violation(row, this.point.activities[row]) > PRIMAL_TOLERANCE;
    if (isViolated === placeOf[row] >= 0) return;
    if (isViolated) placeOf[row] = violated.push(row) - 1;
    else {
      const last = violated[violated.length - 1];
      violated[placeOf[row]] = last;
      placeOf[last] = placeOf[row];
      placeOf[row] = -1;
      violated.pop();
    }
  }
}
