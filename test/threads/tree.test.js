// One search in several threads, against dynamic programming and enumeration.
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { giveUpTrees, knapsacks } from "../bnb/knapsacks.js";
import { faultOfOutcome, trueMinimum } from "../bnb/oracle.js";
import { build, FAMILIES, randomModel } from "../bnb/random-models.js";
import { FUZZ_SCALE, LOGIC_FIRST, search } from "../bnb/variants.js";
import { Traffic } from "./team.js";

const list = (length, make) => Array.from({ length }, (_, k) => make(k));

test("threads that share a tree prove its optimum", () => {
  const traffic = new Traffic();
  for (let seed = 0; seed < 6 * FUZZ_SCALE; seed++) {
    const { minimum, ...description } = knapsacks(seed);
    const settings = { gap: 0, presolve: seed % 2 === 0, heuristics: seed % 3 > 0, ...(seed % 4 === 0 && LOGIC_FIRST) };
    const outcome = search(build(description), settings, {}, traffic.team(2 + (seed % 3), 5000));
    expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}`).toBeUndefined();
  }
  const { solution, offer, nogood } = traffic.fromHelpers;
  expect(Math.min(solution, offer, nogood)).toBeGreaterThan(3);
});

test("a tree that is begun again leaves no stale nodes in a helper", () => {
  let restarts = 0;
  for (let seed = 0; seed < 4 * FUZZ_SCALE; seed++) {
    const { minimum, ...description } = knapsacks(seed);
    const verdict = giveUpTrees([25, 30]);
    const outcome = search(build(description), { gap: 0, heuristics: false }, {}, new Traffic().team(3, 3000));
    restarts += verdict.restore();
    expect(faultOfOutcome(description, outcome, minimum), `seed ${seed}`).toBeUndefined();
  }
  expect(restarts).toBeGreaterThan(3);
});

test.each(Object.keys(FAMILIES))("%s models get their verdict with helpers from the start", (family) => {
  for (let seed = 0; seed < 5 * FUZZ_SCALE; seed++) {
    const description = randomModel(family, seed);
    const settings = { presolve: seed % 3 === 0, cuts: seed % 2 === 0 };
    const outcome = search(build(description), settings, {}, new Traffic().team(2 + (seed % 2), 50));
    expect(faultOfOutcome(description, outcome, trueMinimum(description)), `seed ${seed}`).toBeUndefined();
  }
});

test("the bound covers the helpers' nodes at every report and at every limit", () => {
  const { minimum, ...description } = knapsacks(3);
  const model = build(description);
  const options = { gap: 0, heuristics: false, cuts: false };
  const whole = solve(model, { ...options, ...new Traffic().team(3, 3000) });
  for (const share of list(12, (k) => (k + 1) / 13)) {
    const bounds = [];
    const onTrace = ({ globalBound }) => globalBound && bounds.push(globalBound);
    const result = solve(model, { ...options, workLimit: share * whole.work, onTrace, ...new Traffic().team(3, 3000) });
    expect(result.status).toBe("limit");
    expect(Math.max(...bounds, result.bound ?? -Infinity)).toBeLessThanOrEqual(minimum + 1e-9);
  }
});

test("a trace has every thread's nodes once, each after its parent, and changes nothing", () => {
  const model = build(knapsacks(5));
  const events = [];
  const onTrace = (event) => event.type === "node" && events.push(event);
  const [traced, plain] = [{ onTrace }, {}].map((more) => solve(model, { ...more, ...new Traffic().team(3, 5000) }));
  expect([traced.work, traced.nodes, traced.values]).toEqual([plain.work, plain.nodes, plain.values]);
  const seen = new Set([null]);
  for (const { id, parent } of events) {
    expect([seen.has(parent), seen.has(id)]).toEqual([true, false]);
    seen.add(id);
  }
  expect(new Set(events.map(({ id }) => id % 3)).size).toBe(3);
});

test("a solve that is over before a thread could start enlists nobody, and equals one without a team", () => {
  const traffic = new Traffic();
  const model = build(knapsacks(1, 12));
  const [shared, alone] = [traffic.team(4), {}].map((options) => solve(model, options));
  expect(traffic.jobs.size).toBe(0);
  expect([shared.work, shared.values]).toEqual([alone.work, alone.values]);
});

test("limits on nodes and memory count the helpers' too", () => {
  const model = build(knapsacks(3));
  const options = { gap: 0, heuristics: false, cuts: false };
  const byNodes = solve(model, { ...options, nodeLimit: 60, ...new Traffic().team(3, 3000) });
  expect(byNodes.limit).toBe("nodes");
  expect(byNodes.nodes).toBeLessThan(80);
  expect(solve(model, { ...options, memoryLimit: 0.01, ...new Traffic().team(3, 3000) }).limit).toBe("memory");
});
