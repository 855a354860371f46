import { describe, expect, test } from "vitest";
import { planBarrier } from "../../src/barrier/index.js";
import { Model, solve } from "../../src/index.js";
import { BarrierRival } from "../../src/lp/barrier-rival.js";
import { finish, ProblemBuilder, Random, Run } from "../../src/model/index.js";
import { Simplex } from "../../src/simplex/index.js";
import { denseLp } from "../support/random-lp.js";

/** A fit by least absolute deviations to points on a plane, of which every second is off it. The optimum is the plane. */
function robustFit(points, dimensions) {
  const random = new Random(points);
  const builder = new ProblemBuilder();
  let optimum = 0;
  for (let j = 0; j < dimensions; j++) builder.addColumn(0, 0, 100);
  for (let row = 0; row < points; row++) {
    const entries = Array.from({ length: dimensions }, () => random.below(19) - 9);
    const error = row % 2 === 0 ? random.below(41) - 20 : 0;
    const side = entries.reduce((sum, entry, j) => sum + entry * (j + 1), error);
    optimum += Math.abs(error);
    builder.addRow(side, side);
    entries.forEach((entry, j) => builder.addEntry(row, j, entry));
    for (const sign of [1, -1]) builder.addEntry(row, builder.addColumn(1, 0, Infinity), sign);
  }
  return { problem: builder.build(), optimum };
}

function methodsUsed(problem, options = {}) {
  const used = [];
  const onTrace = ({ type }) => ["pivot", "barrier"].includes(type) && !used.includes(type) && used.push(type);
  return { used, objective: solve(Model.fromProblem(problem), { ...options, onTrace }).objective };
}

describe("the choice of method", () => {
  test("hands a long simplex solve to the barrier, and leaves a short one alone", () => {
    for (const [points, used] of [
      [200, ["pivot"]],
      [3000, ["pivot", "barrier"]],
    ]) {
      const { problem, optimum } = robustFit(points, 8);
      expect(methodsUsed(problem)).toEqual({ used, objective: expect.closeTo(optimum, 5) });
    }
  });

  test("a rival that declines its turns doesn't change the simplex's path", () => {
    const { problem } = robustFit(60, 4);
    const pivots = (rival) => {
      const events = [];
      const run = new Run({ onTrace: ({ entering, leaving }) => events.push([entering, leaving]) });
      finish(new Simplex(problem, run).solve({ rival }), run);
      return events;
    };
    const counts = [];
    const rival = {
      dueAt: 0,
      *takeTurn(count) {
        counts.push(count);
        yield;
        return false;
      },
    };
    expect(pivots(rival)).toEqual(pivots(undefined));
    expect(counts[0]).toBeGreaterThan(0);
  });

  test("a plan that passes its deadline is given up soon after", () => {
    const { problem } = robustFit(400, 8);
    const plan = (deadline) => {
      const run = new Run();
      return { isMade: finish(planBarrier(problem, run, {}, deadline), run) !== undefined, work: run.work };
    };
    const whole = plan(Infinity);
    expect(plan(whole.work)).toEqual({ isMade: true, work: whole.work });
    expect(plan(0).isMade).toBe(false);
    expect(plan(0).work).toBeLessThan(whole.work / 2);
  });

  test("a barrier that diverges gives the solve back for good", () => {
    const infeasible = denseLp([1, 1], [[[1, 1], -Infinity, -1]]);
    const types = new Set();
    const run = new Run({ onTrace: ({ type }) => types.add(type) });
    const rival = new BarrierRival({ program: infeasible }, run, {});
    run.work += 1e9;
    expect(finish(rival.takeTurn(1), run)).toBe(false);
    expect([...types]).toEqual(["barrier"]);
    expect(rival.dueAt).toBe(Infinity);
  });
});
