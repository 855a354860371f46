// Real workers on the public problems: the known verdicts, and the same result to the last bit on each run.
// The work limits make the outcome the same on every machine. Without --full, a sample of each set is taken.
import assert from "node:assert/strict";
import { isClose, listProblems } from "../../../bench/lib/corpus.js";
import { listInstances } from "../../../bench/lib/pooling.js";
import { readProblemFile } from "../../../bench/lib/read-problem.js";
import { readSmpsFiles } from "../../../bench/lib/two-stage-corpus.js";
import { readSmps } from "../../../dist/bundle/formats.js";
import { Model, toPlain } from "../../../dist/bundle/index.js";
import { designPools, solve, solveTwoStage, WorkerPool } from "../../../dist/bundle/parallel.js";
import { isFeasible } from "../../../dist/model/index.js";

const SAMPLE = [
  "vpm2",
  "qnet1",
  "pp08a",
  "gesa2",
  "lotsize-1-6-24",
  "25fv47",
  "degen3",
  "klein3",
  "sslp_15_45_5",
  "sslp_5_25_100",
];

export default async function* ({ shared, full }) {
  const pool = new WorkerPool();
  const isChosen = ({ name }) => full || SAMPLE.includes(name.replace(/^.*\//, ""));
  const problemsOf = (...sets) => sets.flatMap((set) => listProblems(shared, set)).filter(isChosen);

  /** A solve that took no helper with two threads takes none with four. */
  async function check(call, subject, limits, judge) {
    const notes = [];
    for (const threads of [2, 4]) {
      const result = await call(subject, { ...limits, pool, threads });
      judge(result);
      notes.push(`${result.status} with ${result.workers}`);
      if (result.workers === 1) break;
      const again = await call(subject, { ...limits, pool, threads });
      assert.deepEqual(
        toPlain({ ...again, seconds: 0 }),
        toPlain({ ...result, seconds: 0 }),
        `Two runs with ${threads} threads differ.`,
      );
    }
    return notes.join(", ");
  }

  for (const known of problemsOf("miplib3", "everyday", "netlib", "netlib-infeasible")) {
    yield {
      name: known.name,
      check() {
        const problem = readProblemFile(known.path);
        return check(solve, Model.fromProblem(problem), { workLimit: 2e8 }, (result) => {
          judgeVerdict(result, known, problem.sense);
          if (result.hasSolution)
            assert.ok(isFeasible(problem, result.values, undefined, 0), "The solution is infeasible.");
        });
      },
    };
  }
  for (const known of problemsOf("two-stage").filter(({ name }) => name.startsWith("smps/"))) {
    const load = () => readSmpsFiles(`${shared}/corpus/two-stage/${known.name}`, readSmps);
    yield {
      name: known.name,
      check: () => check(solveTwoStage, load(), { workLimit: 2e8 }, (result) => judgeVerdict(result, known, 1)),
    };
  }
  for (const { name, problem, optimum } of listInstances(shared, full ? "." : "d2-k20-0[123]")) {
    const judge = ({ status, totalTests }) => assert.deepEqual([status, totalTests], ["optimal", optimum]);
    yield { name, check: () => check(designPools, problem, { timeLimit: Infinity, method: "search" }, judge) };
  }
  await pool.close();
}

function judgeVerdict({ status, objective, bound }, known, sense) {
  const isAbove = (first, second) =>
    first !== null && second !== null && sense * first > sense * second && !isClose(first, second, known.tolerance);
  assert.ok(
    status === "limit" || status === (known.status === "infeasible" ? "infeasible" : "optimal"),
    `The status is ${status}.`,
  );
  assert.ok(!isAbove(bound, known.objective), `The bound ${bound} passes ${known.objective}.`);
  assert.ok(
    !(known.isProven && isAbove(known.objective, objective)),
    `The objective ${objective} beats ${known.objective}.`,
  );
}
