// clearcut/parallel as it is shipped, in real workers, against the same calls in the calling thread.
import { spawnSync } from "node:child_process";
import { afterAll, expect, test } from "vitest";
import * as audit from "../../dist/bundle/audit.js";
import * as benders from "../../dist/bundle/benders.js";
import * as main from "../../dist/bundle/index.js";
import * as lp from "../../dist/bundle/lp.js";
import * as parallel from "../../dist/bundle/parallel.js";
import * as pooling from "../../dist/bundle/pooling.js";
import * as source from "../../src/index.js";
import { Random } from "../../src/model/index.js";
import { knapsacks } from "../bnb/knapsacks.js";
import { build } from "../bnb/random-models.js";
import { Traffic } from "./team.js";

const { Model, ModelError, OptionError, toPlain } = main;
const local = { ...audit, ...benders, ...lp, ...main, ...pooling };
const pool = new parallel.WorkerPool({ size: 1 });
afterAll(() => pool.close());

const knapsack = (seed) => Model.fromProblem(build(knapsacks(seed)).toProblem());

/** Splits items into two halves that agree in five weights, as nearly as may be. No solver proves the best one soon. */
function marketSplit(api) {
  const random = new Random(1);
  const model = new api.Model();
  const taken = Array.from({ length: 40 }, () => model.addVariable({ type: "binary" }));
  const differences = Array.from({ length: 5 }, () =>
    api.sum(taken, (item) => item.times(2).minus(1).times(random.below(100))),
  );
  model.minimize(api.sum(differences.map((difference) => model.abs(difference))));
  return model;
}

const comparable = (result) => JSON.parse(JSON.stringify(toPlain({ status: "", ...result, seconds: 0, workers: 0 })));

function workshop({ type = "continuous", least = 0 } = {}) {
  const model = new Model();
  const [chairs, tables] = ["chairs", "tables"].map((name) => model.addVariable({ name, type, upper: 15 }));
  model.add(chairs.times(3).plus(tables.times(4)), "<=", 71, { name: "wood" });
  model.add(chairs.plus(tables), ">=", least, { name: "order" });
  model.maximize(chairs.times(30).plus(tables.times(50)));
  return model;
}

function plan() {
  const twoStage = new benders.TwoStageModel(workshop(), ["tables"]);
  for (const upper of [65, 80]) twoStage.addScenario({ sides: [["wood", { upper }]] });
  return twoStage;
}

const plates = { samples: 6, scenarios: [[1], [2, 3], [], [5]] };
const CASES = [
  ["solve", () => [workshop({ type: "integer" })], {}],
  ["solve", () => [workshop({ type: "integer" })], { exact: true }],
  ["solve", () => [workshop({ type: "integer", least: 40 })], {}],
  ["solve", () => [workshop()], { benders: { master: ["tables"] } }],
  ["solve", () => [knapsack(0)], { workLimit: 1e6, seed: 5 }],
  ["solveLp", () => [workshop()], {}],
  ["solveBest", () => [workshop({ type: "integer" })], { count: 3 }],
  ["solveTwoStage", () => [plan()], {}],
  ["findConflict", () => [workshop({ type: "integer", least: 40 })], {}],
  ["findLpConflict", () => [workshop({ least: 40 })], {}],
  ["findRelaxation", () => [workshop({ least: 40 })], {}],
  ["certify", () => [workshop(), main.solve(workshop())], {}],
  ["designPools", () => [{ samples: 8, maxPositives: 1 }], {}],
  ["evaluateDesign", () => [pooling.designPools(plates).design], { prevalence: 0.1, sensitivity: 0.9 }],
  ["chooseRadius", () => [plates], { radii: [0.1], workLimit: 3e6 }],
];

test.each(CASES)(
  "%s gives in a worker what it gives in the calling thread, case %#",
  async (name, subjects, options) => {
    const result = await { ...parallel }[name](...subjects(), { ...options, pool, threads: 2 });
    expect(result.workers).toBe(1);
    expect(comparable(result)).toEqual(comparable(local[name](...subjects(), options)));
  },
);

test("every call is covered above", () => {
  const calls = Object.keys(parallel).filter((name) => /^[a-z]/.test(name));
  expect(new Set(CASES.map(([name]) => name))).toEqual(new Set(calls));
});

