// The path of one linear program: presolve, the engine, postsolve, and a check of the evidence on the original.
import {
  type Basis,
  type Evidence,
  type EvidenceCheck,
  type LinearProgram,
  type LpStart,
  type Run,
  sumOfProducts,
  type Task,
} from "../model/index.js";
import { presolveLinear, type ReducedLp } from "../presolve/index.js";
import type { SimplexSettings } from "../simplex/index.js";
import { type EngineSettings, LpEngine } from "./engine.js";
import { withoutHugeBounds } from "./huge-bounds.js";
import { methodsFor } from "./methods.js";
import type { LpOutcome } from "./outcome.js";
import { VerdictCheck } from "./verdict-check.js";

export interface LpSettings extends EngineSettings {
  /** With "auto", only where the problem is large enough for presolve to save time. */
  readonly presolve: boolean | "auto";
  /** With a starting basis, presolve is skipped. A starting point is used only if no presolved program is solved. */
  readonly start: LpStart | undefined;
}

/** A smaller program is solved about as soon without presolve, and sooner in a new process, which would have to compile it. */
const FEWEST_ROWS_TO_PRESOLVE = 100;
const FEWEST_ENTRIES_TO_PRESOLVE = 4000;
/**
 * A presolved program gets only this many rows of the recovery table. If its evidence still fails on the original, the
 * error more likely comes from postsolve than from the simplex, so recovery goes on with the original.
 */
const RECOVERY_STEPS_WHEN_REDUCED = 2;

export function* solveLinearProgram(lp: LinearProgram, run: Run, settings: Partial<LpSettings> = {}): Task<LpOutcome> {
  const { presolve = "auto" } = settings;
  let { start } = settings;
  const check = new VerdictCheck(lp, run, settings);
  const isOpen = (): boolean => !check.isSatisfied && run.stop === undefined;
  if (!(start && "basis" in start) && isOpen()) {
    const relaxation = withoutHugeBounds(lp);
    if (presolve !== true) yield* tryMethods(relaxation, run, settings, check);
    const isLarge =
      lp.rowCount >= FEWEST_ROWS_TO_PRESOLVE && lp.columns.start[lp.columnCount] >= FEWEST_ENTRIES_TO_PRESOLVE;
    const wantsPresolve = presolve === "auto" ? isLarge : presolve;
    const reduced = wantsPresolve && isOpen() ? yield* presolveLinear(relaxation, run) : undefined;
    if (reduced !== undefined) start = yield* solveReduced(reduced, run, settings, check);
  }
  if (isOpen()) {
    const engine = new LpEngine(lp, run, settings);
    if (start !== undefined) engine.startFrom(start);
    yield* engine.satisfy(check);
  }
  return check.outcome;
}

/** Tries the methods that come before the revised simplex. */
function* tryMethods(
  lp: LinearProgram,
  run: Run,
  settings: Partial<SimplexSettings>,
  check: EvidenceCheck,
): Task<void> {
  for (const method of methodsFor(settings)) {
    const evidence = check.isSatisfied ? undefined : yield* method(lp, run);
    if (evidence !== undefined) check.consider(evidence);
  }
}

/** Returns a basis of the original to go on from, in case the evidence isn't good enough there. */
function* solveReduced(
  reduced: ReducedLp,
  run: Run,
  settings: Partial<EngineSettings>,
  original: EvidenceCheck,
): Task<LpStart | undefined> {
  const check = new PostsolvedCheck(reduced, original);
  yield* tryMethods(reduced.lp, run, settings, check);
  if (check.isSatisfied || run.stop !== undefined) return undefined;
  const engine = new LpEngine(reduced.lp, run, settings);
  yield* engine.satisfy(check, RECOVERY_STEPS_WHEN_REDUCED);
  if (check.isSatisfied || run.stop !== undefined) return undefined;
  const { simplex } = engine;
  return { basis: check.postsolve(simplex.columnValues(), simplex.duals(), simplex.getBasis()).basis };
}

/** Carries the evidence about a presolved program over to the check of the original. */
class PostsolvedCheck implements EvidenceCheck {
  readonly isThorough = true;
  private readonly reduced: ReducedLp;
  private readonly original: EvidenceCheck;

  constructor(reduced: ReducedLp, original: EvidenceCheck) {
    this.reduced = reduced;
    this.original = original;
  }

  get isSatisfied(): boolean {
    return this.original.isSatisfied;
  }

  get hasOptimum(): boolean {
    return this.original.hasOptimum;
  }

  get hasAcceptableAnswer(): boolean {
    return this.original.hasAcceptableAnswer;
  }

  trustCancellation(): void {
    this.original.trustCancellation();
  }

  /** Postsolve can't restore an improving ray, so unboundedness is ignored here and found again on the original. */
  consider(evidence: Evidence): void {
    if (evidence.status === "infeasible") {
      this.original.consider({ status: "infeasible", farkasRay: this.reduced.restoreFarkasRay(evidence.farkasRay) });
    } else if (evidence.status === "optimal") {
      const { values, duals, basis } = this.postsolve(evidence.values, evidence.duals, evidence.getBasis());
      this.original.consider({ status: "optimal", values, duals, getBasis: () => basis });
    }
  }

  postsolve(values: Float64Array, duals: Float64Array, basis: Basis): ReturnType<ReducedLp["restore"]> {
    const { columns, cost } = this.reduced.lp;
    const { start, index, value } = columns;
    const reducedCosts = cost.map((own, j) => own - sumOfProducts(duals, index, value, start[j], start[j + 1]));
    return this.reduced.restore({ values, duals, reducedCosts, basis });
  }
}
