// Small random models in the shape that yalps and javascript-lp-solver share, and a check of solutions to them.
// The corpus suite uses this file too.

/** Every integer variable is at most this, so that all their values can be tried. */
export const INTEGER_LIMIT = 3;

export function randomKeyedModel(random) {
  const number = () => (random.below(25) - 8) / [1, 1, 2][random.below(3)];
  const keys = Array.from({ length: 1 + random.below(4) }, (_, k) => `c${k}`);
  const limits = () => {
    const [min, max] = [number(), 3 * number()].sort((a, b) => a - b);
    return [{ max }, { max }, { max }, { min }, { min, max }, { equal: max }][random.below(6)];
  };
  const constraints = Object.fromEntries(keys.map((key) => [key, limits()]));
  const variables = {};
  const [integers, binaries] = [[], []];
  const hasIntegers = random.below(2) === 0;
  for (let k = 0, count = 1 + random.below(4); k < count; k++) {
    const name = `x${k}`;
    const used = ["profit", "unused", ...keys].filter(() => random.below(5) > 0);
    variables[name] = Object.fromEntries(used.map((key) => [key, number()]));
    const type = hasIntegers ? random.below(3) : 0;
    if (type === 1) binaries.push(name);
    if (type !== 2) continue;
    integers.push(name);
    variables[name][`${name} limit`] = 1;
    constraints[`${name} limit`] = { max: INTEGER_LIMIT };
  }
  return {
    direction: ["maximize", "minimize"][random.below(2)],
    objective: "profit",
    constraints,
    variables,
    integers,
    binaries,
  };
}

export function forJavascriptLpSolver({ direction, objective, constraints, variables, integers, binaries }) {
  const marks = (names) => Object.fromEntries(names.map((name) => [name, 1]));
  const opType = direction.slice(0, 3);
  return { optimize: objective, opType, constraints, variables, ints: marks(integers), binaries: marks(binaries) };
}

/** A result of javascript-lp-solver in the terms of yalps. */
export function fromJavascriptLpSolver({ feasible, bounded, result, ...rest }) {
  const status = !feasible ? "infeasible" : bounded ? "optimal" : "unbounded";
  return {
    status,
    result: feasible ? result : NaN,
    variables: Object.entries(rest).filter(([key]) => key !== "isIntegral"),
  };
}

/** Whether the values meet every condition of the model, and add up to the result. */
export function isSolution({ objective, constraints, variables, integers, binaries }, { result, variables: values }) {
  const total = (key) => values.reduce((sum, [name, value]) => sum + (variables[name][key] ?? 0) * value, 0);
  const isWithin = (value, min, max) => value >= min - 1e-5 && value <= max + 1e-5;
  const fitsType = ([name, value]) =>
    isWithin(value, 0, binaries.includes(name) ? 1 : Infinity) &&
    (![...integers, ...binaries].includes(name) || isWithin(value - Math.round(value), 0, 0));
  const holds = ([key, { min = -Infinity, max = Infinity, equal }]) => isWithin(total(key), equal ?? min, equal ?? max);
  return (
    values.every(fitsType) && Object.entries(constraints).every(holds) && isWithin(total(objective), result, result)
  );
}

export function isSameAnswer(first, second) {
  const isClose = Object.is(first.result, second.result) || Math.abs(first.result - second.result) <= 1e-6;
  return first.status === second.status && isClose;
}
