// Compares the sizes that presolve leaves with those of highs: node bench/presolve.js FOLDER [netlib] [miplib3]
import { finish, isContinuous, Run } from "../dist/model/index.js";
import { presolveInteger, presolveLinear } from "../dist/presolve/index.js";
import { listProblems } from "./lib/corpus.js";
import { highsModelOf, loadHighs } from "./lib/peers.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const [shared, ...folders] = process.argv.slice(2);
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
  for (const { name, path } of listProblems(shared, folder)) {
    const problem = readProblemFile(path);
    names.push(name);
    figures.push([sizesOf(problem), byClearcut(problem), byHighs(problem)]);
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
}
