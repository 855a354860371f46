import { expect, test } from "vitest";
import { Model, solve } from "../../src/index.js";
import { certify, verify } from "../../src/public/audit.js";
import { designPools, extensiveForm } from "../../src/public/pooling.js";
import { facilityLocation } from "./facility-location.js";

function verified(model: Model, result: Parameters<typeof certify>[1]) {
  const certification = certify(model, result);
  expect(certification).toMatchObject({ proven: true, discrepancy: null });
  return verify(model, certification.proven ? certification.text : "");
}

test("a pooling design is proven optimal through its extensive form", () => {
  const problem = { samples: 5, maxPools: 2, maxPoolSize: 3, maxSplits: 2, scenarios: [[1], [2], [4, 5]] };
  const { totalTests } = designPools(problem, { method: "search" });
  expect(totalTests).toBeLessThan(problem.samples);
  const model = extensiveForm(problem);
  expect(verified(model, solve(model))).toMatchObject({
    claim: "optimal",
    lowerBound: `${totalTests}`,
    assumptions: [],
  });
});

test("a solve by Benders decomposition is proven with no assumptions", () => {
  const model = facilityLocation();
  const objective = expect.closeTo(solve(model).objective!, 6);
  expect(verified(model, solve(model, { benders: true }))).toMatchObject({
    claim: "optimal",
    objective,
    assumptions: [],
  });
});

test("lazy constraints from a callback are the proof's only assumptions", () => {
  // The heaviest set of points on a circle of seven with no two neighbours, which only the callback knows about.
  const weights = [5, 8, 6, 3, 9, 4, 7];
  const model = new Model();
  const points = weights.map(() => model.addVariable({ type: "binary" }));
  model.maximize(points.map((point, k) => [weights[k], point]));
  const pairs = points.map((point, k) => [point, points[(k + 1) % 7]]);
  const result = solve(model, {
    onCandidate(candidate) {
      for (const pair of pairs.filter(([a, b]) => candidate.value(a) + candidate.value(b) > 1.5)) {
        candidate.addLazyConstraint(
          pair.map((point) => [1, point]),
          { upper: 1 },
        );
      }
    },
  });
  const verdict = verified(model, result);
  expect(verdict).toMatchObject({ claim: "optimal", objective: 8 + 9 + 7 });
  const assumptions = verdict.valid ? verdict.assumptions : [];
  expect(assumptions.length).toBeGreaterThan(2);
  for (const assumption of assumptions) expect(assumption).toMatch(/^1 x\d \+ 1 x\d <= 1$/);
});
