// Seeded problems that are full of what presolve looks for: short rows, repeated rows and columns, slacks, cliques, links.
import { CONTINUOUS, INTEGER, ProblemBuilder, Random, type Problem } from "../../src/model/index.js";

interface Row {
  coefficients: number[];
  lower: number;
  upper: number;
}

class Draft {
  readonly random: Random;
  readonly builder = new ProblemBuilder();
  /** Most rows are laid around this point, so most problems are feasible. */
  readonly point: number[] = [];
  readonly rows: Row[] = [];

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  between(least: number, most: number): number {
    return least + this.random.below(most - least + 1);
  }

  pick<Item>(...items: Item[]): Item {
    return items[this.random.below(items.length)];
  }

  addColumn(
    lower: number,
    upper: number,
    kind: number,
    cost = this.pick(0, 1, this.between(-5, 7), this.between(-5, 7)),
  ) {
    const least = Math.max(lower, Math.min(upper, 0) - 3);
    this.point.push(this.between(least, Math.min(upper, least + 4)));
    return this.builder.addColumn(cost, lower, upper, kind);
  }

  sparse(length: number, coefficient: () => number): number[] {
    const coefficients = this.point.map(() => 0);
    for (let k = 0; k < length; k++) coefficients[this.random.below(coefficients.length)] = coefficient();
    return coefficients;
  }

  addRow(coefficients: number[], sides = this.pick("lower", "lower", "upper", "upper", "equal", "range")): void {
    this.rows.push({ coefficients, lower: sides === "upper" ? -Infinity : 0, upper: sides === "lower" ? Infinity : 0 });
    if (sides === "equal") return;
    this.rows.at(-1)!.lower -= this.pick(0, 0, 1, 2.5);
    this.rows.at(-1)!.upper += this.pick(0, 0, 1, 3);
  }

  /** Makes a column a multiple of another, perhaps but for one row. */
  copyColumn(): void {
    const [from, to] = [this.random.below(this.point.length), this.random.below(this.point.length)];
    const factor = this.pick(1, 1, -1, 2, -0.5);
    const exception = this.random.below(2 * this.rows.length + 1);
    if (from === to) return;
    this.rows.forEach(({ coefficients }, row) => row !== exception && (coefficients[to] = factor * coefficients[from]));
    if (this.pick(true, false)) this.builder.cost[to] = factor * this.builder.cost[from];
  }

  /** Adds a multiple of a row, perhaps with more terms. */
  copyRow(): void {
    const factor = this.pick(1, 1, -1, 2, -0.5);
    const extra = this.sparse(this.pick(0, 1, 2), () => this.pick(1, 1, -1, 3));
    this.addRow(this.pick(...this.rows).coefficients.map((entry, column) => factor * entry || extra[column]));
  }

  build(): Problem {
    const missed = this.random.below(8 * this.rows.length + 1);
    this.rows.forEach(({ coefficients, lower, upper }, row) => {
      const centre = coefficients.reduce((sum, entry, j) => sum + entry * this.point[j], row === missed ? 3 : 0);
      this.builder.addRow(lower + centre, upper + centre);
      coefficients.forEach((entry, column) => this.builder.addEntry(row, column, entry));
    });
    return this.builder.build();
  }
}

export function reducibleLp(seed: number, size = 8): Problem {
  const draft = new Draft(seed);
  for (let count = draft.between(2, size + 2); count > 0; count--) {
    const lower = draft.pick(0, 0, 0, -2, 1, -Infinity);
    draft.addColumn(
      lower,
      draft.pick(Infinity, Infinity, 1, 4, 30),
      CONTINUOUS,
      draft.pick(0, draft.between(-3, 7), 2),
    );
  }
  for (let count = draft.between(1, size); count > 0; count--) {
    draft.addRow(draft.sparse(draft.pick(1, 2, 2, 3, 3, 4, 6), () => draft.pick(1, 1, -1, -1, 2, -3, 0.5)));
    if (draft.random.below(5) === 0) draft.copyRow();
  }
  for (let count = draft.between(0, 2); count > 0; count--) draft.copyColumn();
  return draft.build();
}

/** Small enough to enumerate. With `bigM`, some rows have that coefficient on a binary. */
export function reducibleMip(seed: number, { continuous = 2, bigM = 20 } = {}): Problem {
  const draft = new Draft(seed);
  const binaries = draft.between(1, continuous > 0 ? 4 : 9);
  for (let k = 0; k < binaries; k++) draft.addColumn(0, 1, INTEGER);
  for (let count = draft.between(0, binaries > 6 ? 0 : 2); count > 0; count--) {
    const lower = draft.pick(0, 0, -2, 1);
    draft.addColumn(lower, lower + draft.between(1, continuous > 0 ? 3 : 7), INTEGER);
  }
  for (let count = draft.between(Math.min(1, continuous), continuous); count > 0; count--) {
    draft.addColumn(draft.pick(0, 0, 0, -2, -Infinity), draft.pick(Infinity, 1, 4, 6.5), CONTINUOUS);
  }
  const style = draft.pick("mixed", "mixed", "mixed", "packing", "covering");
  for (let count = draft.between(1, 8); count > 0; count--) addIntegerRow(draft, style, binaries, bigM);
  if (draft.random.below(3) === 0) draft.copyColumn();
  if (style !== "mixed")
    draft.builder.cost.forEach((cost, j, costs) => (costs[j] = Math.abs(cost) * (style === "packing" ? -1 : 1)));
  return draft.build();
}

