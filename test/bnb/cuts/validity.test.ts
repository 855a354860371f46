import { expect, test } from "vitest";
import type { SparseRow } from "../../../src/model/index.js";
import { FAMILIES, randomModel } from "./models.js";
import { Root } from "./root.js";
import { feasibleVertices } from "./vertices.js";

const SEEDS = Number(process.env.CUT_SEEDS ?? 750);

/** The sources that each family must exercise, so that the test cannot pass by finding nothing. */
const EXPECTED_SOURCES: Record<keyof typeof FAMILIES, string[]> = {
  knapsacks: ["cover", "rounding", "gomory", "clique"],
  packings: ["clique", "zero-half"],
  mixed: ["gomory", "aggregation"],
  fixedCharges: ["flow-cover", "aggregation", "implied-bound"],
};

function excludes({ index, value, upper }: SparseRow, point: Float64Array): boolean {
  let excess = -upper;
  let size = 0;
  for (let k = 0; k < index.length; k++) {
    excess += value[k] * point[index[k]];
    size += Math.abs(value[k] * point[index[k]]);
  }
  return !(excess <= 1e-8 + 1e-14 * size);
}

test.each(Object.keys(FAMILIES) as (keyof typeof FAMILIES)[])("no cut removes a feasible point of %s", (family) => {
  const counts = new Map<string, number>();
  const faults: string[] = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const root = new Root(randomModel(family, seed), { seed });
    root.separate();
    if (root.cuts.length === 0) continue;
    const vertices = feasibleVertices(root.problem);
    for (const { row, source } of root.cuts) {
      counts.set(source, (counts.get(source) ?? 0) + 1);
      const lost = vertices.find((vertex) => excludes(row, vertex));
      if (lost !== undefined) faults.push(`seed ${seed}: a ${source} cut removes (${lost.join(", ")})`);
    }
  }
  expect(faults.slice(0, 10)).toEqual([]);
  for (const source of EXPECTED_SOURCES[family]) expect(counts.get(source), source).toBeGreaterThan(20);
});
