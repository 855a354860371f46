// Seeded random two-stage problems as plain data, and two independent ways to make a model of one: with the builder, and
// as an extensive form written out here. The unit tests and the corpus suite share them.
import { Model } from "../../dist/index.js";
import { TwoStageModel } from "../../dist/public/benders.js";
import { Random } from "../../dist/model/index.js";

/**
 * `first` is "binary", "mixed" or "continuous". With `isComplete`, every row has priced slack both ways. With `isLoose`,
 * many bounds are missing, so that masters and subproblems may be unbounded. `scale` multiplies every cost.
 */
export function randomTwoStage(
  seed,
  { first, isComplete, isLoose, hasIntegerRecourse, risk = "expected", scale = 1, size = 4 },
) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const chance = (probability) => random.next() < probability;
  const list = (length, make) => Array.from({ length }, (_, k) => make(k));
  const sense = chance(0.3) ? -1 : 1;
  const cost = () => scale * sense * between(isLoose ? -3 : -9, 9);
  const coefficient = () => (chance(0.55) ? between(-8, 8) / 2 : 0);
  const bounds = () => ({
    lower: isLoose && chance(0.2) ? -Infinity : -between(0, 2),
    upper: isLoose && chance(0.5) ? Infinity : between(1, 7),
  });
  const sides = () => {
    const [lower, upper] = [between(-7, 2), between(2, 9)];
    const shapes = [
      { lower, upper: Infinity },
      { lower: -Infinity, upper },
      { lower, upper },
      { lower: lower / 2, upper: lower / 2 },
    ];
    return shapes[random.below(chance(0.5) ? 3 : 4)];
  };

  const firstColumns = list(between(1, size), () => {
    if (first === "binary") return { type: "binary", lower: 0, upper: 1, cost: cost() };
    const type = first === "mixed" && chance(0.6) ? "integer" : "continuous";
    // An unbounded integer can keep any branch-and-bound busy for ever.
    return type === "integer"
      ? { type, lower: -between(0, 2), upper: between(1, 6), cost: cost() }
      : { type, ...bounds(), cost: cost() };
  });
  const firstRows = list(between(0, 2), () => ({
    lower: -between(0, 6),
    upper: between(1, 9),
    x: list(firstColumns.length, coefficient),
  }));
  const types = list(between(1, size + 1), () => (hasIntegerRecourse && chance(0.7) ? "integer" : "continuous"));
  const core = {
    columns: types.map((type) => ({
      type,
      ...(type === "integer" ? { lower: 0, upper: between(1, 4) } : bounds()),
      cost: cost(),
    })),
    rows: list(between(1, size), () => ({
      ...sides(),
      x: list(firstColumns.length, coefficient),
      y: list(types.length, coefficient),
    })),
  };
  const varies = Object.fromEntries(
    ["sides", "cost", "bounds", "x", "y"].map((part) => [part, chance(part === "sides" ? 0.9 : 0.3)]),
  );
  const redraw = (part, old, make) => (varies[part] && chance(0.4) ? make() : old);
  const weights = list(between(1, size + 2), () => between(1, 5));
  const total = weights.reduce((sum, weight) => sum + weight);
  const scenarios = weights.map((weight) => ({
    probability: weight / total,
    columns: core.columns.map((column) => ({
      ...column,
      cost: redraw("cost", column.cost, cost),
      upper: redraw("bounds", column.upper, () => between(0, 6)),
    })),
    rows: core.rows.map((row) => ({
      ...redraw("sides", { lower: row.lower, upper: row.upper }, sides),
      x: row.x.map((old) => redraw("x", old, coefficient)),
      y: row.y.map((old) => redraw("y", old, coefficient)),
    })),
  }));
  const penalty = isComplete ? scale * sense * 20 : undefined;
  return { sense, risk, constant: scale * between(-3, 3), penalty, firstColumns, firstRows, core, scenarios };
}

const zip = (coefficients, variables) => coefficients.map((coefficient, k) => [coefficient, variables[k]]);
const costsOf = (columns) => columns.map(({ cost }) => cost);
const addColumns = (model, columns) =>
  columns.map(({ type, lower, upper }) => model.addVariable({ type, lower, upper }));

function addFirstStage(model, { firstColumns, firstRows }) {
  const x = addColumns(model, firstColumns);
  for (const { lower, upper, x: coefficients } of firstRows)
    model.addConstraint(zip(coefficients, x), { lower, upper });
  return x;
}

