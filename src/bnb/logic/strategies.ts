// Sets up each run of the clause-learning search, from one restart to the next. Until there is an incumbent, it changes the
// phases now and then. After that, the runs take turns among several strategies, and one that improves the incumbent gets
// more of the work. The longer that none does, the more goes to the one that is best at proofs.
import { countLocks, type Problem, type Run } from "../../model/index.js";
import type { ClauseSearch, PhaseRule } from "./clause-search.js";
import { Neighbourhood, NeighbourhoodChooser } from "./neighbourhoods.js";

/** A run on the whole problem takes this many conflicts times the next term of Luby's sequence 1, 1, 2, 1, 1, 2, 4, ... */
const RESTART_UNIT = 50;
const CONFLICTS_PER_NEIGHBOURHOOD = 30;
/** Without an incumbent, the k-th choice of phases lasts for k times this many conflicts. */
const REPHASE_UNIT = 100;
/** A success adds this to a strategy's bonus, and a failure takes this share of the bonus back. */
const REWARD = 2;
const FADING = 0.05;
/** The first strategy's weight grows by itself with every so much idle work, up to a limit. */
const PATIENCE = 10_000_000;
const MOST_PROOF_GROWTH = 15;

interface Strategy {
  /** The value that a column is tried at: its latest, the incumbent's, or that too unless the column has a cost. */
  readonly phase: "latest" | "incumbent" | "cheapest";
  readonly neighbourhood: Neighbourhood | undefined;
  /** It gets work in proportion to its weight plus its bonus. */
  readonly weight: number;
  bonus: number;
  /** Its work so far, divided by that sum as it was at the time. The strategy with the least goes next. */
  charge: number;
}

function strategyOf(phase: Strategy["phase"], weight: number, neighbourhood?: Neighbourhood): Strategy {
  return { phase, neighbourhood, weight, bonus: 0, charge: 0 };
}

export class Strategies {
  private readonly search: ClauseSearch;
  private readonly problem: Problem;
  private readonly run: Run;
  /** Only the first three, which search the whole problem, can prove anything. */
  private readonly all = [
    strategyOf("latest", 2),
    strategyOf("incumbent", 1),
    strategyOf("cheapest", 1),
    strategyOf("incumbent", 1, new Neighbourhood(true, false)),
    strategyOf("incumbent", 1, new Neighbourhood(false, false)),
    strategyOf("incumbent", 1, new Neighbourhood(true, true)),
    strategyOf("incumbent", 1, new Neighbourhood(false, true)),
  ];
  private chooser: NeighbourhoodChooser | undefined = undefined;
  private current: Strategy | undefined = undefined;
  private workAtStart = 0;
  private workAtSuccess = 0;
  private lubyIndex = 1;
  private lubyTerm = 1;
  private hasTriedLpPoint = false;
  private rephaseCount = 0;
  private rephaseAt = REPHASE_UNIT;

  constructor(search: ClauseSearch, problem: Problem, run: Run) {
    this.search = search;
    this.problem = problem;
    this.run = run;
  }

  get isInNeighbourhood(): boolean {
    return this.current?.neighbourhood !== undefined;
  }

  /** The search must be at the root. `lpPoint` is the root LP's optimum, once that is known. */
  beginRun(incumbent: Float64Array | undefined, lpPoint: Float64Array | undefined): void {
    const { search, problem, run } = this;
    if (incumbent === undefined) return search.beginRun(this.nextRunLength(), this.rephase(lpPoint), []);
    this.current = this.all.reduce((least, strategy) => (strategy.charge < least.charge ? strategy : least));
    const { phase, neighbourhood } = this.current;
    if (phase === "latest") return search.beginRun(this.nextRunLength(), "latest", []);
    for (let column = 0; column < problem.columnCount; column++) {
      const isCheapened = phase === "cheapest" && problem.cost[column] !== 0;
      search.phase[column] = isCheapened ? search.cheapestValue(column) : Math.round(incumbent[column]);
    }
    run.work += 3 * problem.columnCount;
    if (neighbourhood === undefined) return search.beginRun(this.nextRunLength(), "fixed", []);
    this.chooser ??= new NeighbourhoodChooser(problem, this.leadingColumns(), run);
    search.beginRun(CONFLICTS_PER_NEIGHBOURHOOD, "fixed", this.chooser.choose(neighbourhood, incumbent));
  }

  /** Books the run that has ended. `work` is all the search's work so far. */
  endRun(hasImproved: boolean, isRefuted: boolean, work: number): void {
    const { current, workAtStart } = this;
    this.workAtStart = work;
    if (current === undefined) return;
    current.bonus = hasImproved ? current.bonus + REWARD : current.bonus * (1 - FADING);
    if (hasImproved) this.workAtSuccess = work;
    const idleness = (work - this.workAtSuccess) / (PATIENCE + this.workAtSuccess / 4);
    const growth = current.phase === "latest" ? Math.min(1 + idleness, MOST_PROOF_GROWTH) : 1;
    current.charge += (work - workAtStart) / (growth * current.weight + current.bonus);
    current.neighbourhood?.adapt(isRefuted);
  }

  /** Fresh phases alternate with those of the longest trail. They go round: away from the locks, all up, all down. */
  private rephase(lpPoint: Float64Array | undefined): PhaseRule {
    const { search, problem, run } = this;
    if (lpPoint !== undefined && !this.hasTriedLpPoint) {
      this.hasTriedLpPoint = true;
      this.rephaseAt = search.conflicts + REPHASE_UNIT * (this.rephaseCount + 1);
      for (let column = 0; column < problem.columnCount; column++)
        search.phase[column] = Math.ceil(lpPoint[column] - 0.01) + 0;
    } else if (search.conflicts >= this.rephaseAt) {
      this.rephaseAt = search.conflicts + REPHASE_UNIT * (++this.rephaseCount + 1);
      const round = this.rephaseCount % 6;
      if (round % 2 === 1) {
        const locks = round === 1 ? countLocks(problem) : undefined;
        for (let column = 0; column < problem.columnCount; column++) {
          const isUp = locks ? locks.upLocks[column] < locks.downLocks[column] : round === 3;
          search.phase[column] = (isUp ? search.domain.upper : search.domain.lower)[column];
        }
        run.work += 4 * problem.columns.index.length;
      }
    }
    return this.rephaseCount > 0 && this.rephaseCount % 2 === 0 ? "longest" : "latest";
  }

  /** Keeping the other columns, which follow from these, would only forbid improvements. */
  private leadingColumns(): Int32Array {
    return Int32Array.from(this.problem.kind.keys()).filter((column) => !this.search.isFollower[column]);
  }

  /** By Knuth's reluctant doubling. */
  private nextRunLength(): number {
    const term = this.lubyTerm;
    if ((this.lubyIndex & -this.lubyIndex) === term) {
      this.lubyIndex++;
      this.lubyTerm = 1;
    } else this.lubyTerm *= 2;
    return RESTART_UNIT * term;
  }
}
