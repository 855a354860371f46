import { describe, expect, it, vi } from "vitest";
import { ProblemBuilder, Random } from "../../src/model/index.js";
import { Sifting } from "../../src/simplex/sifting.js";
import { expectEvidence, start } from "./evidence.js";

/** Covers or partitions demands of very different sizes. Some columns have an upper bound, and a budget may make it infeasible. */
function wideLp(seed, budget = Infinity) {
  const [rows, columns] = [90, 2000];
  const random = new Random(seed);
  const builder = new ProblemBuilder();
  for (let row = 0; row < rows; row++) {
    const demand = (1 + random.below(5)) * [1, 100, 1e4][seed % 3];
    builder.addRow(demand, seed % 2 === 0 ? demand : Infinity);
  }
  const total = builder.addRow(-Infinity, budget);
  for (let j = 0; j < columns; j++) {
    const covered = new Set(Array.from({ length: 2 + random.below(6) }, () => random.below(rows)));
    const cost = covered.size + random.below(300) / 100;
    const column = builder.addColumn(cost, 0, j % 4 === 0 ? 2 : Infinity);
    for (const row of covered) builder.addEntry(row, column, 1);
    if (budget < Infinity) builder.addEntry(total, column, cost);
  }
  return builder.build();
}

describe("sifting in the dual simplex", () => {
  it("ends with an optimum or a Farkas ray that holds for every column", () => {
    const recalls = vi.spyOn(Sifting.prototype, "recall");
    for (let seed = 0; seed < 6; seed++) {
      const lp = wideLp(seed);
      const { simplex, solve } = start(lp);
      expectEvidence(lp, simplex, solve());

      const tooTight = wideLp(seed, 0.999 * simplex.objective());
      const infeasible = start(tooTight);
      expect(infeasible.solve()).toBe("infeasible");
      expectEvidence(tooTight, infeasible.simplex, "infeasible");
    }
    expect(recalls.mock.calls.length).toBeGreaterThan(100);
    recalls.mockRestore();
  });

  it("stops at a cutoff only if the optimum is above it, and goes on from an interrupted solve", () => {
    for (let seed = 0; seed < 3; seed++) {
      const lp = wideLp(seed);
      const whole = start(lp);
      whole.solve();
      const { simplex, solve } = start(lp);
      expect(solve({ iterationLimit: whole.run.iterations - 5 })).toBe("iteration-limit");
      expectEvidence(lp, simplex, solve());
      expect(start(lp).solve({ cutoff: 1.0001 * whole.simplex.objective() })).toBe("optimal");
    }
  });
});
