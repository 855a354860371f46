// Races the five solvers on linear programs, checks every answer, and compares shifted geometric means.
//
//   npm run bench -- [FOLDER] [NAME...] [--set netlib|netlib-infeasible|miplib3|generated]
//                    [--solvers clearcut,highs] [--mode warm|cold] [--time-limit S]
//
// Warm: a lasting process for each solver, and the best of up to five solves. Cold: a new process for each solve.
// Only the call that solves is timed, and a miss counts as the time limit. For miplib3 the LPs are the relaxations.
// They and the generated ones have no listed answers, so highs is the reference.
import { parseArgs } from "node:util";
import { isClose, listProblems } from "./lib/corpus.js";
import { FAMILY_NAMES } from "./lib/linear-families.js";
import { Racer } from "./lib/racer.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const SHIFT_SECONDS = 0.01;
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
  const racers = solvers.map((name) => new Racer(name, mode === "warm" ? warmUpPaths : []));
  const records = solvers.map(() => []);
  console.log(`\n${mode}, ms:`.padEnd(21) + solvers.map((name) => name.slice(0, 10).padStart(11)).join(""));
  for (const problem of problems) {
    const answers = [];
    for (const racer of racers) {
      answers.push(await racer.solve(problem.path, { timeLimit, relax, repeats: mode === "warm" ? 5 : 1 }));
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

const table = [["mode", "solver", `right (of ${problems.length})`, "wrong", "mean, ms", `${solvers[0]} / solver`]];
for (const mode of flags.mode.split(",")) {
  const records = await race(mode);
  const means = records.map((all) =>
    shiftedGeometricMean(
      all.map(({ seconds }) => seconds),
      SHIFT_SECONDS,
    ),
  );
  records.forEach((all, k) => {
    const count = (wanted) => all.filter(({ verdict }) => verdict === wanted).length;
    table.push([
      mode,
      solvers[k],
      count("right"),
      count("wrong"),
      (1000 * means[k]).toFixed(1),
      (means[0] / means[k]).toFixed(2),
    ]);
    if (solvers[k] === "clearcut" && count("wrong") > 0) process.exitCode = 1;
  });
}
console.log();
printTable(table);
