import { solve } from "../../dist/index.js";
import { solveTwoStage } from "../../dist/public/benders.js";
import { describe, expect, it } from "vitest";
import { FUZZ_SCALE } from "../bnb/variants.js";
import { assertAgrees, assertEncloses } from "./compare.js";
import { builtModel, inSmallerUnits, METHODS, randomTwoStage, RISKS, SHAPES, writtenOut } from "./random-two-stage.js";

const seeds = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed);
/** A third of them for each seed, and all in the longer runs of the corpus suite. */
const methodsFor = (seed: number) => METHODS.filter((_, k) => FUZZ_SCALE > 1 || (k + seed) % 3 === 0);

describe.each(Object.entries(SHAPES))("%s", (_, shape) => {
  it("gives the extensive form's answer with every driver, cut mode and risk measure", () => {
    let solvedByCuts = 0;
    for (const seed of seeds(12)) {
      const risk = RISKS[seed % RISKS.length];
      const data = randomTwoStage(seed, { ...shape, risk });
      const expected = solve(writtenOut(data).model);
      const model = builtModel(data);
      assertAgrees(
        { ...solve(model.extensiveForm({ risk })), benders: { history: [] } },
        expected,
        data.sense,
        `seed ${seed}`,
      );
      for (const method of methodsFor(seed)) {
        const result = solveTwoStage(model, { ...method, risk });
        assertAgrees(result, expected, data.sense, `seed ${seed}, ${JSON.stringify(method)}`);
        // Only an unbounded scenario that the risk measure may ignore is a reason to give up on the decomposition.
        if (risk === "expected" || !shape.isLoose) expect(result.benders.notices).toEqual([]);
        if (result.status === "optimal" && result.benders.cuts > 0) solvedByCuts++;
      }
    }
    expect(solvedByCuts).toBeGreaterThan(methodsFor(0).length);
  });

  it("decomposes the written-out model to the same answer", () => {
    for (const seed of seeds(8 * FUZZ_SCALE)) {
      const data = randomTwoStage(100 + seed, { ...shape, risk: RISKS[seed % RISKS.length] });
      const { model, x } = writtenOut(data);
      const result = solve(model, { benders: { ...METHODS[seed % METHODS.length], master: x } });
      assertAgrees(result, solve(model), data.sense, `seed ${100 + seed}`);
    }
  });
});

it("meets all three verdicts among the random problems", () => {
  const shape = SHAPES["missing bounds, incomplete recourse"];
  const verdicts = new Set(seeds(24).map((seed) => solveTwoStage(builtModel(randomTwoStage(seed, shape))).status));
  expect(verdicts).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

it.each(["binary first stage, complete recourse", "complete integer recourse"])(
  "keeps valid bounds wherever it is stopped: %s",
  (name) => {
    let stoppedWithSolution = 0;
    for (const seed of seeds(8)) {
      const data = randomTwoStage(seed, { ...SHAPES[name], size: 6 });
      const model = builtModel(data);
      const { objective } = solve(writtenOut(data).model);
      for (const driver of ["tree", "loop"] as const) {
        const { work } = solveTwoStage(model, { driver });
        for (const tenth of seeds(10)) {
          const result = solveTwoStage(model, { driver, workLimit: (work * tenth) / 10 });
          assertEncloses(result, objective, data.sense, `seed ${seed}`);
          if (result.status === "optimal") expect(result.gap).toBeLessThanOrEqual(1e-6);
          else expect(result).toMatchObject({ status: "limit", limit: "work" });
          if (result.status === "limit" && result.hasSolution) stoppedWithSolution++;
        }
      }
    }
    expect(stoppedWithSolution).toBeGreaterThan(0);
  },
);

it.each(["continuous first stage, complete recourse", "missing bounds, complete recourse"])(
  "gives the same answers with far larger costs or quantities: %s",
  (name) => {
    for (const seed of seeds(8 * FUZZ_SCALE)) {
      const risk = RISKS[seed % RISKS.length];
      const draw = (scale: number) => randomTwoStage(seed, { ...SHAPES[name], risk, size: 7, scale });
      const { status, objective } = solve(writtenOut(draw(1)).model);
      for (const [factor, data] of [
        [1e8, draw(1e8)],
        [1e6, inSmallerUnits(draw(1), 1e6)],
      ]) {
        const result = solveTwoStage(builtModel(data), { ...METHODS[seed % METHODS.length], risk });
        assertAgrees(result, { status, objective: factor * objective }, data.sense, `seed ${seed}`);
      }
    }
  },
);
