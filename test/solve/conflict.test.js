import { expect, test } from "vitest";
import { findConflict, Model } from "../../src/index.js";
import { trueMinimum } from "../bnb/oracle.js";
import { build, randomModel } from "../bnb/random-models.js";
import { workshop } from "./models.js";

const namesOf = ({ constraints, bounds, types, sets, indicators }) => [
  ...constraints.map(({ constraint, side }) => `${constraint.name} ${side}`),
  ...bounds.map(({ variable, side }) => `${variable.name} ${side}`),
  ...types.map(({ name }) => `${name} type`),
  ...sets,
  ...indicators,
];

test("a feasible model has no conflict", () => {
  expect(findConflict(workshop().model).status).toBe("feasible");
});

test("a linear conflict needs no types", () => {
  const { model, tables } = workshop();
  model.addConstraint([[1, tables]], { name: "order", lower: 16 });
  expect(namesOf(findConflict(model))).toEqual(["order lower", "tables upper"]);
});

test("a conflict of parity names the row and the integers", () => {
  const { model, chairs, tables } = workshop();
  model.addVariable({ name: "stools", type: "integer" });
  model.addConstraint(
    [
      [4, chairs],
      [4, tables],
    ],
    { name: "legs", equal: 30 },
  );
  const conflict = findConflict(model);
  expect(namesOf(conflict).sort()).toEqual(["chairs type", "legs lower", "legs upper", "tables type"]);
  expect(conflict.irreducible).toBe(true);
});

test("sets, indicators and semi-continuous variables are named", () => {
  const model = new Model();
  const batch = model.addVariable({ name: "batch", type: "semi-continuous", lower: 5, upper: 9 });
  const isOpen = model.addVariable({ name: "open", type: "binary" });
  const other = model.addVariable({ name: "other", lower: 1 });
  model.addSos([isOpen, other], { type: 1, name: "either" });
  model.addIndicator(isOpen, 0, [[1, batch]], { name: "closed", lower: 1, upper: 2 });
  expect(namesOf(findConflict(model)).sort()).toEqual(["batch lower", "batch type", "closed", "either", "other lower"]);
});

test("the rows of a random conflict are infeasible by enumeration", () => {
  let discrete = 0;
  for (let seed = 0; seed < 500; seed++) {
    const description = randomModel("integer", seed);
    if (description.columns.length > 5 || trueMinimum(description) < Infinity) continue;
    const { status, constraints, types } = findConflict(build(description));
    const rows = constraints.map(({ constraint, side, limit }) => ({
      ...description.rows[constraint.index],
      lower: -Infinity,
      upper: Infinity,
      [side]: limit,
    }));
    expect([status, trueMinimum({ ...description, rows })], `seed ${seed}`).toEqual(["infeasible", Infinity]);
    if (types.length > 0) discrete++;
  }
  expect(discrete).toBeGreaterThan(2);
});
