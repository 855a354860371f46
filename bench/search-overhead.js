// What the search costs apart from its LPs: how long a limit or an abort can wait, and what a node takes.
//
//   node --expose-gc bench/search-overhead.js [FOLDER]
//
// A limit takes effect at the next pause, so the longest stretch without one is the worst delay. It is measured on the
// largest instances of MIPLIB 3, for their first seconds, which hold presolve, the root and the first nodes.
import { branchAndBound } from "../dist/bnb/index.js";
import { finish, INTEGER, ProblemBuilder, Run } from "../dist/model/index.js";
import { listProblems } from "./lib/corpus.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable } from "./lib/stats.js";

const LARGEST = ["mitre", "air04", "mkc", "rentacar", "seymour", "swath", "dano3mip", "fast0507", "nw04"];
const SECONDS = 3;

function longestStretch(problem) {
  const run = new Run({ timeLimit: SECONDS });
  const task = branchAndBound(problem, run);
  let longest = 0;
  for (let isDone = false; !isDone;) {
    run.poll();
    const start = performance.now();
    isDone = task.next().done;
    longest = Math.max(longest, performance.now() - start);
  }
  return longest;
}

/** Searches a full binary tree of this depth without any LP, and returns the run. */
function walkTree(depth, nodeSelection, atNode = () => {}) {
  const builder = new ProblemBuilder();
  for (let column = 0; column < 50; column++) builder.addColumn(1, 0, 1, INTEGER);
  const run = new Run();
  const onNode = (node) => {
    atNode(run);
    if (node.depth < depth) node.skipLp();
    else node.prune();
  };
  const onBranch = (node) => node.branchOn(node.depth, 0);
  finish(branchAndBound(builder.build(), run, { presolve: false, nodeSelection }, { onNode, onBranch }), run);
  return run;
}

const { seconds, nodes } = walkTree(20, "depth-first");
console.log(`A node whose LP is skipped: ${((1e6 * seconds) / nodes).toFixed(2)} microseconds`);

const heapUsed = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const heapBefore = heapUsed();
walkTree(17, "best-bound", (run) => {
  if (run.nodes === 100_000)
    console.log(`An open node, without a basis: ${Math.round((heapUsed() - heapBefore) / run.openNodes)} bytes\n`);
});

const instances = listProblems(process.argv[2] ?? "../shared", "miplib3");
printTable([
  ["instance", "nonzeros", "longest wait, ms"],
  ...LARGEST.map((name) => {
    const problem = readProblemFile(instances.find((instance) => instance.name === name).path);
    return [name, problem.columns.index.length, Math.round(longestStretch(problem))];
  }),
]);
