// The shape that yalps and javascript-lp-solver share: each variable lists its coefficients by key, and a key may be a
// constraint, the objective, both or neither.
import {
  checkedLower,
  checkedUpper,
  CONTINUOUS,
  describeValue,
  EQUALITY_TOLERANCE,
  INTEGER,
  Model,
  ModelError,
  ProblemBuilder,
} from "../model/index.js";
import { solve, type SolveOptions, type SolveResult } from "../solve/index.js";

/** `equal` overrides the other two. */
export interface KeyedLimits {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly equal?: number | undefined;
}

export interface KeyedVariable {
  readonly isInteger: boolean;
  readonly isBinary: boolean;
  readonly isFree: boolean;
}

export class KeyedModel {
  private readonly caller: string;
  private readonly objective: unknown;
  private readonly builder = new ProblemBuilder();
  private readonly rows = new Map<unknown, number>();

  constructor(caller: string, sense: 1 | -1, objective: unknown) {
    this.caller = caller;
    this.objective = objective;
    this.builder.sense = sense;
  }

  /** Add the constraints before the variables. Limits on the same key all hold. */
  addConstraint(key: unknown, limits: KeyedLimits): void {
    const { builder, caller } = this;
    if (typeof limits !== "object" || limits === null) {
      this.fail(
        `the constraint ${describeValue(key)} must be an object such as { max: 4 }, not ${describeValue(limits)}`,
      );
    }
    const side = (limit: unknown): number => this.number(limit, () => `a limit of ${describeValue(key)}`);
    const row = this.rows.get(key) ?? builder.addRow(-Infinity, Infinity);
    this.rows.set(key, row);
    const { min, max, equal } = limits;
    builder.rowLower[row] = Math.max(builder.rowLower[row], checkedLower(caller, side(equal ?? min ?? -Infinity)));
    builder.rowUpper[row] = Math.min(builder.rowUpper[row], checkedUpper(caller, side(equal ?? max ?? Infinity)));
  }

  /** Of two coefficients with the same key, the last counts. */
  addVariable(name: unknown, coefficients: unknown, { isInteger, isBinary, isFree }: KeyedVariable): void {
    const { builder } = this;
    const kind = isInteger || isBinary ? INTEGER : CONTINUOUS;
    const column = builder.addColumn(0, isFree && !isBinary ? -Infinity : 0, isBinary ? 1 : Infinity, kind);
    for (const [key, given] of new Map(this.entriesOf(coefficients, `the variable ${describeValue(name)}`))) {
      const row = this.rows.get(key);
      if (row === undefined && key !== this.objective) continue;
      const place = (): string => `the coefficient of ${describeValue(name)} in ${describeValue(key)}`;
      const coefficient = this.number(given ?? 0, place);
      if (!Number.isFinite(coefficient)) this.fail(`${place()} must be finite`);
      if (key === this.objective) builder.cost[column] = coefficient;
      if (row !== undefined) builder.addEntry(row, column, coefficient);
    }
  }

  /** The pairs of an iterable, or the own properties of any other object. */
  entriesOf<Key = unknown, Value = unknown>(source: unknown, what: string): (readonly [Key, Value])[] {
    if (typeof source !== "object" || source === null)
      this.fail(`${what} must be an object, not ${describeValue(source)}`);
    const entries: unknown[] =
      Symbol.iterator in source ? Array.from(source as Iterable<unknown>) : Object.entries(source);
    if (!entries.every(Array.isArray)) this.fail(`${what} must be an object, or a list of [key, value] pairs`);
    return entries as [Key, Value][];
  }

  /** `tolerance` is relative to the bound itself, where clearcut's gap is relative to 1 for small objectives. */
  solve(tolerance: number, limits: Pick<SolveOptions, "timeLimit" | "nodeLimit">): SolveResult {
    const model = Model.fromProblem(this.builder.build());
    const gap = Math.max(tolerance / (1 + tolerance), EQUALITY_TOLERANCE);
    const result = solve(model, { ...limits, gap });
    if (result.status !== "optimal" || tolerance === 0) return result;
    if (Math.abs(result.objective - result.bound) <= tolerance * Math.abs(result.bound) + EQUALITY_TOLERANCE)
      return result;
    const timeLimit = Math.max(0, (limits.timeLimit ?? Infinity) - result.seconds);
    return solve(model, { ...limits, timeLimit, gap: EQUALITY_TOLERANCE, start: result.values });
  }

  /** Both solvers take a number that came from a form as a string. */
  private number(given: unknown, place: () => string): number {
    const value = typeof given === "string" && given.trim() !== "" ? Number(given) : given;
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    this.fail(`${place()} must be a number, not ${describeValue(given)}`);
  }

  private fail(cause: string): never {
    throw new ModelError(`${this.caller}: ${cause}.`);
  }
}

/** The nearest multiple of the precision, which is how both solvers hide the noise of floating point. */
export function roundTo(precision: number, value: number): number {
  const steps = Math.round(1 / precision);
  const rounded = Math.round(value * steps);
  return Number.isSafeInteger(rounded) && steps > 0 ? rounded / steps + 0 : value + 0;
}
