import type { Heuristic } from "../../model/index.js";
import { describe, expect, test } from "vitest";
import type { HeuristicContext, SubMipLimits } from "../../../src/bnb/heuristics/context.js";
import { adaptiveNeighbourhoods } from "../../../src/bnb/heuristics/adaptive-neighbourhoods.js";
import { diving } from "../../../src/bnb/heuristics/diving.js";
import { feasibilityJump, jumpFromZero } from "../../../src/bnb/heuristics/feasibility-jump.js";
import { feasibilityPump } from "../../../src/bnb/heuristics/feasibility-pump.js";
import { fixAndPropagate } from "../../../src/bnb/heuristics/fix-and-propagate.js";
import { localSearch } from "../../../src/bnb/heuristics/local-search.js";
import { oneOpt } from "../../../src/bnb/heuristics/one-opt.js";
import { propagationRounding } from "../../../src/bnb/heuristics/propagation-rounding.js";
import { rens } from "../../../src/bnb/heuristics/rens.js";
import { rins } from "../../../src/bnb/heuristics/rins.js";
import { Sandbox } from "../../../src/bnb/heuristics/sandbox.js";
import { Move } from "../../../src/bnb/heuristics/local/move.js";
import { soften } from "../../../src/bnb/heuristics/local/soft-rows.js";
import { WeightedViolation } from "../../../src/bnb/heuristics/local/weighted-violation.js";
import { ziRounding } from "../../../src/bnb/heuristics/zi-rounding.js";
import { branchAndBound, type Hooks, withBounds } from "../../../src/bnb/index.js";
import { Pseudocosts } from "../../../src/bnb/branching/pseudocosts.js";
import {
  finish,
  INTEGER,
  isFeasible,
  objectiveAt,
  type Problem,
  ProblemBuilder,
  Random,
  Run,
  satisfiesRow,
  type SparseRow,
  type Task,
} from "../../../src/model/index.js";
import { addRow, FAMILIES, randomModel } from "../cuts/models.js";
import { Root } from "../cuts/root.js";
import { feasibleVertices } from "../cuts/vertices.js";

/** A root with a gate that counts the infeasible points that it is offered. */
class Trial extends Root implements HeuristicContext {
  readonly pseudocosts = new Pseudocosts(this.problem.columnCount);
  incumbent: Float64Array | undefined = undefined;
  objective = Infinity;
  cutoff = Infinity;
  readonly bound = -Infinity;
  readonly isOutermost = true;
  readonly hasHiddenRows = false;
  readonly lazyRows: SparseRow[] = [];
  infeasibleOffers = 0;

  *offer(values: Float64Array): Task<boolean> {
    if (this.run.due) yield;
    if (!isFeasible(this.problem, values)) {
      this.infeasibleOffers++;
      return false;
    }
    this.incumbent = values.slice();
    this.objective = objectiveAt(this.problem, values);
    this.cutoff = this.objective - 1e-6;
    return true;
  }

  readonly solveSubMip = this.searchWithin.bind(this);

  *searchWithin(lower: Float64Array, upper: Float64Array, { cutoff }: SubMipLimits): Task<"solved"> {
    const settings = { cutoff, heuristics: false, cuts: false, presolve: false };
    const { values } = yield* branchAndBound(withBounds(this.problem, lower, upper), this.run, settings);
    if (values !== undefined) yield* this.offer(values);
    return "solved";
  }

  /** Returns whether the heuristic found a better solution. */
  play(heuristic: Heuristic<Sandbox>, work: number = 1e6): boolean {
    const { cutoff } = this;
    const sandbox = new Sandbox(this);
    sandbox.hasSolvedLp = true;
    sandbox.rootReducedCosts = this.relaxation.simplex.reducedCosts();
    finish(sandbox.play(heuristic, this.relaxation.simplex.columnValues(), work), this.run);
    return this.cutoff < cutoff;
  }
}

