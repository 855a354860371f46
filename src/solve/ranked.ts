// Several objectives in order of priority. Each rank is optimised in turn, and then held at its optimum by a constraint.
import {
  checkOptions,
  EQUALITY_TOLERANCE,
  explainingGaps,
  type Expression,
  FEASIBILITY_TOLERANCE,
  isIterable,
  type Linear,
  listTerms,
  type Model,
  NON_NEGATIVE,
  OptionError,
  POSITIVE,
  relativeGap,
  ROUNDING_TOLERANCE,
  type Rule,
  type Rules,
  type Run,
  sum,
  type Task,
} from "../model/index.js";
import type { Objective, SolveOptions } from "./options.js";
import type { SolveResult } from "./result.js";
import { endOf, keepLazyRows, solutionFor } from "./sequence.js";
import { singleTask } from "./single.js";

/** One objective, or a weighted sum of neighbours, in the sense of the first. */
interface Rank {
  readonly sense: "minimize" | "maximize";
  readonly tolerance: number;
  readonly relativeTolerance: number;
  expression: Expression;
}

const ANY: Rule = { expected: "an expression", accepts: () => true };
const RULES: Rules<Objective> = {
  minimize: ANY,
  maximize: ANY,
  weight: POSITIVE,
  tolerance: NON_NEGATIVE,
  relativeTolerance: NON_NEGATIVE,
};

/** The checked objectives of a model. */
export class Ranking {
  /** A clone of the model with the first rank as its objective. Results speak of this. */
  readonly base: Model;
  private readonly ranks: Rank[] = [];
  private readonly expressions: Expression[] = [];

  /** Unless told to go without them, it insists that the objectives take over the penalties of soft constraints. */
  constructor(caller: string, model: Model, objectives: Iterable<Objective>, penalties?: "without penalties") {
    const used = new Set<number>();
    let isBlending = false;
    for (const objective of isIterable(objectives) ? objectives : []) {
      const place = `${caller}, objective ${this.expressions.length + 1}`;
      checkOptions(place, objective, RULES);
      const { minimize, maximize, weight, tolerance = 0, relativeTolerance = 0 } = objective;
      if ((minimize === undefined) === (maximize === undefined)) {
        throw new OptionError(`${place}: give either "minimize" or "maximize".`);
      }
      const { columns, coefficients, constant } = listTerms(model, place, (minimize ?? maximize) as Linear);
      for (const column of columns) used.add(column);
      const expression = sum(columns, (column, k) => [coefficients[k], model.variables[column]]).plus(constant);
      this.expressions.push(expression);
      const sense = minimize === undefined ? "maximize" : "minimize";
      const rank = isBlending && weight !== undefined ? this.ranks.at(-1) : undefined;
      isBlending = weight !== undefined;
      if (rank === undefined) {
        this.ranks.push({ sense, tolerance, relativeTolerance, expression: expression.times(weight ?? 1) });
      } else if (tolerance > 0 || relativeTolerance > 0) {
        throw new OptionError(`${place}: weighted objectives share one tolerance. Give it with the first of them.`);
      } else rank.expression = rank.expression.plus(expression.times(sense === rank.sense ? weight! : -weight!));
    }
    if (this.ranks.length === 0) {
      throw new OptionError(`${caller}: "objectives" must list at least one, such as [{ minimize: cost }].`);
    }
    const dropped = model.penalised().find(({ index }) => !used.has(index));
    if (dropped !== undefined && penalties === undefined) {
      throw new OptionError(
        `${caller}: "objectives" replace the model's objective, and with it the penalty on "${dropped.name}". ` +
          "Put its violation, or model.objective, in one of them.",
      );
    }
    this.base = model.clone();
    setObjective(this.base, this.ranks[0]);
    // Its building blocks take their columns now, so that its clones have them in the same places.
    this.base.toProblem();
  }

  /** `model` is the base, or a clone of it with more constraints. It is left alone. */
  *solve(run: Run, options: SolveOptions, model: Model = this.base): Task<SolveResult> {
    const work = model.clone();
    const first = yield* singleTask(work, run, options);
    let [latest, best, cuts] = [first, first, 0];
    const lazyRows = [];
    for (let next = 1; ; next++) {
      if (latest.hasSolution) best = latest;
      if (latest.kind === "mip") cuts += latest.cuts;
      for (const row of keepLazyRows(work, latest)) lazyRows.push(row);
      if (latest.status !== "optimal" || next === this.ranks.length) break;
      latest = yield* solveNext(work, this.ranks[next - 1], this.ranks[next], run, { ...options, start: latest });
    }
    const { bound, startUsed } = first;
    const report = {
      kind: "mip" as const,
      ...run.effort(),
      cuts,
      ...(startUsed !== undefined && { startUsed }),
      ...("lazyRows" in first && { lazyRows }),
    };
    if (latest.status === "unbounded" || !best.hasSolution)
      return explainingGaps({ ...latest, ...report } as SolveResult);
    const solution = solutionFor(this.base, best);
    const objectives = this.expressions.map((expression) => solution.value(expression));
    const gap = relativeGap(solution.objective, bound);
    return explainingGaps({ ...endOf(latest), ...solution, objectives, bound, gap, ...report } as SolveResult);
  }
}

/** Holds `done` at the value that it has in `options.start`, and optimises `next`. */
function* solveNext(
  model: Model,
  done: Rank,
  next: Rank,
  run: Run,
  options: SolveOptions & { readonly start: { readonly objective: number } },
): Task<SolveResult> {
  const optimum = options.start.objective;
  const allowed = Math.max(done.tolerance, done.relativeTolerance * Math.abs(optimum));
  // Feasibility is judged by an absolute tolerance, under which a row of tiny coefficients would hold nothing.
  const largest = done.expression.terms.reduce((most, [value]) => Math.max(most, Math.abs(value)), 0);
  let scale = 1;
  while (largest > 0 && largest * scale < 1) scale *= 2;
  const sign = done.sense === "minimize" ? 1 : -1;
  const loss = done.expression.minus(optimum).times(sign * scale);
  const hold = model.add(loss, "<=", allowed * scale);
  setObjective(model, next);
  const { upper } = hold;
  let result = yield* singleTask(model, run, options);
  // The optimum is feasible only within tolerances, and may be a hair better than any exact point. The row then gives
  // way by as little as serves.
  for (const share of [ROUNDING_TOLERANCE, EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE]) {
    if (result.status !== "infeasible" && result.status !== "numerical-error") break;
    model.setSides(hold, { upper: upper + share * Math.max(1, Math.abs(optimum * scale)) });
    result = yield* singleTask(model, run, options);
  }
  return result;
}

/** Sets exactly this objective: `minimize` alone would add the penalties of soft constraints. */
function setObjective(model: Model, { sense, expression }: Rank): void {
  model[sense](expression);
  const costs = new Map(expression.terms.map(([cost, { index }]) => [index, cost]));
  for (const slack of model.penalised()) model.setCost(slack, costs.get(slack.index) ?? 0);
}
