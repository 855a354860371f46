import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/lib/linear-families.js";
import { finish, Random, Run } from "../../src/model/index.js";
import { Simplex } from "../../src/simplex/index.js";
import { solveExactly } from "../support/exact-lp.js";
import { denseLp, randomLp } from "../support/random-lp.js";
import { boundOf, expectEvidence, expectExactAnswer, start } from "./evidence.js";

const VARIANTS = ["auto", "dual", "primal"].flatMap((algorithm) => [
  { algorithm, factorisation: "dense", scaling: false },
  { algorithm, factorisation: "sparse", pricing: algorithm === "auto" ? "auto" : "devex" },
]);
const LARGER = { rows: 70, columns: 110, density: 0.08 };

function expectEveryVariantExact(lp) {
  const exact = solveExactly(lp);
  for (const settings of VARIANTS) {
    const { simplex, solve } = start(lp, settings);
    expectExactAnswer(lp, simplex, solve(), exact);
  }
  return exact;
}

describe("the simplex", () => {
  it("agrees with exact arithmetic on random programs of every status", () => {
    const seen = new Set();
    fc.assert(
      fc.property(fc.nat(), (seed) => void seen.add(expectEveryVariantExact(randomLp(seed)).status)),
      { seed: 1, numRuns: 400 },
    );
    expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
  });

  it("takes fewer primal pivots by steepest edge than by Devex, to the same optimum", () => {
    const lp = generate("packing", 3000);
    const [steepest, devex] = ["steepest-edge", "devex"].map((pricing) => {
      const run = new Run();
      const simplex = new Simplex(lp, run, { algorithm: "primal", pricing });
      expectEvidence(lp, simplex, finish(simplex.solve(), run));
      return { objective: simplex.objective(), pivots: run.iterations };
    });
    expect(steepest.objective).toBeCloseTo(devex.objective, 6);
    expect(steepest.pivots).toBeLessThan(0.8 * devex.pivots);
  });

  it("stops near a limit on its work, and goes on from there to the optimum", () => {
    const lp = generate("packing", 3000);
    const whole = start(lp);
    whole.solve();
    const { simplex, run, solve } = start(lp);
    expect(solve({ workLimit: whole.run.work / 4 })).toBe("iteration-limit");
    expect(run.work).toBeLessThan(whole.run.work / 2);
    expectEvidence(lp, simplex, solve());
  });

  it("gives one answer, with its evidence, by every algorithm and factorisation on larger programs", () => {
    for (let seed = 0; seed < 60; seed++) {
      const lp = randomLp(seed, { ...LARGER, density: seed % 3 === 0 ? 0.5 : 0.08 });
      const answers = VARIANTS.map((settings) => {
        const { simplex, solve } = start(lp, settings);
        const status = solve();
        expectEvidence(lp, simplex, status);
        return { status, objective: status === "optimal" ? simplex.objective() : 0 };
      });
      for (const answer of answers)
        expect(answer).toEqual({ ...answers[0], objective: expect.closeTo(answers[0].objective, 5) });
    }
  });

  it.each([
    [
      "Beale",
      -0.05,
      [-0.75, 150, -0.02, 6],
      [
        [0.25, -60, -0.04, 9, 0],
        [0.5, -90, -0.02, 3, 0],
        [0, 0, 1, 0, 1],
      ],
    ],
    [
      "Chvátal",
      -1,
      [-10, 57, 9, 24],
      [
        [0.5, -5.5, -2.5, 9, 0],
        [0.5, -1.5, -0.5, 1, 0],
        [1, 0, 0, 0, 1],
      ],
    ],
    [
      "Kuhn",
      -2,
      [-2, -3, 1, 12],
      [
        [-6, -27, 3, 27, 0],
        [1, 3, -1, -6, 0],
        [2, 3, -1, -12, 2],
      ],
    ],
    [
      "Hall and McKinnon",
      undefined,
      [-2.3, -2.15, 13.55, 0.4],
      [
        [0.4, 0.2, -1.4, -0.2, 0],
        [-7.8, -1.4, 7.8, 0.4, 0],
      ],
    ],
  ])("doesn't cycle on the example of %s", (_name, optimum, cost, rows) => {
    const lp = denseLp(
      cost,
      rows.map((row) => [row.slice(0, -1), -Infinity, row.at(-1)]),
    );
    expect(expectEveryVariantExact(lp).objective).toBe(optimum);
  });

  it("solves programs without rows, without columns, or with an empty row", () => {
    expect(expectEveryVariantExact(denseLp([], [])).status).toBe("optimal");
    expect(
      expectEveryVariantExact(
        denseLp(
          [1, -1],
          [],
          [
            [2, 3],
            [2, 3],
          ],
        ),
      ).objective,
    ).toBe(-1);
    expect(expectEveryVariantExact(denseLp([-1], [])).status).toBe("unbounded");
    expect(expectEveryVariantExact(denseLp([], [[[], 1, 2]])).status).toBe("infeasible");
    expect(expectEveryVariantExact(denseLp([1], [[[0], -1, 2]])).status).toBe("optimal");
  });

  it("gives the same answers when every bound is near a billion, or the rows and columns are far out of scale", () => {
    for (let seed = 0; seed < 500; seed++) {
      const lp = randomLp(seed, { rows: 7, columns: 8, density: 0.4 });
      const random = new Random(seed);
      const plain = start(lp);
      const status = plain.solve();
      const draw = () => 10 ** (9 * random.next() - 4.5);
      const large = 1e8 * (1 + 9 * random.next());
      const rescalings = [
        { rows: lp.rowLower.map(draw), columns: lp.cost.map(draw), sides: 1 },
        { rows: lp.rowLower.map(() => 1), columns: lp.cost.map(() => 1), sides: large },
      ];
      for (const { rows, columns, sides } of rescalings) {
        const { start: starts, index, value } = lp.columns;
        const columnOf = (k) => starts.findLastIndex((from) => from <= k);
        const { simplex, solve } = start({
          ...lp,
          offset: sides * lp.offset,
          columns: { ...lp.columns, value: value.map((entry, k) => entry * rows[index[k]] * columns[columnOf(k)]) },
          cost: lp.cost.map((cost, j) => cost * columns[j]),
          lower: lp.lower.map((bound, j) => (sides * bound) / columns[j]),
          upper: lp.upper.map((bound, j) => (sides * bound) / columns[j]),
          rowLower: lp.rowLower.map((side, i) => sides * side * rows[i]),
          rowUpper: lp.rowUpper.map((side, i) => sides * side * rows[i]),
        });
        expect(solve()).toBe(status);
        if (status === "optimal") expect(simplex.objective() / sides).toBeCloseTo(plain.simplex.objective(), 5);
      }
    }
  });

  it("calls crossed bounds infeasible", () => {
    expect(start(denseLp([1], [], [[2, 1]])).solve()).toBe("infeasible");
    expect(start(denseLp([1], [[[1], 3, 2]])).solve()).toBe("infeasible");
  });

  it("stops at a cutoff only when the optimum is beyond it, and goes on from an iteration limit", () => {
    const seen = new Set();
    for (let seed = 1; seed < 120; seed++) {
      const lp = randomLp(seed, { rows: 25, columns: 25, density: 0.3 });
      const plain = start(lp);
      if (plain.solve() !== "optimal") continue;
      const optimum = plain.simplex.objective();
      expect(start(lp).solve({ cutoff: optimum + 0.01 })).toBe("optimal");
      const cut = start(lp);
      seen.add(cut.solve({ cutoff: optimum - 1 }));
      expect(boundOf(lp, cut.simplex)).toBeGreaterThanOrEqual(optimum - 1);
      const limited = start(lp);
      seen.add(limited.solve({ iterationLimit: 3 }));
      expect(limited.run.iterations).toBeLessThanOrEqual(3);
      expect(boundOf(lp, limited.simplex)).toBeLessThanOrEqual(optimum + 1e-6);
      expect(limited.solve()).toBe("optimal");
      expect(limited.simplex.objective()).toBeCloseTo(optimum, 6);
    }
    expect(seen).toEqual(new Set(["optimal", "cutoff", "iteration-limit"]));
  });

  it("takes the same pivots when it pauses after each one", () => {
    const lp = randomLp(5, LARGER);
    const [whole, stepped] = [[], []];
    start(lp, {}, { onTrace: (event) => whole.push(event) }).solve();
    const run = new Run({ onTrace: (event) => stepped.push(event) }, 0);
    const task = new Simplex(lp, run).solve();
    let pauses = 0;
    for (run.poll(); !task.next().done; run.poll()) pauses++;
    expect(stepped).toEqual(whole);
    expect(pauses).toBeGreaterThanOrEqual(run.iterations);
    expect(run.iterations).toBeGreaterThan(5);
  });
});
