// Building blocks against enumeration. Each random expression comes with the same function on plain numbers.
import { describe, expect, it } from "vitest";
import { solveTwoStage, TwoStageModel } from "../../src/benders/index.js";
import { readModel, writeModel } from "../../src/formats/index.js";
import { LpSolver } from "../../src/lp/index.js";
import { isFeasible, Model, ModelError, Random, sum } from "../../src/model/index.js";
import { findRelaxation, solve } from "../../src/solve/index.js";
import { gridPoints } from "../support/grid.js";

const SEEDS = Number(process.env.BLOCK_SEEDS ?? 9);

function interpolate(points, x) {
  if (!(x >= points[0][0] && x <= points.at(-1)[0])) return NaN;
  const k = points.findIndex(([to], place) => place > 0 && x <= to);
  const [[x0, y0], [x1, y1]] = [points[k - 1], points[k]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** Makes `[expression, function]` pairs over two small integers and two binaries. NaN means infeasible. */
function draft(seed) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const model = new Model();
  const variables = [0, 1].map(() =>
    model.addVariable({ type: "integer", lower: between(-3, 0), upper: between(1, 3) }),
  );
  variables.push(...model.addVariables(2, { type: "binary" }));
  const made = [];
  const linear = () => {
    const [weights, constant] = [variables.map(() => between(-2, 2)), between(-2, 2)];
    return [
      sum(variables, (variable, k) => [weights[k], variable]).plus(constant),
      (point) => weights.reduce((total, weight, k) => total + weight * point[k], constant),
    ];
  };
  const literal = () => {
    const k = between(2, 3);
    return random.below(2) ? [variables[k], (point) => point[k]] : [model.not(variables[k]), (point) => 1 - point[k]];
  };
  const operand = (depth) => {
    if (depth === 0 || random.below(2)) return random.below(6) ? linear() : [1, () => 1];
    const [[inner, f], factor] = [
      block(Object.keys(kinds)[random.below(Object.keys(kinds).length)], depth - 1),
      between(-2, 2),
    ];
    return [inner.times(factor), (point) => factor * f(point)];
  };
  const condition = (depth) =>
    depth > 0 && random.below(2) ? block(random.below(2) ? "and" : "or", depth - 1) : literal();
  const listed = (method, reduce, part) => (depth) => {
    const parts = Array.from({ length: between(1, 3) }, () => part(depth));
    return [model[method](parts.map(([e]) => e)), (point) => reduce(...parts.map(([, f]) => f(point)))];
  };
  const curve = (shape) => (depth) => {
    const [e, f] = operand(depth);
    const slopes = Array.from({ length: between(1, 4) }, () => between(-3, 3)).sort((a, b) => shape * (a - b));
    const points = [[between(-12, -3), between(-3, 3)]];
    for (const slope of slopes) {
      const [[x, y], width] = [points.at(-1), between(3, 9)];
      points.push([x + width, y + slope * width]);
    }
    return [model.piecewise(e, points), (point) => interpolate(points, f(point))];
  };
  const kinds = {
    abs(depth) {
      const [e, f] = operand(depth);
      return [model.abs(e), (point) => Math.abs(f(point))];
    },
    max: listed("max", Math.max, operand),
    min: listed("min", Math.min, operand),
    and: listed("and", Math.min, condition),
    or: listed("or", Math.max, condition),
    convex: curve(1),
    concave: curve(-1),
    piecewise: curve(0),
    product(depth) {
      const [[b, g], [e, f]] = [condition(depth), operand(depth)];
      return [model.product(b, e), (point) => g(point) * f(point)];
    },
    soft(depth) {
      const [[a, f], [b, g], relation] = [operand(depth), linear(), ["<=", ">=", "="][random.below(3)]];
      const excess = (point) => f(point) - g(point);
      const violation = (point) =>
        Math.max(relation === ">=" ? 0 : excess(point), relation === "<=" ? 0 : -excess(point));
      return [model.addSoft(a, relation, b).violation, violation];
    },
    implication(depth) {
      const [[b, g], [e, f]] = [condition(depth), operand(depth)];
      model.addImplication(b, e, "<=", 1);
      return [sum([e]), (point) => (g(point) === 1 && f(point) > 1 ? NaN : f(point))];
    },
  };
  function block(kind, depth) {
    made.push(kinds[kind](depth));
    return made.at(-1);
  }
  return { random, between, model, variables, made, linear, block, kinds };
}

describe.each(Object.keys(draft(0).kinds))("%s", (kind) => {
  it("matches enumeration, minimised and maximised, in rows, nested, and after edits", () => {
    let optima = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const { random, between, model, variables, made, linear, block } = draft(seed);
      const [[main, f], [tilt, g]] = [block(kind, seed % 3), linear()];
      let holds = () => true;
      if (seed % 2) {
        const [[row, h], side, sign] = [block(kind, 1), between(-1, 3), random.below(2) ? 1 : -1];
        model.add(row, sign > 0 ? "<=" : ">=", side);
        holds = (point) => sign * (h(point) - side) <= 0;
      }
      for (const [round, sense] of ["minimize", "maximize", "minimize", "maximize"].entries()) {
        if (round >= 2) model.setBounds(variables[round - 2], { lower: between(-5, 0), upper: between(0, 5) });
        model[sense](main.times(3).plus(tilt));
        const values = gridPoints(variables)
          .filter((point) => holds(point) && made.every(([, value]) => !Number.isNaN(value(point))))
          .map((point) => 3 * f(point) + g(point));
        const result = solve(model);
        expect(result.status, `seed ${seed}`).toBe(values.length > 0 ? "optimal" : "infeasible");
        if (values.length === 0) continue;
        optima++;
        expect(result.objective, `seed ${seed}`).toBeCloseTo(Math[sense.slice(0, 3)](...values), 5);
        const point = variables.map((variable) => result.value(variable));
        for (const [expression, value] of made) expect(result.value(expression)).toBeCloseTo(value(point), 5);
        expect(isFeasible(model.toProblem(), result.values), `seed ${seed}`).toBe(true);
      }
    }
    expect(optima).toBeGreaterThan(2 * SEEDS);
  });
});

