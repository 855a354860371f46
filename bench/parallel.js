// Several threads against one: node bench/parallel.js FOLDER PART [NAME...] [--threads 2] [--seed 1,2] [--time-limit S] [--cold]
//
//   benders   the facility problem with 10,000 scenarios, and the sslp problems, whose second stage has integers
//   mip       MIPLIB 3, the MIPLIB 2017 sample and the everyday models
//   lp        the large LPs
//   pooling   proofs, and designs by annealing
//
// For each seed, each problem is solved with one thread and with each count in --threads, in turn, and the whole call is
// timed. The mean is over the pairs of a problem and a seed that some run finishes and some run needs over a second for.
// The workers are those of one pool, which has first solved other problems. With --cold each solve has a new process,
// whose peak memory is shown too.
// The ratio of counted work estimates the gain on a machine with a core for each thread, whatever this one has.
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { TwoStageModel } from "../dist/bundle/benders.js";
import { readSmps } from "../dist/bundle/formats.js";
import { Model } from "../dist/bundle/index.js";
import { designPools, solve, solveTwoStage, WorkerPool } from "../dist/bundle/parallel.js";
import { drawScenarios } from "../dist/bundle/pooling.js";
import { isClose, listProblems } from "./lib/corpus.js";
import { randomFacilityLocation } from "./lib/facility-location.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";
import { readSmpsFiles } from "./lib/two-stage-corpus.js";

const SHIFT_SECONDS = 0.1;
/** About as long as the shift. */
const SHIFT_WORK = 25e6;

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    threads: text("2"),
    seed: text("0"),
    "time-limit": text("20"),
    cold: { type: "boolean" },
    child: { type: "boolean" },
  },
});
const [shared, part, ...names] = positionals;
const seeds = flags.seed.split(",").map(Number);

const fromFiles = (...sets) =>
  sets
    .flatMap((set) => listProblems(shared, set))
    .map((known) => ({ ...known, call: solve, load: () => Model.fromProblem(readProblemFile(known.path)) }));
const facilities = (scenarios, seed) => ({
  name: `facility_${scenarios}_${seed}`,
  call: solveTwoStage,
  load: () => randomFacilityLocation({ sites: 10, customers: 25, scenarios, seed }, { Model, TwoStageModel }),
});
const sslp = (size) => ({
  name: `sslp_${size}`,
  call: solveTwoStage,
  load: () => readSmpsFiles(`${shared}/corpus/two-stage/smps/sslp_${size}`, readSmps),
});
const design = (name, problem, limits) => ({ name, call: designPools, load: () => problem, limits });
const proof = (samples, seed) => {
  const scenarios = drawScenarios({ samples, count: 20, positives: 3, seed });
  const half = samples >> 1;
  return design(`proof_${samples}_${seed}`, {
    samples,
    maxPools: half,
    maxPoolSize: half,
    maxSplits: samples,
    scenarios,
  });
};
const byDefault = { timeLimit: undefined };

const PARTS = {
  benders: () => ({
    warmUps: [facilities(1000, 9), sslp("5_25_100")],
    problems: [facilities(10_000, 1), facilities(10_000, 2), sslp("10_50_50"), sslp("10_50_100")],
  }),
  mip() {
    const all = fromFiles("miplib3", "miplib2017", "everyday");
    const warmUps = [
      "p0201",
      "qnet1",
      "vpm2",
      "pp08a",
      "gesa2",
      "fiber",
      "dcmulti",
      "misc03",
      "mod010",
      "modglob",
      "p2756",
    ];
    warmUps.push(
      "enlight_hard",
      "lotsize-1-6-24",
      "tsp-mtz-1-30",
      "binpack-3-50",
      "cvrp-flow-2-12",
      "jobshop-2-10-8",
      "neos-791021",
    );
    return {
      warmUps: all.filter(({ name }) => warmUps.includes(name)),
      problems: all.filter(({ name }) => !warmUps.includes(name)),
    };
  },
  lp: () => ({
    warmUps: fromFiles("netlib").filter(({ name }) =>
      ["25fv47", "degen3", "pilot", "d2q06c", "greenbea"].includes(name),
    ),
    problems: fromFiles("large-lp"),
  }),
  pooling: () => ({
    warmUps: [proof(12, 1), design("warm-up", { samples: 30, prevalence: 0.03, objective: "expected" }, byDefault)],
    problems: [
      ...[1, 2, 3, 4].map((seed) => proof(14, seed)),
      design("worst_96_1", { samples: 96, maxPositives: 1, maxPoolSize: 32, maxSplits: 4 }, byDefault),
      design(
        "worst_96_drawn",
        { samples: 96, scenarios: drawScenarios({ samples: 96, count: 1000, prevalence: 0.02 }) },
        byDefault,
      ),
      design("mean_96", { samples: 96, prevalence: 0.02, objective: "expected" }, byDefault),
      design("mean_384", { samples: 384, prevalence: 0.01, objective: "expected" }, byDefault),
    ],
  }),
};

