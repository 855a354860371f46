// Races clearcut, highs and glpk.js on MIPLIB 3, checks every answer, and compares counts and shifted geometric means.
//
//   node bench/mip.js [FOLDER] [NAME...] [--solvers clearcut,highs] [--time-limit S] [--record FILE]
//
// The solvers take turns on each instance, each in a lasting process that has first solved a few small instances. Only
// the call that solves is timed, and a miss counts as the time limit. With --record, each instance's answers are added
// to the file as they come and those already in it are reused, so a race that was interrupted goes on where it stopped.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { isClose, listProblems } from "./lib/corpus.js";
import { Racer } from "./lib/racer.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const SHIFT_SECONDS = 0.1;
const WARM_UPS = ["p0033", "egout", "rgn", "p0201", "misc03"];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    solvers: { type: "string", default: "clearcut,highs,glpk.js" },
    "time-limit": { type: "string", default: "10" },
    record: { type: "string" },
  },
});
const [shared = "../shared", ...names] = positionals;
const solvers = flags.solvers.split(",");
const timeLimit = Number(flags["time-limit"]);
const corpus = listProblems(shared, "miplib3");
const problems = corpus.filter(({ name }) => names.length === 0 || names.includes(name));
const warmUpPaths = corpus.filter(({ name }) => WARM_UPS.includes(name)).map(({ path }) => path);

/** Every instance is a minimisation. A bound or a solution on the wrong side of the optimum is wrong, finished or not. */
function verdictOf({ status, objective, bound, seconds }, optimum) {
  const isAbove = (first, second) => first > second && !isClose(first, second, 2e-6);
  if (status === "infeasible" || status === "unbounded") return "wrong";
  if (optimum === null) return "missed";
  if (isAbove(bound ?? -Infinity, optimum)) return "wrong";
  if (status !== "optimal") return bound !== undefined && isAbove(optimum, objective ?? Infinity) ? "wrong" : "missed";
  if (!isClose(objective, optimum, 2e-6)) return "wrong";
  return seconds <= timeLimit ? "proven" : "missed";
}

function readRecord() {
  if (flags.record === undefined || !existsSync(flags.record)) return [];
  const entries = readFileSync(flags.record, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return entries.filter((entry) => entry.timeLimit === timeLimit && solvers.every((solver) => solver in entry.answers));
}

const recorded = readRecord();
const racers = solvers.map((name) => new Racer(name, warmUpPaths));
const results = solvers.map(() => []);
console.log("seconds".padEnd(12) + solvers.map((solver) => solver.padStart(10)).join(""));
for (const { name, path, objective } of problems) {
  let answers = recorded.find((entry) => entry.name === name)?.answers;
  if (answers === undefined) {
    answers = {};
    for (const [k, solver] of solvers.entries()) answers[solver] = await racers[k].solve(path, { timeLimit });
    if (flags.record !== undefined) appendFileSync(flags.record, `${JSON.stringify({ name, timeLimit, answers })}\n`);
  }
  const cells = solvers.map((solver, k) => {
    const verdict = verdictOf(answers[solver], objective);
    const seconds = verdict === "proven" ? answers[solver].seconds : timeLimit;
    results[k].push({ verdict, seconds });
    return (verdict === "proven" ? seconds.toFixed(2) : verdict).padStart(10);
  });
  console.log(name.padEnd(12) + cells.join(""));
}
for (const racer of racers) racer.stop();

const means = results.map((all) =>
  shiftedGeometricMean(
    all.map(({ seconds }) => seconds),
    SHIFT_SECONDS,
  ),
);
const count = (k, wanted) => results[k].filter(({ verdict }) => verdict === wanted).length;
console.log();
printTable([
  ["solver", `proven (of ${problems.length})`, "wrong", "mean, s", `${solvers[0]} / solver`],
  ...solvers.map((solver, k) => [
    solver,
    count(k, "proven"),
    count(k, "wrong"),
    means[k].toFixed(2),
    (means[0] / means[k]).toFixed(2),
  ]),
]);
if (solvers.some((solver, k) => solver === "clearcut" && count(k, "wrong") > 0)) process.exitCode = 1;
