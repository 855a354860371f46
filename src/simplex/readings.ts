// Rays, and rows and columns of the tableau, in the caller's units.
import { DROP_TOLERANCE, type SparseVector } from "../model/index.js";
import type { PackedVector } from "./packed-vector.js";
import { NONE } from "./shortlist.js";
import { STILL, type Tableau } from "./tableau.js";

export function readFarkasRay({ lp, inverseRow }: Tableau): Float64Array {
  const ray = new Float64Array(lp.rowCount);
  for (let k = 0; k < inverseRow.count; k++) {
    const logical = lp.columnCount + inverseRow.index[k];
    const y = inverseRow.value[k];
    // The proof has counted a multiplier as zero where it meets a side that the row lacks.
    if (Number.isFinite(y > 0 ? lp.lower[logical] : lp.upper[logical])) ray[inverseRow.index[k]] = y / lp.unit[logical];
  }
  return ray;
}

export function readUnboundedRay(tableau: Tableau, entering: number): Float64Array {
  const { lp, column, basic } = tableau;
  const ray = new Float64Array(lp.columnCount);
  const way = tableau.reducedCost[entering] < 0 ? 1 : -1;
  if (entering < lp.columnCount) ray[entering] = way * lp.unit[entering];
  tableau.computeColumn(entering);
  for (let k = 0; k < column.count; k++) {
    const variable = basic[column.index[k]];
    const rate = -way * column.value[k];
    // The ratio test has found any entry that runs into a bound to be noise.
    const isOpen = rate > 0 ? lp.upper[variable] === Infinity : lp.lower[variable] === -Infinity;
    if (variable < lp.columnCount && isOpen) ray[variable] = rate * lp.unit[variable];
  }
  return ray;
}

export function readInverseRow(tableau: Tableau, position: number): SparseVector {
  const { unit, columnCount } = tableau.lp;
  const basicUnit = unit[tableau.basic[position]];
  tableau.computeInverseRow(position);
  const { index, value } = copyOf(tableau.inverseRow);
  for (let k = 0; k < index.length; k++) value[k] *= basicUnit / unit[columnCount + index[k]];
  return { index, value };
}

export function readTableauRow(tableau: Tableau, position: number): SparseVector {
  const { unit } = tableau.lp;
  const basicUnit = unit[tableau.basic[position]];
  tableau.computeInverseRow(position);
  tableau.multiply(tableau.inverseRow, tableau.row);
  appendFixedColumns(tableau);
  const { index, value } = copyOf(tableau.row);
  for (let k = 0; k < index.length; k++) value[k] *= basicUnit / unit[index[k]];
  return { index, value };
}

export function readTableauColumn(tableau: Tableau, variable: number): SparseVector {
  const { unit } = tableau.lp;
  tableau.computeColumn(variable);
  const { index, value } = copyOf(tableau.column);
  for (let k = 0; k < index.length; k++) value[k] *= unit[tableau.basic[index[k]]] / unit[variable];
  return { index, value };
}

/** Completes `row` with the columns that pricing skips. */
function appendFixedColumns({ lp, inverseRow, row, scratch, direction, position, run }: Tableau): void {
  const { start, index, value } = lp.columns;
  for (let k = 0; k < inverseRow.count; k++) scratch[inverseRow.index[k]] = inverseRow.value[k];
  for (let column = 0; column < lp.columnCount; column++) {
    if (direction[column] !== STILL || position[column] !== NONE) continue;
    let sum = 0;
    for (let k = start[column]; k < start[column + 1]; k++) sum += scratch[index[k]] * value[k];
    if (Math.abs(sum) <= DROP_TOLERANCE) continue;
    row.index[row.count] = column;
    row.value[row.count++] = sum;
  }
  for (let k = 0; k < inverseRow.count; k++) scratch[inverseRow.index[k]] = 0;
  run.work += lp.columnCount;
}

function copyOf({ index, value, count }: PackedVector): SparseVector {
  return { index: index.slice(0, count), value: value.slice(0, count) };
}
