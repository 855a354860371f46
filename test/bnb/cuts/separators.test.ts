import { expect, test } from "vitest";
import { separateAggregations } from "../../../src/bnb/cuts/separators/aggregation.js";
import { separateCliques } from "../../../src/bnb/cuts/separators/cliques.js";
import { separateGomory } from "../../../src/bnb/cuts/separators/gomory.js";
import { separateImpliedBounds } from "../../../src/bnb/cuts/separators/implied-bounds.js";
import { separateKnapsackRows } from "../../../src/bnb/cuts/separators/knapsack-rows.js";
import { separatePaths } from "../../../src/bnb/cuts/separators/paths.js";
import { separateZeroHalf } from "../../../src/bnb/cuts/separators/zero-half.js";
import { INTEGER, type Problem, ProblemBuilder, type TraceEvent } from "../../../src/model/index.js";
import { addRow } from "./models.js";
import { Root } from "./root.js";
import { optimumByEnumeration } from "./vertices.js";

/** Integer columns from 0 to `upper`; each row lists its coefficients and then its upper side. */
function integerProgram(cost: number[], upper: number, rows: number[][]): Problem {
  const builder = new ProblemBuilder();
  for (const price of cost) builder.addColumn(price, 0, upper, INTEGER);
  for (const row of rows)
    addRow(
      builder,
      -Infinity,
      cost.map((_, column) => [row[column], column]),
      row[cost.length],
    );
  return builder.build();
}

/** The largest set of vertices without an edge. Edges are written as two digits. */
function stableSet(size: number, edges: string): Problem {
  const vertices = Array.from({ length: size }, (_, vertex) => String(vertex));
  const rows = edges.split(" ").map((edge) => [...vertices.map((vertex) => Number(edge.includes(vertex))), 1]);
  return integerProgram(
    vertices.map(() => -1),
    1,
    rows,
  );
}

/** One sink whose demand is met over arcs with fixed charges. */
function fixedCharge(
  demand: number,
  arcs: { charge: number; price: number; capacity: number; bigM: number }[],
): Problem {
  const builder = new ProblemBuilder();
  const flows = arcs.map(({ charge, price, capacity, bigM }) => {
    const flow = builder.addColumn(price, 0, capacity);
    addRow(
      builder,
      -Infinity,
      [
        [1, flow],
        [-bigM, builder.addColumn(charge, 0, 1, INTEGER)],
      ],
      0,
    );
    return [1, flow] as const;
  });
  addRow(builder, demand, flows, Infinity);
  return builder.build();
}

const twoArcs = (bigM: number): Problem =>
  fixedCharge(10, [
    { charge: 30, price: 1, capacity: 10, bigM },
    { charge: 20, price: 3, capacity: 10, bigM },
  ]);

const threeArcs = fixedCharge(
  10,
  [7, 6, 5].map((capacity) => ({ charge: 10, price: 0, capacity, bigM: capacity })),
);

test.each([
  [
    "Gomory",
    separateGomory,
    integerProgram([0, -1], 9, [
      [3, 2, 6],
      [-3, 2, 0],
    ]),
  ],
  ["cover", separateKnapsackRows, integerProgram([-1, -1, -1, -1], 1, [[5, 6, 7, 9, 15]])],
  ["rounding", separateKnapsackRows, integerProgram([-1, -1], 9, [[4, 5, 18]])],
  ["clique", separateCliques, stableSet(4, "01 02 03 12 13 23")],
  ["zero-half", separateZeroHalf, stableSet(7, "01 12 23 34 45 56 60")],
  ["implied bound", separateImpliedBounds, twoArcs(1e9)],
  ["flow", separateAggregations, threeArcs],
])("%s cuts alone close the gap of their model", (_, separator, problem) => {
  const optimum = optimumByEnumeration(problem);
  expect(new Root(problem).solve()).toBeLessThan(optimum - 0.4);
  expect(new Root(problem).separate([separator])).toBeCloseTo(optimum, 5);
});

// A column without a bound pays for the rounding of its coefficient with a small term in the cut.
test.each([
  { separator: separateAggregations, mostStock: 100, digits: 5 },
  { separator: separateAggregations, mostStock: Infinity, digits: 3 },
  { separator: separatePaths, mostStock: 100, digits: 5 },
  { separator: separatePaths, mostStock: Infinity, digits: 3 },
])(
  "$separator.name reaches Wagner and Whitin's optimum of lot sizing, with stock up to $mostStock",
  ({ separator, mostStock, digits }) => {
    const demands = [4, 7, 3, 9, 5, 6];
    const setUp = 12;
    const builder = new ProblemBuilder();
    let stock = builder.addColumn(0, 0, 0);
    for (const demand of demands) {
      const made = builder.addColumn(0, 0, Infinity);
      const left = builder.addColumn(1, 0, mostStock);
      addRow(
        builder,
        demand,
        [
          [1, stock],
          [1, made],
          [-1, left],
        ],
        demand,
      );
      addRow(
        builder,
        -Infinity,
        [
          [1, made],
          [-100, builder.addColumn(setUp, 0, 1, INTEGER)],
        ],
        0,
      );
      stock = left;
    }
    const best = [0];
    for (let end = 1; end <= demands.length; end++) {
      const holding = (start: number): number =>
        demands.slice(start, end).reduce((sum, demand, wait) => sum + demand * wait, 0);
      best.push(Math.min(...best.map((before, start) => before + setUp + holding(start))));
    }
    expect(new Root(builder.build()).separate([separator])).toBeCloseTo(best[demands.length], digits);
  },
);

test("the trace names each cut that enters the LP", () => {
  const events: TraceEvent[] = [];
  new Root(stableSet(3, "01 12 20"), { onTrace: (event) => events.push(event) }).separate([separateCliques]);
  expect(events.filter(({ type }) => type === "cut")).toMatchObject([
    { source: "clique", nonzeros: 3, violation: expect.closeTo(0.5) },
  ]);
});
