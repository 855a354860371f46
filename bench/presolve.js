// Compares the sizes that presolve leaves with those of highs: node bench/presolve.js FOLDER [SET...] [--bounds]
// With --bounds it also lists the problems whose two presolved forms differ in the optimum of their linear relaxation.
import { parseArgs } from "node:util";
import { finish, isContinuous, Run } from "../dist/model/index.js";
import { presolveInteger, presolveLinear } from "../dist/presolve/index.js";
import { listProblems } from "./lib/corpus.js";
import { highsModelOf, loadHighs } from "./lib/peers.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { bounds: { type: "boolean" } } });
const [shared, ...folders] = positionals;
const highs = await loadHighs();

function timed(action) {
  const start = performance.now();
  return [action(), performance.now() - start];
}

/** Rows, columns, nonzeros and milliseconds. */
function byClearcut(problem) {
  const run = new Run();
  const task = isContinuous(problem)
    ? presolveLinear(problem, run)
    : presolveInteger(problem, run, { dualReductions: true });
  const [reduced, time] = timed(() => finish(task, run));
  return [...sizesOf(reduced?.lp ?? reduced?.problem ?? problem), time];
}

function byHighs(problem) {
  const model = highsModelOf(highs, problem, {});
  const [, time] = timed(() => model.presolve());
  const { numRows, numCols, numNonzeros } = model.getPresolvedDimensions();
  model.dispose();
  return [numRows, numCols, numNonzeros, time];
}

/** The optimum of a model of highs, or NaN if that takes over two seconds. It disposes of the model. */
function optimumOf(model) {
  model.options.set({ time_limit: 2 });
  const isOptimal = model.run().modelStatus === highs.constants.modelStatus.optimal;
  const objective = isOptimal ? model.getObjectiveValue() : NaN;
  model.dispose();
  return objective;
}

/** The lower bounds after clearcut's presolve and after that of highs. highs solves both relaxations. */
function rootBounds(problem) {
  const run = new Run();
  const own = finish(presolveInteger(problem, run, { dualReductions: true }), run).problem ?? problem;
  const ownRelaxation = highsModelOf(highs, { ...own, kind: own.kind.map(() => 0) }, {});
  const peer = highsModelOf(highs, problem, {});
  peer.presolve();
  peer.passModel({ ...peer.getPresolvedLp(), integrality: undefined });
  return [optimumOf(ownRelaxation), optimumOf(peer)];
}

function sizesOf({ rowCount, columnCount, columns }) {
  return [rowCount, columnCount, columns.start[columnCount]];
}

function cellsOf([rows, columns, nonzeros, time]) {
  const size = [rows, columns, nonzeros].map(Math.round).join(" / ");
  return time === undefined ? [size] : [size, time.toFixed(1)];
}

for (const folder of folders.length > 0 ? folders : ["netlib", "miplib3"]) {
  const names = [];
  const figures = [];
  const bounds = [];
  for (const { name, path } of listProblems(shared, folder)) {
    const problem = readProblemFile(path);
    names.push(name);
    figures.push([sizesOf(problem), byClearcut(problem), byHighs(problem)]);
    const [own, peer] = flags.bounds && !isContinuous(problem) ? rootBounds(problem) : [];
    if (Math.abs(own - peer) > 1e-4 * Math.max(1, Math.abs(peer)))
      bounds.push([name, own.toPrecision(7), peer.toPrecision(7)]);
  }
  const means = figures[0].map((group, g) =>
    group.map((_, k) =>
      shiftedGeometricMean(
        figures.map((figure) => figure[g][k]),
        1,
      ),
    ),
  );
  printTable([
    [folder, "rows / columns / nonzeros", "after clearcut", "ms", "after highs", "ms"],
    ...figures.map((figure, k) => [names[k], ...figure.flatMap(cellsOf)]),
    ["geometric mean", ...means.flatMap(cellsOf)],
  ]);
  if (bounds.length > 0) printTable([["lower bound", "after clearcut", "after highs"], ...bounds]);
}
