// A linear program that can be solved, edited and solved again from its last basis.
//
// Everything here is in the caller's units. Variable j < columnCount is a column, and variable columnCount + i is the
// activity of row i. The duals y give the reduced costs c - A'y, so a row at its lower side has y >= 0.
import {
  AT_LOWER,
  AT_UPPER,
  type Basis,
  type LinearProgram,
  type Run,
  type SparseColumn,
  type SparseRow,
  type SparseVector,
  type Task,
} from "../model/index.js";
import { applyBasis, chooseFactor, slackTableau, statusOf } from "./bases.js";
import { crash } from "./crash.js";
import { appendRows, deleteRows, withColumns, withRoomFor } from "./edits.js";
import { settleNonbasics } from "./feasibility.js";
import type { Ray } from "./outcome.js";
import { readInverseRow, readTableauColumn, readTableauRow, refineMultipliers } from "./readings.js";
import { refineDuals } from "./refine-duals.js";
import { ScaledLp } from "./scaled-lp.js";
import { type SimplexLimits, type SimplexSettings, type SimplexStatus, withDefaults } from "./settings.js";
import { NONE } from "./shortlist.js";
import { Snapshot } from "./snapshot.js";
import { type Start, Strategy } from "./strategy.js";
import { STILL, type Tableau } from "./tableau.js";

export class Simplex {
  private readonly settings: SimplexSettings;
  private tableau: Tableau;
  private strategy: Strategy;
  private snapshot: Snapshot | undefined = undefined;
  /** Of the last solve, if it ended with one. */
  private ray: Ray | undefined = undefined;
  private start: Start = "cold";
  /** What edits have put out of date. */
  private needsFactorisation = true;
  private hasNewCosts = true;
  private hasNewTolerances = true;
  private mayHaveCrossedBounds = true;

  /** Copies `lp`. Solves count their work and iterations in `run`. */
  constructor(lp: LinearProgram, run: Run, settings: Partial<SimplexSettings> = {}) {
    this.settings = withDefaults(settings);
    this.tableau = slackTableau(ScaledLp.from(lp, this.settings.scaling), this.settings, run);
    this.strategy = new Strategy(this.tableau, this.settings);
  }

  get rowCount(): number {
    return this.tableau.lp.rowCount;
  }

  get columnCount(): number {
    return this.tableau.lp.columnCount;
  }

  *solve(limits: SimplexLimits = {}): Task<SimplexStatus> {
    const { tableau, strategy, start } = this;
    const hasCrashed = start === "cold" && crash(tableau);
    this.needsFactorisation ||= hasCrashed;
    this.prepare();
    if (hasCrashed) tableau.computeEdgeWeights();
    this.start = "warm";
    this.ray = undefined;
    if (this.hasCrossedBounds()) return "infeasible";
    const outcome = yield* strategy.solve(start, limits);
    strategy.removePerturbation();
    if (typeof outcome === "string") return outcome;
    this.ray = outcome;
    return outcome.status;
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.tableau.lp.setBounds(column, lower, upper);
    if (lower > upper) this.mayHaveCrossedBounds = true;
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.setColumnBounds(this.columnCount + row, lower, upper);
  }

  setCost(column: number, cost: number): void {
    this.tableau.lp.setCost(column, cost);
    this.hasNewCosts = true;
    if (this.start === "warm") this.start = "costs";
  }

  /** A tighter dual tolerance leaves the point feasible, as new costs do, so the next solve goes on from that point. */
  setTolerances(primal: number, dual: number): void {
    if (this.start === "warm" && dual < this.settings.dualTolerance) this.start = "costs";
    this.settings.primalTolerance = primal;
    this.settings.dualTolerance = dual;
    this.hasNewTolerances = true;
  }

  addRows(rows: readonly SparseRow[]): void {
    if (rows.length === 0) return;
    const tableau = withRoomFor(this.tableau, rows);
    appendRows(tableau, rows, this.settings.scaling);
    this.adopt(tableau);
  }

