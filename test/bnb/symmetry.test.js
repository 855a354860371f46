import { expect, test } from "vitest";
import { reformulate } from "../../src/bnb/problem/reformulation.js";
import { withLeaders } from "../../src/bnb/symmetry/leaders.js";
import { Stabiliser } from "../../src/bnb/symmetry/stabiliser.js";
import { finish, isFeasible, objectiveAt, Random, Run } from "../../src/model/index.js";
import { bestIntegerPoint, faultOfOutcome } from "./oracle.js";
import { build } from "./random-models.js";
import { ALL_OFF, FUZZ_SCALE, LOGIC_FIRST, search } from "./variants.js";

const list = (length, make = (k) => k) => Array.from({ length }, (_, k) => make(k));
const integer = (cost, upper = 1) => ({ cost, lower: 0, upper, type: "integer" });

/** The largest set of vertices of which no two share an edge. */
function stableSet(count, edges) {
  const rows = edges.map((edge) => ({
    terms: list(count, (j) => Number(edge.includes(j))),
    lower: -Infinity,
    upper: 1,
  }));
  return { columns: list(count, () => integer(-1)), rows, offset: 0 };
}

const ring = (count) => list(count, (k) => [k, (k + 1) % count]);

/** The product of the orbits' sizes along a chain of stabilisers. */
function groupOrder(description) {
  const problem = build(description).toProblem();
  const columns = list(problem.columnCount);
  const run = new Run();
  const stabiliser = finish(Stabiliser.of(problem, new Uint8Array(columns.length), Int32Array.from(columns), run), run);
  let order = 1;
  for (const column of columns) {
    stabiliser.keep(list(column, (earlier) => [earlier]));
    const orbits = stabiliser.orbitsIn(stabiliser.partition.cellOf[column], Infinity);
    order *= orbits.find((orbit) => orbit.includes(column)).length;
  }
  return order;
}

/** Each vertex of a graph gets one colour, and each colour in use costs 1. The last columns say which are in use. */
function colouring(count, edges, colours) {
  const row = (entries, lower, upper) => {
    const terms = list((count + 1) * colours, () => 0);
    for (const [vertex, colour, coefficient] of entries) terms[vertex * colours + colour] = coefficient;
    return { terms, lower, upper };
  };
  const differ = (ends, colour) => row([...ends.map((end) => [end, colour, 1]), [count, colour, -1]], -Infinity, 0);
  const hasOne = (vertex) =>
    row(
      list(colours, (colour) => [vertex, colour, 1]),
      1,
      1,
    );
  return {
    columns: list((count + 1) * colours, (j) => integer(Number(j >= count * colours))),
    rows: [...list(count, hasOne), ...edges.flatMap((ends) => list(colours, (colour) => differ(ends, colour)))],
    offset: 0,
  };
}

/** A grid of columns, with random rows and all their images under cyclic or arbitrary exchanges of the grid's blocks. */
function symmetricModel(seed) {
  const random = new Random(seed);
  const [blocks, width, upper] = [
    [11, 1, 1],
    [4, 3, 1],
    [3, 4, 1],
    [6, 2, 1],
    [4, 2, 2],
    [3, 2, 4],
  ][seed % 6];
  const costs = list(width, () => random.below(7) - 5);
  const rotate = (terms) => [...terms.slice(width), ...terms.slice(0, width)];
  const swap = (terms) => [...terms.slice(width, 2 * width), ...terms.slice(0, width), ...terms.slice(2 * width)];
  const exchanges = blocks <= 4 && random.below(4) > 0 ? [rotate, swap] : [rotate];
  const rows = list(2 + random.below(2)).flatMap(() => {
    const span = width * (1 + random.below(blocks));
    const first = list(blocks * width, (j) => (j < span && random.below(2) === 0 ? random.below(7) - 1 : 0));
    const images = new Map([[String(first), first]]);
    for (const terms of images.values())
      for (const exchange of exchanges) images.set(String(exchange(terms)), exchange(terms));
    const side = 1 + random.below(1 + Math.ceil(0.6 * upper * first.reduce((sum, term) => sum + Math.abs(term))));
    return [...images.values()].map((terms) => ({ terms, lower: -Infinity, upper: side }));
  });
  for (let place = 0; place < width; place++) {
    const terms = list(blocks * width, (j) => Number(j % width === place));
    const lower = [0, 1, 1, blocks - 2][random.below(4)];
    if (lower > 0) rows.push({ terms, lower, upper: lower + random.below(3) });
  }
  const keys = list(blocks * width, () => random.next());
  const order = list(blocks * width).sort((a, b) => keys[a] - keys[b]);
  return {
    columns: order.map((j) => integer(costs[j % width], upper)),
    rows: rows.map((row) => ({ ...row, terms: order.map((j) => row.terms[j]) })),
    offset: 0,
  };
}

