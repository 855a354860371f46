// A root node on its own, without presolve or a tree, so that a test sees what one technique does.
import { CutLoop } from "../../../src/bnb/cuts/loop.js";
import type { Separator } from "../../../src/bnb/cuts/workspace.js";
import { Domain } from "../../../src/domain/domain.js";
import { inequalitiesOf } from "../../../src/domain/inequalities.js";
import { Experience } from "../../../src/bnb/heuristics/experience.js";
import { addRowCliques, CliqueTable } from "../../../src/domain/index.js";
import { Prober } from "../../../src/domain/probing.js";
import { Relaxation } from "../../../src/bnb/relaxation/relaxation.js";
import { finish, type Problem, Run, type RunOptions, type SparseRow, type Task } from "../../../src/model/index.js";

export class Root {
  readonly problem: Problem;
  readonly run: Run;
  readonly domain: Domain;
  readonly relaxation: Relaxation;
  readonly cliqueTable: CliqueTable;
  readonly impliedInteger: Uint8Array;
  readonly cutoff = Infinity;
  readonly workEnd = Infinity;
  readonly experience = new Experience(0);
  /** Every cut that a separator made, chosen for the LP or not. */
  readonly cuts: { row: SparseRow; source: string }[] = [];

  constructor(problem: Problem, options: RunOptions = {}) {
    this.problem = problem;
    this.run = new Run(options);
    this.domain = new Domain(problem, inequalitiesOf(problem), this.run, true);
    this.relaxation = new Relaxation(problem, this.domain, this.run, {}, false);
    this.cliqueTable = new CliqueTable(problem.columnCount, this.run);
    finish(addRowCliques(this.cliqueTable, this.domain, this.run), this.run);
    this.impliedInteger = new Uint8Array(problem.columnCount);
  }

  checkCut(row: SparseRow, source: string): void {
    this.cuts.push({ row, source });
  }

  /** Tightens the bounds and fills the clique table, as the search does before it separates. */
  probe(): void {
    const prober = new Prober(this.domain, this.cliqueTable, this.run);
    if (!this.domain.commit()) throw new Error("Propagation finds the problem infeasible.");
    for (let column = 0; column < this.problem.columnCount; column++) prober.probe(column);
  }

  /** The LP's optimum, or NaN if it has none. */
  solve(): number {
    return finish(this.resolve(), this.run) ? this.relaxation.simplex.objective() : NaN;
  }

  /** Runs the cut loop, and returns the bound after it. */
  separate(separators?: readonly Separator[]): number {
    if (Number.isNaN(this.solve())) return NaN;
    finish(
      new CutLoop(this, separators).separateRoot(() => this.resolve()),
      this.run,
    );
    return this.solve();
  }

  private *resolve(): Task<boolean> {
    const isOptimal = (yield* this.relaxation.estimate()) === "optimal";
    if (isOptimal) this.relaxation.age();
    return isOptimal;
  }
}