  /** Removes the rows that `remove` marks. The others keep their order. */
  removeRows(remove: Uint8Array): void {
    const firstRow = remove.findIndex((mark) => mark !== 0);
    if (firstRow === NONE) return;
    deleteRows(this.tableau, remove, firstRow);
    this.adopt(this.tableau);
  }

  addColumns(columns: readonly SparseColumn[]): void {
    if (columns.length === 0) return;
    this.adopt(withColumns(this.tableau, columns, this.settings.scaling));
    this.hasNewCosts = true;
    if (this.start === "warm") this.start = "costs";
  }

  /** The objective of the basic solution. Unless the solve ended `optimal`, it is an estimate and no bound. */
  objective(): number {
    const { lp, value, basic, basicValue } = this.current();
    const { cost } = lp;
    let sum = 0;
    for (let column = 0; column < lp.columnCount; column++) sum += cost[column] * value[column];
    for (let position = 0; position < basic.length; position++) sum += cost[basic[position]] * basicValue[position];
    return lp.offset + lp.costUnit * sum;
  }

  columnValue(column: number): number {
    const tableau = this.current();
    return tableau.currentValue(column) * tableau.lp.unit[column];
  }

  columnValues(out: Float64Array = new Float64Array(this.columnCount)): Float64Array {
    return this.readValues(0, this.columnCount, out);
  }

  rowActivities(out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    return this.readValues(this.columnCount, this.rowCount, out);
  }

  duals(out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    const { lp, reducedCost, working } = this.current();
    for (let row = 0, logical = lp.columnCount; row < lp.rowCount; row++, logical++) {
      out[row] = ((reducedCost[logical] - working.cost[logical]) * lp.costUnit) / lp.unit[logical];
    }
    return out;
  }

  reducedCosts(out: Float64Array = new Float64Array(this.columnCount)): Float64Array {
    const tableau = this.current();
    const { lp, reducedCost, direction, position } = tableau;
    for (let column = 0; column < lp.columnCount; column++) {
      const isUnpriced = direction[column] === STILL && position[column] === NONE;
      out[column] = ((isUnpriced ? tableau.priceColumn(column) : reducedCost[column]) * lp.costUnit) / lp.unit[column];
    }
    return out;
  }

  /**
   * Right after `infeasible`: multipliers y by row, for which the least that the rows' sides allow y'Ax to be exceeds
   * the most that the bounds allow. All zero when the cause is a pair of crossed bounds.
   */
  farkasRay(out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    return this.readRay("infeasible", out);
  }

  /** One step of iterative refinement on the basic values. */
  refineValues(): void {
    this.current().refineValues();
  }

  /** Makes each of the basis's duals accurate relative to its own size. */
  refineDuals(duals: Float64Array): void {
    refineDuals(this.current(), duals);
  }

  /** One step of iterative refinement on duals or on a Farkas ray, given the reduced costs that they leave by column. */
  refineMultipliers(byRow: Float64Array, residuals: Float64Array, isRay: boolean): void {
    refineMultipliers(this.current(), byRow, residuals, isRay);
  }

  /** Right after `unbounded`: a direction by column along which the objective falls for ever from `columnValues()`. */
  unboundedRay(): Float64Array {
    return this.readRay("unbounded", new Float64Array(this.columnCount));
  }

  statusOf(variable: number): number {
    const { tableau } = this;
    const status = statusOf(tableau, variable);
    if (status !== AT_LOWER || tableau.direction[variable] !== STILL) return status;
    // A fixed variable is on both bounds. Name the one at which its reduced cost is dual feasible.
    const rate =
      variable < this.columnCount ? this.current().priceColumn(variable) : this.current().reducedCost[variable];
    return rate < 0 ? AT_UPPER : AT_LOWER;
  }

  /** Fixed columns are given as `AT_LOWER`. */
  getBasis(basis: Basis = new Uint8Array(this.tableau.lp.variableCount)): Basis {
    const { tableau, columnCount } = this;
    for (let column = 0; column < columnCount; column++) basis[column] = statusOf(tableau, column);
    for (let logical = columnCount; logical < basis.length; logical++) basis[logical] = this.statusOf(logical);
    return basis;
  }