async function measure({ call, load, limits, seed }, options) {
  const subject = load();
  const start = performance.now();
  const result = await call(subject, {
    timeLimit: Number(flags["time-limit"]),
    seed,
    ...limits,
    ...options,
  });
  const seconds = (performance.now() - start) / 1000;
  // A design that ends at its own allowance of work is finished too.
  const isFinished = result.status === "optimal" || result.limit === "work";
  return {
    seconds,
    isFinished,
    status: result.status,
    work: result.work,
    objective: result.objectiveValue ?? result.objective,
  };
}

/** The peak is sampled, because the one that the system reports starts from that of the parent process. */
async function measureAsChild(problem) {
  let megabytes = 0;
  const sampler = setInterval(() => (megabytes = Math.max(megabytes, process.memoryUsage.rss() / 1e6)), 20);
  const measured = await measure(problem, { threads: Number(flags.threads) });
  clearInterval(sampler);
  console.log(JSON.stringify({ ...measured, megabytes }));
}

function measureCold({ name, seed }, threads) {
  const given = ["--child", `--threads=${threads}`, `--seed=${seed}`, `--time-limit=${flags["time-limit"]}`];
  return JSON.parse(execFileSync(process.execPath, [process.argv[1], shared, part, name, ...given]));
}

function checkVerdicts({ name, objective, isProven, tolerance = 2e-6 }, runs) {
  const optima = runs.filter(({ status }) => status === "optimal").map((run) => run.objective);
  const isWrong =
    runs.some(({ status }) => status !== "optimal" && status !== "limit") ||
    optima.some(
      (optimum) => !isClose(optimum, optima[0], 2e-6) || (isProven && !isClose(optimum, objective, tolerance)),
    );
  if (isWrong) throw new Error(`${name}: the verdicts differ: ${JSON.stringify(runs)}`);
}

function cellOf({ seconds, isFinished, status, objective, megabytes }) {
  const found = status === "optimal" ? "" : ` (${objective?.toPrecision(4) ?? "none"})`;
  return `${isFinished ? "" : "over "}${seconds.toFixed(2)} s${found}${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}

async function race(warmUps, problems) {
  const counts = [1, ...flags.threads.split(",").map(Number)];
  const pool = new WorkerPool();
  for (const problem of flags.cold ? [] : warmUps) {
    for (const threads of counts.slice(0, 2)) await measure(problem, { pool, threads, timeLimit: 2 });
  }
  const counted = [];
  console.log("threads".padEnd(30) + counts.map((threads) => String(threads).padStart(34)).join(""));
  for (const problem of problems) {
    const runs = [];
    for (const threads of counts)
      runs.push(flags.cold ? measureCold(problem, threads) : await measure(problem, { pool, threads }));
    checkVerdicts(problem, runs);
    const label = seeds.length > 1 ? `${problem.name} (${problem.seed})` : problem.name;
    console.log(label.padEnd(30) + runs.map((run) => cellOf(run).padStart(34)).join(""));
    if (runs.some(({ isFinished }) => isFinished) && runs.some(({ seconds }) => seconds > 1)) counted.push(runs);
  }
  await pool.close();
  const meanOf = (k, figure, shift) =>
    shiftedGeometricMean(
      counted.map((runs) => runs[k][figure]),
      shift,
    );
  console.log();
  printTable([
    ["threads", `finished (of ${counted.length})`, "mean, s", "gain", "gain in counted work", "mean peak, MB"],
    ...counts.map((threads, k) => [
      threads,
      counted.filter((runs) => runs[k].isFinished).length,
      meanOf(k, "seconds", SHIFT_SECONDS).toFixed(2),
      (meanOf(0, "seconds", SHIFT_SECONDS) / meanOf(k, "seconds", SHIFT_SECONDS)).toFixed(2),
      (meanOf(0, "work", SHIFT_WORK) / meanOf(k, "work", SHIFT_WORK)).toFixed(2),
      flags.cold ? Math.round(meanOf(k, "megabytes", 0)) : "",
    ]),
  ]);
}

if (!Object.hasOwn(PARTS, part ?? "")) {
  console.error(
    `Usage: node bench/parallel.js FOLDER ${Object.keys(PARTS).join("|")} [NAME...] [--threads 2,4] [--cold]`,
  );
  process.exit(2);
}
const { warmUps, problems } = PARTS[part]();
const named = problems.filter(({ name }) => names.length === 0 || names.includes(name));
const chosen = seeds.flatMap((seed) => named.map((problem) => ({ ...problem, seed })));
await (flags.child ? measureAsChild(chosen[0]) : race(warmUps, chosen));
