// Takes a solution of the reduced problem back to the original, by undoing the reductions from the last to the first.
//
// Each undo step turns an optimal basic solution of the problem just after its reduction into one of the problem just
// before, and makes one variable basic for each row that it brings back (Andersen and Andersen, "Presolving in linear
// programming", 1995).
import { AT_LOWER, AT_UPPER, BASIC, type Basis, dot, vectorAt } from "../model/index.js";
import type { Extracted } from "./extract.js";
import type { Workspace } from "./workspace.js";

export interface BasicSolution {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly duals: Float64Array;
  readonly basis: Basis;
}

/** A solution in the original numbering. What hasn't been restored yet is zero and BASIC. */
export interface Restored extends BasicSolution {
  /** The two parts of `basis`. */
  readonly columnStatus: Uint8Array;
  readonly rowStatus: Uint8Array;
  /** 1, or 0 for a Farkas ray, which is restored like duals for costs of zero. */
  readonly costWeight: number;
}

export type UndoStep = (solution: Restored) => void;

/** The status of a variable at its upper (positive) or lower (negative) bound. */
export function statusAt(direction: number): number {
  return direction > 0 ? AT_UPPER : AT_LOWER;
}

/** The bound that holds a nonbasic variable: 1 upper, -1 lower, 0 neither. Where the two are equal, its dual decides. */
export function restingSide(status: number, dual: number, isFixed: boolean): number {
  if (status !== AT_LOWER && status !== AT_UPPER) return 0;
  return (isFixed ? dual < 0 : status === AT_UPPER) ? 1 : -1;
}

/** Give only `values` to restore only values. */
export function postsolve(
  workspace: Workspace,
  { originalColumn, originalRow }: Extracted,
  reduced: Partial<BasicSolution> & { readonly values: Float64Array },
  costWeight = 1,
): BasicSolution {
  const { columns, rows, undoSteps } = workspace;
  const basis = new Uint8Array(columns.count + rows.count).fill(BASIC);
  const solution: Restored = {
    values: new Float64Array(columns.count),
    reducedCosts: new Float64Array(columns.count),
    duals: new Float64Array(rows.count),
    basis,
    columnStatus: basis.subarray(0, columns.count),
    rowStatus: basis.subarray(columns.count),
    costWeight,
  };
  scatter(reduced.values, originalColumn, solution.values);
  scatter(reduced.reducedCosts, originalColumn, solution.reducedCosts);
  scatter(reduced.duals, originalRow, solution.duals);
  scatter(reduced.basis, originalColumn, solution.columnStatus);
  scatter(reduced.basis?.subarray(originalColumn.length), originalRow, solution.rowStatus);
  for (let step = undoSteps.length - 1; step >= 0; step--) undoSteps[step](solution);
  workspace.run.work += 20 * undoSteps.length + basis.length;
  return solution;
}

/** Takes a Farkas ray of the reduced problem to one of the original. */
export function postsolveFarkasRay(workspace: Workspace, extracted: Extracted, ray: Float64Array): Float64Array {
  const { columns, columnCount } = extracted.lp;
  const values = new Float64Array(columnCount);
  const reducedCosts = values.map((_, column) => -dot(vectorAt(columns, column), ray));
  const basis = Uint8Array.from([...reducedCosts, ...ray], (dual) => (dual === 0 ? BASIC : statusAt(-dual)));
  return postsolve(workspace, extracted, { values, reducedCosts, duals: ray, basis }, 0).duals;
}

function scatter(source: ArrayLike<number> | undefined, places: Int32Array, target: Float64Array | Uint8Array): void {
  if (source !== undefined) for (let k = 0; k < places.length; k++) target[places[k]] = source[k];
}
