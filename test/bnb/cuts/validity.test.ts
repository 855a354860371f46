import { expect, test } from "vitest";
import { separateKnapsackRows } from "../../../src/bnb/cuts/separators/knapsack-rows.js";
import { INTEGER, ProblemBuilder, Random, type SparseRow } from "../../../src/model/index.js";
import { addRow, FAMILIES, randomModel } from "./models.js";
import { Root } from "./root.js";
import { feasibleVertices } from "./vertices.js";
import { FUZZ_SCALE } from "../variants.js";

/** For each family. Set CUT_SEEDS for a longer campaign. */
const SEEDS = Number(process.env.CUT_SEEDS ?? 200 * FUZZ_SCALE);

/** The sources that each family must exercise, so that the test cannot pass by finding nothing. */
const EXPECTED_SOURCES: Record<keyof typeof FAMILIES, string[]> = {
  knapsacks: ["cover", "rounding", "gomory", "clique"],
  packings: ["clique", "zero-half"],
  mixed: ["gomory", "aggregation"],
  fixedCharges: ["flow-cover", "aggregation", "implied-bound", "path"],
  periods: ["path"],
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

/** Enumerates only where there are cuts to check. */
function faultsOf(root: Root): string[] {
  const vertices = root.cuts.length > 0 ? feasibleVertices(root.problem) : [];
  return root.cuts.flatMap(({ row, source }) => {
    const lost = vertices.find((vertex) => excludes(row, vertex));
    return lost === undefined ? [] : [`a ${source} cut removes (${lost.join(", ")})`];
  });
}

test.each(Object.keys(FAMILIES) as (keyof typeof FAMILIES)[])("no cut removes a feasible point of %s", (family) => {
  const counts = new Map<string, number>();
  const faults: string[] = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const root = new Root(randomModel(family, seed), { seed });
    if (seed % 3 === 0) root.probe();
    root.separate();
    for (const { source } of root.cuts) counts.set(source, (counts.get(source) ?? 0) + 1);
    faults.push(...faultsOf(root).map((fault) => `seed ${seed}: ${fault}`));
  }
  expect(faults.slice(0, 10)).toEqual([]);
  for (const source of EXPECTED_SOURCES[family])
    expect(counts.get(source), source).toBeGreaterThan(SEEDS < 600 ? 0 : 20);
});

test("rounding keeps its digits when a row's integer slack runs into the billions", () => {
  let cuts = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const builder = new ProblemBuilder();
    const unit = [1e6, 1e7, 1e8][seed % 3];
    const terms = Array.from(
      { length: 5 },
      () =>
        [
          unit * (1 + random.below(30)) + random.below(2),
          builder.addColumn(random.below(20) - 10, 0, 1, INTEGER),
        ] as const,
    );
    const lower = 20 * unit + random.below(10 * unit);
    addRow(builder, lower, terms, lower + random.below(20 * unit));
    const root = new Root(builder.build());
    root.separate([separateKnapsackRows]);
    cuts += root.cuts.length;
    expect(faultsOf(root), `seed ${seed}`).toEqual([]);
  }
  expect(cuts).toBeGreaterThan(SEEDS / 2);
});