describe("a block", () => {
  const free = () => {
    const model = new Model();
    return { model, x: model.addVariable({ name: "x", lower: -Infinity }) };
  };

  it("keeps a model linear where convexity allows, and needs no bounds then", () => {
    const { model, x } = free();
    const tariff = [
      [0, 0],
      [1, 1],
      [9, 25],
    ];
    const cost = sum([model.abs(x.minus(7)).times(2), model.piecewise(model.max([x.minus(3), 0]), tariff)]);
    model.minimize(cost.minus(model.min([x, 2])));
    const result = solve(model);
    expect([result.kind, result.value(x), result.objective]).toEqual(["lp", 4, 5]);
  });

  it("says which variable needs a bound, through other blocks too, and is linear again when it can be", () => {
    const { model, x } = free();
    const distance = model.max([model.abs(x.minus(1)), 2], { name: "distance" });
    model.maximize(distance);
    expect(() => solve(model)).toThrow(ModelError);
    expect(() => solve(model)).toThrow(/"abs1" .* Give "x" a finite upper bound/);
    model.setBounds(x, { upper: 4 });
    expect(() => solve(model)).toThrow(/Give "x" a finite lower bound/);
    model.setBounds(x, { lower: -5 });
    expect(solve(model)).toMatchObject({ kind: "mip", objective: 6 });
    model.setBounds(x, { lower: -Infinity });
    model.minimize(distance);
    expect(solve(model)).toMatchObject({ kind: "lp", objective: 2 });
  });

  it.each([1e4, 1e7, 1e9])("is right under loose bounds of %d", (bound) => {
    const { model, x } = free();
    model.setBounds(x, { lower: -bound, upper: bound });
    model.addConstraint(x, { lower: -2.5, upper: 1.25 });
    const on = model.addVariable({ type: "binary" });
    model.maximize(model.abs(x).minus(model.product(on, x)).minus(on));
    expect(solve(model).objective).toBeCloseTo(4, 6);
  });

  it("takes the better value at a jump, and never one in between", () => {
    const steps = [
      [0, 0],
      [0, 5],
      [4, 9],
      [4, 6],
      [8, 10],
    ];
    const expected = { 0: [0, 5], 2: [7, 7], 4: [6, 9], 8: [10, 10] };
    for (const [at, ends] of Object.entries(expected)) {
      const { model, x } = free();
      const y = model.piecewise(x, steps);
      model.add(x, "=", Number(at));
      const found = ["minimize", "maximize"].map((sense) => (model[sense](y), solve(model).value(y)));
      expect(found).toEqual(ends);
      model.addConstraint(y, { lower: ends[0] + 0.5, upper: ends[1] - 0.5 });
      expect(solve(model).status).toBe("infeasible");
    }
  });

  it("charges a soft constraint's penalty against any objective, set before or after", () => {
    const { model, x } = free();
    model.maximize(x);
    const target = model.addSoft(x, "=", 5, { name: "target", penalty: 3 });
    model.add(x, ">=", 7);
    expect(solve(model).objective).toBe(1);
    model.minimize(x);
    const result = solve(model);
    expect([result.objective, result.value(target.over), result.value(target.under)]).toEqual([13, 2, 0]);
  });

  it("counts a penalty once in an objective that is built on an earlier one", () => {
    const model = new Model();
    const x = model.addVariable({ upper: 10 });
    const { over } = model.addSoft(x, "<=", 4, { penalty: 2 });
    model.maximize(x.times(3));
    const earlier = model.objective;
    const optimumOf = (objective) => (model.maximize(objective), solve(model).objective);
    expect(optimumOf(earlier)).toBe(30 - 12);
    expect(optimumOf(model.objective.plus(x))).toBe(40 - 12);
    expect(optimumOf([[2, earlier]])).toBe(60 - 24);
    expect(optimumOf(sum([earlier, over.times(-0.5)]))).toBe(30 - 15);
    expect(optimumOf(x.times(3).minus(over.times(0.5)))).toBe(30 - 15);
    model.addSoft(x, "<=", 8, { penalty: 0.25 });
    expect(optimumOf(earlier)).toBe(30 - 12 - 0.5);
  });

  /** Up to 10 units, of which each beyond the fourth costs a penalty of 5. */
  function overtime() {
    const model = new Model();
    const x = model.addVariable({ type: "integer", upper: 10 });
    return { model, x, over: model.addSoft(x, "<=", 4, { penalty: 5 }).over };
  }

  it("keeps a penalty a penalty when the sense changes", () => {
    const { model, x } = overtime();
    const optimumOf = (sense, objective) => (model[sense](objective), solve(model).objective);
    expect(optimumOf("maximize", model.objective.plus(x.times(3)))).toBe(12);
    expect(optimumOf("minimize", model.objective.times(-1))).toBe(-12);
    const shared = model.objective.minus(x.times(3));
    expect(optimumOf("minimize", shared.times(3).minus(shared))).toBe(2 * (-60 + 30));
    expect(optimumOf("maximize", model.objective.plus(x.times(24)))).toBe(2 * (60 - 30));
  });

  it("gives a slack only the cost that a ranked objective gives it", () => {
    const { model, x, over } = overtime();
    model.maximize(x.times(3));
    expect(solve(model, { objectives: [{ maximize: model.objective }, { maximize: x }] }).objectives).toEqual([12, 4]);
    expect(solve(model, { objectives: [{ minimize: over }, { maximize: x }] }).objectives).toEqual([0, 4]);
    expect(solve(model, { objectives: [{ maximize: x }, { minimize: over }] }).objectives).toEqual([10, 6]);
    model.add(x, ">=", 12);
    expect(findRelaxation(model)).toMatchObject({ status: "optimal", total: 2, objective: 0 });
  });

  it("keeps its own parts out of a relaxation, and names a bound that it can't do without", () => {
    const model = new Model();
    const x = model.addVariable({ name: "x", lower: 3, upper: 4 });
    const size = model.abs(x);
    model.add(size, "<=", 1);
    expect(solve(model).status).toBe("infeasible");
    const everything = { bounds: model.variables, constraints: model.constraints.map((row) => [row, 10]) };
    expect(findRelaxation(model, everything)).toMatchObject({ total: 2, bounds: [{ side: "lower", to: 1 }] });
    model.maximize(size);
    expect(() => findRelaxation(model, { bounds: [x] })).toThrow(/Leave its variable out of "bounds".*"x"/);
  });

  it("is written to a file with a warning, and with the same optimum", () => {
    const { model, x } = overtime();
    model.maximize(x.times(3));
    for (const format of ["json", "lp", "mps"]) {
      const messages = [];
      const text = writeModel(model, { format, onWarning: ({ message }) => messages.push(message) });
      expect(messages).toEqual([expect.stringMatching(/"soft1.over" is written as plain rows/)]);
      expect(solve(readModel(text)).objective).toBe(12);
    }
  });

  it("refuses a wider bound on a slack, which would reward a constraint that holds", () => {
    const { model, x, over } = overtime();
    model.setType(x, "continuous");
    model.maximize(x.times(3));
    const solver = new LpSolver(model);
    solver.setBounds(over, { lower: -5 });
    expect(() => solver.solve()).toThrow(/part of its definition/);
    expect(() => new TwoStageModel(model, [x]).addScenario({ bounds: [[over, { lower: -5 }]] })).toThrow(/widen/);
  });

  it("keeps its rows from the edits of a solver and of a scenario", () => {
    const { model, x } = overtime();
    model.setType(x, "continuous");
    const solver = new LpSolver(model);
    const plan = new TwoStageModel(model, [x]);
    const [row] = model.constraints;
    const edits = [
      () => solver.removeConstraint(row),
      () => solver.addVariable({ coefficients: [[1, row]] }),
      () => plan.addScenario({ sides: [[row, { lower: -9 }]] }),
      () => plan.addScenario({ coefficients: [[row, [[2, x]]]] }),
    ];
    for (const edit of edits) expect(edit).toThrow(/part of a building block/);
  });

  it("passes through its points in an exact solve, although no decimal is its slope", () => {
    for (const [width, rise] of [
      [6, 1],
      [3, 2],
      [0.7, 19.99],
      [1200, 100],
    ]) {
      for (const exact of [false, true]) {
        const model = new Model();
        const x = model.addVariable({ lower: width, upper: width });
        const y = model.piecewise(
          x,
          [
            [0, 0],
            [width, rise],
            [2 * width, 0],
          ],
          { exact },
        );
        model.add(y, "=", rise);
        model.maximize(y);
        expect(solve(model, { exact: true })).toMatchObject({ status: "optimal", objective: rise });
      }
    }
  });

  it("refuses a later use in a direction that it wasn't formulated for, unless it is exact", () => {
    for (const exact of [false, true]) {
      const { model, x } = free();
      model.setBounds(x, { lower: -3, upper: 2 });
      const size = model.abs(x, { exact });
      const first = model.addVariable({ upper: 1 });
      model.minimize(size.plus(first));
      const scenarios = () => {
        const plan = new TwoStageModel(model, [first]);
        plan.addScenario({ objective: size.times(-1) });
        return solveTwoStage(plan).value(size, 0);
      };
      const lazy = () => solve(model, { onCandidate: (point) => point.addLazyConstraint(size, ">=", 3) }).objective;
      if (exact) {
        expect([scenarios(), lazy()]).toEqual([3, 3]);
        expect(() => new TwoStageModel(model, [first]).addScenario({ bounds: [[x, { upper: 9 }]] })).toThrow(/widest/);
        continue;
      }
      const solver = new LpSolver(model);
      solver.add(size, ">=", 1);
      for (const use of [scenarios, lazy, () => solver.solve()]) expect(use).toThrow(/exact: true/);
    }
  });

  it("refuses bad arguments", () => {
    const { model, x } = free();
    expect(() => model.max([])).toThrow(/at least one/);
    expect(() => model.and([x])).toThrow(/"x".*"binary"/);
    expect(() =>
      model.piecewise(x, [
        [1, 0],
        [0, 1],
      ]),
    ).toThrow(/point 2/);
    expect(() =>
      model.piecewise(x, [
        [0, 0],
        [1, NaN],
      ]),
    ).toThrow(/point 2/);
    expect(model.variables).toHaveLength(1);
    expect(() => model.setBounds(model.abs(x), { upper: 1 })).toThrow(/building block/);
  });
});