  /** A basis that is singular, or has the wrong number of basic variables, is repaired. */
  setBasis(basis: Basis): void {
    if (applyBasis(this.tableau, basis)) this.needsFactorisation = true;
    this.start = "warm";
  }

  basicVariable(position: number): number {
    return this.current().basic[position];
  }

  /** Multipliers y by row, such that y'(Ax - activities) = 0 has the coefficient 1 on the position's basic variable. */
  inverseRow(position: number): SparseVector {
    return readInverseRow(this.current(), position);
  }

  /** That equation's coefficients on the nonbasic variables. It has none on the other basic ones. */
  tableauRow(position: number): SparseVector {
    return readTableauRow(this.current(), position);
  }

  /** A variable's coefficient in each position's equation. */
  tableauColumn(variable: number): SparseVector {
    return readTableauColumn(this.current(), variable);
  }

  /** Remembers the bounds, the basis and the solution. Any edit but one of bounds forgets them. */
  save(): void {
    this.prepare();
    (this.snapshot ??= new Snapshot(this.tableau)).take();
  }

  /** Goes back to the last `save`, as often as wanted. */
  restore(): void {
    if (this.snapshot === undefined) throw new Error("There is no saved state to restore.");
    this.snapshot.restore();
    this.needsFactorisation = false;
    this.mayHaveCrossedBounds = true;
  }

  /** After an edit of the rows or the columns, which may have made a new tableau. */
  private adopt(tableau: Tableau): void {
    if (tableau !== this.tableau) this.strategy = new Strategy(tableau, this.settings);
    this.tableau = tableau;
    tableau.factor = chooseFactor(tableau.lp, this.settings, tableau.run, tableau.factor);
    this.snapshot = this.ray = undefined;
    this.needsFactorisation = this.hasNewTolerances = this.mayHaveCrossedBounds = true;
  }

  /** Brings the factorisation, the tolerances and the reduced costs up to date with the edits. */
  private prepare(): void {
    const { tableau, settings } = this;
    if (this.hasNewCosts) tableau.lp.rescaleCosts();
    if (this.hasNewCosts || this.hasNewTolerances || tableau.working.hasExceptions) {
      tableau.working.setTolerances(settings.primalTolerance, settings.dualTolerance);
    }
    if (this.needsFactorisation) tableau.factorise();
    if (this.needsFactorisation || this.hasNewCosts || this.hasNewTolerances) tableau.computeReducedCosts();
    this.needsFactorisation = this.hasNewCosts = this.hasNewTolerances = false;
  }

  /** The tableau, with a factorisation and a basic solution. A change of bounds or costs alone leaves the last solution standing. */
  private current(): Tableau {
    if (this.needsFactorisation) {
      this.prepare();
      settleNonbasics(this.tableau, false);
      this.tableau.computeValues();
    }
    return this.tableau;
  }

  /** Bounds that cross by no more than the tolerance become one. */
  private hasCrossedBounds(): boolean {
    if (!this.mayHaveCrossedBounds) return false;
    const { lower, upper, unit, variableCount } = this.tableau.lp;
    for (let variable = 0; variable < variableCount; variable++) {
      if (lower[variable] <= upper[variable]) continue;
      if ((lower[variable] - upper[variable]) * unit[variable] > this.settings.primalTolerance) return true;
      lower[variable] = upper[variable];
    }
    return (this.mayHaveCrossedBounds = false);
  }

  private readRay(status: Ray["status"], out: Float64Array): Float64Array {
    const { ray } = this;
    out.fill(0);
    if (ray?.status === status) for (let k = 0; k < ray.index.length; k++) out[ray.index[k]] = ray.value[k];
    return out;
  }

  private readValues(first: number, count: number, out: Float64Array): Float64Array {
    const { lp, value, basic, basicValue } = this.current();
    const { unit } = lp;
    for (let k = 0; k < count; k++) out[k] = value[first + k] * unit[first + k];
    for (let position = 0; position < basic.length; position++) {
      const k = basic[position] - first;
      if (k >= 0 && k < count) out[k] = basicValue[position] * unit[first + k];
    }
    return out;
  }
}
