// The form that the simplex works on. Each row gets a logical variable that holds its activity:
//
//   minimise cost . x   subject to   [A  -I] x = 0,   lower <= x <= upper.
//
// Variables are the columns and then the rows. A variable's value in the caller's units is `unit` times its value here.
import { floats, ints, type LinearProgram, type SparseMatrix } from "../model/index.js";
import { chooseFactors, powerOfTwoNear } from "./scaling.js";

export class ScaledLp {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly variableCount: number;
  /** [A -I], by column. */
  readonly columns: SparseMatrix;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly unit: Float64Array;
  /** The caller's objective is `offset` plus `costUnit` times ours. */
  costUnit = 1;
  offset = 0;

  /** Leaves the first `entryCount` entries and the vectors for the caller to fill. */
  constructor(rowCount: number, columnCount: number, entryCount: number) {
    const variableCount = columnCount + rowCount;
    const start = ints(variableCount + 1);
    const index = ints(entryCount + rowCount);
    const value = floats(entryCount + rowCount);
    for (let row = 0; row < rowCount; row++) {
      start[columnCount + row] = entryCount + row;
      index[entryCount + row] = row;
      value[entryCount + row] = -1;
    }
    start[variableCount] = entryCount + rowCount;
    this.rowCount = rowCount;
    this.columnCount = columnCount;
    this.variableCount = variableCount;
    this.columns = { start, index, value };
    this.cost = floats(variableCount);
    this.lower = floats(variableCount);
    this.upper = floats(variableCount);
    this.unit = floats(variableCount);
  }

  static from(lp: LinearProgram, shouldScale: boolean): ScaledLp {
    const { rowCount, columnCount } = lp;
    const { start, index, value } = lp.columns;
    const scaled = new ScaledLp(rowCount, columnCount, start[columnCount]);
    const rowFactor = floats(rowCount).fill(1);
    const columnFactor = floats(columnCount).fill(1);
    if (shouldScale) chooseFactors(lp.columns, rowFactor, columnFactor);
    const { start: scaledStart, index: scaledIndex, value: scaledValue } = scaled.columns;
    for (let column = 0; column < columnCount; column++) {
      const factor = columnFactor[column];
      scaledStart[column] = start[column];
      for (let k = start[column], stop = start[column + 1]; k < stop; k++) {
        scaledIndex[k] = index[k];
        scaledValue[k] = value[k] * factor * rowFactor[index[k]];
      }
      scaled.define(column, factor, lp.cost[column], lp.lower[column], lp.upper[column]);
    }
    for (let row = 0; row < rowCount; row++) {
      scaled.define(columnCount + row, 1 / rowFactor[row], 0, lp.rowLower[row], lp.rowUpper[row]);
    }
    scaled.offset = lp.offset;
    return scaled;
  }

  get entryCount(): number {
    return this.columns.start[this.columnCount];
  }

  /** Sets up a variable from its data in the caller's units. */
  define(variable: number, unit: number, cost: number, lower: number, upper: number): void {
    this.unit[variable] = unit;
    this.setCost(variable, cost);
    this.setBounds(variable, lower, upper);
  }

  setCost(variable: number, cost: number): void {
    this.cost[variable] = (cost * this.unit[variable]) / this.costUnit;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.lower[variable] = lower / this.unit[variable];
    this.upper[variable] = upper / this.unit[variable];
  }

  /** Brings the typical nonzero cost near 1. The mean of fourth roots keeps a few huge penalties from setting it. */
  rescaleCosts(): void {
    const { cost, columnCount } = this;
    let sum = 0;
    let count = 0;
    for (let column = 0; column < columnCount; column++) {
      if (cost[column] === 0) continue;
      sum += Math.sqrt(Math.sqrt(Math.abs(cost[column])));
      count++;
    }
    if (count === 0) return;
    const mean = sum / count;
    const typical = powerOfTwoNear(mean * mean * mean * mean);
    for (let column = 0; column < columnCount; column++) cost[column] /= typical;
    this.costUnit *= typical;
  }
}
