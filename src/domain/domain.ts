// The bounds of the current node, together with everything that tightens them: rows, the cutoff and learned nogoods.
// Nothing that is derived here excludes a solution whose objective is below the cutoff.
import { FEASIBILITY_TOLERANCE, type Problem, type Run, type SparseRow } from "../model/index.js";
import { ASSUMPTION, Bounds, type Columns, NOGOOD, NONE } from "./bounds.js";
import { type Inequalities, InequalityList } from "./inequalities.js";
import { NogoodPool } from "./nogoods.js";
import { RowPropagator } from "./row-propagator.js";

/** One propagation gives up after this much work, so that the run can pause. Stopping early is always safe. */
const WORK_PER_PROPAGATION = 3_000_000;
const NARROW_RANGE = 100;

export class Domain extends Bounds {
  rows: RowPropagator;
  readonly nogoods: NogoodPool;
  /** What emptied the node: an inequality or a nogood, numbered like a reason. Unset when two bounds simply crossed. */
  culprit: number | undefined = undefined;
  /** Whether the whole tree is known to hold no solution below the cutoff. */
  isGloballyEmpty = false;
  /** An integer range up to this is narrowed by any amount, and a wider one only by a good share. */
  narrowRange = NARROW_RANGE;
  /** Is told of each nogood that `addNogood` puts in the pool. */
  onNogood: ((literals: readonly number[], lowerBounds: readonly number[], glue: number) => void) | undefined =
    undefined;
  private readonly offset: number = NaN;
  private readonly run: Run;
  private readonly usesRows: boolean;
  private objectiveRhs = Infinity;
  /** The entries of the trail before this one have been propagated. */
  private absorbed = 0;
  /** Literals whose global lower bound was raised from below the root. */
  private readonly pending: number[] = [];

  constructor(problem: Columns & Pick<Problem, "offset">, inequalities: Inequalities, run: Run, usesRows: boolean) {
    super(problem);
    this.offset = problem.offset;
    this.run = run;
    this.usesRows = usesRows;
    this.rows = new RowPropagator(inequalities, this, run);
    this.nogoods = new NogoodPool(this, run);
  }

  /** Whether the root has yet to catch up with the global bounds. */
  get isBehind(): boolean {
    return this.pending.length > 0;
  }

  setCutoff(cutoff: number): void {
    this.objectiveRhs = cutoff - this.offset;
  }

  /** Draws the consequences of the bounds raised so far. Returns false if the node is empty. */
  propagate(): boolean {
    if (this.isEmpty) return false;
    const { rows, nogoods, run, usesRows } = this;
    const workLimit = run.work + WORK_PER_PROPAGATION;
    if (usesRows) rows.setObjectiveRhs(this.objectiveRhs);
    let nogood = nogoods.watchFresh();
    let inequality = NONE;
    while (nogood === NONE && inequality === NONE && !this.isEmpty) {
      if (this.absorbed < this.size) {
        if (usesRows) rows.absorb(this.absorbed);
        nogood = nogoods.propagate(this.literalAt[this.absorbed++]);
      } else if (usesRows && rows.hasWork && run.work < workLimit) {
        inequality = rows.propagateNext();
      } else return true;
    }
    this.culprit = nogood !== NONE ? NOGOOD - nogood : inequality !== NONE ? inequality : undefined;
    this.isEmpty = true;
    return false;
  }

  override backtrack(mark: number): void {
    if (this.usesRows) while (this.absorbed > mark) this.rows.release(--this.absorbed);
    else this.absorbed = Math.min(this.absorbed, mark);
    this.rows.backtrack(mark);
    this.culprit = undefined;
    super.backtrack(mark);
  }

  /** Raises a lower bound for the whole tree, from anywhere in it. */
  raiseGlobally(literal: number, lowerBound: number): void {
    if (lowerBound <= this.globalLowerBound[literal]) return;
    if (lowerBound > FEASIBILITY_TOLERANCE - this.globalLowerBound[literal ^ 1]) this.isGloballyEmpty = true;
    else {
      this.setGlobalBound(literal, lowerBound);
      this.pending.push(literal);
    }
  }

  /** Records for the whole tree that these bounds on integer columns can't all hold. */
  addNogood(literals: readonly number[], lowerBounds: readonly number[], glue: number): void {
    if (literals.length === 0) this.isGloballyEmpty = true;
    else if (literals.length === 1) this.raiseGlobally(literals[0] ^ 1, 1 - lowerBounds[0]);
    else {
      this.nogoods.add(literals, lowerBounds, glue);
      this.onNogood?.(literals, lowerBounds, glue);
    }
  }

  /** At the root: propagates, makes the bounds global and empties the trail. Returns false if the domain is empty. */
  commit(): boolean {
    for (const literal of this.pending) this.raise(literal, this.globalLowerBound[literal], ASSUMPTION);
    this.pending.length = 0;
    if (!this.propagate()) this.isGloballyEmpty = true;
    if (this.isGloballyEmpty) return false;
    for (let position = 0; position < this.size; position++) {
      const literal = this.literalAt[position];
      this.latest[literal] = NONE;
      this.setGlobalBound(literal, this.lowerBound[literal]);
    }
    this.size = this.absorbed = 0;
    this.rows.commit();
    return true;
  }

  /**
   * Propagates these globally valid rows from now on, starting at any node. The earlier inequalities keep their numbers.
   * A call takes time in proportion to all the rows, so add them in batches.
   */
  addRows(rows: readonly SparseRow[]): void {
    if (!this.usesRows) return;
    const { lowerBound, literalAt } = this;
    // The new propagator starts from the root's bounds, and absorbs the trail again at the next propagation.
    for (let position = this.size - 1; position >= 0; position--)
      lowerBound[literalAt[position]] = this.oldBoundAt[position];
    const capacity = rows.reduce((size, row) => size + 2 * row.index.length, 0);
    const list = new InequalityList(lowerBound, capacity, this.rows.inequalities);
    for (const row of rows) list.addRow(row, 0, row.index.length, row.lower, row.upper);
    this.rows = new RowPropagator(list.build(), this, this.run);
    for (let position = 0; position < this.size; position++) lowerBound[literalAt[position]] = this.boundAt[position];
    this.absorbed = 0;
  }
}
