// Building and solving small models, against yalps: node bench/small.js
// Both start from the same lists of numbers, build a model as their manuals do, and solve it.
import Benchmark from "benchmark";
import { solve as solveWithYalps } from "yalps";
import { Model, solve } from "../dist/index.js";
import { Random } from "../dist/model/index.js";
import { isClose } from "./lib/corpus.js";
import { printTable } from "./lib/stats.js";

const MODELS_PER_SIZE = 20;

/** "production" maximises under capacities, "diet" minimises over requirements, and "mixed" has bounds and both. */
function generate(kind, size, random) {
  const density = Math.min(1, 0.2 + 4 / size);
  const point = Array.from({ length: size }, () => 1 + random.below(5));
  const rows = Array.from({ length: Math.ceil(0.6 * size) }, (_, row) => {
    const isUsed = (column) => column % Math.ceil(0.6 * size) === row || random.next() < density;
    const entries = point.flatMap((_x, column) => (isUsed(column) ? [[1 + random.below(20), column]] : []));
    const activity = entries.reduce((sum, [entry, column]) => sum + entry * point[column], 0);
    const isCapacity = kind === "production" || (kind === "mixed" && row % 2 === 0);
    return { name: `r${row}`, entries, ...(isCapacity ? { upper: activity + 5 } : { lower: activity - 5 }) };
  });
  const columns = point.map((x, column) => ({
    name: `v${column}`,
    cost: 1 + random.below(30),
    upper: kind === "mixed" ? 2 * x : undefined,
  }));
  return { direction: kind === "diet" ? "minimize" : "maximize", columns, rows };
}

const SOLVERS = {
  clearcut({ direction, columns, rows }) {
    const model = new Model();
    const variables = columns.map(({ name, upper }) => model.addVariable({ name, upper }));
    for (const { name, entries, lower, upper } of rows) {
      model.addConstraint(
        entries.map(([entry, column]) => [entry, variables[column]]),
        { name, lower, upper },
      );
    }
    model[direction](columns.map(({ cost }, column) => [cost, variables[column]]));
    return solve(model).objective;
  },
  yalps({ direction, columns, rows }) {
    const constraints = {};
    const variables = {};
    for (const { name, cost, upper } of columns) {
      variables[name] = { cost };
      if (upper === undefined) continue;
      constraints[name] = { max: upper };
      variables[name][name] = 1;
    }
    for (const { name, entries, lower, upper } of rows) {
      constraints[name] = upper === undefined ? { min: lower } : { max: upper };
      for (const [entry, column] of entries) variables[columns[column].name][name] = entry;
    }
    return solveWithYalps({ direction, objective: "cost", constraints, variables }).result;
  },
};

const table = [["model", "variables", "clearcut, µs", "yalps, µs", "ratio"]];
for (const size of [10, 30, 100]) {
  for (const kind of ["production", "diet", "mixed"]) {
    const random = new Random(size);
    const generated = Array.from({ length: MODELS_PER_SIZE }, () => generate(kind, size, random));
    // yalps gives up on a few of the larger models. Those are left out, so that both do the same work.
    const models = generated.filter((model) => !Number.isNaN(SOLVERS.yalps(model)));
    if (!models.every((model) => isClose(SOLVERS.clearcut(model), SOLVERS.yalps(model)))) {
      throw new Error(`The solvers disagree on a ${kind} model of ${size} variables.`);
    }
    const [ours, theirs] = Object.values(SOLVERS).map((solver) => {
      const { stats } = new Benchmark(() => models.forEach(solver), { maxTime: 1 }).run();
      return (1e6 * stats.sample.sort((a, b) => a - b)[stats.sample.length >> 1]) / models.length;
    });
    table.push([kind, size, ours.toFixed(1), theirs.toFixed(1), (ours / theirs).toFixed(2)]);
  }
}
printTable(table);
