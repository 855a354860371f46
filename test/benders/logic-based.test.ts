import { describe, expect, it } from "vitest";
import { Model } from "../../src/index.js";
import { Random } from "../../src/model/index.js";
import { type LogicSubproblem, solveLogicBased } from "../../src/public/benders.js";

interface Job {
  release: number;
  length: number;
  /** By machine. */
  price: number[];
}

const MACHINES = [0, 1];
const DEADLINE = 17;

function finishTime(jobs: Job[]): number {
  return jobs
    .toSorted((a, b) => a.release - b.release)
    .reduce((time, job) => Math.max(time, job.release) + job.length, 0);
}

/** The least price of an assignment plus its last finish, over all assignments that meet the deadline. */
function enumerate(jobs: Job[]): number {
  let best = Infinity;
  for (let bits = 0; bits < 1 << jobs.length; bits++) {
    const last = Math.max(
      ...MACHINES.map((machine) => finishTime(jobs.filter((_, job) => ((bits >> job) & 1) === machine))),
    );
    if (last <= DEADLINE)
      best = Math.min(
        best,
        jobs.reduce((sum, { price }, job) => sum + price[(bits >> job) & 1], last),
      );
  }
  return best;
}

function scheduling(jobs: Job[], sense: 1 | -1): [Model, LogicSubproblem[]] {
  const master = new Model();
  const assign = jobs.map(() => MACHINES.map(() => master.addVariable({ type: "binary" })));
  const estimate = master.addVariable();
  for (const choices of assign)
    master.addConstraint(
      choices.map((choice) => [1, choice]),
      { equal: 1 },
    );
  const prices = jobs.flatMap(({ price }, job) =>
    MACHINES.map((machine) => [sense * price[machine], assign[job][machine]] as const),
  );
  master[sense === 1 ? "minimize" : "maximize"]([...prices, [sense, estimate]]);
  const subproblems = MACHINES.map((machine): LogicSubproblem => ({
    estimate,
    solve(proposal) {
      const chosen = assign.map((choices) => choices[machine]).filter((choice) => proposal.value(choice) === 1);
      const time = finishTime(jobs.filter((_, job) => chosen.includes(assign[job][machine])));
      if (time > DEADLINE)
        proposal.addCut(
          chosen.map((choice) => [1, choice]),
          { upper: chosen.length - 1 },
        );
      else
        proposal.addCut([[1, estimate], ...chosen.map((choice) => [-time, choice] as const)], {
          lower: time * (1 - chosen.length),
        });
      return time > DEADLINE ? "infeasible" : time;
    },
  }));
  return [master, subproblems];
}

describe.each(["tree", "loop"] as const)("the %s driver", (driver) => {
  it("schedules jobs as well as enumeration does", () => {
    const verdicts = new Set<string>();
    for (let seed = 0; seed < 16; seed++) {
      const random = new Random(seed);
      const jobs = Array.from({ length: 6 }, () => ({
        release: random.below(8),
        length: 2 + random.below(7),
        price: MACHINES.map(() => random.below(9)),
      }));
      const sense = seed % 2 === 0 ? 1 : -1;
      const best = enumerate(jobs);
      const result = solveLogicBased(...scheduling(jobs, sense), { driver });
      expect(result).toMatchObject(
        best < Infinity ? { status: "optimal", objective: expect.closeTo(sense * best, 5) } : { status: "infeasible" },
      );
      verdicts.add(result.status);
    }
    expect(verdicts.size).toBe(2);
  });

  it.each([
    ["infeasible", /added no cut that the proposal violates/],
    [5, /added no cut that the proposal violates/],
    [NaN, /must return a finite number/],
    [undefined, /must return a finite number/],
  ])("refuses the answer %s without a cut", (answer, message) => {
    const [master, [{ estimate }]] = scheduling([{ release: 0, length: 1, price: [1, 2] }], 1);
    expect(() => solveLogicBased(master, [{ estimate, solve: () => answer as number }], { driver })).toThrow(message);
  });
});
