// A second stage, which any number of scenarios can share:
//
//   minimise cost . y + offset   subject to   rowLower <= Tx + Wy <= rowUpper,   lower <= y <= upper,
//
// where x is the first stage. All its numbers lie end to end in one array, so that a scenario is no more than a list of
// the slots that it changes. The patterns of T and W never change; an entry that only some scenarios have is a zero.
import { TERM_ERROR } from "../lp/index.js";
import { CONTINUOUS, decimalSum, type Problem, problemOf, selectRows, type SparseMatrix } from "../model/index.js";

export interface Stage {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly kind: Uint8Array;
  /** The first-stage column of each column of T. */
  readonly linked: Int32Array;
  /** Of the columns of T and then those of W. */
  readonly pattern: Omit<SparseMatrix, "value">;
  readonly slots: Slots;
  readonly numbers: Float64Array;
}

/** Where each part begins among a stage's numbers. */
export interface Slots {
  readonly offset: number;
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  readonly rowLower: number;
  readonly rowUpper: number;
  /** The entries of the pattern, and among them those of W. */
  readonly entries: number;
  readonly recourse: number;
}

/** New values for some of a stage's numbers, by rising slot. */
export interface Changes {
  readonly slots: Int32Array;
  readonly values: Float64Array;
}

export const NO_CHANGES: Changes = {
  slots: /* @__PURE__ */ new Int32Array(0),
  values: /* @__PURE__ */ new Float64Array(0),
};

/**
 * The stage whose T is the first `linked.length` columns of the problem, and whose W is the rest. The costs and bounds
 * of those first columns are ignored.
 */
export function linkedStage(problem: Problem, linked: Int32Array): Stage {
  const { rowCount } = problem;
  const { start, index, value } = problem.columns;
  const linkCount = linked.length;
  const columnCount = problem.columnCount - linkCount;
  const size = start[problem.columnCount];
  const rowLower = 1 + 3 * columnCount;
  const entries = rowLower + 2 * rowCount;
  const slots: Slots = {
    offset: 0,
    cost: 1,
    lower: 1 + columnCount,
    upper: 1 + 2 * columnCount,
    rowLower,
    rowUpper: rowLower + rowCount,
    entries,
    recourse: entries + start[linkCount],
  };
  const numbers = new Float64Array(entries + size);
  numbers[slots.offset] = problem.offset;
  for (const part of ["cost", "lower", "upper"] as const) numbers.set(problem[part].subarray(linkCount), slots[part]);
  for (const part of ["rowLower", "rowUpper"] as const) numbers.set(problem[part], slots[part]);
  numbers.set(value.subarray(0, size), entries);
  return {
    rowCount,
    columnCount,
    kind: problem.kind.subarray(linkCount),
    linked,
    pattern: { start, index: index.subarray(0, size) },
    slots,
    numbers,
  };
}

/** The same, where the problem's first columns are the master's own, in order. */
export function stageOf(problem: Problem, masterColumnCount: number): Stage {
  return linkedStage(
    problem,
    Int32Array.from({ length: masterColumnCount }, (_, column) => column),
  );
}

/** A stage's numbers by name, for one scenario at a time. */
export class StageView {
  readonly stage: Stage;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** T and W, by column. They share their arrays, so the first column of W doesn't start at zero. */
  readonly linking: SparseMatrix;
  readonly recourse: SparseMatrix;
  private readonly numbers: Float64Array;
  private loaded = NO_CHANGES;

  constructor(stage: Stage) {
    const { slots } = stage;
    const numbers = stage.numbers.slice();
    this.stage = stage;
    this.numbers = numbers;
    this.cost = numbers.subarray(slots.cost, slots.lower);
    this.lower = numbers.subarray(slots.lower, slots.upper);
    this.upper = numbers.subarray(slots.upper, slots.rowLower);
    this.rowLower = numbers.subarray(slots.rowLower, slots.rowUpper);
    this.rowUpper = numbers.subarray(slots.rowUpper, slots.entries);
    const { start, index } = stage.pattern;
    const value = numbers.subarray(slots.entries);
    this.linking = { start: start.subarray(0, stage.linked.length + 1), index, value };
    this.recourse = { start: start.subarray(stage.linked.length), index, value };
  }

  get offset(): number {
    return this.numbers[this.stage.slots.offset];
  }

  /** Shows the stage with these changes in place of the last ones. */
  load(changes: Changes): this {
    const { numbers } = this;
    const original = this.stage.numbers;
    const undone = this.loaded.slots;
    for (let k = 0; k < undone.length; k++) numbers[undone[k]] = original[undone[k]];
    for (let k = 0; k < changes.slots.length; k++) numbers[changes.slots[k]] = changes.values[k];
    this.loaded = changes;
    return this;
  }

  /** What is left to solve once the first stage is fixed. It shares this view's arrays, so use it before the next `load`. */
  problemAt(first: ArrayLike<number>): Problem {
    const { rowCount, columnCount, kind, linked } = this.stage;
    const { cost, offset, lower, upper } = this;
    const { start, index, value } = this.linking;
    const rowLower = this.rowLower.slice();
    const rowUpper = this.rowUpper.slice();
    linked.forEach((column, link) => {
      for (let k = start[link]; k < start[link + 1] && first[column] !== 0; k++) {
        rowLower[index[k]] = shiftedSide(rowLower[index[k]], -value[k] * first[column], -1);
        rowUpper[index[k]] = shiftedSide(rowUpper[index[k]], -value[k] * first[column], 1);
      }
    });
    const columns = selectRows(this.recourse);
    return problemOf({ rowCount, columnCount, columns, cost, offset, lower, upper, rowLower, rowUpper }, kind);
  }

  /** The stage as one problem over the columns of T, which are free and cost nothing, and then those of W. */
  withLinkedColumns(): Problem {
    const { stage, offset, rowLower, rowUpper } = this;
    const linkCount = stage.linked.length;
    const columnCount = linkCount + stage.columnCount;
    const after = (linkValue: number, own: ArrayLike<number>): Float64Array => {
      const all = new Float64Array(columnCount).fill(linkValue, 0, linkCount);
      all.set(own, linkCount);
      return all;
    };
    const [cost, lower, upper] = [after(0, this.cost), after(-Infinity, this.lower), after(Infinity, this.upper)];
    const columns = { ...stage.pattern, value: this.numbers.subarray(stage.slots.entries) };
    const lp = { rowCount: stage.rowCount, columnCount, columns, cost, offset, lower, upper, rowLower, rowUpper };
    return problemOf(lp, new Uint8Array(after(CONTINUOUS, stage.kind)));
  }
}

/** One view for each stage that is asked for. */
export class StageViews {
  private readonly views = new Map<Stage, StageView>();

  of({ stage, changes }: { readonly stage: Stage; readonly changes: Changes }): StageView {
    let view = this.views.get(stage);
    if (view === undefined) this.views.set(stage, (view = new StageView(stage)));
    return view.load(changes);
  }
}

/** Whether the changes reach W, which the simplex can't follow in place. */
export function changesMatrix(stage: Stage, { slots }: Changes): boolean {
  return slots.length > 0 && slots[slots.length - 1] >= stage.slots.recourse;
}

/** The exact sum of a side and a shift if it is a short decimal, and otherwise one that errs in the direction `outward`. */
function shiftedSide(side: number, shift: number, outward: number): number {
  const exact = decimalSum(side, shift);
  return Number.isNaN(exact) ? side + shift + outward * TERM_ERROR * (Math.abs(side) + Math.abs(shift)) : exact;
}
