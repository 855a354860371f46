// The form that the simplex works on. Each row gets a logical variable that holds its activity:
//
//   minimise cost . x   subject to   [A  -I] x = 0,   lower <= x <= upper.
//
// Variables are the columns and then the rows. A variable's value in the caller's units is `unit` times its value here.
import { floats, ints, type LinearProgram, type SparseMatrix } from "../model/index.js";
import { resized } from "./resized.js";
import { chooseFactors, powerOfTwoNear } from "./scaling.js";

export class ScaledLp {
  readonly columnCount: number;
  rowCount = 0;
  variableCount = 0;
  /** The most rows, and entries of A, that fit. Arrays by row or by variable are this long, here and in the solvers. */
  readonly rowCapacity: number;
  readonly variableCapacity: number;
  readonly entryCapacity: number;
  /** [A -I], by column. `start` has exactly one entry more than there are variables. */
  columns: SparseMatrix;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly unit: Float64Array;
  /** The caller's objective is `offset` plus `costUnit` times ours. */
  costUnit = NaN;
  offset = NaN;

  /** The caller fills in A and the vectors, and calls `placeLogicals`. */
  constructor(columnCount: number, rowCapacity: number, entryCapacity: number) {
    const variableCapacity = columnCount + rowCapacity;
    // NaN came first so that V8 stores these as doubles, and needn't recompile the simplex when one gets a fraction.
    this.costUnit = 1;
    this.offset = 0;
    this.columnCount = columnCount;
    this.rowCapacity = rowCapacity;
    this.variableCapacity = variableCapacity;
    this.entryCapacity = entryCapacity;
    const size = entryCapacity + rowCapacity;
    this.columns = { start: ints(variableCapacity + 1), index: ints(size), value: floats(size) };
    this.cost = floats(variableCapacity);
    this.lower = floats(variableCapacity);
    this.upper = floats(variableCapacity);
    this.unit = floats(variableCapacity);
  }

  static from(lp: LinearProgram, shouldScale: boolean): ScaledLp {
    const { rowCount, columnCount } = lp;
    const { start, index, value } = lp.columns;
    const scaled = new ScaledLp(columnCount, rowCount, start[columnCount]);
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
    scaled.placeLogicals(rowCount, start[columnCount]);
    scaled.offset = lp.offset;
    return scaled;
  }

  get entryCount(): number {
    return this.columns.start[this.columnCount];
  }

  /** Sets the size of A, and writes -I after it. */
  placeLogicals(rowCount: number, entryCount: number): void {
    const { columnCount } = this;
    const { index, value } = this.columns;
    const start = resized(this.columns.start, columnCount + rowCount + 1);
    for (let row = 0; row < rowCount; row++) {
      start[columnCount + row] = entryCount + row;
      index[entryCount + row] = row;
      value[entryCount + row] = -1;
    }
    start[columnCount + rowCount] = entryCount + rowCount;
    this.rowCount = rowCount;
    this.variableCount = columnCount + rowCount;
    this.columns = { start, index, value };
  }

  /** Gives a variable the unit, cost and bounds of one in `source`, which may be this program. */
  copyVariable(variable: number, source: ScaledLp, from: number): void {
    this.unit[variable] = source.unit[from];
    this.cost[variable] = source.cost[from];
    this.lower[variable] = source.lower[from];
    this.upper[variable] = source.upper[from];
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
