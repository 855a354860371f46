// Random models for the file formats, and a plain description of a problem to compare them by. The corpus suite uses
// this file too, so it is JavaScript, and takes the library from its caller.

/** Names that are keywords, numbers, operators or properties of every object in some format or language. */
export const AWKWARD_NAMES = [
  ...["__proto__", "constructor", "result", "toString", "end", "bin", "st", "free", "max", "Bounds", "inf", "nancy"],
  ...["RHS", "RANGES", "BND", "obj", "S1", "S2", "NAME", "MARKER", "'MARKER'", "ENDATA", "IF", "N", "$", "$x", "*x"],
  ...["1", "2e5", ".5", "e1", "x[1,2]", "y(a-b)", "a b", "a_b", "a:b", "a+b", "(", "x]", "ξ", "😀", "a\nb", "\\"],
  ...["c1", "c1~upper", "x1", "a_rather_long_name", "a_rather_long_name_too", "w".repeat(300)],
];

function pick(random, items) {
  return items[random.below(items.length)];
}

/** A double of any size that a model takes, often with all 17 digits. */
export function wildNumber(random) {
  const sign = pick(random, [1, -1]);
  const fraction = random.next() + random.next() / 2 ** 32;
  const sizes = [random.below(4), random.below(1000) / 8, random.below(1000) / 100, fraction];
  return sign * pick(random, [...sizes, fraction * 10 ** (random.below(50) - 25), 5e-324, 9e29]) + 0;
}

/** A number that keeps a model well scaled. */
export function tameNumber(random) {
  return (random.below(41) - 14) / pick(random, [1, 1, 3, 10]);
}

function randomLimits(random, number) {
  const [low, high] = [number(random), number(random)].sort((a, b) => a - b);
  const usual = [{ lower: low }, { upper: high }, { lower: low, upper: high }, { lower: -Infinity, upper: high }];
  const rare = [
    { lower: low, upper: low },
    { lower: -Infinity, upper: Infinity },
    { lower: high, upper: low },
  ];
  return pick(random, random.below(5) === 0 ? rare : usual);
}

/** A model with every kind of variable, bound and row. `discrete` adds semi-continuous variables, sets and indicators. */
export function randomModel(Model, random, { number = wildNumber, names = [], discrete = true } = {}) {
  const model = new Model();
  const namer = () => {
    const unused = [...names];
    return () => (unused.length > 0 ? unused.splice(random.below(unused.length), 1)[0] : undefined);
  };
  const [variableName, rowName] = [namer(), namer()];
  const types = ["continuous", "continuous", "integer", ...(discrete ? ["semi-continuous", "semi-integer"] : [])];
  const binaries = Array.from({ length: random.below(3) }, () =>
    model.addVariable({ type: "binary", name: variableName() }),
  );
  for (let count = random.below(7); count > 0; count--) {
    const limits = random.below(4) === 0 ? {} : randomLimits(random, number);
    model.addVariable({ name: variableName(), type: pick(random, types), ...limits });
  }
  const someVariables = () => model.variables.filter(() => random.below(3) > 0);
  const terms = () => someVariables().map((variable) => [number(random), variable]);
  for (let count = random.below(6); count > 0; count--) {
    model.addConstraint(terms(), { name: rowName(), ...randomLimits(random, number) });
  }
  for (const binary of discrete ? binaries : []) {
    model.addIndicator(binary, random.below(2), terms(), { name: rowName(), ...randomLimits(random, number) });
    const members = someVariables();
    const weights = members.map((_, k) => k - 1 + random.below(8) / 8);
    model.addSos(members, { type: 1 + random.below(2), weights, name: rowName() });
  }
  model[pick(random, ["minimize", "maximize"])](terms(), random.below(2) * number(random));
  return model;
}

