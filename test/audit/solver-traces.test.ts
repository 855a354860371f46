import { describe, expect, test } from "vitest";
import { solve, solveAsync, type SolveOptions } from "../../src/index.js";
import { readTrace, type TraceEvent, traceWriter } from "../../src/public/audit.js";
import { facilityLocation } from "../certify/facility-location.js";

const MODEL = facilityLocation(10, 14);

function traced(options: SolveOptions) {
  let text = "";
  const result = solve(MODEL, { ...options, onTrace: traceWriter((line) => (text += line)) });
  return { result, text, events: readTrace(text) };
}

function ofType<Type extends TraceEvent["type"]>(events: TraceEvent[], type: Type) {
  return events.filter((event): event is Extract<TraceEvent, { type: Type }> => event.type === type);
}

describe.each<[string, SolveOptions, string[]]>([
  [
    "a linear program",
    { relax: true, presolve: true, factorisation: "sparse" },
    ["reduction", "factorisation", "pivot"],
  ],
  ["branch-and-cut", {}, ["reduction", "factorisation", "pivot", "cut", "node", "incumbent"]],
  ["plain branch-and-bound", { cuts: false, heuristics: false }, ["node", "incumbent"]],
  ["Benders", { benders: true }, ["pivot", "cut", "node", "incumbent", "benders-round"]],
])("the trace of %s", (_, options, types) => {
  const { result, text, events } = traced(options);

  test("has every kind of event that applies, in the order of the work", () => {
    expect([...new Set(events.map(({ type }) => type))]).toEqual(expect.arrayContaining(types));
    expect(events.filter(({ work }, k) => k > 0 && work < events[k - 1].work)).toEqual([]);
  });

  test("is the same in a second run, and in an asynchronous one", async () => {
    expect(traced(options).text === text).toBe(true);
    let later = "";
    await solveAsync(MODEL, { ...options, onTrace: traceWriter((line) => (later += line)) });
    expect(later === text).toBe(true);
  });

  test("doesn't change the solve", () => {
    const { status, objective, iterations, nodes, work } = solve(MODEL, options);
    expect(result).toMatchObject({ status, objective, iterations, nodes, work });
  });

  test("tells a story that ends in the answer", () => {
    const optimum = result.objective!;
    const seen = new Set<number | null>([null]);
    for (const { id, parent, globalBound } of ofType(events, "node")) {
      expect(seen.has(parent)).toBe(true);
      expect(globalBound ?? -Infinity).toBeLessThanOrEqual(optimum * (1 + 1e-6));
      seen.add(id);
    }
    if (types.includes("incumbent")) expect(ofType(events, "incumbent").at(-1)?.objective).toBeCloseTo(optimum, 5);
    else expect(ofType(events, "pivot")).toHaveLength(result.iterations);
  });
});
