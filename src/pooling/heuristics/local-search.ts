// Lowers the incumbent one test at a time by annealing, and decides where the work goes and when to give up.
//
// Every lead gets a short run, and leads that come close get longer ones. Several threads follow one lead each.
import type { Task } from "../../model/index.js";
import { annealingJob, AnnealingCrew } from "../annealing-crew.js";
import { RetestCounter } from "../evaluation/retest-counter.js";
import type { Incumbent } from "../incumbent.js";
import { type Assignment, invert, mostPositives, poolCountOf, range, type Scenario } from "../instance.js";
import { subsets } from "../scenarios.js";
import { anneal, FOR_A_LIST, FOR_ALL_STATES } from "./anneal.js";
import { firstWork, freshLeads, type Lead, SCENARIOS_PER_ROUND, warmLeads } from "./leads.js";
import { Neighbourhood } from "./neighbourhood.js";

/** Patience shrinks when the closest lead has more excess than this: at most by half while some leads are untried. */
const CLOSE_EXCESS = 8;
const MOST_IMPATIENCE = 6;
/** No lead gets a second run before this many have had their first. */
const LEADS_TO_COMPARE = 8;

/** Gives up after `patience` units of work without a better design, or `work` units in all. */
export function* localSearch(incumbent: Incumbent, patience: number, work: number): Task<void> {
  const { run } = incumbent;
  const workLimit = run.work + work;
  let leads = [...warmLeads(incumbent), ...freshLeads(incumbent)];
  let improvedAt = run.work;
  /** First runs and later ones take turns so that this stays near zero, which gives first runs two thirds of the work. */
  let balance = 0;
  const crew = new AnnealingCrew("pooling leads", incumbent, followerOf(incumbent));
  while (run.stop === undefined) {
    leads = leads.filter((lead) => incumbent.isOpen(lead.poolCount));
    const tried = leads.filter((lead) => lead.work > 0);
    const untried = leads.find((lead) => lead.work === 0);
    const closest = tried.length > 0 ? Math.min(...tried.map((lead) => lead.excess)) : 0;
    const impatience = Math.min(Math.max(1, closest / CLOSE_EXCESS), untried ? 2 : MOST_IMPATIENCE);
    const left = Math.min(workLimit, improvedAt + patience / impatience) - run.work;
    if (leads.length === 0 || left <= 0) return;

    const lead =
      untried && (balance <= 0 || untried.isWarm || tried.length < LEADS_TO_COMPARE) ? untried : mostPromising(tried);
    const before = run.work;
    const { total } = incumbent;
    const length = lead === untried ? firstWork(incumbent, lead) : 2 * lead.work;
    const followed = companyOf(lead, leads, crew.muster());
    const excesses = yield* crew.share(followed.map((other) => ({ lead: other, work: Math.min(length, left) })));
    for (const other of followed.slice(0, excesses.length)) other.excess = Infinity;
    excesses.forEach((excess, k) => {
      followed[k].work = Math.max(followed[k].work, length);
      followed[k].excess = Math.min(followed[k].excess, excess);
    });
    balance += lead === untried ? run.work - before : 2 * (before - run.work);
    if (incumbent.total === total) continue;
    improvedAt = run.work;
    // The target has moved, so every lead is further from it than its last run says.
    for (const other of tried) other.excess = 2 * other.excess + CLOSE_EXCESS;
    for (const other of new Set(followed.filter((_, k) => excesses[k] === 0))) other.work /= 2;
    leads = [...warmLeads(incumbent), ...leads.filter((other) => !other.isWarm)];
  }
}

/** A lead with ten times the excess of another gets a hundredth of its work. */
function costOf({ excess, work }: Lead): number {
  return (excess + 2) * Math.sqrt(work);
}

function mostPromising(leads: readonly Lead[]): Lead {
  return leads.reduce((best, lead) => (costOf(lead) < costOf(best) ? lead : best));
}

/** A lead for each thread: the chosen one, and then those that would come next among the tried or the untried, as it is. */
function companyOf(chosen: Lead, leads: readonly Lead[], threads: number): Lead[] {
  const others = leads.filter((lead) => lead !== chosen && lead.work > 0 === chosen.work > 0);
  const ranked = [chosen, ...others.sort((a, b) => costOf(a) - costOf(b))];
  return range(threads).map((thread) => ranked[thread % ranked.length]);
}

function followerOf(incumbent: Incumbent): (order: { readonly lead: Lead; readonly work: number }) => Task<number> {
  return ({ lead, work }) => follow(lead, work, incumbent);
}

export const leadJob = /* @__PURE__ */ annealingJob(followerOf);

/** Anneals until the work is used, lowering the target at each success. Returns 0 after a success, else the excess. */
function* follow({ poolCount, order, isWarm }: Lead, work: number, incumbent: Incumbent): Task<number> {
  const { instance, run, total } = incumbent;
  const { sampleCount, uncertainty, tolerate } = instance;
  const neighbourhood = new Neighbourhood(instance, poolCount, order, run.random);
  let assignment = isWarm
    ? neighbourhood.start(withLargestPoolsFirst(incumbent.assignment), 0)
    : neighbourhood.start([], startingSplits(incumbent, poolCount, neighbourhood.sampleCount));
  let scenarios = typeof uncertainty === "number" ? subsets(neighbourhood.sampleCount, uncertainty, order) : [];
  run.work += 20 * scenarios.length;
  const temperature = typeof uncertainty === "number" ? FOR_ALL_STATES : FOR_A_LIST;
  let workLimit = run.work + work;
  let excess = 1;
  while (incumbent.isOpen(poolCount) && run.work < workLimit && run.stop === undefined) {
    if (typeof uncertainty !== "number") scenarios = withHardest(scenarios, uncertainty, assignment, incumbent);
    const allowance = incumbent.total - 1 - poolCount;
    const annealing = { neighbourhood, scenarios, allowance, tolerate, temperature, work: workLimit - run.work };
    const annealed = yield* anneal(assignment, annealing, run);
    assignment = annealed.assignment;
    excess = Math.max(1, annealed.excess);
    if (annealed.excess === 0 && (yield* incumbent.offer(assignment.slice(0, sampleCount))))
      workLimit = run.work + work;
  }
  return incumbent.total < total ? 0 : excess;
}

/** About half the pools should be positive, as far as the limits allow. */
function startingSplits({ instance }: Incumbent, poolCount: number, sampleCount: number): number {
  const ideal = Math.round(poolCount / (2 * Math.max(1, mostPositives(instance.uncertainty))));
  return Math.max(
    1,
    Math.min(
      ideal + instance.tolerate,
      instance.maxSplits,
      Math.ceil((poolCount * instance.maxPoolSize) / sampleCount),
    ),
  );
}

/** So that a lead with one pool fewer loses the smallest. */
export function withLargestPoolsFirst(assignment: Assignment): Assignment {
  const members = invert(assignment, poolCountOf(assignment)).sort((a, b) => b.length - a.length);
  return invert(members, assignment.length);
}

function withHardest(
  kept: Scenario[],
  list: readonly Scenario[],
  assignment: Assignment,
  { run, instance }: Incumbent,
): Scenario[] {
  if (kept.length === list.length) return kept;
  const counter = new RetestCounter(assignment, poolCountOf(assignment), instance.tolerate);
  const retests = list.map((scenario) => counter.retests(scenario));
  const hardest = range(list.length).sort((a, b) => retests[b] - retests[a]);
  run.work += counter.takeWork() + 50 * list.length;
  return [...new Set([...kept, ...hardest.slice(0, SCENARIOS_PER_ROUND).map((index) => list[index])])];
}
