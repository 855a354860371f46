import { expect, test } from "vitest";
import { ColouredGraph } from "../../src/bnb/symmetry/coloured-graph.js";
import { SymmetryDetector } from "../../src/bnb/symmetry/detection.js";
import { someMembers } from "../../src/bnb/symmetry/group.js";
import { finish, Random, Run } from "../../src/model/index.js";
import { faultOfOutcome, trueMinimum } from "./oracle.js";
import { build } from "./random-models.js";
import { ALL_OFF, search } from "./variants.js";

/** The largest set of vertices of which no two share an edge. */
function stableSet(count, edges) {
  const columns = Array.from({ length: count }, () => ({ cost: -1, lower: 0, upper: 1, type: "integer" }));
  const rows = edges.map((edge) => ({
    terms: columns.map((_, j) => Number(edge.includes(j))),
    lower: -Infinity,
    upper: 1,
  }));
  return { columns, rows, offset: 0 };
}

const ring = (count, jumps) =>
  jumps.flatMap((jump) => Array.from({ length: count }, (_, k) => [k, (k + jump) % count]));

function groupOrder(description) {
  const problem = build(description).toProblem();
  const run = new Run();
  const graph = new ColouredGraph(problem, new Uint8Array(problem.columnCount), run);
  const generators = finish(
    new SymmetryDetector(graph, Int32Array.from(problem.cost.keys()), run, 1e8).findGenerators(),
    run,
  );
  return 1 + finish(someMembers(generators, 1000, 1e8, run), run).length;
}

test("finds the known groups of some graphs", () => {
  const petersen = [0, 1, 2, 3, 4].flatMap((k) => [
    [k, (k + 1) % 5],
    [k, k + 5],
    [k + 5, ((k + 2) % 5) + 5],
  ]);
  // Frucht's graph is cubic, so that all its vertices look alike, and yet it has no symmetry.
  const chords = [-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2].map((jump, k) => [k, (k + jump + 12) % 12]);
  const frucht = [...ring(12, [1]), ...chords.filter(([from, to]) => from < to)];
  expect(groupOrder(stableSet(7, ring(7, [1])))).toBe(14);
  expect(groupOrder(stableSet(10, petersen))).toBe(120);
  expect(groupOrder(stableSet(12, frucht))).toBe(1);
});

test("orbital fixing keeps the optimum of circulant problems, and shrinks their trees", () => {
  const nodes = [0, 0];
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const count = 10 + random.below(4);
    const pattern = Array.from({ length: count }, () => (random.below(3) === 0 ? 1 + random.below(4) : 0));
    const upper = 3 + random.below(4);
    const rows = pattern.map((_, shift) => ({
      terms: pattern.map((_, j) => pattern[(j + shift) % count]),
      lower: -Infinity,
      upper,
    }));
    const description = { ...stableSet(count, []), rows };
    const minimum = trueMinimum(description);
    [false, true].forEach((symmetry, k) => {
      const outcome = search(build(description), {
        ...ALL_OFF,
        symmetry,
        propagation: seed % 2 === 0,
        conflicts: true,
      });
      expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}`).toBeUndefined();
      nodes[k] += outcome.run.nodes;
    });
  }
  expect(nodes[1]).toBeLessThan(0.7 * nodes[0]);
});