test("a result has its methods, and speaks of the model as it was at the call", async () => {
  const model = workshop();
  const waiting = [parallel.solve(model, { pool }), parallel.solve(model, { pool })];
  model.setSides("wood", { upper: 10 });
  for (const result of await Promise.all(waiting))
    expect([result.value("tables"), result.dual("wood")]).toEqual([15, 10]);
});

test("a problem is read at the call, even from an array that the caller goes on to change", async () => {
  const risks = new Proxy(Array(6).fill(0), {});
  const designs = [0.02, 0.4].map((risk) =>
    parallel.designPools({ samples: 6, objective: "expected", risks: risks.fill(risk) }, { pool }),
  );
  const alone = [0.02, 0.4].map((prevalence) => pooling.designPools({ samples: 6, objective: "expected", prevalence }));
  const found = await Promise.all(designs);
  expect(found.map(({ objectiveValue }) => objectiveValue)).toEqual(alone.map(({ objectiveValue }) => objectiveValue));
  expect(found[0].design.goal.risks).toEqual(Array(6).fill(0.02));
});

test("real helpers give what simulated ones give, whose steps come in a quite different order", async () => {
  const options = { workLimit: 5e7 };
  const real = await parallel.solve(marketSplit(main), {
    ...options,
    pool,
    threads: 2,
  });
  const simulated = source.solve(marketSplit(source), { ...options, ...new Traffic().team(2) });
  expect(real.workers).toBe(2);
  expect(comparable(real)).toEqual(comparable(simulated));
});

test("progress and the trace arrive in the calling thread, and an abort ends the solve", async () => {
  const stopper = new AbortController();
  const types = new Set();
  const result = await parallel.solve(marketSplit(main), {
    ...{ pool, signal: stopper.signal },
    onProgress: ({ objective }) => objective !== null && stopper.abort(),
    onTrace: ({ type }) => types.add(type),
  });
  expect([result.status, result.hasSolution, types.has("incumbent")]).toEqual(["interrupted", true, true]);
  expect((await parallel.solve(knapsack(1), { pool, signal: stopper.signal })).status).toBe("interrupted");
});

test("a callback runs in the calling thread, and the result says so", async () => {
  let calls = 0;
  const result = await parallel.solve(workshop({ type: "integer" }), { threads: 2, onCandidate: () => void calls++ });
  expect([result.objective, result.workers, calls > 0]).toEqual([850, 0, true]);
  expect(result.warnings).toEqual([expect.stringMatching(/"onCandidate".*calling thread/)]);
});

test("errors keep their class and name the call, wherever they were thrown", async () => {
  await expect(parallel.solve(workshop(), { threads: 0 })).rejects.toThrow(/^solve: "threads" must be/);
  await expect(parallel.solve(workshop(), { pool: {} })).rejects.toThrow(OptionError);
  await expect(parallel.solve(workshop(), { thread: 2 })).rejects.toThrow(
    /^solve: unknown option "thread".* threads, pool\.$/,
  );
  await expect(parallel.solveLp(workshop({ type: "integer" }))).rejects.toThrow(ModelError);
  const inWorker = parallel.designPools(
    { samples: 20, prevalence: 0.1, objective: "expected" },
    { pool, method: "benders" },
  );
  await expect(inWorker).rejects.toThrow(OptionError);
});

/** The process must end by itself, so no worker may be left to keep it alive. */
function inNewProcess(script, ...flags) {
  const imports = ["index", "parallel"].map((name) => new URL(`../../dist/bundle/${name}.js`, import.meta.url));
  const prelude = `import { Model } from "${imports[0]}"; import { solve, WorkerPool } from "${imports[1]}";
    const model = new Model(); model.maximize(model.addVariable({ upper: 3, type: "integer" }));`;
  const words = [...flags, "--input-type=module", "--eval", prelude + script];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", timeout: 50_000 });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

test("neither a throwing listener nor a pool that is left open keeps a process alive", () => {
  const script = `await solve(model, { onTrace() { throw new Error("mine"); } }).catch(({ message }) => console.log(message));
    console.log((await solve(model, { pool: new WorkerPool() })).objective);`;
  expect(inNewProcess(script)).toBe("mine\n3");
});

test("where no worker can start, the calling thread solves and says so", () => {
  const script = `process.getBuiltinModule = undefined; const { objective, workers, warnings } = await solve(model, { threads: 2 });
    console.log(objective, workers, warnings[0]);`;
  expect(inNewProcess(script)).toMatch(/^3 0 No worker could start.*this platform has no workers/);
});