test("finds the known groups of some graphs", () => {
  const petersen = list(5).flatMap((k) => [
    [k, (k + 1) % 5],
    [k, k + 5],
    [k + 5, ((k + 2) % 5) + 5],
  ]);
  // Frucht's graph is cubic, so that all its vertices look alike, and yet it has no symmetry.
  const chords = [-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2].map((jump, k) => [k, (k + jump + 12) % 12]);
  const frucht = [...ring(12), ...chords.filter(([from, to]) => from < to)];
  const hypercube = list(16).flatMap((k) => [1, 2, 4, 8].filter((bit) => k & bit).map((bit) => [k, k ^ bit]));
  expect(groupOrder(stableSet(7, ring(7)))).toBe(14);
  expect(groupOrder(stableSet(10, petersen))).toBe(120);
  expect(groupOrder(stableSet(12, frucht))).toBe(1);
  expect(groupOrder(stableSet(16, hypercube))).toBe(384);
  expect(groupOrder(colouring(5, ring(5), 6))).toBe(10 * 720);
});

test("keeps the optimum of symmetric problems, in smaller trees, and a debug solution agrees", () => {
  const variants = [
    ALL_OFF,
    { ...ALL_OFF, symmetry: true },
    { ...ALL_OFF, symmetry: true, presolve: true },
    { presolve: false, cuts: false, heuristics: false, clauseLearning: false },
    LOGIC_FIRST,
  ];
  const nodes = variants.map(() => 0);
  for (let seed = 0; seed < 60 * FUZZ_SCALE; seed++) {
    const description = symmetricModel(seed);
    const { objective, point } = bestIntegerPoint(description.columns, description.rows);
    const debugSolution = seed % 5 > 0 && point ? Float64Array.from(point) : undefined;
    variants.forEach((variant, k) => {
      const outcome = search(build(description), { ...variant, debugSolution });
      expect(faultOfOutcome(description, outcome, objective), `seed ${seed}, variant ${k}`).toBeUndefined();
      nodes[k] += outcome.run.nodes;
    });
  }
  expect(nodes[1]).toBeLessThan(0.6 * nodes[0]);
});

test("gives a clique the first colours, and takes any colouring to its copy with those", () => {
  const clique = [1, 3, 4].flatMap((to) => list(to, (from) => [from, to])).filter(([from]) => from !== 2);
  const problem = build(colouring(6, [...clique, [2, 4], [2, 5]], 6)).toProblem();
  const run = new Run();
  const fixed = finish(withLeaders(reformulate(problem), run), run);
  const leaders = list(36).filter((column) => fixed.problem.lower[column] === 1);
  expect(leaders.map((column) => Math.floor(column / 6))).toEqual([0, 1, 3, 4]);
  expect(leaders.map((column) => column % 6).sort()).toEqual([0, 1, 2, 3]);
  const point = new Float64Array(42);
  [5, 2, 5, 4, 0, 3].forEach((colour, vertex) => (point[6 * vertex + colour] = point[36 + colour] = 1));
  const copy = fixed.reduce(point);
  expect([isFeasible(fixed.problem, point), isFeasible(fixed.problem, copy)]).toEqual([false, true]);
  expect(objectiveAt(problem, copy)).toBe(5);
});

test("orders the starts of identical jobs, and keeps the best schedule", () => {
  const nodes = [0, 0];
  for (let seed = 0; seed < 8; seed++) {
    const random = new Random(seed);
    const kinds = list(2, () => ({ time: (4 + random.below(20)) / 4, cost: (100 + random.below(900)) / 100 }));
    const jobs = list(5, () => kinds[random.below(2)]);
    const pairs = list(5).flatMap((a) => list(5, (b) => [a, b]).filter(([, b]) => a !== b));
    const before = (a, b) => 5 + pairs.findIndex((pair) => pair[0] === a && pair[1] === b);
    const row = (entries, lower, upper) => ({ terms: list(25, (j) => entries[j] ?? 0), lower, upper });
    const description = {
      columns: [
        ...jobs.map(({ cost }) => ({ cost, lower: 0, upper: 30, type: "continuous" })),
        ...pairs.map(() => integer(0)),
      ],
      rows: pairs.flatMap(([a, b]) => [
        row({ [a]: 1, [b]: -1, [before(a, b)]: 40 }, -Infinity, 40 - jobs[a].time),
        row({ [before(a, b)]: 1, [before(b, a)]: 1 }, 1, 1),
      ]),
      offset: 0,
    };
    // Smith's rule: on one machine, the least weighted sum of starts takes the jobs by time per cost.
    const order = list(5).sort((a, b) => jobs[a].time / jobs[a].cost - jobs[b].time / jobs[b].cost);
    const starts = list(5, (job) =>
      order.slice(0, order.indexOf(job)).reduce((sum, other) => sum + jobs[other].time, 0),
    );
    const debugSolution = Float64Array.of(...starts, ...pairs.map(([a, b]) => Number(starts[a] < starts[b])));
    const minimum = starts.reduce((sum, start, job) => sum + start * jobs[job].cost, 0);
    [false, true].forEach((symmetry, k) => {
      const outcome = search(build(description), { ...ALL_OFF, presolve: true, symmetry, debugSolution });
      expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}`).toBeUndefined();
      nodes[k] += outcome.run.nodes;
    });
  }
  expect(nodes[1]).toBeLessThan(0.5 * nodes[0]);
});

test("leaves symmetry alone when a callback may tell the copies apart", () => {
  const description = colouring(3, ring(3), 4);
  const onCandidate = (candidate) => {
    if (candidate.values[12] > 0.5) candidate.reject();
  };
  expect([...search(build(description), {}, { onCandidate }).values.slice(12)]).toEqual([0, 1, 1, 1]);
});