function addSecondStage(model, x, { columns, rows }, penalty) {
  const y = addColumns(model, columns);
  const objective = zip(costsOf(columns), y);
  const constraints = rows.map((row) => {
    const slack = penalty === undefined ? [] : [1, -1].map((sign) => [sign, model.addVariable()]);
    objective.push(...slack.map(([, variable]) => [penalty, variable]));
    return model.addConstraint([...zip(row.x, x), ...zip(row.y, y), ...slack], { lower: row.lower, upper: row.upper });
  });
  return { y, constraints, objective };
}

function setObjective(model, { sense, firstColumns, constant }, x, terms) {
  model[sense === 1 ? "minimize" : "maximize"]([...zip(costsOf(firstColumns), x), ...terms], constant);
}

export function builtModel(data) {
  const model = new Model();
  const x = addFirstStage(model, data);
  const { y, constraints, objective } = addSecondStage(model, x, data.core, data.penalty);
  setObjective(model, data, x, objective);
  const twoStage = new TwoStageModel(model, x);
  for (const { probability, columns, rows } of data.scenarios) {
    twoStage.addScenario({
      probability,
      sides: rows.map(({ lower, upper }, row) => [constraints[row], { lower, upper }]),
      bounds: columns.map(({ upper }, column) => [y[column], { upper }]),
      objective: zip(costsOf(columns), y),
      coefficients: rows.map((row, k) => [constraints[k], [...zip(row.x, x), ...zip(row.y, y)]]),
    });
  }
  return twoStage;
}

/** Returns the model and its first-stage variables. */
export function writtenOut(data) {
  const { sense, risk } = data;
  const model = new Model();
  const x = addFirstStage(model, data);
  const tail = risk === "expected" ? 0 : (risk.weight ?? 1);
  const threshold = tail > 0 ? model.addVariable({ lower: -Infinity }) : undefined;
  const terms = threshold ? [[sense * tail, threshold]] : [];
  for (const scenario of data.scenarios) {
    const { objective } = addSecondStage(model, x, scenario, data.penalty);
    terms.push(...objective.map(([cost, variable]) => [(1 - tail) * scenario.probability * cost, variable]));
    if (threshold === undefined) continue;
    const excess = model.addVariable({ upper: risk === "worst-case" ? 0 : Infinity });
    const loss = objective.map(([cost, variable]) => [sense * cost, variable]);
    model.addConstraint([...loss, [-1, threshold], [-1, excess]], { upper: 0 });
    if (risk !== "worst-case") terms.push([(sense * tail * scenario.probability) / (1 - risk.cvar), excess]);
  }
  setObjective(model, data, x, terms);
  return { model, x };
}

export const SHAPES = {
  "binary first stage, complete recourse": { first: "binary", isComplete: true },
  "mixed first stage, incomplete recourse": { first: "mixed" },
  "continuous first stage, complete recourse": { first: "continuous", isComplete: true },
  "continuous first stage, incomplete recourse": { first: "continuous" },
  "missing bounds, complete recourse": { first: "mixed", isComplete: true, isLoose: true },
  "missing bounds, incomplete recourse": { first: "continuous", isLoose: true },
  "complete integer recourse": { first: "binary", isComplete: true, hasIntegerRecourse: true },
  "incomplete integer recourse": { first: "binary", hasIntegerRecourse: true },
};

export const RISKS = ["expected", "worst-case", { cvar: 0.6 }, { cvar: 0.8, weight: 0.5 }];

export const METHODS = ["tree", "loop"].flatMap((driver) =>
  ["single", "multiple", 2].flatMap((cuts) => [true, false].map((stabilize) => ({ driver, cuts, stabilize }))),
);

/** The same problem with continuous recourse, measured in a unit that makes its objective `factor` times as large. */
export function inSmallerUnits(data, factor) {
  const stretched = (item) => ({ ...item, lower: factor * item.lower, upper: factor * item.upper });
  const stretchedStage = (stage) => ({
    ...stage,
    columns: stage.columns.map(stretched),
    rows: stage.rows.map((row) => ({ ...stretched(row), x: row.x.map((coefficient) => factor * coefficient) })),
  });
  return {
    ...data,
    constant: factor * data.constant,
    firstColumns: data.firstColumns.map((column) => ({ ...column, cost: factor * column.cost })),
    core: stretchedStage(data.core),
    scenarios: data.scenarios.map(stretchedStage),
  };
}
