// Improves constructed designs by annealing, with as many pools as they have and with a few more or fewer.
import { Crew, crewJob, type Task } from "../../model/index.js";
import { isCleared } from "../decoding-rule.js";
import { MOST_SPLITS_IN_A_ROW } from "../evaluation/suspect-chances.js";
import { type Assignment, invert, range } from "../instance.js";
import { anneal } from "./anneal.js";
import { BestDesign, type Scored } from "./best-design.js";
import { lossesFor, MOST_POOLS_LISTED, OutcomeLandscape } from "./outcome-landscape.js";
import { SuspectLandscape } from "./suspect-landscape.js";

/** The work is shared among about this many runs. */
const RUNS = 10;
const MOST_STARTS = 3;
/** The walk ends after so many runs in a row without a better design. */
const PATIENCE = 3;
/** The first temperature of each kind of run. */
const SUSPECT_HEAT = 0.05;
const OUTCOME_HEAT = 0.2;

interface Order {
  readonly start: Assignment;
  readonly poolCount: number;
  readonly work: number;
  /** The best design so far, around whose quantile the losses are steepest. */
  readonly best: Scored;
}

/** Annealing runs, one at a time or one in each thread. */
export class Refiner {
  private readonly designs: BestDesign;
  private readonly crew: Crew<Pick<BestDesign, "instance" | "effort">, Order, Scored>;

  constructor(designs: BestDesign) {
    const { instance, effort, run } = designs;
    this.designs = designs;
    this.crew = new Crew("pooling refinement", run, () => ({ instance, effort }));
  }

  /** A run from each of the best starts, and then a walk from the best result to other numbers of pools. */
  *refine(starts: readonly Scored[], work: number): Task<void> {
    const { designs } = this;
    const { instance, run } = designs;
    const workLimit = run.work + work;
    const close = starts.filter((design) => design.poolCount > 0 && designs.isClose(design)).slice(0, MOST_STARTS);
    if (close.length === 0) return;
    const results: Scored[] = [];
    while (results.length < close.length) {
      const threads = run.stop === undefined ? this.crew.muster() : 1;
      const batch = range(threads).map((thread) => close[(results.length + thread) % close.length]);
      results.push(...(yield* this.annealAll(batch, work / RUNS)));
    }
    let current = bestOf(results);
    for (let direction = 1, failures = 0; failures < PATIENCE && run.work < workLimit && run.stop === undefined;) {
      // Each thread takes the step that would come next if those before it failed.
      const directions = range(this.crew.muster()).map((thread) => (thread % 2 === 0 ? direction : -direction));
      const batch = directions.map((own, thread) => {
        // Once both directions have failed, a last run keeps the number of pools.
        const step = (failures + thread) % PATIENCE === PATIENCE - 1 ? 0 : own * Math.ceil(current.poolCount / 50);
        const poolCount = Math.max(1, Math.min(instance.maxPools, current.poolCount + step));
        return { assignment: resized(current, poolCount), poolCount };
      });
      const steps = yield* this.annealAll(batch, work / RUNS);
      const best = bestOf(steps);
      if (best.score < current.score) [current, direction, failures] = [best, directions[steps.indexOf(best)], 0];
      else [direction, failures] = [-directions.at(-1)!, failures + directions.length];
    }
  }

  /** A helper's design is scored again, since all designs must be compared on the same draws. */
  private *annealAll(starts: readonly Pick<Scored, "assignment" | "poolCount">[], work: number): Task<Scored[]> {
    const { designs } = this;
    const orders = starts.map(({ assignment, poolCount }) => ({
      start: assignment,
      poolCount,
      work,
      best: designs.best,
    }));
    const [own, ...others] = yield* this.crew.share(orders, (order) => annealed(designs, order));
    const results = [own];
    for (const { assignment } of others) results.push(yield* designs.offer(assignment));
    return results;
  }
}

export const refinementJob = /* @__PURE__ */ crewJob(
  ({ instance, effort }: Pick<BestDesign, "instance" | "effort">, run) => {
    const designs = new BestDesign(instance, effort, run);
    return (order: Order) => {
      designs.best = order.best;
      return annealed(designs, order);
    };
  },
);

function bestOf(designs: readonly Scored[]): Scored {
  return designs.reduce((best, design) => (design.score < best.score ? design : best));
}

/** Anneals the suspects, which is quick, and then the objective itself if the pools are few enough. */
function* annealed(designs: BestDesign, { start, poolCount, work }: Order): Task<Scored> {
  const { instance, run } = designs;
  const mostSplits = Math.min(instance.maxSplits, 1 + start.reduce((most, pools) => Math.max(most, pools.length), 0));
  const isListed = poolCount <= MOST_POOLS_LISTED;
  run.work += instance.sampleCount;
  let assignment = start;
  if (mostSplits <= MOST_SPLITS_IN_A_ROW && isCleared(mostSplits, instance.tolerate)) {
    const landscape = new SuspectLandscape(designs, start, poolCount, mostSplits);
    assignment = yield* anneal(landscape, instance, { heat: SUSPECT_HEAT, work: isListed ? work / 8 : work }, run);
  }
  const first = yield* designs.offer(assignment);
  if (!isListed || run.stop !== undefined) return first;
  const landscape = new OutcomeLandscape(designs, assignment, poolCount, lossesFor(designs, poolCount));
  const second = yield* designs.offer(yield* anneal(landscape, instance, { heat: OUTCOME_HEAT, work }, run));
  return second.score < first.score ? second : first;
}

/** Drops the smallest pools, or splits the largest in two. */
function resized({ assignment, poolCount }: Scored, wanted: number): Assignment {
  if (wanted === poolCount) return assignment;
  const members = invert(assignment, poolCount).sort((a, b) => b.length - a.length);
  const halves = range(Math.max(0, wanted - poolCount)).map(
    (pool) => members[pool]?.splice(members[pool].length >> 1) ?? [],
  );
  return invert([...members, ...halves].slice(0, wanted), assignment.length);
}
