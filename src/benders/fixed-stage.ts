// A second stage with its first stage fixed, in the form that the simplex sees, and the way back from its duals to a cut.
//
// A row with a single second-stage column, such as y <= x, is a bound once x is fixed, and never reaches the simplex.
// In facility location that is nearly every row.
//
// The scenario's rows are  rowLower <= Tx + Wy <= rowUpper,  for the first stage x and the second stage y.
// Cuts rest on weak duality alone. For any row multipliers u and reduced costs d = cost - W'u, the recourse at every x
// is at least  offset + u . (side - Tx) + d . bound,  each side and bound chosen by its multiplier's sign. So a cut is
// valid however well the simplex did. With the costs left out, the same sum is at most zero wherever x is feasible.
// Its rounding is charged as in a safe bound: to the constant here, and for the slopes once the cut joins the master.
import { hasCancelled, leastProduct, SumFromBelow, TERM_ERROR } from "../lp/index.js";
import { type LinearProgram, selectRows } from "../model/index.js";
import type { Affine } from "./affine.js";
import { type Stage, StageView } from "./stage.js";

const NONE = -1;

export class FixedStage {
  readonly view: StageView;
  /** The rows that the simplex sees. */
  readonly keptRows: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By row of the stage. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;

  /** The other rows, with the column and the place in W of each one's entry. An empty row has neither. */
  private readonly boundRows: Int32Array;
  private readonly columnOfRow: Int32Array;
  private readonly entryOfRow: Int32Array;
  /** The row that each column's bound comes from, if any. */
  private readonly rowOfLower: Int32Array;
  private readonly rowOfUpper: Int32Array;
  private readonly multipliers: Float64Array;
  /** Those of the latest cut. */
  private readonly slopes: Float64Array;
  private readonly sizes: Float64Array;
  private readonly constant = new SumFromBelow();

  constructor(stage: Stage) {
    const { rowCount, columnCount } = stage;
    const lengths = new Int32Array(rowCount);
    this.view = new StageView(stage);
    const { start, index } = this.view.recourse;
    this.columnOfRow = new Int32Array(rowCount).fill(NONE);
    this.entryOfRow = new Int32Array(rowCount).fill(NONE);
    for (let column = 0; column < columnCount; column++) {
      for (let k = start[column]; k < start[column + 1]; k++) {
        lengths[index[k]]++;
        this.columnOfRow[index[k]] = column;
        this.entryOfRow[index[k]] = k;
      }
    }
    const rows = lengths.map((_, row) => row);
    this.keptRows = rows.filter((row) => lengths[row] > 1);
    this.boundRows = rows.filter((row) => lengths[row] <= 1);
    this.lower = new Float64Array(columnCount);
    this.upper = new Float64Array(columnCount);
    this.rowOfLower = new Int32Array(columnCount);
    this.rowOfUpper = new Int32Array(columnCount);
    this.rowLower = new Float64Array(rowCount);
    this.rowUpper = new Float64Array(rowCount);
    this.multipliers = new Float64Array(rowCount);
    this.slopes = new Float64Array(stage.linked.length);
    this.sizes = new Float64Array(stage.linked.length);
  }

  /** Fixes the first stage. Along a ray every finite side and bound is zero, which leaves the directions of recession. */
  fix(first: ArrayLike<number>, isRay: boolean): void {
    const { view, rowLower, rowUpper } = this;
    const { linked } = view.stage;
    const { start, index, value } = view.linking;
    for (const part of ["lower", "upper", "rowLower", "rowUpper"] as const) {
      this[part].set(isRay ? recessionOf(view[part]) : view[part]);
    }
    for (let link = 0; link < linked.length; link++) {
      const x = first[linked[link]];
      if (x === 0) continue;
      for (let k = start[link]; k < start[link + 1]; k++) {
        rowLower[index[k]] -= value[k] * x;
        rowUpper[index[k]] -= value[k] * x;
      }
    }
  }

  /** Turns the short rows into bounds. If one can't be met within `tolerance`, returns the feasibility cut that says so. */
  applyBoundRows(tolerance: number): Affine | undefined {
    const { lower, upper, rowLower, rowUpper, rowOfLower, rowOfUpper, boundRows } = this;
    if (areCrossed(lower, upper, tolerance) || areCrossed(rowLower, rowUpper, tolerance)) return this.impossible();
    rowOfLower.fill(NONE);
    rowOfUpper.fill(NONE);
    for (let k = 0; k < boundRows.length; k++) {
      const row = boundRows[k];
      const coefficient = this.coefficientOf(row);
      if (coefficient === 0) {
        if (rowLower[row] > tolerance) return this.conflictOf(row, 1);
        if (rowUpper[row] < -tolerance) return this.conflictOf(row, -1);
        continue;
      }
      const column = this.columnOfRow[row];
      const least = (coefficient > 0 ? rowLower[row] : rowUpper[row]) / coefficient;
      const most = (coefficient > 0 ? rowUpper[row] : rowLower[row]) / coefficient;
      if (least > lower[column]) {
        if ((least - upper[column]) * Math.abs(coefficient) > tolerance) {
          return this.conflictOf(row, Math.sign(coefficient));
        }
        lower[column] = Math.min(least, upper[column]);
        rowOfLower[column] = row;
      }
      if (most < upper[column]) {
        if ((lower[column] - most) * Math.abs(coefficient) > tolerance) {
          return this.conflictOf(row, -Math.sign(coefficient));
        }
        upper[column] = Math.max(most, lower[column]);
        rowOfUpper[column] = row;
      }
    }
    return undefined;
  }

