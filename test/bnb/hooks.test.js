// Rows that a hook reveals one at a time must give the answer that they give when they are in the model.
import { describe, expect, test } from "vitest";
import { bestIntegerPoint, faultOfOutcome, trueMinimum } from "./oracle.js";
import { activity, build, randomModel, termsOf } from "./random-models.js";
import { ALL_OFF, FUZZ_SCALE, search, VARIANTS } from "./variants.js";

const isViolated = ({ terms, lower, upper }, values) =>
  activity(terms, values) < lower - 1e-6 || activity(terms, values) > upper + 1e-6;
const rowOf = (model, { terms, lower, upper }) => model.rowFrom("test", termsOf(model, terms), { lower, upper });

describe("lazy rows against the same rows given up front", () => {
  test.each([
    ["integer", 120],
    ["binary", 20],
    ["symmetric", 15],
    ["mixed", 50],
    ["bigM", 20],
    ["logical", 40],
  ])("%s", (family, models) => {
    // With big Ms, seed 243 hides a row that only points beyond 1e9 violate.
    for (const seed of [243, ...Array(models * FUZZ_SCALE).keys()]) {
      const description = randomModel(family, seed);
      const hidden = description.rows.filter((_, row) => seed % 3 === 0 || (seed + row) % 2 === 0);
      const model = build({ ...description, rows: description.rows.filter((row) => !hidden.includes(row)) });
      const reveal = (view) => {
        const row = hidden.find((candidate) => isViolated(candidate, view.values));
        if (row !== undefined) view.addLazyRow(rowOf(model, row));
      };
      const hooks = { onCandidate: reveal, onFractional: seed % 5 === 0 ? reveal : undefined };
      const outcome = search(model, VARIANTS[seed % 2 === 0 ? 0 : seed % VARIANTS.length], hooks);
      expect(faultOfOutcome(description, outcome, trueMinimum(description)), `seed ${seed}`).toBeUndefined();
    }
  });
});

describe("hooks on all-integer models", () => {
  const descriptions = Array.from({ length: 120 }, (_, seed) => randomModel("integer", seed)).filter(({ columns }) =>
    columns.every(({ range }) => range === undefined),
  );
  const expectOptimum = (description, hooks, settings, isAllowed) => {
    const minimum = description.offset + bestIntegerPoint(description.columns, description.rows, isAllowed).objective;
    expect(faultOfOutcome(description, search(build(description), settings, hooks), minimum)).toBeUndefined();
  };

  test("rejecting without a row", () => {
    const isAllowed = (point) => point.reduce((sum, value, j) => sum + (j + 1) * value, 0) % 3 === 0;
    const onCandidate = (view) => void (isAllowed(view.values) || view.reject());
    descriptions.forEach((description, k) =>
      expectOptimum(description, { onCandidate }, VARIANTS[k % VARIANTS.length], isAllowed),
    );
  });

  test("a search that skips every LP, with its own bound and branching", () => {
    for (const description of descriptions) {
      const { columns, offset } = description;
      const onNode = (node) => {
        node.raiseBound(
          columns.reduce((sum, { cost }, j) => sum + cost * (cost > 0 ? node.lower[j] : node.upper[j]), offset),
        );
        node.skipLp();
      };
      const onBranch = (node) => {
        expect(node.values).toBeUndefined();
        const column = columns.findLastIndex((_, j) => node.lower[j] < node.upper[j]);
        if (column < 0) return;
        const values = Array.from(
          { length: node.upper[column] - node.lower[column] + 1 },
          (_, k) => node.lower[column] + k,
        );
        node.branch(values.map((value) => [{ column, lower: value, upper: value }]));
      };
      expectOptimum(description, { onNode, onBranch }, { ...ALL_OFF, propagation: true, nodeSelection: "depth-first" });
    }
  });

  test("tightening and pruning hold below their node", () => {
    const isAllowed = (point) => !(point[0] >= 1 && point.at(-1) >= 1);
    for (const description of descriptions.filter(({ columns }) => columns.length > 1)) {
      const last = description.columns.length - 1;
      const onNode = (node) => {
        if (!isAllowed(node.lower)) node.prune();
        else if (node.lower[0] >= 1) node.tighten(last, -Infinity, 0);
      };
      const onCandidate = (view) => void (isAllowed(view.values) || view.reject());
      expectOptimum(description, { onNode, onCandidate }, { heuristics: false }, isAllowed);
    }
  });
});

test("a hook that is a task may be stopped, and its candidate is then not accepted", () => {
  const model = build(randomModel("binary", 2));
  const signal = { aborted: false };
  function* onCandidate() {
    signal.aborted = true;
    yield;
  }
  const outcome = search(model, {}, { onCandidate }, { signal });
  expect(outcome).toMatchObject({ status: "stopped", values: undefined });
  expect(outcome.bound).toBeLessThanOrEqual(trueMinimum(randomModel("binary", 2)));
});

test("abandoning a search leaves the run going", () => {
  const outcome = search(build(randomModel("binary", 2)), {}, { onCandidate: (view) => view.abandon() });
  expect(outcome).toMatchObject({ status: "stopped", values: undefined, run: { stop: undefined } });
});
