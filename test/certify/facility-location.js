// A seeded mixed-integer model that presolve can reduce, that takes cuts and a tree, and that Benders can split.
import { Model, Random } from "../../src/model/index.js";

export function facilityLocation(siteCount = 6, customerCount = 8) {
  const random = new Random(1);
  const model = new Model();
  const sites = Array.from({ length: siteCount }, () => model.addVariable({ type: "binary" }));
  const flows = Array.from({ length: customerCount }, () => sites.map(() => model.addVariable()));
  for (const flow of flows)
    model.addConstraint(
      flow.map((x) => [1, x]),
      { lower: 5 + random.below(20) },
    );
  sites.forEach((open, site) => {
    const capacity = Math.round(((30 + random.below(30)) * customerCount) / siteCount);
    model.addConstraint([[-capacity, open], ...flows.map((flow) => [1, flow[site]])], { upper: 0 });
  });
  model.addConstraint([[1, flows[0][0]]], { upper: 3 });
  model.minimize([
    ...sites.map((x) => [200 + random.below(90), x]),
    ...flows.flat().map((x) => [1 + random.below(9), x]),
  ]);
  return model;
}