/** Models whose LP bound is below the optimum, with their feasible vertices from the best to the worst. */
const CASES = (Object.keys(FAMILIES) as (keyof typeof FAMILIES)[]).flatMap((family) =>
  Array.from({ length: 50 }, (_, seed) => randomModel(family, seed)).flatMap((problem) => {
    const vertices = feasibleVertices(problem).sort((a, b) => objectiveAt(problem, a) - objectiveAt(problem, b));
    return new Root(problem).solve() < objectiveAt(problem, vertices[0]) - 0.01 ? [{ problem, vertices }] : [];
  }),
);

describe.each([
  ["slack rounding", () => ziRounding, false, 0.2],
  ["rounding with propagation", () => propagationRounding, false, 0.7],
  ["diving", diving, false, 0.7],
  ["feasibility jump", () => feasibilityJump, false, 0.8],
  ["feasibility jump from zero", jumpFromZero, false, 0.8],
  ["fix-and-propagate", fixAndPropagate, false, 0.8],
  ["feasibility pump", feasibilityPump, false, 0.8],
  ["local search", localSearch, true, 0.6],
  ["adaptive neighbourhoods", adaptiveNeighbourhoods, true, 0.4],
  ["RENS", rens, false, 0.7],
  ["1-opt", oneOpt, true, 0.4],
  ["RINS", rins, true, 0.6],
])("%s", (_, make, needsIncumbent, leastSuccess) => {
  test("finds feasible points, and leaves the node as it was", () => {
    let successes = 0;
    for (const { problem, vertices } of CASES) {
      const trial = new Trial(problem);
      const bound = trial.solve();
      if (needsIncumbent) finish(trial.offer(vertices[vertices.length - 1]), trial.run);
      trial.infeasibleOffers = 0;
      if (trial.play(make(), 1e5)) successes++;
      expect(trial.infeasibleOffers).toBe(0);
      expect([trial.domain.lower, trial.domain.upper]).toEqual([problem.lower, problem.upper]);
      expect(trial.solve()).toBeCloseTo(bound, 5);
    }
    expect(CASES.length).toBeGreaterThan(50);
    expect(successes / CASES.length).toBeGreaterThan(leastSuccess);
  });
});

/** Jobs go to machines whose capacities a planted assignment fills to within 3. */
function plantedAssignment(jobs: number, machines: number, random: Random): Problem {
  const builder = new ProblemBuilder();
  const loads = Array.from({ length: machines }, () => ({ terms: [] as [number, number][], capacity: 3 }));
  for (let job = 0; job < jobs; job++) {
    const columns = loads.map((load, machine) => {
      const size = 5 + random.below(20);
      const column = builder.addColumn(30 - size + random.below(5), 0, 1, INTEGER);
      load.terms.push([size, column]);
      if (machine === job % machines) load.capacity += size;
      return column;
    });
    addRow(
      builder,
      1,
      columns.map((column) => [1, column]),
      1,
    );
  }
  for (const { terms, capacity } of loads) addRow(builder, -Infinity, terms, capacity);
  return builder.build();
}

test("feasibility jump solves a tight assignment of 60 jobs", () => {
  const trial = new Trial(plantedAssignment(60, 8, new Random(1)));
  trial.solve();
  expect(trial.play(feasibilityJump)).toBe(true);
});

/** Items of 20 to 100 go into bins of 152, which a planted packing fills to 150. Two spare bins cost 1 each. */
function plantedPacking(bins: number, random: Random): Problem {
  const builder = new ProblemBuilder();
  const sizes = Array.from({ length: bins }, () => [20 + random.below(41), 30 + random.below(41)]).flatMap(
    ([first, second]) => [first, second, 150 - first - second],
  );
  const loads = Array.from({ length: bins + 2 }, (_, bin): [number, number][] => [
    [-152, builder.addColumn(bin < bins ? 0 : 1, 0, 1, INTEGER)],
  ]);
  for (const size of sizes) {
    const columns = loads.map((load) => load[load.push([size, builder.addColumn(0, 0, 1, INTEGER)]) - 1][1]);
    addRow(
      builder,
      1,
      columns.map((column) => [1, column]),
      1,
    );
  }
  for (const load of loads) addRow(builder, -Infinity, load, 0);
  return builder.build();
}

