// Short ways to write a seeded model, shared by the generated families.
import { INTEGER, ProblemBuilder, Random } from "../../dist/model/index.js";

export class Workbench {
  builder = new ProblemBuilder();

  constructor(seed) {
    this.random = new Random(seed);
  }

  between = (least, most) => least + this.random.below(most - least + 1);
  real = (least, most) => least + (most - least) * this.random.next();
  binary = (cost = 0) => this.builder.addColumn(cost, 0, 1, INTEGER);
  integer = (cost, upper = Infinity) => this.builder.addColumn(cost, 0, upper, INTEGER);
  amount = (cost = 0) => this.builder.addColumn(cost, 0, Infinity);
  ranged = (cost, lower, upper) => this.builder.addColumn(cost, lower, upper);
  atMost = (terms, upper) => this.within(terms, -Infinity, upper);
  atLeast = (terms, lower) => this.within(terms, lower, Infinity);
  exactly = (terms, side) => this.within(terms, side, side);

  within = (terms, lower, upper) => {
    const row = this.builder.addRow(lower, upper);
    for (const [coefficient, column] of terms) this.builder.addEntry(row, column, coefficient);
  };
}

export const list = (length, make) => Array.from({ length: Math.ceil(length) }, (_, k) => make(k));
export const sum = (columns) => columns.map((column) => [1, column]);
export const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
