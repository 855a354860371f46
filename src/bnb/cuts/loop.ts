// Rounds of separation: find cuts, choose some, and have the tree solve the LP again. The root goes on for as long as
// that pays (patience.ts). Other nodes get one round, within a share of the search's work: they scan the pool, and those
// near the root also run the separators.
import type { SparseRow, Task } from "../../model/index.js";
import type { CutContext } from "./context.js";
import { type Cut, isCut } from "./cut.js";
import { Patience } from "./patience.js";
import { CutPool } from "./pool.js";
import { selectCuts } from "./selection.js";
import { SEPARATORS } from "./separators/index.js";
import { type Separator, Workspace } from "./workspace.js";

const CUTS_PER_ROUND = 1000;
/** The cuts of one round have at most this many nonzeros, plus half as many as the problem. */
const NONZEROS_PER_ROUND = 1000;
/** What a separator may spend in a round: a fixed amount, some passes over the problem, and at the root a share of the last LP's work. */
const SEPARATOR_WORK = 30_000;
const SEPARATOR_PASSES = 20;
const SEPARATOR_SHARE = 0.5;
/** New cuts are sought no deeper in the tree than this. */
const MAX_DEPTH = 10;
/** A slack cut stays in the root's LP for this many optima, and in the pool for this many scans. */
const ROOT_LP_AGE = 2;
const ROOT_POOL_AGE = 5;
const NODE_POOL_AGE = 100;
/** The shares of the work after the root that go to scanning the pool and to finding new cuts. */
const POOL_SHARE = 0.05;
const SEPARATION_SHARE = 0.05;
/** A separator is skipped while its work since one of its cuts was last tight in the LP exceeds this share of the solve's. */
const WASTE_SHARE = 0.02;

/** Solves the LP again. Returns whether the node is still open and fractional. */
type Resolve = () => Task<boolean>;

export class CutLoop {
  private readonly context: CutContext;
  /** Each with the work that it has spent since one of its cuts was last tight in the LP. */
  private readonly separators: readonly { separate: Separator; wasted: number; found: readonly Cut[] }[];
  private readonly pool: CutPool;
  private readonly size: number;
  private workspace: Workspace | undefined = undefined;
  private workAtRootEnd = 0;
  /** Whether the latest round skipped a separator, or stopped one for its work. */
  private wasCutShort = false;
  private poolWork = 0;
  private separationWork = 0;

  constructor(context: CutContext, separators: readonly Separator[] = SEPARATORS) {
    const { columns, columnCount, rowCount } = context.problem;
    this.context = context;
    this.separators = separators.map((separate) => ({ separate, wasted: 0, found: [] }));
    this.pool = new CutPool(context.run);
    this.size = columns.start[columnCount] + columnCount + rowCount;
  }

  /** The LP must be solved and fractional, and is left as `resolve` last left it. */
  *separateRoot(resolve: Resolve): Task<void> {
    const { relaxation, run } = this.context;
    const patience = new Patience(this.context, this.size);
    let lpWork = 0;
    do {
      yield* this.findCuts(SEPARATOR_SHARE * lpWork);
      let cuts = yield* this.chooseCuts(ROOT_POOL_AGE);
      if (cuts.length === 0 && this.wasCutShort) {
        // The rounds end only when every separator has had a full look.
        for (const separator of this.separators) separator.wasted = 0;
        yield* this.findCuts(Math.max(0, patience.workLeft) / this.separators.length);
        cuts = yield* this.chooseCuts(ROOT_POOL_AGE);
      }
      if (cuts.length === 0 || run.stop !== undefined) break;
      relaxation.removeSlackCuts(ROOT_LP_AGE);
      this.addToLp(cuts);
      const start = run.work;
      if (!(yield* resolve())) break;
      lpWork = run.work - start;
      this.creditSeparators();
    } while (patience.lastsAnotherRound(lpWork));
    this.workAtRootEnd = run.work;
    this.poolWork = this.separationWork = 0;
  }

  /** At most one round, on the same terms as `separateRoot`. */
  *separateNode(depth: number, resolve: Resolve): Task<void> {
    const { run } = this.context;
    const start = run.work;
    const searchWork = start - this.workAtRootEnd;
    const findsNewCuts = depth <= MAX_DEPTH && this.separationWork < SEPARATION_SHARE * searchWork;
    if (findsNewCuts) yield* this.findCuts(0);
    else if (this.pool.size === 0 || this.poolWork >= POOL_SHARE * searchWork) return;
    const cuts = yield* this.chooseCuts(NODE_POOL_AGE);
    if (cuts.length > 0 && run.stop === undefined) {
      this.addToLp(cuts);
      if ((yield* resolve()) && findsNewCuts) this.creditSeparators();
    }
    if (findsNewCuts) this.separationWork += run.work - start;
    else this.poolWork += run.work - start;
  }

  /** Pools a cut from another thread, so that it can come back after the LP has dropped it. */
  adopt(row: SparseRow): void {
    if (isCut(row)) this.pool.add(row);
  }

  private *findCuts(extraWork: number): Task<void> {
    const { run } = this.context;
    const workspace = (this.workspace ??= new Workspace(this.context));
    workspace.refresh();
    this.wasCutShort = false;
    for (const separator of this.separators) {
      separator.found = workspace.found = [];
      const isResting = separator.wasted > WASTE_SHARE * (run.work - this.context.experience.startWork);
      this.wasCutShort ||= isResting;
      if (isResting) continue;
      const start = run.work;
      workspace.workLimit = start + SEPARATOR_WORK + SEPARATOR_PASSES * this.size + extraWork;
      yield* separator.separate(workspace);
      separator.wasted += run.work - start;
      this.wasCutShort ||= workspace.mustStop;
      for (const cut of separator.found) this.pool.add(cut);
    }
  }

  private *chooseCuts(maxAge: number): Task<Cut[]> {
    const { problem, relaxation, run } = this.context;
    const violated = this.pool.violatedBy(relaxation.simplex.columnValues(), maxAge);
    run.work += problem.columnCount;
    if (violated.length === 0) return violated;
    const allowance = { cuts: CUTS_PER_ROUND, nonzeros: NONZEROS_PER_ROUND + this.size / 2 };
    return yield* selectCuts(violated, allowance, problem.columnCount, run);
  }

  private creditSeparators(): void {
    const { relaxation } = this.context;
    for (const separator of this.separators)
      if (separator.found.some((cut) => relaxation.isTight(cut))) separator.wasted = 0;
  }

  private addToLp(cuts: readonly Cut[]): void {
    const { relaxation, run } = this.context;
    relaxation.addCuts(cuts);
    for (const { source, index, efficacy, norm } of cuts) {
      run.trace?.({ type: "cut", source, node: null, nonzeros: index.length, violation: efficacy * norm });
    }
  }
}
