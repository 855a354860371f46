// The default method: constructions, a short exact search, local search, and the exact search again while it has hope.
import type { Task } from "../model/index.js";
import { search } from "./exact/search.js";
import { construct } from "./heuristics/constructions.js";
import { localSearch } from "./heuristics/local-search.js";
import type { Incumbent } from "./incumbent.js";

/** The time limit of the method unless one is given. A longer one raises the amounts of work below in proportion. */
export const AUTO_SECONDS = 10;

/** Enough to settle problems of about ten samples outright. */
const FIRST_SEARCH_WORK = 300_000_000;
const LOCAL_SEARCH_WORK = 1_500_000_000;
/** Local search ends after this much work without a better design. Small problems need less. */
const PATIENCE = 600_000_000;
const PATIENCE_PER_SAMPLE = 6_000_000;
const LAST_SEARCH_WORK = 2_000_000_000;

export function* auto(incumbent: Incumbent, timeLimit: number): Task<void> {
  const effort = Math.max(1, timeLimit / AUTO_SECONDS);
  const patience = Math.min(PATIENCE, PATIENCE_PER_SAMPLE * incumbent.instance.sampleCount);
  const stages = [
    () => construct(incumbent),
    () => search(incumbent, FIRST_SEARCH_WORK),
    () => localSearch(incumbent, effort * patience, effort * LOCAL_SEARCH_WORK),
    () => search(incumbent, effort * LAST_SEARCH_WORK),
  ];
  for (const stage of stages) {
    if (incumbent.lowerBound < incumbent.total && incumbent.run.stop === undefined) yield* stage();
  }
}
