// Races the five solvers on linear programs, checks every answer, and compares shifted geometric means.
//
//   npm run bench -- [FOLDER] [NAME...] [--set netlib|netlib-infeasible|large-lp|miplib3|generated]
//                    [--solvers clearcut,highs,highs-ipm] [--mode warm|once|cold] [--time-limit S]
//
// Warm: a lasting process for each solver, and the best of up to five solves. Once: the same, with one solve.
// Cold: a new process for each solve. Only the call that solves is timed, and a miss counts as the time limit.
// For miplib3 the LPs are the relaxations. They and the generated ones have no listed answers, so highs is the reference.
// highs-ipm and clearcut-barrier are those solvers' interior-point methods.
import { parseArgs } from "node:util";
import { isClose, listProblems } from "./lib/corpus.js";
import { FAMILY_NAMES } from "./lib/linear-families.js";
import { Racer } from "./lib/racer.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const VARIANTS = {
  "highs-ipm": ["highs", { solver: "ipm" }],
  "clearcut-barrier": ["clearcut", { algorithm: "barrier" }],
};
const GENERATED_NONZEROS = [3000, 10_000, 30_000];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    set: { type: "string", default: "netlib" },
    solvers: { type: "string", default: "clearcut,highs,glpk.js,yalps,javascript-lp-solver" },
    mode: { type: "string", default: "warm,cold" },
    "time-limit": { type: "string", default: "2" },
  },
});
const [shared = "../shared", ...names] = positionals;
const solvers = flags.solvers.split(",");
const timeLimit = Number(flags["time-limit"]);
const shiftSeconds = flags.set === "large-lp" ? 0.1 : 0.01;
const relax = flags.set === "miplib3";
const generated = FAMILY_NAMES.flatMap((family) =>
  GENERATED_NONZEROS.map((nonzeros) => ({ name: `${family}-${nonzeros / 1000}k`, path: { family, nonzeros } })),
);
const listed = flags.set === "generated" ? generated : listProblems(shared, flags.set);
const problems = listed.filter(({ name }) => names.length === 0 || names.includes(name));
const warmUpPaths = listProblems(shared, "netlib")
  .filter(({ rows }) => rows >= 100 && rows <= 200)
  .slice(0, 8)
  .map(({ path }) => path);

/** A limit is a miss. Any other answer is right or wrong, and without a reference only an optimum is taken on trust. */
function verdictOf(answer, expected) {
  if (answer.status === "limit" || answer.status === "failed" || answer.status === "numerical-error") return "missed";
  if (expected?.status === "limit" || expected === undefined) return answer.status === "optimal" ? "right" : "missed";
  const agrees =
    answer.status === expected.status && (answer.status !== "optimal" || isClose(answer.objective, expected.objective));
  return agrees ? "right" : "wrong";
}

async function race(mode) {
  const racers = solvers.map((name) => new Racer(VARIANTS[name]?.[0] ?? name, mode === "cold" ? [] : warmUpPaths));
  const records = solvers.map(() => []);
  console.log(`\n${mode}, ms:`.padEnd(21) + solvers.map((name) => name.slice(0, 10).padStart(11)).join(""));
  for (const problem of problems) {
    const answers = [];
    for (const [k, racer] of racers.entries()) {
      const options = { timeLimit, relax, repeats: mode === "warm" ? 5 : 1, ...VARIANTS[solvers[k]]?.[1] };
      answers.push(await racer.solve(problem.path, options));
      if (mode === "cold") racer.stop();
    }
    const expected = relax || listed === generated ? answers[solvers.indexOf("highs")] : problem;
    const cells = answers.map((answer, k) => {
      const verdict = verdictOf(answer, expected);
      records[k].push({ verdict, seconds: verdict === "right" ? Math.min(answer.seconds, timeLimit) : timeLimit });
      return (verdict === "right" ? (1000 * answer.seconds).toFixed(1) : verdict).padStart(11);
    });
    console.log(problem.name.padEnd(20) + cells.join(""));
  }
  for (const racer of racers) racer.stop();
  return records;
}

/** Adds a racer that takes the quicker of highs's two methods on each problem. */
function withBetterOfHighs(results) {
  const [simplex, ipm] = ["highs", "highs-ipm"].map((name) => results.get(name));
  if (simplex && ipm) {
    results.set(
      "the better highs",
      simplex.map((record, k) => (ipm[k].seconds < record.seconds ? ipm[k] : record)),
    );
  }
  return results;
}

const meanOf = (records) =>
  shiftedGeometricMean(
    records.map(({ seconds }) => seconds),
    shiftSeconds,
  );

const table = [
  ["mode", "solver", `right (of ${problems.length})`, "wrong", "mean, ms", `${solvers[0]} / solver`, "at worst"],
];
for (const mode of flags.mode.split(",")) {
  const records = await race(mode);
  const [own] = records;
  for (const [name, all] of withBetterOfHighs(new Map(solvers.map((solver, k) => [solver, records[k]])))) {
    const count = (wanted) => all.filter(({ verdict }) => verdict === wanted).length;
    table.push([
      mode,
      name,
      count("right"),
      count("wrong"),
      (1000 * meanOf(all)).toFixed(1),
      (meanOf(own) / meanOf(all)).toFixed(2),
      Math.max(...all.map(({ seconds }, k) => own[k].seconds / seconds)).toFixed(1),
    ]);
    if (name.startsWith("clearcut") && count("wrong") > 0) process.exitCode = 1;
  }
}
console.log();
printTable(table);
