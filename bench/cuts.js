// Shows what the cuts and the heuristics are worth on MIPLIB 3, in counted work, which is the same on every machine.
//
//   node bench/cuts.js [FOLDER] [NAME...] [--work-limit MILLIONS]
//
// "gap closed" is the share of the distance from the presolved root's bound to the optimum that the root's cuts cover.
import { parseArgs } from "node:util";
import { branchAndBound } from "../dist/bnb/index.js";
import { finish, Run } from "../dist/model/index.js";
import { isClose, listProblems } from "./lib/corpus.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const SHIFT = 10;
const VARIANTS = { default: {}, "no cuts": { cuts: false }, "no heuristics": { heuristics: false } };
const ROOT_ONLY = { nodeLimit: 1, heuristics: false, restarts: false, strongBranching: false };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { "work-limit": { type: "string", default: "500" } },
});
const [shared = "../shared", ...names] = positionals;
const workLimit = Number(flags["work-limit"]);

function search(problem, settings, optimum) {
  const run = new Run({ workLimit: workLimit * 1e6 });
  const { status, bound, objective } = finish(branchAndBound(problem, run, settings), run);
  const isRight =
    status === "optimal"
      ? isClose(objective, optimum, 2e-6)
      : status === "stopped" && bound < optimum + 1e-6 * Math.abs(optimum);
  if (!isRight) throw new Error(`${problem.name}: ${status} with the bound ${bound}, but the optimum is ${optimum}`);
  return { bound, isProven: status === "optimal", work: Math.min(run.work / 1e6, workLimit) };
}

const results = listProblems(shared, "miplib3")
  .filter(({ name, objective }) => objective !== null && (names.length === 0 || names.includes(name)))
  .map(({ name, path, objective }) => {
    const problem = readProblemFile(path);
    const [before, after] = [false, true].map((cuts) => search(problem, { ...ROOT_ONLY, cuts }, objective).bound);
    const closed = isClose(before, objective, 1e-6) ? 1 : (after - before) / (objective - before);
    return { name, closed, runs: Object.values(VARIANTS).map((settings) => search(problem, settings, objective)) };
  });

const percent = (share) => `${(100 * share).toFixed(0)}%`;
const byVariant = (summarise) => Object.keys(VARIANTS).map((_, k) => summarise(results.map(({ runs }) => runs[k])));
printTable([
  ["instance", "gap closed", ...Object.keys(VARIANTS)],
  ...results.map(({ name, closed, runs }) => [
    name,
    percent(closed),
    ...runs.map(({ isProven, work }) => (isProven ? work.toFixed(0) : "limit")),
  ]),
  [
    "mean",
    percent(results.reduce((sum, { closed }) => sum + closed, 0) / results.length),
    ...byVariant((runs) =>
      shiftedGeometricMean(
        runs.map(({ work }) => work),
        SHIFT,
      ).toFixed(0),
    ),
  ],
  ["proven", "", ...byVariant((runs) => runs.filter(({ isProven }) => isProven).length)],
]);
