import { describe, expect, it } from "vitest";
import { decompose } from "../../src/benders/decompose.js";
import { Model, solve } from "../../src/index.js";
import { solveTwoStage, solveTwoStageAsync, TwoStageModel } from "../../src/public/benders.js";

/** The farmer of Birge and Louveaux, Introduction to Stochastic Programming, section 1.1. */
function farmer(): TwoStageModel {
  const model = new Model();
  const acres = ["wheat", "corn", "beets"].map((name) => model.addVariable({ name }));
  const [buyWheat, buyCorn, sellWheat, sellCorn, sellExtra] = [1, 2, 3, 4, 5].map(() => model.addVariable());
  const sellBeets = model.addVariable({ name: "sellBeets", upper: 6000 });
  model.addConstraint(
    acres.map((crop) => [1, crop]),
    { upper: 500 },
  );
  const harvests = [
    model.addConstraint(
      [
        [1, buyWheat],
        [-1, sellWheat],
      ],
      { lower: 200 },
    ),
    model.addConstraint(
      [
        [1, buyCorn],
        [-1, sellCorn],
      ],
      { lower: 240 },
    ),
    model.addConstraint(
      [
        [-1, sellBeets],
        [-1, sellExtra],
      ],
      { lower: 0 },
    ),
  ];
  const prices = [-150, -230, -260, -238, -210, 170, 150, 10, 36];
  model.maximize(model.variables.map((variable) => [prices[variable.index], variable]));
  const plan = new TwoStageModel(model, acres);
  for (const [name, factor] of Object.entries({ good: 1.2, fair: 1, bad: 0.8 })) {
    plan.addScenario({
      name,
      coefficients: [2.5, 3, 20].map((tons, crop) => [harvests[crop], [[factor * tons, acres[crop]]]]),
    });
  }
  return plan;
}

/** Buy x at 1 now, or y at 3 later, to cover a demand. */
function newsvendor(
  first: "integer" | "continuous" = "continuous",
  second: "integer" | "continuous" = "continuous",
): TwoStageModel {
  const model = new Model();
  const x = model.addVariable({ name: "x", type: first });
  const y = model.addVariable({ name: "y", type: second });
  model.addConstraint(
    [
      [1, x],
      [1, y],
    ],
    { name: "demand", lower: 0 },
  );
  model.minimize([
    [1, x],
    [3, y],
  ]);
  return new TwoStageModel(model, [x]);
}

describe("the farmer", () => {
  it("has the published plan, profit and second stage", async () => {
    const result = await solveTwoStageAsync(farmer(), { gap: 0 });
    if (result.status !== "optimal") throw new Error(result.status);
    expect(result.objective).toBeCloseTo(108_390, 4);
    expect(["wheat", "corn", "beets"].map((crop) => Math.round(result.value(crop)))).toEqual([170, 80, 250]);
    expect(["good", 1, "bad"].map((year) => Math.round(result.value("sellBeets", year)))).toEqual([6000, 5000, 4000]);
    expect(Array.from(result.scenarioObjectives, Math.round)).toEqual([275_900, 218_250, 157_720]);
    expect(result.benders.history.at(-1)).toMatchObject({
      objective: expect.closeTo(108_390, 3),
      bound: expect.closeTo(108_390, 1),
    });
    expect(() => result.value("sellBeets")).toThrow(/has a value in each scenario/);
  });

  it("plans for the published bad year in the worst case, and in a tail that holds only that year", () => {
    expect(solveTwoStage(farmer(), { risk: "worst-case" }).objective).toBeCloseTo(59_950, 1);
    expect(solveTwoStage(farmer(), { risk: { cvar: 0.7 } }).objective).toBeCloseTo(59_950, 1);
  });

  it("names the extensive form's variables by scenario", () => {
    const plan = farmer();
    const whole = plan.extensiveForm();
    expect(whole.variables.map(({ name }) => name)).toEqual(plan.extensiveNames());
    const result = solve(whole);
    expect(result.hasSolution && result.value("sellBeets@bad")).toBeCloseTo(4000, 6);
  });

  it("stops at a round limit, and when aborted", () => {
    expect(solveTwoStage(farmer(), { roundLimit: 2 })).toMatchObject({
      status: "limit",
      limit: "iterations",
      benders: { rounds: 2 },
    });
    expect(solveTwoStage(farmer(), { signal: { aborted: true } })).toMatchObject({
      status: "interrupted",
      objective: null,
    });
  });
});

