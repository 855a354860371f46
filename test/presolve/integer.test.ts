import { describe, expect, test } from "vitest";
import { negative, positive } from "../../src/domain/index.js";
import { finish, INTEGER, isFeasible, Model, type Problem, Run, SEMI } from "../../src/model/index.js";
import { type IntegerPresolveSettings, presolveInteger, type ReducedProblem } from "../../src/presolve/index.js";
import { postsolve } from "../../src/presolve/postsolve/postsolve.js";
import { exactly } from "../support/exact-lp.js";
import { denseLp } from "../support/random-lp.js";
import { CAMPAIGNS } from "./campaigns.js";
import { enumerate, forEachAssignment, solveWithoutPresolve } from "./checks.js";
import { reducibleMip } from "./reducible.js";

const BINARY = [0, 1];

function presolved(problem: Problem, settings: Partial<IntegerPresolveSettings> = {}): ReducedProblem {
  const run = new Run();
  return finish(presolveInteger(problem, run, { dualReductions: false, ...settings }), run) as ReducedProblem;
}

function integerProblem(...description: Parameters<typeof denseLp>): Problem {
  const problem = denseLp(...description);
  problem.kind.fill(INTEGER);
  return problem;
}

/** Rows with mixed signs lock every column both ways, so that dual reductions leave something to probe. */
function shortKnapsacks(seed: number): Problem {
  const { random } = new Run({ seed });
  const bounds = [...Array(6).fill(BINARY), [0, 3]];
  const draw = () => bounds.map(() => (random.next() < 0.6 ? Math.floor(13 * random.next()) - 5 : 0));
  return integerProblem(
    draw(),
    Array.from({ length: 6 }, () => [draw(), -Infinity, 6]),
    bounds,
  );
}

describe("integer presolve agrees with enumeration", () => {
  test("on pure integer problems, with every integer rule in use", () => {
    const rules = new Set<string>();
    for (let seed = 0; seed < 700; seed++) CAMPAIGNS["pure integer"](seed, rules);
    const expected = `bound-tightening clique-extension clique-merging coefficient-tightening congruence dominated-column
      dominated-row dual-substitution integer-row minor-terms nested-equation probing probing-coefficient
      probing-substitution`;
    expect([...rules]).toEqual(expect.arrayContaining(expected.split(/\s+/)));
  });

  test("on continuous columns that hang on binaries", () => {
    const rules = new Set<string>();
    for (let seed = 0; seed < 150; seed++) CAMPAIGNS.linked(seed, rules);
    expect([...rules]).toEqual(expect.arrayContaining(["dual-bound-tightening", "implied-integer", "sparsification"]));
  });

  test("on rows over exclusive options", () => {
    const rules = new Set<string>();
    for (let seed = 0; seed < 150; seed++) CAMPAIGNS.choices(seed, rules);
    expect([...rules]).toEqual(expect.arrayContaining(["clique-coefficient", "clique-redundant-row"]));
  });

  test.each([
    ["mixed", 150],
    ["mixed, huge bounds", 300],
    ["mixed, often unbounded", 500],
    ["mixed, in other units", 150],
    ["mixed, big-M, exact", 25],
    ["as written, exact", 250],
    ["as written, wide integers", 1500],
  ])("on %s problems", (name, count) => {
    for (let seed = 0; seed < count; seed++) CAMPAIGNS[name](seed);
  });
});

