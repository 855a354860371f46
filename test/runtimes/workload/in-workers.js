// What every runtime solves in workers. Each problem is large enough for the lead to enlist a helper.
import { Model, sum } from "clearcut";
import { designPools, solve, solveTwoStage, WorkerPool } from "clearcut/parallel";
import { drawScenarios } from "clearcut/pooling";
import { farmer, knapsack } from "./models.js";

/** Thirty items split into two halves that agree in four weights, as nearly as may be. */
function marketSplit() {
  const model = new Model();
  const taken = Array.from({ length: 30 }, () => model.addVariable({ type: "binary" }));
  const weightOf = (item, kind) => ((item + 3) * (item + 7 * kind + 5) * 7919) % 101;
  const differences = [0, 1, 2, 3].map((kind) =>
    sum(taken, (side, item) => side.times(2).minus(1).times(weightOf(item, kind))),
  );
  model.minimize(sum(differences.map((difference) => model.abs(difference))));
  return model;
}

function record({ status, objective, totalTests, bound, work, nodes, workers, warnings }, known) {
  return {
    status,
    found: objective === "worst-case" ? totalTests : objective,
    known,
    bound,
    work,
    nodes,
    workers,
    warnings,
  };
}

/** As JSON, which prints each double in full. */
export async function runInWorkers() {
  const small = knapsack(18);
  const answers = { alone: record(await solve(small.model, { threads: 2 }), small.optimum) };
  const pool = new WorkerPool();
  const options = { pool, threads: 2, workLimit: 6e7 };
  answers.tree = record(await solve(marketSplit(), options));
  const { plan, optimum } = farmer(4000);
  answers.scenarios = record(await solveTwoStage(plan, { ...options, workLimit: undefined }), optimum);
  const scenarios = drawScenarios({ samples: 14, count: 20, positives: 3, seed: 3 });
  answers.pooling = record(
    await designPools({ samples: 14, maxPools: 7, scenarios }, { ...options, method: "search" }),
  );
  const stopper = new AbortController();
  const stopped = await solve(marketSplit(), {
    pool,
    threads: 2,
    signal: stopper.signal,
    onProgress: () => stopper.abort(),
  });
  await pool.close();
  return JSON.stringify({ answers, stopped: stopped.status });
}
