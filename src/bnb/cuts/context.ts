// What the cutting planes see of the search. Everything is in the space that the tree searches.
import type { CliqueTable, Domain } from "../../domain/index.js";
import type { Problem, Run, SparseRow } from "../../model/index.js";
import type { Experience } from "../heuristics/experience.js";
import type { Relaxation } from "../relaxation/relaxation.js";

export interface CutContext {
  readonly problem: Problem;
  readonly run: Run;
  readonly domain: Domain;
  /** Every row of its LP must hold in the whole tree. */
  readonly relaxation: Relaxation;
  readonly cliqueTable: CliqueTable;
  readonly experience: Experience;
  /** Only objectives below this are of use. */
  readonly cutoff: number;
  /** The run's work at which this search will be stopped, if it has a budget. */
  readonly workEnd: number;
  /** Continuous columns that may be taken as integers. */
  readonly impliedInteger: Uint8Array;
  /** Throws if the cut excludes the debug solution. */
  checkCut(cut: SparseRow, source: string): void;
}
