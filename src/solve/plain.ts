// A result as data alone, which survives JSON and postMessage, and the way back.
import { type LpBasis, type LpOptimal, linearProblemOf, optimalResultOf, readBasis } from "../lp/index.js";
import {
  checkModel,
  describeValue,
  Constraint,
  explainingGaps,
  Model,
  type Problem,
  ResultError,
  type Solution,
  solutionOf,
  Variable,
} from "../model/index.js";
import type { SolveResult } from "./result.js";
import { earlierValues } from "./start.js";

/** What the plain form of a solution has in place of its methods. */
export interface PlainNames {
  /** The name of each of `values`. */
  readonly variableNames: string[];
}

/** What the plain form of a linear program's optimum has besides. */
export interface PlainOptimum {
  /** The name of each of `duals` and `activities`. */
  readonly constraintNames: string[];
  readonly basis: LpBasis;
  /** A hash of the model's numbers, by which `fromPlain` knows that the basis is one of the model that it is given. */
  readonly checksum: number;
}

/** A value without its methods and models, with ordinary arrays for typed ones, and names for variables and constraints. */
export type Plain<Value> = Value extends Variable | Constraint
  ? string
  : Value extends Float64Array
    ? number[]
    : Value extends readonly (infer Item)[]
      ? Plain<Item>[]
      : Value extends object
        ? {
            [Key in keyof Value as Value[Key] extends Model | ((...given: never[]) => unknown) ? never : Key]: Plain<
              Value[Key]
            >;
          } & (Value extends Solution ? PlainNames : unknown) &
            (Value extends LpOptimal ? PlainOptimum : unknown)
        : Value;

/** The plain form of a result, marked with its format and version. */
export type PlainResult<Result = SolveResult> = Plain<Result> & {
  readonly format: "clearcut-result";
  readonly version: 1;
};

/** The keys that results have for the solver's own use. */
const INTERNAL_KEYS = ["finalBasis", "lazyRows"];
/** The typed arrays of a result that has no solution. */
const ARRAY_KEYS = ["farkasRay", "point", "ray"];

/** Any result as data alone, for `JSON.stringify` or `postMessage`. It has the same keys, but for the methods. */
export function toPlain<Result extends { readonly status: string }>(result: Result): PlainResult<Result> {
  if (typeof result?.status !== "string")
    throw new ResultError(`toPlain: give a result, such as that of solve, not ${describeValue(result)}.`);
  return { format: "clearcut-result", version: 1, ...(plainOf(result) as object) } as PlainResult<Result>;
}

/** Gives the plain form of a result of `solve` or `solveLp` its methods back. The model may be a copy, built elsewhere. */
export function fromPlain(model: Model, plain: PlainResult): SolveResult {
  checkModel("fromPlain", model);
  const { format, version, variableNames, constraintNames, basis, checksum, ...fields } = { ...plain } as PlainResult &
    PlainNames &
    PlainOptimum;
  if (format !== "clearcut-result" || (fields.kind !== "lp" && fields.kind !== "mip")) {
    throw new ResultError("fromPlain: give what toPlain made of a result of solve or solveLp.");
  }
  if (version !== 1) throw new ResultError(`fromPlain: version ${version} needs a newer clearcut. Update it.`);
  if (!fields.hasSolution) {
    const arrays = Object.entries(fields).filter(([key]) => ARRAY_KEYS.includes(key));
    const typed = Object.fromEntries(arrays.map(([key, list]) => [key, Float64Array.from(list as number[])]));
    return explainingGaps({ ...fields, ...typed }) as SolveResult;
  }
  const problem = fields.kind === "lp" ? linearProblemOf("fromPlain", model, true) : model.toProblem();
  const values = earlierValues(problem, variableNames, fields.values);
  const missing = values.findIndex(Number.isNaN);
  if (missing >= 0) throw otherModel(`has no value for "${problem.columnNames[missing]}"`);
  const { objective, bound } = fields;
  if (fields.kind === "mip")
    return explainingGaps({ ...fields, ...solutionOf(model, problem, values), objective }) as SolveResult;
  if (checksum !== checksumOf(problem) || constraintNames.some((name, row) => name !== problem.rowNames[row])) {
    throw otherModel("is of a model with other numbers or constraints");
  }
  const ofMinimisation = (rates: readonly number[]): Float64Array =>
    Float64Array.from(rates, (rate) => problem.sense * rate);
  const optimum = {
    status: "optimal",
    objective: problem.sense * objective,
    values,
    activities: Float64Array.from(fields.activities),
    duals: ofMinimisation(fields.duals),
    reducedCosts: ofMinimisation(fields.reducedCosts),
    basis: readBasis("fromPlain", basis, problem),
  } as const;
  return { ...fields, ...optimalResultOf(model, problem, optimum, fields), objective, bound: bound! };
}

function plainOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return typeof value === "number" ? value + 0 : value;
  if (value instanceof Variable || value instanceof Constraint) return value.name;
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from<unknown, unknown>(value, plainOf);
  const entries = Object.entries(value).filter(
    ([key, item]) =>
      !(item === undefined || typeof item === "function" || item instanceof Model || INTERNAL_KEYS.includes(key)),
  );
  const plain = Object.fromEntries(entries.map(([key, item]) => [key, plainOf(item)]));
  if (!("solved" in value)) return plain;
  const problem = (value as Solution).solved();
  plain.variableNames = problem.columnNames.slice();
  if (!("finalBasis" in value)) return plain;
  const basis = (value as LpOptimal).basis();
  return { ...plain, constraintNames: problem.rowNames.slice(), basis, checksum: checksumOf(problem) };
}

/** A multiplicative hash of the numbers' bits, which is the same on every machine. */
function checksumOf({ columns, cost, lower, upper, rowLower, rowUpper }: Problem): number {
  const bits = new DataView(new ArrayBuffer(8));
  let hash = 0;
  for (const numbers of [columns.start, columns.index, columns.value, cost, lower, upper, rowLower, rowUpper]) {
    for (const number of numbers) {
      bits.setFloat64(0, number + 0);
      for (const offset of [0, 4]) hash = Math.imul(hash ^ (hash >>> 15) ^ bits.getInt32(offset), 0x01000193) + 1;
    }
  }
  return hash >>> 0;
}

function otherModel(cause: string): ResultError {
  return new ResultError(`fromPlain: the result ${cause}. Give the model as it was solved.`);
}