/** Everything that a problem says, in its author's sense, in arrays that compare by value. */
export function describeProblem(problem) {
  const { sense, columns } = problem;
  const rows = problem.rowNames.map((name, row) => ({
    name,
    lower: problem.rowLower[row] + 0,
    upper: problem.rowUpper[row] + 0,
    terms: [],
  }));
  for (let column = 0; column < problem.columnCount; column++) {
    for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
      rows[columns.index[k]].terms.push([columns.value[k], column]);
    }
  }
  for (const { name, column, value, row } of problem.indicators) {
    const terms = Array.from(row.index, (member, k) => [row.value[k], member]).sort((a, b) => a[1] - b[1]);
    rows.push({ name, lower: row.lower + 0, upper: row.upper + 0, terms, when: [column, value] });
  }
  return {
    sense,
    constant: sense * problem.offset + 0,
    columns: problem.columnNames.map((name, column) => ({
      name,
      kind: problem.kind[column],
      cost: sense * problem.cost[column] + 0,
      lower: problem.lower[column] + 0,
      upper: problem.upper[column] + 0,
    })),
    rows,
    sets: problem.orderedSets.map((set) => ({ ...set, columns: [...set.columns], weights: [...set.weights] })),
  };
}

export function withoutNames(description) {
  const strip = (items) => items.map((item) => ({ ...item, name: "" }));
  return {
    ...description,
    columns: strip(description.columns),
    rows: strip(description.rows),
    sets: strip(description.sets),
  };
}

/** MPS gives a range's far side as a sum. Where that is within rounding of the original, this puts the original back. */
export function forgiveFarSides(description, original) {
  const rows = description.rows.map((row, place) => {
    const { lower, upper } = original.rows[place] ?? row;
    const isClose = (a, b) => Math.abs(a - b) <= 2 * Number.EPSILON * Math.abs(b);
    const matches =
      (row.lower === lower && isClose(row.upper, upper)) || (row.upper === upper && isClose(row.lower, lower));
    return matches && lower !== upper ? { ...row, lower, upper } : row;
  });
  return { ...description, rows };
}

const FRAGMENTS = [
  ...'\n \t \r \0 + - * ^ : :: , ; \\ $ [ ] ( ) { } " <= >= = -> <-> e E D . 0 -1 1e30 -1e30 1e400 1e-400 inf NaN'.split(
    " ",
  ),
  ..."ROWS COLUMNS RHS RANGES BOUNDS SOS INDICATORS ENDATA OBJSENSE OBJNAME 'MARKER' 'SOSORG' S1 S2 N BV SC IF".split(
    " ",
  ),
  ..."st bounds free gen bin semi sos end max null __proto__ constructor ~upper \ud800 − 9007199254740993".split(" "),
  " ",
  "        ",
];

/** A file with a few random edits: cuts, insertions, and words or lines moved about. */
export function mutate(random, original) {
  let text = original;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const pieces = text.split(pick(random, [/(?<=\n)/, /(?<=\s)(?=\S)/, /\b/]));
    const at = random.below(pieces.length + 1);
    const inserted = pick(random, [
      [],
      [pick(random, pieces) ?? ""],
      [pick(random, FRAGMENTS)],
      [`${pick(random, FRAGMENTS)} `],
    ]);
    pieces.splice(at, random.below(40) === 0 ? pieces.length : random.below(2), ...inserted);
    text = pieces.join("");
  }
  return text;
}

/** The first way in which a problem breaks what the solvers rely on, if any. */
export function flawOf(problem) {
  const { constant, columns, rows, sets } = describeProblem(problem);
  const isColumn = (column) => Number.isInteger(column) && column >= 0 && column < columns.length;
  const isUnique = (items) => new Set(items).size === items.length;
  const hasLimits = ({ lower, upper }) => lower < 1e30 && upper > -1e30;
  const checks = {
    counts: problem.rowCount === problem.rowLower.length && problem.rowCount === problem.rowNames.length,
    objective: Number.isFinite(constant) && columns.every(({ cost }) => Number.isFinite(cost)),
    limits: columns.every(hasLimits) && rows.every(hasLimits),
    names: [columns, rows].every((items) => isUnique(["", ...items.map(({ name }) => name)])),
    terms: rows.every(({ terms }) =>
      terms.every(([value, column]) => Number.isFinite(value) && value !== 0 && isColumn(column)),
    ),
    repeats: rows.every(({ terms }) => isUnique(terms.map(([, column]) => column))),
    sets: sets.every((set) => set.columns.every(isColumn) && isUnique(set.columns) && isUnique(set.weights)),
  };
  return Object.keys(checks).find((name) => !checks[name]);
}
