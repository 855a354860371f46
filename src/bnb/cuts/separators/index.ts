// The separators, in the order that a round runs them. To add one, write its file and list it here.
import type { Separator } from "../workspace.js";
import { separateAggregations } from "./aggregation.js";
import { separateCliques } from "./cliques.js";
import { separateGomory } from "./gomory.js";
import { separateImpliedBounds } from "./implied-bounds.js";
import { separateKnapsackRows } from "./knapsack-rows.js";
import { separatePaths } from "./paths.js";
import { separateZeroHalf } from "./zero-half.js";

export const SEPARATORS: readonly Separator[] = [
  separateImpliedBounds,
  separateCliques,
  separateKnapsackRows,
  separateAggregations,
  separatePaths,
  separateGomory,
  separateZeroHalf,
];