describe("storage", () => {
  it("finds one shared stage in an extensive form, whatever the probabilities", () => {
    const plan = newsvendor("integer");
    for (const demand of [1, 2, 3, 4])
      plan.addScenario({ probability: demand / 10, sides: [["demand", { lower: demand }]] });
    const { scenarios } = decompose(plan.extensiveForm().toProblem(), undefined).problem;
    expect(new Set(scenarios.map(({ stage }) => stage)).size).toBe(1);
    expect(scenarios.map(({ changes }) => Array.from(changes.values))).toEqual([[], [2], [3], [4]]);
  });

  it("takes work in proportion to the number of scenarios", () => {
    const [few, many] = [400, 4000].map((count) => {
      const plan = newsvendor();
      for (let k = 0; k < count; k++) plan.addScenario({ sides: [["demand", { lower: ((k * 7) % count) / count }]] });
      const result = solveTwoStage(plan);
      // Demand is uniform on [0, 1], so it is best to buy 2/3, for 2/3 + 3 * (1/3)^2 / 2.
      expect(result.objective).toBeCloseTo(5 / 6, 2);
      return result.work;
    });
    expect(many / few).toBeLessThan(20);
  });
});

describe("notices", () => {
  it("never calls the relaxation of general integer recourse the optimum", () => {
    const plan = newsvendor("continuous", "integer");
    for (const [probability, lower] of [
      [0.9, 0],
      [0.1, 2.5],
    ])
      plan.addScenario({ probability, sides: [["demand", { lower }]] });
    const result = solveTwoStage(plan);
    expect(result.objective).toBeCloseTo(0.9, 6);
    expect(result.benders.notices).toEqual([
      expect.stringMatching(/"x" is not binary, so the extensive form was solved/),
    ]);
  });

  it("uses probabilities as written", () => {
    const plan = newsvendor();
    plan.addScenario({ probability: 0.25, sides: [["demand", { lower: 4 }]] });
    const result = solveTwoStage(plan);
    expect(result.objective).toBeCloseTo(3, 5);
    expect(result.benders.notices).toEqual([expect.stringMatching(/sum to 0.25, not 1/)]);
  });
});

describe("bad input", () => {
  it.each([
    [{ probability: 2 }, /from 0 to 1/],
    [{ rhs: [] }, /unknown option "rhs"/],
    [{ sides: [["supply", { lower: 1 }]] }, /supply/],
    [{ sides: [["demand", 5]] }, /must be an object/],
    [{ sides: ["demand", { lower: 5 }] }, /pairs/],
    [{ sides: [["demand", { lower: NaN }]] }, /must be a number/],
    [{ bounds: [["x", { upper: 1 }]] }, /decided before the scenario is known/],
    [{ objective: [[NaN, "y"]] }, /finite number/],
    [{ name: "1" }, /two scenarios are named "1"/],
    [{ probability: 0.5 }, /every scenario or for none/],
  ])("refuses the scenario %j, and stays as it was", (options, message) => {
    const plan = newsvendor();
    plan.addScenario();
    expect(() => plan.addScenario(options as never)).toThrow(message);
    expect(plan.scenarios).toEqual(["1"]);
  });

  it("refuses an empty stage, no scenarios, a wrong risk and an edited model", () => {
    const plan = newsvendor();
    expect(() => new TwoStageModel(plan.model, [])).toThrow(/first stage is empty/);
    expect(() => new TwoStageModel(plan.model, ["x", "y"])).toThrow(/second stage is empty/);
    expect(() => solveTwoStage(plan)).toThrow(/no scenarios/);
    expect(() => solveTwoStage(plan, { risk: { cvar: 1 } })).toThrow(/below 1/);
    plan.model.addVariable();
    expect(() => plan.addScenario()).toThrow(/was edited/);
  });
});

describe("a plain model", () => {
  it("is refused only when a side would be empty", () => {
    expect(() => solve(newsvendor().model, { benders: true })).toThrow(
      /master would be empty: the model has no integer/,
    );
    expect(() => solve(newsvendor("integer", "integer").model, { benders: true })).toThrow(/No Benders subproblem/);
    expect(solve(newsvendor().model, { benders: { master: ["x"] } })).toMatchObject({
      status: "optimal",
      benders: { blocks: 1 },
    });
  });

  it("keeps semi-continuous variables, ordered sets and indicators in the master", () => {
    const model = new Model();
    const lot = model.addVariable({ type: "semi-continuous", lower: 5, upper: 9 });
    const [a, b, c, rest] = [3, 4, 6, Infinity].map((upper) => model.addVariable({ upper }));
    const isLimited = model.addVariable({ type: "binary" });
    model.addSos([a, b], { type: 1 });
    model.addIndicator(isLimited, 1, [[1, c]], { upper: 1 });
    model.addConstraint(
      [lot, a, b, c, rest].map((source) => [1, source]),
      { lower: 9 },
    );
    model.minimize([
      [4, lot],
      [1, a],
      [1, b],
      [2, c],
      [4.5, rest],
      [-20, isLimited],
    ]);
    // b = 4 and c = 1 leave 4 to buy: 18 of the rest. A lot of 5 costs 20 and makes c needless, which ties at 4.
    expect(solve(model, { benders: true })).toMatchObject({
      status: "optimal",
      objective: expect.closeTo(4, 6),
      benders: { notices: [] },
    });
  });
});
