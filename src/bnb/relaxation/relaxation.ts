// The LP of the current node: the problem's rows, then cuts and lazy rows that hold in the whole tree.
// It follows the domain. Propagated local bounds of continuous columns are withheld, because the rows already imply
// them and moving them would only cost pivots.
import type { Domain } from "../../domain/index.js";
import { type BoundGoal, type BoundOutcome, LpEngine, type SimplexView } from "../../lp/index.js";
import { BASIC, type Problem, type Run, type SparseRow, type Task } from "../../model/index.js";
import type { SimplexLimits, SimplexSettings, SimplexStatus } from "../../simplex/index.js";
import { type SavedBasis, saveBasis, unpackBasis } from "./saved-basis.js";

export class Relaxation {
  /** How many cuts have been added, lazy rows aside. */
  cutCount = 0;
  solveCount = 0;
  /** A running mean of the simplex iterations that a node's first LP takes. The tree keeps it. */
  iterationsPerNode = 20;
  private readonly engine: LpEngine;
  private readonly problem: Problem;
  private readonly domain: Domain;
  /** The columns whose local bounds the LP is given. */
  private readonly isLocal: Uint8Array;
  private readonly placeOf = new Map<SparseRow, number>();
  /** For each extra row: the number of consecutive optima in which it has been slack. */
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
    this.engine = new LpEngine(problem, run, settings, domain);
    this.isLocal = domain.isInteger.map((isInteger) => (branchesOnAnything ? 1 : isInteger));
    for (const set of problem.orderedSets) for (const column of set.columns) this.isLocal[column] = 1;
  }

  /** For separators and heuristics, which need no check of what they read. */
  get simplex(): SimplexView {
    return this.engine.simplex;
  }

  /** LP row `problem.rowCount + k`. */
  get extraRows(): readonly SparseRow[] {
    return this.engine.addedRows;
  }

  /** Solves for the domain's present bounds. The outcome speaks of the points within those. */
  solve(goal: BoundGoal = {}): Task<BoundOutcome> {
    this.solveCount++;
    this.followDomain();
    return this.engine.solveForBound(goal);
  }

  /** The same without any check, for a caller that excludes nothing. */
  estimate(limits: SimplexLimits = {}): Task<SimplexStatus> {
    this.solveCount++;
    this.followDomain();
    return this.engine.estimate(limits);
  }

  addCuts(cuts: readonly SparseRow[]): void {
    this.cutCount += this.addRows(cuts);
  }

  /** Adds those of the rows that the LP doesn't hold, and returns their number. */
  addRows(rows: readonly SparseRow[]): number {
    const missing = rows.filter((row) => !this.placeOf.has(row));
    for (const row of missing) {
      this.placeOf.set(row, this.ages.push(0) - 1);
    }
    if (missing.length > 0) this.engine.addRows(missing);
    return missing.length;
  }

  holds(row: SparseRow): boolean {
    return this.placeOf.has(row);
  }

  /** Whether the LP holds the row, and its basis rests on it. */
  isTight(row: SparseRow): boolean {
    const extra = this.placeOf.get(row);
    return extra !== undefined && !this.isSlack(extra);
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
    const remove = this.ages.map((_, extra) => (isStale(extra) ? 1 : 0));
    this.engine.removeRows(remove);
    this.ages = this.ages.filter((_, extra) => !remove[extra]);
    this.placeOf.clear();
    this.extraRows.forEach((row, extra) => this.placeOf.set(row, extra));
  }

  /** Saves the LP's state, at the domain's present bounds, for strong branching. Call `restore` after each child's solve. */
  save(): void {
    this.followDomain();
    this.engine.save();
  }

  restore(): void {
    this.engine.restore();
  }

  getBasis(): SavedBasis {
    return saveBasis(this.simplex.getBasis(), this.extraRows);
  }

  /** Brings back the rows that were tight, if they have left since. */
  setBasis(basis: SavedBasis): void {
    this.addRows(basis.tightRows);
    this.followDomain();
    this.engine.setBasis(unpackBasis(basis, this.problem.columnCount + this.problem.rowCount, this.placeOf));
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
    const { domain } = this;
    const lower = (this.isLocal[column] ? domain.lower : domain.globalLower)[column];
    const upper = (this.isLocal[column] ? domain.upper : domain.globalUpper)[column];
    this.engine.setBounds(column, lower, upper);
  }
}