describe("what integer presolve hands on", () => {
  test.each([
    [false, 160],
    [true, 900],
  ])("implications hold at every reduced point, with dual reductions %s", (dualReductions, seeds) => {
    let count = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const { problem, implications } = presolved(
        seed % 2 ? reducibleMip(seed, { continuous: 0 }) : shortKnapsacks(seed),
        { dualReductions },
      );
      if (problem === undefined || implications.cliques.length + implications.bounds.length === 0) continue;
      count++;
      forEachAssignment(problem, ({ lower: point }) => {
        if (!isFeasible(problem, point)) return;
        const valueOf = (literal: number) => (literal & 1 ? 1 : -1) * point[literal >> 1];
        const isTrue = (literal: number) => point[literal >> 1] === (literal & 1);
        expect(implications.cliques.filter((clique) => clique.filter(isTrue).length > 1)).toEqual([]);
        expect(
          implications.bounds.filter(
            ({ cause, literal, lowerBound }) => isTrue(cause) && valueOf(literal) < lowerBound,
          ),
        ).toEqual([]);
      });
    }
    expect(count).toBeGreaterThan(10);
  });

  test("a given implication is renumbered, and dropped if its column is rescaled", () => {
    // Column 0 is fixed, and the equation makes column 2 odd, so that it comes to stand for (x - 1) / 2.
    const problem = integerProblem(
      [1, 1, 1, 1, 1],
      [[[0, 4, 3, 10, 14], 101, 101]],
      [[1, 1], BINARY, [0, 30], [0, 9], [0, 6]],
    );
    const bounds = [
      { cause: positive(1), literal: negative(2), lowerBound: -3 },
      { cause: positive(1), literal: negative(3), lowerBound: -8 },
    ];
    const reduced = presolved(problem, { effort: "light", implications: { cliques: [], bounds } });
    expect([...reduced.originalColumn]).toEqual([1, 2, 3, 4]);
    expect(reduced.implications.bounds).toEqual([{ cause: positive(0), literal: negative(2), lowerBound: -8 }]);
  });

  test("a structured clone of the undo log restores the same points", () => {
    let steps = 0;
    for (let seed = 0; seed < 100; seed++) {
      const reduced = presolved(reducibleMip(seed), { dualReductions: true });
      if (typeof reduced === "string") continue;
      const values = reduced.problem.lower.map((bound) => (Number.isFinite(bound) ? bound : 0));
      const copy = structuredClone(reduced.undoLog);
      expect(postsolve(copy, new Run(), { values }).values).toEqual(reduced.restorePoint(values));
      steps += copy.steps.length;
    }
    expect(steps).toBeGreaterThan(100);
  });
});

