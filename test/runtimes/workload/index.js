// What every runtime runs. Each job returns the optimum that clearcut `found`, one that is `known` without it, and
// everything else that must be the same on every engine.
import { solve, solveAsync } from "clearcut";
import { certify, verify } from "clearcut/audit";
import { solveTwoStage } from "clearcut/benders";
import { linprog } from "clearcut/compat";
import { readModel, writeModel } from "clearcut/formats";
import { solveLp } from "clearcut/lp";
import { designPools } from "clearcut/pooling";
import {
  assignment,
  bestPoolingByEnumeration,
  farmer,
  knapsack,
  plantedProgram,
  travellingSalesman,
} from "./models.js";

function record(result, known, found = result.objective) {
  const { status, iterations, nodes, work, values = [] } = result;
  if (status !== "optimal") throw new Error(`The status is ${status}.`);
  return { found, known, iterations, nodes, work, values: Array.from(values) };
}

const JOBS = {
  "linear program"() {
    const { model, optimum } = plantedProgram();
    return record(solveLp(model), optimum);
  },

  async "lazy constraints"() {
    const { model, onCandidate, optimum } = travellingSalesman();
    return record(await solveAsync(model, { onCandidate }), optimum);
  },

  "branch and cut"() {
    const { model, optimum } = knapsack(18);
    return record(solve(model), optimum);
  },

  "Benders decomposition"() {
    const { plan, optimum } = farmer();
    return record(solveTwoStage(plan), optimum);
  },

  "pooling design"() {
    const scenarios = [[1], [2, 5], [3], [6], [4, 7]];
    const problem = { samples: 7, maxPools: 2, scenarios: scenarios.map((positives) => positives.map(String)) };
    const result = designPools(problem, { timeLimit: Infinity });
    const known = bestPoolingByEnumeration(problem.samples, problem.maxPools, scenarios);
    return { ...record(result, known, result.totalTests), pools: result.design.pools };
  },

  certificate() {
    const { model, optimum } = knapsack(10);
    const result = solve(model);
    const { text } = certify(model, result);
    const verdict = verify(model, text);
    if (!verdict.valid || verify(knapsack(11).model, text).valid) throw new Error("The checker's verdict is wrong.");
    return { ...record(result, optimum, verdict.objective), text };
  },

  "files in UTF-16"() {
    const { model, optimum } = knapsack(10);
    const texts = ["mps", "lp", "json"].map((format) => writeModel(model, { format }));
    const bytesOf = (text) =>
      Uint8Array.from([...`\ufeff${text}`].flatMap((c) => [c.charCodeAt(0), c.charCodeAt(0) >> 8]));
    const objectives = texts.map((text) => solve(readModel(bytesOf(text))).objective);
    return { found: objectives.find((objective) => objective !== optimum) ?? optimum, known: optimum, texts };
  },

  "matrix form"() {
    const { costs, A_eq, optimum } = assignment();
    const { fun, nit, x } = linprog(costs, { A_eq, b_eq: A_eq.map(() => 1) });
    return { found: fun, known: optimum, iterations: nit, values: x };
  },
};

function succeeds(attempt) {
  try {
    return Boolean(attempt());
  } catch {
    return false;
  }
}

/** Tries what a restricted host forbids, to show that the restriction is in force. */
function probeHost() {
  const emptyModule = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  return {
    hasEval: succeeds(() => Reflect.construct(Function, ["return true"])()),
    hasWebAssembly: succeeds(() => new WebAssembly.Module(emptyModule)),
  };
}

/** As JSON, which prints each double in full. */
export async function runWorkload() {
  const answers = {};
  for (const [name, job] of Object.entries(JOBS)) answers[name] = await job();
  return JSON.stringify({ answers, host: probeHost() });
}