  /** The kept rows as a linear program. */
  program(): LinearProgram {
    const { view, keptRows, lower, upper } = this;
    const newRow = new Int32Array(view.stage.rowCount).fill(NONE);
    keptRows.forEach((row, place) => (newRow[row] = place));
    return {
      rowCount: keptRows.length,
      columnCount: lower.length,
      columns: selectRows(view.recourse, newRow),
      cost: view.cost,
      offset: 0,
      lower,
      upper,
      rowLower: Float64Array.from(keptRows, (row) => this.rowLower[row]),
      rowUpper: Float64Array.from(keptRows, (row) => this.rowUpper[row]),
    };
  }

  /**
   * The cut of these multipliers on the kept rows, or `undefined` if the cut would need an infinite bound. `values`
   * is where the simplex stopped.
   */
  cutOf(keptMultipliers: Float64Array, kind: "optimality" | "feasibility", values: Float64Array): Affine | undefined {
    const { multipliers, keptRows, view, constant } = this;
    multipliers.fill(0);
    for (let place = 0; place < keptRows.length; place++) {
      const row = keptRows[place];
      const multiplier = keptMultipliers[place];
      if (Number.isFinite(multiplier > 0 ? view.rowLower[row] : view.rowUpper[row])) multipliers[row] = multiplier;
    }
    constant.reset(kind === "optimality" ? view.offset : 0);
    for (let column = 0; column < values.length; column++) {
      this.priceColumn(column, kind === "optimality" ? view.cost[column] : 0, values[column]);
    }
    return constant.value > -Infinity ? this.withRowTerms() : undefined;
  }

  /** The feasibility cut that no first stage satisfies. */
  private impossible(): Affine {
    this.multipliers.fill(0);
    this.constant.reset(1);
    return this.withRowTerms();
  }

  private coefficientOf(boundRow: number): number {
    const entry = this.entryOfRow[boundRow];
    return entry === NONE ? 0 : this.view.recourse.value[entry];
  }

  /** The feasibility cut of a short row against the opposite bound of its column. */
  private conflictOf(row: number, sign: number): Affine {
    this.multipliers.fill(0);
    this.multipliers[row] = sign;
    this.constant.reset(0);
    if (this.coefficientOf(row) !== 0) this.priceColumn(this.columnOfRow[row], 0, 0);
    return this.withRowTerms();
  }

  /** Adds d . bound to the constant. Where a row gave the bound, that row's multiplier takes up d instead. */
  private priceColumn(column: number, cost: number, present: number): void {
    const { multipliers } = this;
    const { lower, upper, recourse } = this.view;
    const { start, index, value } = recourse;
    let reducedCost = cost;
    let size = Math.abs(cost);
    for (let k = start[column]; k < start[column + 1]; k++) {
      const term = value[k] * multipliers[index[k]];
      if (term !== 0) size += Math.abs(term) + Math.abs((reducedCost -= term));
    }
    if (size === 0) return;
    const row = reducedCost > 0 ? this.rowOfLower[column] : this.rowOfUpper[column];
    if (row !== NONE && !hasCancelled(reducedCost, size)) {
      // The row's multiplier absorbs slightly more than d. What remains of the reduced cost then has the opposite sign
      // despite rounding, so it is priced at the column's other bound, and needs none on the side that the row supplies.
      size += 2 * Math.abs(reducedCost);
      const rest = -2 * Math.sign(reducedCost) * TERM_ERROR * size;
      multipliers[row] += (reducedCost - rest) / this.coefficientOf(row);
      reducedCost = rest;
    }
    this.constant.add(leastProduct(reducedCost, size, lower[column], upper[column], present));
  }

  /** Adds u . (side - Tx) to the constant. */
  private withRowTerms(): Affine {
    const { multipliers, view, constant } = this;
    const { start, index, value } = view.linking;
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier !== 0) constant.add(multiplier * (multiplier > 0 ? view.rowLower[row] : view.rowUpper[row]));
    }
    const slopes = this.slopes.fill(0);
    const sizes = this.sizes.fill(0);
    for (let link = 0; link < slopes.length; link++) {
      for (let k = start[link]; k < start[link + 1]; k++) {
        const term = value[k] * multipliers[index[k]];
        if (term !== 0) sizes[link] += Math.abs(term) + Math.abs((slopes[link] -= term));
      }
    }
    return { constant: constant.value, index: view.stage.linked, value: slopes, sizes };
  }
}

/** The bounds on a direction in which one can go on for ever within the given bounds. */
export function recessionOf(bounds: Float64Array): Float64Array {
  return bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
}

function areCrossed(lower: Float64Array, upper: Float64Array, tolerance: number): boolean {
  for (let k = 0; k < lower.length; k++) if (lower[k] - upper[k] > tolerance) return true;
  return false;
}