describe("integer presolve", () => {
  test("keeps an unbounded problem unbounded when its dual bounds go round in a circle", () => {
    for (const seed of [16, 635, 1167, 1168]) CAMPAIGNS["mixed, often unbounded"](seed);
  });

  test("doesn't force a column that costs nothing to a bound of 1e20", () => CAMPAIGNS["mixed, huge bounds"](10472));

  test("cuts a big-M down to the bound that it switches on", () => {
    const problem = denseLp([-1, 3], [[[1, -1e9], -Infinity, 0]], [[0, 7], BINARY]);
    problem.kind[1] = INTEGER;
    expect([...presolved(problem).problem.columns.value]).toEqual([1, -7]);
  });

  test("doesn't round a bound that is an integer only within the integrality tolerance", () => {
    const reduced = presolved(integerProblem([-1], [[[1e9], -Infinity, 1e9 - 1]], [BINARY]));
    expect([...reduced.restorePoint(new Float64Array())]).toEqual([0]);
  });

  test("doesn't move a penalty to where it would cancel against a constant", () => {
    // A demand of 50 is made at two sites, or goes short at 1e9 a unit.
    const rows = [
      [[1, 1, 1, 0, 0], 50, 50],
      [[1, 0, 0, -40, 0], -Infinity, 0],
      [[0, 1, 0, 0, -30], -Infinity, 0],
    ];
    const problem = denseLp([1.5, 1.25, 1e9, 7, 9], rows, [[0, 40], [0, 30], [0, Infinity], BINARY, BINARY]);
    problem.kind.fill(INTEGER, 3);
    const reduced = presolved(problem, { dualReductions: true }).problem;
    expect([reduced.offset, ...reduced.cost]).toEqual([0, 1.5, 1.25, 1e9, 7, 9]);
  });

  test("reads prices as cents", () => {
    const withTotal = (total: number) => integerProblem([1, 1, 1], [[[591.42, 699.88, 780.91], total, total]]);
    const reduced = presolved(withTotal(1167252.68), { keep: Uint8Array.of(1, 1, 1) }).problem;
    expect([...reduced.columns.value, ...reduced.rowLower, ...reduced.rowUpper]).toEqual([
      59142, 69988, 78091, 116725268, 116725268,
    ]);
    expect(presolved(withTotal(1167252.685))).toBe("infeasible");
  });

  test.each([
    ["thirds in 16 digits", [1 / 3, 2 / 3], 1, [1, 1]],
    ["thirds in 9 digits", [0.333333333, 0.5], 2, [3, 2]],
    ["a side summed in floating point", [0.1, 0.2], 0.1 + 0.2, [1, 1]],
    ["a term that its side is too large to show", [9e7, 2.4e-9], 9e7, [1, 1]],
  ])("keeps a point that misses an equation only through %s", (_, coefficients, side, point) => {
    const reduced = presolved(
      integerProblem(
        [1, 1],
        [[coefficients, side, side]],
        [
          [0, 3],
          [0, 3],
        ],
      ),
    );
    const image = reduced.reducePoint(point);
    expect(isFeasible(reduced.problem, image)).toBe(true);
    expect([...reduced.restorePoint(image)]).toEqual(point);
  });

  test("takes bounds that cross by a rounding error for equal", () => {
    const reduced = presolved(denseLp([1], [], [[0.1 + 0.2, 0.3]]));
    expect([...reduced.restorePoint(new Float64Array())]).toEqual([0.3]);
  });

  test("keeps apart two equations that are parallel to 14 digits", () => {
    // Their difference says that the second column is 1e9.
    const rows = [
      [[1, 1], 0, 0],
      [[1, 1.00000000000001], 1e-5, 1e-5],
    ];
    const free = [-Infinity, Infinity];
    const reduced = presolved(denseLp([0, 0], rows, [free, free]));
    expect([...reduced.restorePoint(new Float64Array())]).toEqual([-1e9, 1e9]);
  });

  test("removes thousands of fixed columns with inexact terms, and widens their row only once", () => {
    const weights = Array.from({ length: 2000 }, (_, column) => (column + 1) / 7);
    const bounds = weights.map((_, column) => (column < 3 ? [0, 1e6] : [3, 3]));
    const side = 1e6 + 1 / 3;
    const { problem } = presolved(denseLp(weights, [[weights, -Infinity, side]], bounds));
    const fixedPart = weights.slice(3).reduce((sum, weight) => sum.add(exactly(weight).mul(3)), exactly(0));
    const widening = exactly(problem.rowUpper[0]).sub(exactly(side).sub(fixedPart)).valueOf();
    const lowering = fixedPart.sub(exactly(problem.offset)).valueOf();
    expect(problem.columnCount).toBe(3);
    for (const amount of [widening, lowering]) expect(amount >= 0 && amount < 2e-7).toBe(true);
  });

  test("doesn't try to move a cost through one long row for each of its columns", () => {
    const workFor = (length: number): number => {
      const costs = Array.from({ length }, (_, column) => (column === length - 1 ? 1 / 3 : 1 + column / 100));
      const problem = integerProblem(
        costs,
        [[costs.map(() => 1), length, length]],
        costs.map(() => [0, 9]),
      );
      const run = new Run();
      finish(presolveInteger(problem, run, { dualReductions: true, effort: "light" }), run);
      return run.work;
    };
    expect(workFor(4000) / workFor(500)).toBeLessThan(12);
  });

  test("merges three pairs into one clique", () => {
    const pairs = [
      [1, 1, 0],
      [0, 1, 1],
      [1, 0, 1],
    ].map((row) => [row, -Infinity, 1]);
    const { problem } = presolved(integerProblem([-1, -1, -1], pairs, [BINARY, BINARY, BINARY]));
    expect([problem.rowCount, problem.rowUpper[0], ...problem.columns.value]).toEqual([1, 1, 1, 1, 1]);
  });

  test("settles equations over unbounded integers by their divisors", () => {
    const free = [-Infinity, Infinity];
    expect(presolved(integerProblem([0, 0], [[[2, 4], 1e9 + 1, 1e9 + 1]], [free, free]))).toBe("infeasible");
    const reduced = presolved(integerProblem([0, 0], [[[1001, 997], 123456789, 123456789]], [free, free]));
    expect(reduced.problem.rowCount).toBe(0);
    const [x, y] = reduced.restorePoint(Float64Array.of(3));
    expect([1001 * x + 997 * y, x % 1, y % 1]).toEqual([123456789, 0, 0]);
  });

  test("soon gives up on two rows that raise each other's bounds for ever", () => {
    const run = new Run();
    const rows = [
      [[1, -1, 0], 1, Infinity],
      [[-1, 1, -1], 1, Infinity],
    ];
    finish(presolveInteger(integerProblem([1, 1, 1], rows), run, { dualReductions: false, effort: "light" }), run);
    expect(run.work).toBeLessThan(100_000);
  });

  test("finds a continuous column that an equation makes whole", () => {
    const problem = denseLp(
      [1, 1, 1],
      [[[1, -2, -3], 0, 0]],
      [
        [1, 20],
        [0, 9],
        [0, 9],
      ],
    );
    problem.kind.fill(INTEGER, 1);
    expect([...presolved(problem).impliedInteger]).toEqual([1, 0, 0]);
  });

  test("finds that a product of binaries is an integer, unless one of its rows is missing", () => {
    const rows = [
      [[1, 1, 0, 0], 0.5, 1.5],
      [[1, 0, -1, 0], -Infinity, 0],
      [[1, 0, 0, -1], -Infinity, 0],
      [[1, 0, -1, -1], -1, Infinity],
    ];
    const flagsWith = (count: number) => {
      const problem = denseLp([1, 1, 1, 1], rows.slice(0, count), Array(4).fill(BINARY));
      problem.kind.fill(INTEGER, 2);
      return [...presolved(problem, { keep: Uint8Array.of(1, 1, 1, 1) }).impliedInteger];
    };
    expect([flagsWith(4), flagsWith(3)]).toEqual([
      [1, 0, 0, 0],
      [0, 0, 0, 0],
    ]);
  });

  test("counts a makespan in the quarter hours that its jobs take", () => {
    // Three jobs go to the first machine or the second.
    const rows = [
      [[1, -1.25, -0.5, -2], 0, Infinity],
      [[1, 1.75, 1, 1.5], 4.25, Infinity],
    ];
    const problem = denseLp([8, 0, 0, 0], rows, [[0, Infinity], BINARY, BINARY, BINARY]);
    problem.kind.fill(INTEGER, 1);
    const reduced = presolved(problem, { dualReductions: true, effort: "light" });
    expect([reduced.impliedInteger[0], reduced.problem.cost[0]]).toEqual([1, 2]);
    expect([...reduced.restorePoint(Float64Array.of(7, 1, 1, 0))]).toEqual([1.75, 1, 1, 0]);
  });

  test("cuts a big-M down to the demand that its shipment serves", () => {
    const rows = [
      [[1, 1, 0, 0], 12.75, Infinity],
      [[1, 0, -1e6, 0], -Infinity, 0],
      [[0, 1, 0, -1e6], -Infinity, 0],
    ];
    const problem = denseLp([1, 2, 30, 20], rows, [[0, Infinity], [0, Infinity], BINARY, BINARY]);
    problem.kind.fill(INTEGER, 2);
    const { value } = presolved(problem, { dualReductions: true, effort: "light" }).problem.columns;
    expect(Math.min(...value)).toBe(-12.75);
  });

  test("keeps the columns of sets and indicators, and narrows semi-continuous ones", () => {
    const model = new Model();
    const fixed = model.addVariable({ lower: 2, upper: 2 });
    const [first, second] = [model.addVariable({ upper: 5 }), model.addVariable({ upper: 5 })];
    const binary = model.addVariable({ type: "binary" });
    const [on, off, either] = [1, 2, 3].map(() => model.addVariable({ type: "semi-continuous", lower: 3, upper: 9 }));
    model.addSos([first, second], { type: 1 });
    model.addIndicator(binary, 1, [[1, second]], { upper: 1 });
    model.addConstraint(
      [
        [1, on],
        [1, fixed],
      ],
      { lower: 3 },
    );
    model.addConstraint([[1, off]], { upper: 2 });
    model.addConstraint([[1, either]], { upper: 6 });
    const { problem } = presolved(model.toProblem(), { dualReductions: true });
    expect([...problem.orderedSets[0].columns]).toEqual([0, 1]);
    expect([problem.indicators[0].column, ...problem.indicators[0].row.index]).toEqual([2, 1]);
    expect([3, 4, 5].map((j) => [problem.kind[j], problem.lower[j], problem.upper[j]])).toEqual([
      [0, 3, 9],
      [0, 0, 0],
      [SEMI, 3, 6],
    ]);
  });

  test.each([1, -1])("holds a semi-continuous column to a row with a large coefficient (sign %i)", (sign) => {
    const withLeastActivity = (least: number): Problem => {
      const problem = denseLp([sign], [[[sign * 1e7], least, Infinity]], [sign > 0 ? [2, 10] : [-10, -2]]);
      problem.kind[0] = SEMI;
      return problem;
    };
    // Zero misses the first row by 1, and the far bound misses the second by 1.
    const { kind, lower, upper } = presolved(withLeastActivity(1)).problem;
    expect([kind[0], lower[0], upper[0]]).toEqual(sign > 0 ? [0, 2, 10] : [0, -10, -2]);
    expect(presolved(withLeastActivity(1e8 + 1))).toBe("infeasible");
  });

  test("carries a true debug solution through, and names the reduction that excludes a false one", () => {
    const excluded: string[] = [];
    const onExcluded = (description: string) => excluded.push(description);
    for (let seed = 0; seed < 150; seed++) {
      const problem = reducibleMip(seed, { continuous: 0 });
      const debugSolution = enumerate(problem, solveWithoutPresolve)[0]?.values;
      if (debugSolution === undefined) continue;
      const reduced = presolved(problem, { dualReductions: true, debugSolution, onExcluded });
      expect(reduced.debugSolution).toEqual(reduced.reducePoint(debugSolution));
    }
    expect(excluded).toEqual([]);
    presolved(integerProblem([-1], [[[2], -Infinity, 7]]), { debugSolution: [4], onExcluded });
    expect(excluded).toEqual(['the reduction "singleton-row" on row c1 on column x1']);
  });
});
