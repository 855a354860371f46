import { describe, expect, it } from "vitest";
import { INTEGER, Model, ModelError, OptionError, SEMI } from "../../src/model/index.js";

function denseRows({ rowCount, columnCount, columns: { start, index, value } }) {
  const rows = Array.from({ length: rowCount }, () => Array(columnCount).fill(0));
  for (let j = 0; j < columnCount; j++) for (let k = start[j]; k < start[j + 1]; k++) rows[index[k]][j] = value[k];
  return rows;
}

describe("a model", () => {
  it("becomes a minimisation, with repeated terms summed and cancelled ones dropped", () => {
    const model = new Model();
    const x = model.addVariable({ type: "binary", upper: 7 });
    const y = model.addVariable({ type: "semi-integer", lower: 2, upper: 1e30 });
    model.addConstraint(
      [
        [1, y],
        [2, x],
        [3, y],
      ],
      { equal: 4 },
    );
    model.addConstraint(
      [
        [1, x],
        [5, y],
        [-1, x],
      ],
      { lower: -1 },
    );
    model.maximize(
      [
        [3, x],
        [1, x],
      ],
      10,
    );
    const problem = model.toProblem();
    expect(denseRows(problem)).toEqual([
      [2, 4],
      [0, 5],
    ]);
    expect(problem.columns.value).toHaveLength(3);
    expect([...problem.cost, problem.offset, problem.sense]).toEqual([-4, 0, -10, -1]);
    expect([...problem.upper, ...problem.rowUpper, ...problem.kind]).toEqual([
      1,
      Infinity,
      4,
      Infinity,
      INTEGER,
      SEMI | INTEGER,
    ]);
  });

  it("names the unnamed without clashing, and treats every string as a name", () => {
    const model = new Model();
    const [first, second, third] = [{}, { name: "x1" }, { name: "__proto__" }].map((options) =>
      model.addVariable(options),
    );
    expect([first.name, second.name, third.name]).toEqual(["x1_", "x1", "__proto__"]);
    expect(model.toProblem().columnNames).toEqual(["x1_", "x1", "__proto__"]);
    expect(["x1_", "x1", "__proto__"].map((name) => model.variable(name).index)).toEqual([0, 1, 2]);
    expect(() => model.variable("constructor")).toThrow(ModelError);
  });

  it("refuses bad input with a typed error, and is left as it was", () => {
    const model = new Model();
    const x = model.addVariable({ name: "x" });
    model.addConstraint([[1, x]], { name: "row", upper: 1 });
    const before = model.toProblem();
    const foreign = new Model().addVariable();
    const mistakes = [
      [() => model.addVariable({ name: "x" }), ModelError, /already has a variable named "x"/],
      [() => model.addVariable({ uper: 1 }), OptionError, /unknown option "uper"/],
      [() => model.addVariable({ lower: NaN }), ModelError, /lower bound can't be NaN/],
      [() => model.addVariable({ lower: Infinity }), ModelError, /lower bound/],
      [() => model.addVariable({ type: "int" }), OptionError, /"integer"/],
      [
        () =>
          model.addConstraint(
            [
              [1, x],
              [NaN, x],
            ],
            { upper: 1 },
          ),
        ModelError,
        /finite number/,
      ],
      [() => model.addConstraint([[1, foreign]], { upper: 1 }), ModelError, /another model/],
      [() => model.addConstraint([[x, 1]], { upper: 1 }), ModelError, /\[coefficient, variable\]/],
      [() => model.addConstraint([[1, x]], { name: "row", upper: 1 }), ModelError, /already has/],
      [() => model.addConstraint([[1, x]], {}), ModelError, /"equal"/],
      [() => model.addConstraint([[1, x]], { equal: 1, upper: 1 }), ModelError, /"equal" alone/],
      [() => model.minimize([[Infinity, x]]), ModelError, /finite/],
      [() => model.addIndicator(x, 1, [[1, x]], { upper: 0 }), ModelError, /"binary"/],
      [() => model.addSos([x, x], { type: 1 }), ModelError, /once/],
    ];
    for (const [mistake, type, message] of mistakes) {
      expect(mistake).toThrow(type);
      expect(mistake).toThrow(message);
    }
    expect(model.toProblem()).toEqual(before);
  });

  it("leaves a problem that it has handed out alone when it grows", () => {
    const model = Model.fromArrays({
      sense: "maximize",
      objective: [1],
      matrix: { rows: [0], columns: [0], values: [2] },
      rowUpper: [4],
    });
    const before = model.toProblem();
    model.addConstraint(
      [
        [3, model.variable(0)],
        [1, model.addVariable()],
      ],
      { upper: 9 },
    );
    expect(denseRows(before)).toEqual([[2]]);
    expect(denseRows(model.toProblem())).toEqual([
      [2, 0],
      [3, 1],
    ]);
    expect([...model.toProblem().cost]).toEqual([-1, 0]);
  });
});

describe("a model from arrays", () => {
  const rest = { objective: [1, 2, 3], rowLower: [0, 1] };

  it.each([
    { rows: [1, 0, 1, 0], columns: [2, 0, 1, 2], values: [4, 1, 3, 2] },
    { columnStarts: [0, 1, 2, 4], rows: [0, 1, 0, 1], values: [1, 3, 2, 4] },
    { rowStarts: [0, 2, 4], columns: [0, 2, 1, 2], values: [1, 2, 3, 4] },
  ])("takes a matrix in any of the three layouts", (matrix) => {
    expect(denseRows(Model.fromArrays({ ...rest, matrix }).toProblem())).toEqual([
      [1, 0, 2],
      [0, 3, 4],
    ]);
  });

  it.each([
    [{ matrix: { rows: [2], columns: [0], values: [1] } }, /rows\[0\] is 2/],
    [{ matrix: { rows: [0], columns: [0], values: [NaN] } }, /finite/],
    [{ matrix: { rowStarts: [0, 2, 1], columns: [0], values: [1] } }, /rise from 0 to 1/],
    [{ matrix: { rows: [], columns: [], values: [] }, upper: [1] }, /3 entries, not 1/],
    [{ matrix: { rows: [], columns: [], values: [] }, variableNames: ["a", "b", "a"] }, /used twice/],
  ])("says what is wrong with bad arrays", (arrays, message) => {
    expect(() => Model.fromArrays({ ...rest, ...arrays })).toThrow(message);
  });
});