function addIntegerRow(draft: Draft, style: string, binaries: number, bigM: number): void {
  const shape =
    style === "mixed" || draft.random.below(6) === 0 ? draft.pick("unit", "any", "multiples", "link", "copy") : style;
  const length = draft.pick(2, 2, 3, 3, 4, 6);
  if (shape === "packing" || shape === "covering") {
    const coefficients = draft.sparse(length, () => 1).map((entry, column) => (column < binaries ? entry : 0));
    const activity = coefficients.reduce((sum, entry, column) => sum + entry * draft.point[column], 0);
    const [lower, upper] = shape === "packing" ? [-Infinity, 1 - activity] : [1 - activity, Infinity];
    if (coefficients.filter(Boolean).length > 1) draft.rows.push({ coefficients, lower, upper });
  } else if (shape === "link") {
    const coefficients = draft.sparse(draft.pick(1, 1, 2), () => draft.pick(1, -1, 2));
    const binary = draft.random.below(binaries);
    coefficients[binary] = draft.point[binary] === 1 ? bigM : -bigM;
    draft.addRow(coefficients, "upper");
  } else if (shape === "copy" && draft.rows.length > 0) draft.copyRow();
  else {
    const choices = { unit: [1, 1, -1], multiples: [6, -6, 12, 15, 3, 1, -2] }[shape] ?? [1, -1, 2, -3, 5, 0.5, -1.25];
    draft.addRow(draft.sparse(length, () => draft.pick(...choices)));
  }
}

/** Continuous columns that hang on binaries: products, maxima, shipments and stocks, each sometimes a little off its pattern. */
export function linkedMip(seed: number): Problem {
  const draft = new Draft(seed);
  const { builder } = draft;
  const addRow = (lower: number, upper: number, ...terms: [coefficient: number, column: number][]): void => {
    const row = builder.addRow(lower, upper);
    for (const [coefficient, column] of terms) builder.addEntry(row, column, coefficient);
  };
  const mostly = (usual: number, ...others: number[]): number =>
    draft.random.below(7) > 0 ? usual : draft.pick(...others);
  const binaries = Array.from({ length: 4 }, () => draft.addColumn(0, 1, INTEGER, draft.between(-9, 9)));
  const continuous: number[] = [];
  for (let count = draft.between(2, 3); count > 0; count--) {
    const first = draft.random.below(4);
    const [x, y, w] = [0, 1, 2].map((k) => binaries[(first + k) % 4]);
    const shape = draft.pick("product", "product", "maximum", "shipment", "stock");
    const upper = shape === "product" ? mostly(1, 2, 1.5) : draft.pick(Infinity, 40, 7.3);
    const z = draft.addColumn(mostly(0, -1, 0.5), upper, CONTINUOUS, draft.between(shape === "product" ? -6 : 0, 6));
    continuous.push(z);
    if (shape === "product") {
      for (const factor of [x, y]) addRow(-Infinity, mostly(0, 1, 0.5), [mostly(1, 2), z], [-mostly(1, 3), factor]);
      addRow(-mostly(1, 2, 1.5), Infinity, [mostly(1, 2), z], [-1, x], [-1, y]);
    } else if (shape === "maximum") {
      const unit = draft.pick(1, 0.25, 0.1, 5);
      const load = (): number => -Number((unit * mostly(draft.between(1, 4), 1.5)).toFixed(3));
      addRow(mostly(0, 0.3), Infinity, [mostly(1, 2, 3), z], [load(), x], [load(), y]);
      addRow(0, Infinity, [1, z], [load(), y], [load(), w]);
    } else {
      const other = draft.addColumn(0, draft.pick(Infinity, 3), CONTINUOUS, draft.between(0, 9));
      const demand = draft.pick(2, 3.5, 4.99);
      addRow(-Infinity, 0, [1, z], [-draft.pick(30, 1e4), x]);
      if (shape === "shipment") addRow(demand, mostly(Infinity, 6), [1, z], [mostly(1, -1, 2), other], [1, y]);
      else {
        addRow(demand, demand, [1, z], [1, other], [2, y], [-1, w]);
        addRow(-Infinity, draft.between(3, 9), [1, z], [1, other], [mostly(2, 1), y], [3, x]);
      }
    }
  }
  addRow(-Infinity, draft.pick(1.5, 8, 20), ...continuous.map((z): [number, number] => [draft.pick(1, 1, 0.7, -1), z]));
  return builder.build();
}

/** Three choices of at most or exactly one option each, and rows over the options that a further binary may switch off. */
export function choicesMip(seed: number): Problem {
  const draft = new Draft(seed);
  const { builder } = draft;
  const options = Array.from({ length: 7 }, () => draft.addColumn(0, 1, INTEGER, draft.between(-9, 9)));
  for (const [from, to] of [
    [0, 3],
    [draft.between(2, 3), 5],
    [5, 7],
  ]) {
    const negated = draft.pick(from, -1, -1);
    const side = negated === from ? 0 : 1;
    const row = builder.addRow(draft.pick(side, -Infinity), side);
    for (const column of options.slice(from, to)) builder.addEntry(row, column, column === negated ? -1 : 1);
  }
  for (let count = draft.between(1, 2); count > 0; count--) {
    const [sign, side] = [draft.pick(1, -1), draft.between(-400, 1500) / 100];
    const row = sign > 0 ? builder.addRow(-Infinity, side) : builder.addRow(-side, Infinity);
    for (const column of options) builder.addEntry(row, column, (sign * draft.between(-500, 900)) / 100);
    builder.addEntry(row, draft.addColumn(0, 1, INTEGER, draft.between(1, 9)), -sign * draft.pick(4, 30, 1e6));
  }
  return builder.build();
}