test("the local search fills 12 bins nearly to the brim, which takes swaps", () => {
  for (let seed = 0; seed < 3; seed++) {
    const trial = new Trial(plantedPacking(12, new Random(seed)));
    expect(trial.play(feasibilityJump)).toBe(true);
    trial.play(localSearch(), trial.objective > 0 ? 1e7 : 0);
    expect(trial.objective).toBe(0);
  }
});

test("the local search's objective and gains are those worked out afresh, also with shortfalls and overtime", () => {
  const random = new Random(3);
  const builder = new ProblemBuilder();
  const binaries = Array.from({ length: 60 }, () => builder.addColumn(random.below(500) / 100 - 1, 0, 1, INTEGER));
  for (let row = 0; row < 12; row++) {
    const terms = binaries
      .filter(() => random.below(row < 3 ? 1 : 4) === 0)
      .map((column): [number, number] => [1 + random.below(3), column]);
    const slacks: [number, number][] = [
      [1, builder.addColumn(19.99, 0, Infinity, row % 2)],
      [-2, builder.addColumn(2.5, 0, Infinity, 0)],
    ];
    if (row % 3 === 2) addRow(builder, -Infinity, terms, 3 * terms.length - 4);
    else addRow(builder, terms.length, [...terms, ...slacks], terms.length);
  }
  const trial = new Trial(builder.build());
  const { problem } = trial;
  const softened = soften(problem, new Sandbox(trial).rows, trial.domain);
  const violation = new WeightedViolation(softened, trial.run, new Float64Array(problem.columnCount));
  violation.target = 0;
  expect(softened.slacks).toHaveLength(12);
  for (let step = 0; step < 500; step++) {
    const column = random.below(binaries.length);
    const flip = new Move().of(column, 1 - violation.point.values[column]);
    expect(violation.gainOfFlip(column)).toBeCloseTo(violation.gainOf(flip), 8);
    violation.moveTo(column, flip.targets[0]);
    if (step % 7 === 0) violation.raiseWeights();
    expect(violation.objective).toBeCloseTo(objectiveAt(problem, violation.solution()), 8);
    expect(isFeasible(problem, violation.solution())).toBe(violation.violatedRows.size === 0);
  }
});

test("the local search keeps to the lazy rows", () => {
  const trial = new Trial(plantedAssignment(30, 5, new Random(4)));
  const index = Int32Array.from({ length: 30 }, (_, job) => 5 * job + ((job + 1) % 5));
  const unused = { index, value: new Float64Array(30).fill(1), lower: -Infinity, upper: 0 };
  trial.lazyRows.push(unused);
  expect(trial.play(feasibilityJump)).toBe(true);
  trial.play(localSearch());
  expect(satisfiesRow(unused, trial.incumbent!)).toBe(true);
});

test("every heuristic keeps close to the work that it is granted", () => {
  const problem = plantedAssignment(200, 10, new Random(2));
  for (const heuristic of [ziRounding, propagationRounding, diving(), feasibilityJump]) {
    const trial = new Trial(problem);
    trial.solve();
    const before = trial.run.work;
    trial.play(heuristic, 20_000);
    expect(trial.run.work - before, heuristic.name).toBeLessThan(before / 2);
  }
});

test("a heuristic's point that breaks a hidden row never becomes the answer", () => {
  let rejections = 0;
  for (const { problem, vertices } of CASES.filter(({ problem }) => problem.kind.every((kind) => kind === INTEGER))) {
    const index = Int32Array.from(problem.kind.keys());
    const upper = vertices[0].reduce((sum, value) => sum + value) - 1;
    const hidden = { index, value: new Float64Array(index.length).fill(1), lower: -Infinity, upper };
    const best = vertices.find((vertex) => satisfiesRow(hidden, vertex));
    const run = new Run();
    const onCandidate: Hooks["onCandidate"] = (candidate) => {
      if (satisfiesRow(hidden, candidate.values)) return;
      rejections++;
      candidate.addLazyRow(hidden);
    };
    const { objective } = finish(branchAndBound(problem, run, { cuts: false }, { onCandidate }), run);
    expect(objective).toBeCloseTo(best === undefined ? Infinity : objectiveAt(problem, best), 6);
  }
  expect(rejections).toBeGreaterThan(20);
});
