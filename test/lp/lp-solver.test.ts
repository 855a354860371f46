import { describe, expect, test } from "vitest";
import { combine, Constraint, ProblemBuilder, Random } from "../../src/model/index.js";
import { type LpOptimal, LpSolver, Model, ModelError, solveLp } from "../../src/public/lp.js";
import { assertClose } from "../presolve/checks.js";
import { solveExactly } from "../support/exact-lp.js";
import { randomLp } from "../support/random-lp.js";
import { glassModel } from "./models.js";

describe("LpSolver", () => {
  test("follows random edits as exact arithmetic does", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const small = () => random.below(9) - 3;
      const problem = randomLp(seed, { rows: 3, columns: 4, feasible: true });
      const model = Model.fromProblem(problem);
      const solver = new LpSolver(model);
      const mirror = ProblemBuilder.from(problem);
      const [variables, constraints] = [[...model.variables], [...model.constraints]];
      for (let edit = 0; edit < 10; edit++) {
        const [column, row] = [random.below(variables.length), random.below(constraints.length)];
        const kind = random.below(constraints.length > 0 ? 6 : 4);
        if (kind === 0) solver.setCost(variables[column], (mirror.cost[column] = small()));
        if (kind === 1) solver.setBounds(variables[column], { upper: (mirror.upper[column] = small() + 4) });
        if (kind === 2) {
          const terms = variables.map((variable) => [small(), variable] as const);
          constraints.push(solver.addConstraint(terms, { upper: 8 }));
          const added = mirror.addRow(-Infinity, 8);
          terms.forEach(([coefficient], j) => mirror.addEntry(added, j, coefficient));
        }
        if (kind === 3) {
          const coefficients = constraints.map((constraint) => [small(), constraint] as const);
          variables.push(solver.addVariable({ cost: -1, upper: 5, coefficients }));
          const added = mirror.addColumn(-1, 0, 5);
          coefficients.forEach(([coefficient], i) => mirror.addEntry(i, added, coefficient));
        }
        if (kind >= 4) [mirror.rowLower[row], mirror.rowUpper[row]] = [kind === 4 ? small() : -Infinity, Infinity];
        if (kind === 4) solver.setSides(constraints[row], { lower: mirror.rowLower[row] });
        if (kind === 5) solver.removeConstraint(constraints[row]);
        if (random.below(3) === 0) solver.step();
        if (random.below(3) === 0) continue;
        const [result, expected] = [solver.solve(), solveExactly(mirror.build())];
        expect(result.status).toBe(expected.status);
        assertClose(result.objective ?? undefined, expected.objective, `seed ${seed}, edit ${edit}`);
      }
    }
  });

  test("solves again from its basis, in the model's sense, and leaves the model and earlier results alone", () => {
    const { model, doors, glass } = glassModel();
    const solver = new LpSolver(model);
    const first = solver.solve() as LpOptimal;
    expect(solver.solve().iterations).toBe(0);
    const panes = solver.addVariable({ name: "panes", cost: 2, coefficients: [[1, glass]] });
    solver.setCost(doors, 1);
    const second = solver.solve() as LpOptimal;
    expect([second.objective, second.value(panes), second.value("panes")]).toEqual(
      [42, 6, 6].map((x) => expect.closeTo(x)),
    );
    expect([solveLp(model).objective, first.costRange(doors).upper]).toEqual([expect.closeTo(36), expect.closeTo(7.5)]);
    expect(() => first.value(panes)).toThrow(/added after the solve/);
  });

  test.each(["primal", "dual"] as const)(
    "steps through the %s simplex with a true tableau at each pivot",
    (algorithm) => {
      let pivots = 0;
      for (let seed = 0; seed < 80; seed++) {
        const lp = randomLp(seed);
        const model = Model.fromProblem(lp);
        const solver = new LpSolver(model, { algorithm });
        // A tableau row is an identity, so it holds at any point at all.
        const anywhere = lp.cost.map((_, column) => 1 + column * column);
        const activities = combine(lp.columns, anywhere, lp.rowCount);
        const levelOf = (item) => (item instanceof Constraint ? activities : anywhere)[item.index];
        let steps = 0;
        for (let pivot = solver.step(); pivot !== undefined; pivot = solver.step(), steps++) {
          if (pivot.entering === pivot.leaving) continue;
          const { terms } = solver.tableauRow(pivot.entering);
          expect(terms.map(([, item]) => item)).toContain(pivot.leaving);
          const sum = terms.reduce((total, [coefficient, item]) => total + coefficient * levelOf(item), 0);
          assertClose(sum, levelOf(pivot.entering), `seed ${seed}`);
        }
        const whole = solveLp(model, { algorithm });
        expect([steps, solver.solve().status]).toEqual([whole.iterations, whole.status]);
        pivots += steps;
      }
      expect(pivots).toBeGreaterThan(30);
    },
  );

  test("gives each solve its own limits, and survives a callback that throws", () => {
    const solver = new LpSolver(glassModel().model);
    expect(solver.solve({ iterationLimit: 0 }).status).toBe("limit");
    const onTrace = ({ type }) => {
      if (type === "pivot") throw new Error("enough");
    };
    expect(() => solver.solve({ onTrace })).toThrow("enough");
    expect(solver.solve().objective).toBeCloseTo(36);
  });

  test("refuses bad edits and stays as it was", () => {
    const { model, doors, wood } = glassModel();
    const solver = new LpSolver(model);
    const late = model.addVariable({ name: "late" });
    expect(() => solver.setCost(late, 1)).toThrow(/added to the model after/);
    expect(() => solver.setCost(doors, NaN)).toThrow(ModelError);
    expect(() => solver.setCost(wood as never, 1)).toThrow(/Expected a variable/);
    expect(() => solver.setBounds(glassModel().doors, { upper: 1 })).toThrow(/another model/);
    expect(() => solver.addConstraint([[1, doors]], { name: "wood", upper: 1 })).toThrow(/already has/);
    expect(() => solver.addVariable({ cost: 9, coefficients: [wood] as never })).toThrow(/pairs/);
    expect(() => solver.tableauRow(doors)).toThrow(/isn't basic/);
    expect(() => solver.solve({ onTrace: () => solver.setCost(doors, 0) })).toThrow(/middle of a solve/);
    expect(solver.solve().objective).toBeCloseTo(36);
  });
});
