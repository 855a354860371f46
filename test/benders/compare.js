// Holds a Benders result against the verdict and the optimum that another solver found on the extensive form.
import assert from "node:assert/strict";

export function assertAgrees(result, expected, sense, label) {
  assert.equal(result.status, expected.status, `${label}: ${result.status}, but expected ${expected.status}`);
  if (expected.status !== "optimal") return;
  const allowed = 3e-6 * Math.max(1, Math.abs(expected.objective));
  const { objective } = result;
  assert.ok(Math.abs(objective - expected.objective) <= allowed, `${label}: ${objective} for ${expected.objective}`);
  assertEncloses(result, expected.objective, sense, label);
}

/** No bound at any time may pass the optimum, and no solution may beat it. */
export function assertEncloses(result, optimum, sense, label) {
  const allowed = 3e-6 * Math.max(1, Math.abs(optimum));
  for (const { objective, bound } of [...result.benders.history, result]) {
    assert.ok(bound === null || sense * (bound - optimum) <= allowed, `${label}: the bound ${bound} passes ${optimum}`);
    assert.ok(
      objective === null || sense * (optimum - objective) <= allowed,
      `${label}: ${objective} beats ${optimum}`,
    );
  }
}
