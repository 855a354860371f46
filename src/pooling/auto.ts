// The default method: constructions, a short exact search, local search, and the exact search again while it has hope.
import type { Task } from "../model/index.js";
import { search } from "./exact/search.js";
import { construct } from "./heuristics/constructions.js";
import { localSearch } from "./heuristics/local-search.js";
import type { Incumbent } from "./incumbent.js";

/** The time limit of the method unless one is given. A longer one raises the amounts of work below in proportion. */
export const AUTO_SECONDS = 10;
/** Months, and finite even when the time limit is not. */
const MOST_EFFORT = 1_000_000;

/** Enough to settle problems of about ten samples outright. */
const FIRST_SEARCH_WORK = 300_000_000;
const LOCAL_SEARCH_WORK = 1_500_000_000;
/** Local search ends after this much work without a better design. Small problems need less. */
const PATIENCE = 600_000_000;
const PATIENCE_PER_SAMPLE = 6_000_000;
const LAST_SEARCH_WORK = 2_000_000_000;

export function* auto(incumbent: Incumbent, timeLimit: number): Task<void> {
  for (const stage of stages(incumbent, Math.min(Math.max(1, timeLimit / AUTO_SECONDS), MOST_EFFORT))) {
    if (incumbent.lowerBound === incumbent.total || incumbent.run.stop !== undefined) return;
    yield* stage;
  }
}

/** The two searches take turns of doubling length, so a longer run begins as the shorter one does. */
function* stages(incumbent: Incumbent, effort: number): Generator<Task<void>> {
  const patience = Math.min(PATIENCE, PATIENCE_PER_SAMPLE * incumbent.instance.sampleCount);
  yield construct(incumbent);
  yield search(incumbent, FIRST_SEARCH_WORK);
  for (let turn = 1, left = effort; left > 0; left -= turn, turn *= 2) {
    const scale = Math.min(turn, left);
    yield localSearch(incumbent, scale * patience, scale * LOCAL_SEARCH_WORK);
    yield search(incumbent, scale * LAST_SEARCH_WORK);
  }
}
