// Holds auto and branch-and-check against npm highs on the extensive form (2.9): node bench/pooling-highs.js FOLDER [PATTERN]
// HiGHS is cut off once it has used 100 times the seconds of auto and 10 times those of branch-and-check. A ratio
// that comes from such a run is a lower bound.
import assert from "node:assert/strict";
import { designPools, extensiveForm } from "../dist/public/pooling.js";
import { isClose } from "./lib/corpus.js";
import { loadSolver } from "./lib/peers.js";
import { inFamilies, listInstances, mean } from "./lib/pooling.js";
import { printTable } from "./lib/stats.js";

const TARGETS = { auto: 100, "branch-and-check": 10 };
const [shared, pattern = "^thesis"] = process.argv.slice(2);
const prepare = await loadSolver("highs");

function race({ name, problem, optimum }, leastLimit = 0) {
  const ours = Object.keys(TARGETS).map((method) => designPools(problem, { method }));
  for (const { method, status, totalTests } of ours)
    assert(status === "optimal" && totalTests === optimum, `${method} on ${name}`);
  const timeLimit = Math.max(leastLimit, ...ours.map(({ method, seconds }) => TARGETS[method] * seconds));
  const highs = prepare(extensiveForm(problem).toProblem(), { timeLimit })();
  assert(highs.status === "limit" || isClose(highs.objective, optimum), `highs on ${name}`);
  return { ours, highs };
}

// Small problems warm up both sides, and show that HiGHS solves the right program.
for (const instance of listInstances(shared, "^small-0")) assert.equal(race(instance, 60).highs.status, "optimal");

const rows = [
  [
    "problems",
    ...Object.keys(TARGETS).flatMap((method) => [`${method}, mean / most ms`, "least ratio"]),
    "HiGHS proved",
  ],
];
for (const [family, instances] of inFamilies(listInstances(shared, pattern))) {
  const races = instances.map((instance) => race(instance));
  const cells = Object.values(TARGETS).flatMap((target, k) => {
    const milliseconds = races.map(({ ours }) => 1000 * ours[k].seconds);
    const ratio = Math.min(...races.map(({ ours, highs }) => highs.seconds / ours[k].seconds));
    if (ratio < target) process.exitCode = 1;
    return [`${mean(milliseconds).toFixed(0)} / ${Math.max(...milliseconds).toFixed(0)}`, Math.floor(ratio)];
  });
  rows.push([family, ...cells, `${races.filter(({ highs }) => highs.status === "optimal").length} of ${races.length}`]);
  console.error(rows.at(-1).join("  "));
}
printTable(rows);
