// Good designs for the worst mean at any size: constructions, then annealing on a stand-in for the objective.
//
// The stand-in is the mean over the listed states, plus a multiple of the design's exposure to flips. That multiple is set
// at the start of each run so that the stand-in equals the proven bound. Only the incumbent's gate accepts a design.
import { Crew, crewJob, type Task } from "../../model/index.js";
import { RetestCounter } from "../evaluation/retest-counter.js";
import { halvings } from "../heuristics/anneal.js";
import { poolingsByRisk } from "../heuristics/by-risk.js";
import { Excess } from "../heuristics/excess.js";
import { withLargestPoolsFirst } from "../heuristics/local-search.js";
import { Neighbourhood } from "../heuristics/neighbourhood.js";
import { packing } from "../heuristics/packing.js";
import { regularDesign } from "../heuristics/regular.js";
import { ascending, type Assignment, poolCountOf, range, type Scenario } from "../instance.js";
import { drawSubset } from "../scenarios.js";
import { Exposure } from "./exposure.js";
import { MeanIncumbent, type MeanSetup } from "./incumbent.js";

/** The stand-in averages over at most this many of the listed states. */
const MOST_STATES = 2000;
/** The numbers of pools tried for a packing grow by this factor. */
const POOL_STEP = 1.12;
/** They stop growing this many steps after the best. */
const STEPS_PAST_THE_BEST = 6;
const MOST_SPLITS_BEYOND_TOLERANCE = 5;
/** Of each family of constructions, this many are evaluated in full. */
const STARTS_PER_FAMILY = 2;
/** Exact search for each design that is evaluated. It settles small designs, and would not change the ranking of large ones. */
const WORK_PER_DESIGN = 300_000;
/** Each round gives this many runs an equal part of its work. */
const RUNS_PER_ROUND = 5;
/** A run starts at this temperature, in retests summed over the states, times the square root of their number. */
const HEAT = 0.03;

/** A design, and the upper bound on its worst mean. */
interface Lead {
  readonly assignment: Assignment;
  readonly value: number;
}

interface AnnealingRun {
  readonly lead: Lead;
  readonly poolCount: number;
  readonly work: number;
}

export const meanAnnealingJob = /* @__PURE__ */ crewJob(({ instance, ball }: MeanSetup, run) => {
  const search = new MeanLocalSearch(new MeanIncumbent(instance, ball, run));
  return (order: AnnealingRun) => search.anneal(order);
});

export class MeanLocalSearch {
  private readonly incumbent: MeanIncumbent;
  private readonly states: readonly Scenario[];
  /** The best design with each number of pools, best first. */
  private leads: Lead[] = [];
  private readonly crew: Crew<MeanSetup, AnnealingRun, Assignment>;

  constructor(incumbent: MeanIncumbent) {
    const { instance, ball, run } = incumbent;
    const listed = ball.counts.flatMap((count, state) => range(count).fill(state));
    const used = listed.length > MOST_STATES ? drawSubset(listed, MOST_STATES, run.random) : listed;
    this.incumbent = incumbent;
    this.states = used.map((state) => ball.states[state]);
    this.crew = new Crew("pooling means", run, () => ({ instance, ball }));
  }

  /** Dorfman pools sorted by risk, and regular designs for each number of splits. The stand-in picks those to evaluate. */
  *construct(): Task<void> {
    const { instance, ball, run } = this.incumbent;
    const { sampleCount, maxSplits, maxPoolSize, tolerate } = instance;
    const byRisk = yield* this.mostPromising(poolingsByRisk(instance, ball.states), Infinity);
    for (const assignment of byRisk) yield* this.consider(assignment);
    for (let splits = tolerate + 1; splits <= Math.min(maxSplits, tolerate + MOST_SPLITS_BEYOND_TOLERANCE); splits++) {
      // Packings are much quicker to build, and rank the numbers of pools about as well.
      const packings = yield* this.mostPromising(this.packings(splits), STEPS_PAST_THE_BEST);
      for (const pools of packings.map(poolCountOf)) {
        if (run.stop !== undefined) return;
        const shape = { samples: sampleCount, pools: Math.max(pools, splits), splits, isLayered: pools % splits === 0 };
        yield* this.consider(regularDesign(shape, maxPoolSize, tolerate, run));
      }
    }
  }

