// Benders decomposition: node bench/benders.js FOLDER [corpus] [highs] [growth] [--only PATTERN] [--cut-off MULTIPLE]
//
//   corpus   every problem of corpus/two-stage, with the work that it took
//   highs    against npm highs on the extensive form, which is cut off at a multiple of our time
//   growth   time and memory from 100 to 10,000 scenarios, each size in a process of its own
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { isClose } from "./lib/corpus.js";
import { randomFacilityLocation } from "./lib/facility-location.js";
import { loadSolver } from "./lib/peers.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";
import { listTwoStageProblems, twoStage } from "./lib/two-stage-corpus.js";

const TIME_LIMIT = 60;
const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text("."), "cut-off": text("15"), scenarios: { type: "string" } },
});
const [shared, ...chosen] = positionals;
const isChosen = ({ name }) => new RegExp(flags.only).test(name);
const facilities = (scenarios, seed) => twoStage(randomFacilityLocation({ sites: 10, customers: 25, scenarios, seed }));

function solved({ name, objective }, loaded) {
  const result = loaded.solve({ timeLimit: TIME_LIMIT });
  if (result.status === "optimal" && objective !== undefined && !isClose(result.objective, objective)) {
    throw new Error(`${name}: ${result.objective}, but the optimum is ${objective}`);
  }
  return result;
}

function corpus() {
  const rows = listTwoStageProblems(shared)
    .filter((problem) => isChosen(problem) && problem.name !== "dcap233_200")
    .map((problem) => {
      const { status, seconds, nodes, benders } = solved(problem, problem.load());
      return [
        problem.name,
        status,
        seconds.toFixed(2),
        benders.blocks,
        benders.rounds,
        benders.cuts,
        benders.subproblems,
        nodes,
      ];
    });
  printTable([["problem", "status", "seconds", "blocks", "rounds", "cuts", "subproblems", "nodes"], ...rows]);
}

async function highs() {
  const prepare = await loadSolver("highs");
  const warmUp = facilities(5, 9);
  warmUp.solve();
  prepare(warmUp.extensiveForm().toProblem())();
  const families = {
    sslp: listTwoStageProblems(shared).filter(({ name }) => /^sslp_.*_(50|100)$/.test(name)),
    facility: [1, 2, 3].map((seed) => ({ name: `facility_1000_${seed}`, load: () => facilities(1000, seed) })),
  };
  const rows = [];
  for (const [family, problems] of Object.entries(families)) {
    const races = problems.filter(isChosen).map((problem) => race(problem, prepare));
    const shown = (isCutOff, number, digits) => `${isCutOff ? "over " : ""}${number.toFixed(digits)}`;
    for (const { name, ours, theirs, isCutOff } of races) {
      rows.push([name, ours.toFixed(2), shown(isCutOff, theirs, 2), shown(isCutOff, theirs / ours, 1)]);
    }
    const mean = shiftedGeometricMean(
      races.map(({ ours, theirs }) => theirs / ours),
      0,
    );
    if (races.length > 0)
      rows.push([
        `${family}, geometric mean`,
        "",
        "",
        shown(
          races.some(({ isCutOff }) => isCutOff),
          mean,
          1,
        ),
      ]);
  }
  printTable([["problem", "clearcut, s", "highs, s", "ratio"], ...rows]);
}

function race(problem, prepare) {
  const { name } = problem;
  const loaded = problem.load();
  const ours = solved(problem, loaded);
  if (ours.status !== "optimal") throw new Error(`${name}: ${ours.status}`);
  const timeLimit = Number(flags["cut-off"]) * ours.seconds;
  const theirs = prepare(loaded.extensiveForm().toProblem(), { timeLimit })();
  const isCutOff = theirs.status === "limit";
  if (!isCutOff && !(theirs.status === "optimal" && isClose(theirs.objective, ours.objective, 2e-6))) {
    throw new Error(`${name}: highs ended ${theirs.status} at ${theirs.objective}, and we at ${ours.objective}`);
  }
  return { name, ours: ours.seconds, theirs: Math.min(theirs.seconds, timeLimit), isCutOff };
}

function growth() {
  const rows = [100, 1000, 10_000].map((scenarios) => {
    const output = execFileSync(process.execPath, [process.argv[1], "--scenarios", String(scenarios)]);
    return JSON.parse(output);
  });
  printTable([["scenarios", "status", "seconds", "rounds", "million units of work", "peak memory, MB"], ...rows]);
}

function oneSize(scenarios) {
  // The peak is sampled, because the one that the system reports starts from that of the parent process.
  let megabytes = 0;
  const onProgress = () => (megabytes = Math.max(megabytes, process.memoryUsage.rss() / 1e6));
  const { status, seconds, work, benders } = facilities(scenarios, 1).solve({ onProgress });
  onProgress();
  console.log(
    JSON.stringify([
      scenarios,
      status,
      seconds.toFixed(2),
      benders.rounds,
      Math.round(work / 1e6),
      Math.round(megabytes),
    ]),
  );
}

const parts = { corpus, highs, growth };
if (flags.scenarios !== undefined) oneSize(Number(flags.scenarios));
else if (shared === undefined || chosen.some((part) => !(part in parts))) {
  console.error("Usage: node bench/benders.js FOLDER [corpus] [highs] [growth] [--only PATTERN] [--cut-off MULTIPLE]");
  process.exitCode = 2;
} else for (const part of chosen.length > 0 ? chosen : Object.keys(parts)) await parts[part]();
