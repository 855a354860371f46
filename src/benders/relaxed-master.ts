// The master's linear relaxation with its pool of cuts. A cut that has been slack for a while leaves the LP for the
// pool, and comes back when an optimum violates it.
import {
  BASIC,
  MASTER_TOLERANCE,
  type Problem,
  type Run,
  satisfiesRow,
  SEMI,
  type SparseRow,
  type Task,
} from "../model/index.js";
import { Simplex, type SimplexStatus } from "../simplex/index.js";

/** After this many solves in which it was slack, a cut leaves the LP. */
const RETIREMENT_AGE = 5;

export class RelaxedMaster {
  readonly simplex: Simplex;
  /** The cuts in the LP, in the order of its rows, and those outside it. */
  active: SparseRow[] = [];
  pool: SparseRow[] = [];
  private ages: number[] = [];
  private readonly run: Run;
  private readonly firstCutRow: number;

  constructor(master: Problem, run: Run) {
    const lower = master.lower.map((bound, column) => (master.kind[column] & SEMI ? Math.min(bound, 0) : bound));
    const upper = master.upper.map((bound, column) => (master.kind[column] & SEMI ? Math.max(bound, 0) : bound));
    this.simplex = new Simplex({ ...master, lower, upper }, run, {
      primalTolerance: MASTER_TOLERANCE,
      dualTolerance: MASTER_TOLERANCE,
    });
    this.run = run;
    this.firstCutRow = master.rowCount;
  }

  add(cuts: readonly SparseRow[]): void {
    if (cuts.length > 0) this.simplex.addRows(cuts);
    for (const cut of cuts) {
      this.active.push(cut);
      this.ages.push(0);
    }
  }

  /** Solves until the optimum violates no cut of the pool. */
  *solve(): Task<SimplexStatus> {
    for (;;) {
      const status = yield* this.simplex.solve();
      if (status !== "optimal" || !this.recallViolated()) return status;
    }
  }

  /** After an optimal solve, moves the cuts to the pool that have now been slack `age` times running. */
  retireSlackCuts(age: number = RETIREMENT_AGE): void {
    const { simplex, firstCutRow, ages } = this;
    const remove = new Uint8Array(simplex.rowCount);
    this.active.forEach((cut, k) => {
      ages[k] = simplex.statusOf(simplex.columnCount + firstCutRow + k) === BASIC ? ages[k] + 1 : 0;
      if (ages[k] < age) return;
      remove[firstCutRow + k] = 1;
      this.pool.push(cut);
    });
    if (!remove.includes(1)) return;
    simplex.removeRows(remove);
    this.active = this.active.filter((_, k) => ages[k] < age);
    this.ages = ages.filter((cutAge) => cutAge < age);
  }

  private recallViolated(): boolean {
    const point = this.simplex.columnValues();
    const violated: SparseRow[] = [];
    this.pool = this.pool.filter((cut) => {
      this.run.work += cut.index.length;
      if (isViolated(cut, point)) violated.push(cut);
      return violated.at(-1) !== cut;
    });
    this.add(violated);
    return violated.length > 0;
  }
}

/** Whether adding the cut would make the simplex move. */
export function isViolated(cut: SparseRow, point: Float64Array): boolean {
  return !satisfiesRow(cut, point, 10 * MASTER_TOLERANCE);
}
