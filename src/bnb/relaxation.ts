// The LP of the current node: the problem's rows, then cuts and lazy rows that hold in the whole tree.
// It follows the domain. Propagated local bounds of continuous columns are withheld, because the rows already imply
// them and moving them would only cost pivots.
import { AT_LOWER, BASIC, type Problem, type Run, type SparseRow, type Task } from "../model/index.js";
import { Simplex, type SimplexSettings, type SimplexStatus } from "../simplex/index.js";
import type { Domain } from "./domain.js";
import { HugeBounds } from "./huge-bounds.js";
import { SavedBasis } from "./saved-basis.js";

export interface LpLimits {
  readonly iterationLimit?: number;
  readonly cutoff?: number;
}

export class Relaxation {
  readonly simplex: Simplex;
  /** LP row `problem.rowCount + k`. */
  extraRows: SparseRow[] = [];
  /** How many cuts have been added, lazy rows aside. */
  cutCount = 0;
  solveCount = 0;
  private readonly problem: Problem;
  private readonly domain: Domain;
  /** The columns whose local bounds the LP is given. */
  private readonly isLocal: Uint8Array;
  private readonly huge: HugeBounds;
  private readonly placeOf = new Map<SparseRow, number>();
  /** For each extra row: in how many optima in a row it has been slack. */
  private ages: number[] = [];

  /** `branchesOnAnything` says that continuous columns too may get bounds that no row implies. */
  constructor(
    problem: Problem,
    domain: Domain,
    run: Run,
    settings: Partial<SimplexSettings>,
    branchesOnAnything: boolean,
  ) {
    this.problem = problem;
    this.domain = domain;
    this.simplex = new Simplex(problem, run, settings);
    this.isLocal = domain.isInteger.map((isInteger) => (branchesOnAnything ? 1 : isInteger));
    for (const set of problem.orderedSets) for (const column of set.columns) this.isLocal[column] = 1;
    this.huge = new HugeBounds(problem);
    for (const column of this.huge.columns) this.passBounds(column);
  }

  /** Solves for the domain's present bounds. After a numerical failure it tries once more, from the slack basis. */
  *solve(limits: LpLimits = {}): Task<SimplexStatus> {
    const { simplex } = this;
    this.solveCount++;
    this.followDomain();
    let status = yield* simplex.solve(limits);
    if (status === "numerical-error") {
      const { columnCount, rowCount } = simplex;
      simplex.setBasis(new Uint8Array(columnCount + rowCount).fill(AT_LOWER).fill(BASIC, columnCount));
      status = yield* simplex.solve(limits);
    }
    if (!this.needsHugeBounds(status)) return status;
    for (const column of this.huge.columns) {
      this.huge.disclose(column);
      this.passBounds(column);
    }
    return yield* simplex.solve(limits);
  }

  addCuts(cuts: readonly SparseRow[]): void {
    this.cutCount += this.addRows(cuts);
  }

  /** Adds those of the rows that the LP doesn't hold, and returns their number. */
  addRows(rows: readonly SparseRow[]): number {
    const missing = rows.filter((row) => !this.placeOf.has(row));
    for (const row of missing) {
      this.placeOf.set(row, this.extraRows.push(row) - 1);
      this.ages.push(0);
    }
    if (missing.length > 0) this.simplex.addRows(missing);
    return missing.length;
  }

  holds(row: SparseRow): boolean {
    return this.placeOf.has(row);
  }

  /** Counts the present optimum towards the age of each extra row. */
  age(): void {
    const { ages } = this;
    for (let extra = 0; extra < ages.length; extra++) ages[extra] = this.isSlack(extra) ? ages[extra] + 1 : 0;
  }

  /** Removes the extra rows that are slack and at least this old, provided that there are `fewest` of them. */
  removeSlackCuts(age: number, fewest: number = 1): void {
    const isStale = (extra: number): boolean => this.ages[extra] >= age && this.isSlack(extra);
    let count = 0;
    for (let extra = 0; extra < this.ages.length; extra++) if (isStale(extra)) count++;
    if (count < fewest) return;
    const { rowCount } = this.problem;
    const remove = new Uint8Array(rowCount + this.ages.length);
    for (let extra = 0; extra < this.ages.length; extra++) if (isStale(extra)) remove[rowCount + extra] = 1;
    this.simplex.removeRows(remove);
    this.extraRows = this.extraRows.filter((_, extra) => !remove[rowCount + extra]);
    this.ages = this.ages.filter((_, extra) => !remove[rowCount + extra]);
    this.placeOf.clear();
    this.extraRows.forEach((row, extra) => this.placeOf.set(row, extra));
  }

  /** Before trial solves, each of which ends with `simplex.restore()`. Bounds that are still to be passed on go first. */
  save(): void {
    this.followDomain();
    this.simplex.save();
  }

  getBasis(): SavedBasis {
    return new SavedBasis(this.simplex.getBasis(), this.extraRows);
  }

  /** Brings back the rows that were tight, if they have left since. */
  setBasis(basis: SavedBasis): void {
    this.addRows(basis.tightRows);
    this.followDomain();
    this.simplex.setBasis(basis.unpack(this.problem.columnCount + this.problem.rowCount, this.placeOf));
  }

  private isSlack(extra: number): boolean {
    return this.simplex.statusOf(this.problem.columnCount + this.problem.rowCount + extra) === BASIC;
  }

  private followDomain(): void {
    const { domain } = this;
    for (let k = 0; k < domain.changedCount; k++) this.passBounds(domain.changed[k]);
    domain.forgetChanges();
  }

  private passBounds(column: number): void {
    const { domain, huge } = this;
    const lower = (this.isLocal[column] ? domain.lower : domain.globalLower)[column];
    const upper = (this.isLocal[column] ? domain.upper : domain.globalUpper)[column];
    this.simplex.setColumnBounds(column, -huge.shown(column, -lower), huge.shown(column, upper));
  }

  private needsHugeBounds(status: SimplexStatus): boolean {
    const { domain, huge, simplex } = this;
    if (huge.columns.length === 0 || status !== "optimal") return huge.columns.length > 0 && status === "unbounded";
    return huge.columns.some((column) =>
      huge.isPassed(simplex.columnValue(column), domain.lower[column], domain.upper[column]),
    );
  }
}
