// A row may be missed by a hair beside a big M, and a large penalty turns that hair into money. An offset that cancels most
// of the objective makes it show.
import { expect, test } from "vitest";
import { Model, solve, sum } from "../../src/index.js";
import { Random } from "../../src/model/index.js";

/** The least cost over every order of the jobs, in integers: times are in hundredths, and money in ten-thousandths. */
function leastCost(jobs, time) {
  const costs = jobs.map((job) => {
    const start = Math.max(time, job.release);
    const others = jobs.filter((other) => other !== job);
    return (
      job.weight * start + 100 * job.penalty * Math.max(0, start - job.due) + leastCost(others, start + job.length)
    );
  });
  return jobs.length === 0 ? 0 : Math.min(...costs);
}

test.each([true, false])(
  "a schedule with big Ms and late penalties has its exact optimum (presolve: %s)",
  (presolve) => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const bigM = [5e6, 1e7, 3e7, 1e8][seed % 4];
      const model = new Model();
      const jobs = Array.from({ length: 3 }, () => {
        const [release, length, due, weight] = [0, 100, 500, 100].map((least) => least + random.below(800));
        const start = model.addVariable({ lower: release / 100, upper: random.below(3) > 0 ? 100 : bigM });
        return {
          release,
          length,
          due,
          weight,
          penalty: [4e5, 9e5, 2e6][random.below(3)],
          start,
          late: model.addVariable(),
        };
      });
      jobs.forEach((job, k) => {
        model.add(job.start.minus(job.late), "<=", job.due / 100);
        for (const other of jobs.slice(0, k)) {
          const slack = model.addVariable({ type: "binary" }).times(bigM);
          model.add(job.start.minus(other.start).plus(slack), "<=", (100 * bigM - job.length) / 100);
          model.add(other.start.minus(job.start).minus(slack), "<=", -other.length / 100);
        }
      });
      const least = leastCost(jobs, 0);
      const cost = sum(jobs, ({ start, weight, late, penalty }) => start.times(weight / 100).plus(late.times(penalty)));
      model.minimize(cost.minus(Math.floor(least / 1e4)));
      const result = solve(model, { presolve });
      expect(result.status, `seed ${seed}`).toBe("optimal");
      expect(result.objective, `seed ${seed}`).toBeCloseTo((least % 1e4) / 1e4, 5);
    }
  },
);
