// One form of the caller's problem, with the maps to and from it. A search runs on a presolved problem, and a restart makes the next.
// A presolved problem has no semi-continuous columns and no indicators, and the bounds of its integer columns are integers.
import type { Implications } from "../../domain/index.js";
import type { Problem, Run } from "../../model/index.js";
import { postsolve, type ReducedProblem, type UndoLog } from "../../presolve/index.js";

/** The part that is plain data. */
export interface PresolvedData {
  readonly problem: Problem;
  readonly isReduced: boolean;
  /** Continuous columns that are integers at some optimum. */
  readonly impliedInteger: Uint8Array;
  /** What presolve and earlier searches have learned about its binaries. */
  readonly implications: Implications;
  /** The caller's column that each column stands for. An auxiliary one has a number past the caller's last. */
  readonly originalColumn: Int32Array;
  /** Of each presolve so far, the latest first. */
  readonly undoLogs: readonly UndoLog[];
}

export interface PresolvedProblem extends PresolvedData {
  /** An optimum of this presolved problem that the search must not lose. */
  readonly debugSolution: Float64Array | undefined;
  /** A point of this presolved problem as a point of the caller's problem, with the same objective. */
  restore(values: Float64Array): Float64Array;
  /** A point of the caller's problem as a point of this presolved problem. Reductions may have made it infeasible. */
  reduce(values: Float64Array): Float64Array;
}

/** The presolved problem that presolve made from a problem with the columns of `earlier`. */
export function afterPresolve(earlier: PresolvedProblem, reduced: ReducedProblem): PresolvedProblem {
  return {
    problem: reduced.problem,
    isReduced: true,
    impliedInteger: reduced.impliedInteger,
    implications: reduced.implications,
    originalColumn: reduced.originalColumn.map((column) => earlier.originalColumn[column]),
    undoLogs: [reduced.undoLog, ...earlier.undoLogs],
    debugSolution: reduced.debugSolution,
    restore: (values) => earlier.restore(reduced.restorePoint(values)),
    reduce: (values) => reduced.reducePoint(earlier.reduce(values)),
  };
}

export function dataOf({
  problem,
  isReduced,
  impliedInteger,
  implications,
  originalColumn,
  undoLogs,
}: PresolvedData): PresolvedData {
  return { problem, isReduced, impliedInteger, implications, originalColumn, undoLogs };
}

/** For a helper, which gets each incumbent in both forms and so never has to reduce one. */
export function fromData(data: PresolvedData, original: Problem, run: Run): PresolvedProblem {
  return {
    ...data,
    debugSolution: undefined,
    restore: (reduced) =>
      data.undoLogs
        .reduce((values, log) => postsolve(log, run, { values }).values, reduced)
        .subarray(0, original.columnCount),
    reduce() {
      throw new Error("A helper was asked to reduce a point.");
    },
  };
}
