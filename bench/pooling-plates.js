// Designs every plate of plates.csv, then larger problems: node bench/pooling-plates.js FOLDER
import { designPools, drawScenarios } from "../dist/public/pooling.js";
import { listPlates } from "./lib/pooling.js";
import { printTable } from "./lib/stats.js";

const RESULT_HEADINGS = ["Dorfman", "clearcut", "lower bound", "found after, s", "ended after, s"];

function resultCells(problem) {
  let best = { objective: Infinity };
  const onProgress = (progress) => (best = progress.objective < best.objective ? progress : best);
  const { dorfmanTests, totalTests, lowerBound, seconds } = designPools(problem, { onProgress });
  return [dorfmanTests, totalTests, lowerBound, best.seconds.toFixed(2), seconds.toFixed(2)];
}

printTable([
  ["samples", "positives", "pool size", "splits", "published", "best known", ...RESULT_HEADINGS],
  ...listPlates(process.argv[2]).map(({ problem, published_design, published_total, best_known }) => [
    ...Object.values(problem),
    published_design && `${published_total} (${published_design})`,
    best_known,
    ...resultCells(problem),
  ]),
]);

const atMost = (samples, maxPositives) => [
  samples,
  `at most ${maxPositives} positive`,
  ...resultCells({ samples, maxPositives }),
];
const drawn = (samples, prevalence) => [
  samples,
  `10,000 drawn at ${100 * prevalence}%`,
  ...resultCells({ samples, scenarios: drawScenarios({ samples, count: 10_000, prevalence }) }),
];
console.log("\nWith the default limits:\n");
printTable([
  ["samples", "states", ...RESULT_HEADINGS],
  atMost(384, 13),
  atMost(1536, 2),
  atMost(1536, 5),
  drawn(96, 0.02),
  drawn(384, 0.02),
  drawn(1536, 0.01),
]);