  /** Anneals the best designs, and the very best also with fewer pools and with more. */
  *round(work: number): Task<void> {
    const { incumbent, leads } = this;
    if (leads.length === 0) return;
    const bestCount = poolCountOf(leads[0].assignment);
    const step = 1 + incumbent.run.random.below(Math.ceil(bestCount / 8));
    const resized = [bestCount - step, bestCount + step].map((poolCount) => [leads[0], poolCount] as const);
    const asTheyAre = leads.map((lead) => [lead, poolCountOf(lead.assignment)] as const);
    const runs = [asTheyAre[0], ...resized, ...asTheyAre.slice(1)].filter(
      ([, count]) => count > 0 && incumbent.isOpen(count),
    );
    const orders = runs.map(([lead, poolCount]) => ({ lead, poolCount, work: work / RUNS_PER_ROUND }));
    for (let done = 0; done < Math.min(orders.length, RUNS_PER_ROUND) && incumbent.run.stop === undefined;) {
      const batch = orders.slice(done, (done += this.crew.muster()));
      const designs = yield* this.crew.share(batch, (order) => this.anneal(order));
      for (const assignment of designs) yield* this.consider(assignment);
    }
  }

  private *packings(splits: number): Generator<Assignment> {
    const { incumbent } = this;
    const { instance, run } = incumbent;
    const fewest = Math.max(splits, Math.ceil((instance.sampleCount * (splits - 1)) / instance.maxPoolSize));
    for (let pools = fewest; ; pools = Math.ceil(pools * POOL_STEP)) {
      const poolCount = Math.min(pools, instance.maxPools);
      if (poolCount >= splits && incumbent.isOpen(poolCount)) yield packing(instance, poolCount, splits, run);
      if (pools >= instance.maxPools) return;
    }
  }

  /** Leaves the family once `patience` designs in a row have failed to be its best. */
  private *mostPromising(family: Iterable<Assignment>, patience: number): Task<Assignment[]> {
    const { instance, ball, run } = this.incumbent;
    const starts: Lead[] = [];
    let failures = 0;
    for (const assignment of family) {
      const poolCount = poolCountOf(assignment);
      const exposure = new Exposure({ assignment, poolCount, tolerate: instance.tolerate }, run).value;
      const value =
        poolCount + Math.min(instance.sampleCount, this.meanRetests(assignment, poolCount) + ball.radius * exposure);
      failures = starts.some((start) => start.value <= value) ? failures + 1 : 0;
      starts.push({ assignment, value });
      if (run.due) yield;
      if (run.stop !== undefined || failures >= patience) break;
    }
    return starts
      .sort((a, b) => a.value - b.value)
      .slice(0, STARTS_PER_FAMILY)
      .map(({ assignment }) => assignment);
  }

  private *consider(assignment: Assignment): Task<void> {
    if (this.incumbent.run.stop !== undefined) return;
    const lead = { assignment, value: yield* this.incumbent.offer(assignment, WORK_PER_DESIGN, Infinity) };
    const ranked = [...this.leads, lead].sort((a, b) => a.value - b.value);
    const poolCounts = ranked.map((other) => poolCountOf(other.assignment));
    this.leads = ranked.filter((_, rank) => poolCounts.indexOf(poolCounts[rank]) === rank);
  }

  *anneal({ lead, poolCount, work }: AnnealingRun): Task<Assignment> {
    const { states } = this;
    const { instance, run } = this.incumbent;
    const { tolerate } = instance;
    const workLimit = run.work + work;
    const weight = states.length * this.priceOfExposure(lead);
    const neighbourhood = new Neighbourhood(instance, poolCount, 1, run.random);
    const start = neighbourhood.start(withLargestPoolsFirst(lead.assignment), 0);
    const retests = new Excess(start, poolCount, states, 0, run, tolerate);
    const exposure = new Exposure({ assignment: start, poolCount, tolerate }, run);
    while (run.work < workLimit) {
      if (run.due) yield;
      if (run.stop !== undefined) break;
      const moves = neighbourhood.propose(retests.assignment, []);
      run.work += 50;
      if (moves.length === 0) continue;
      const heat = (HEAT * Math.sqrt(states.length) * (workLimit - run.work)) / work;
      const before = exposure.value;
      const undoing = weight > 0 ? exposure.apply(moves) : [];
      const undone = retests.tryMoves(moves, heat * halvings(run.random) - weight * (exposure.value - before));
      if (undone === undefined) exposure.apply(undoing);
      else neighbourhood.record(moves, undone);
    }
    return retests.assignment.map((pools) => [...pools].sort(ascending));
  }

  /** What the radius adds to the design's mean, for each unit of its exposure. */
  private priceOfExposure({ assignment, value }: Lead): number {
    const { instance, ball, run } = this.incumbent;
    const poolCount = poolCountOf(assignment);
    const exposure = new Exposure({ assignment, poolCount, tolerate: instance.tolerate }, run).value;
    const added = value - poolCount - this.meanRetests(assignment, poolCount);
    return ball.radius > 0 && added > 0 && exposure > 0 ? added / exposure : ball.radius;
  }

  private meanRetests(assignment: Assignment, poolCount: number): number {
    const { instance, run } = this.incumbent;
    const counter = new RetestCounter(assignment, poolCount, instance.tolerate);
    const sum = this.states.reduce((total, state) => total + counter.retests(state), 0);
    run.work += counter.takeWork();
    return sum / this.states.length;
  }
}
