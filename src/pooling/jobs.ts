// What helpers do for the pooling solvers, by the names that their crews use.
import type { AnyHelperJob } from "../model/index.js";
import { maskJob } from "./exact/mask-annealer.js";
import { walkJob } from "./exact/search.js";
import { leadJob } from "./heuristics/local-search.js";
import { refinementJob } from "./stochastic/refine.js";
import { meanAnnealingJob } from "./wasserstein/local-search.js";
import { meanWalkJob } from "./wasserstein/search.js";

export const POOLING_JOBS: Readonly<Record<string, AnyHelperJob>> = {
  "pooling leads": leadJob,
  "pooling masks": maskJob,
  "pooling subtrees": walkJob,
  "pooling refinement": refinementJob,
  "pooling means": meanAnnealingJob,
  "pooling mean subtrees": meanWalkJob,
};
