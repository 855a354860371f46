// The result of sparse elimination: B = LUD after permutation, with L and U unit triangular and D the pivots.
// Each pivot has a slot, numbered in pivot order, and both triangles are indexed by slot.
import { DROP_TOLERANCE, floats, ints } from "../../model/index.js";
import { VectorFile } from "./vector-file.js";

export const UNPIVOTED = -1;

export class Factors {
  /** The columns of the triangles, without their diagonals. Until `finish`, `lower` is indexed by row. */
  readonly lower: VectorFile;
  readonly upper: VectorFile;
  readonly inversePivot: Float64Array;
  readonly rowOfSlot: Int32Array;
  readonly slotOfRow: Int32Array;
  readonly positionOfSlot: Int32Array;
  readonly slotOfPosition: Int32Array;
  slotCount = 0;

  /** `slotCapacity` leaves room for the slots that updates add. */
  constructor(rowCapacity: number, slotCapacity: number) {
    this.lower = new VectorFile(rowCapacity, rowCapacity);
    this.upper = new VectorFile(slotCapacity, 4 * rowCapacity);
    this.inversePivot = floats(slotCapacity);
    this.rowOfSlot = ints(rowCapacity);
    this.slotOfRow = ints(rowCapacity);
    this.positionOfSlot = ints(slotCapacity);
    this.slotOfPosition = ints(rowCapacity);
  }

  clear(): void {
    this.slotOfRow.fill(UNPIVOTED);
    this.slotOfPosition.fill(UNPIVOTED);
    this.slotCount = this.lower.size = this.upper.size = 0;
  }

  /** Records the pivot of a logical column, whose only entry is -1. */
  pivotOnLogical(row: number, position: number): void {
    this.takeSlot(row, position, -1, this.lower.size, this.upper.size);
  }

  /** Records a pivot, given its column as elimination left it. Entries in rows that have pivots go to U, the rest to L. */
  pivotOn(
    row: number,
    position: number,
    pivot: number,
    index: Int32Array,
    value: Float64Array,
    from: number,
    to: number,
  ): void {
    const { lower, upper, slotOfRow } = this;
    lower.reserve(to - from);
    upper.reserve(to - from);
    const { index: lowerIndex, value: lowerValue } = lower;
    const { index: upperIndex, value: upperValue } = upper;
    const inverse = 1 / pivot;
    let lowerEnd = lower.size;
    let upperEnd = upper.size;
    for (let k = from; k < to; k++) {
      const other = index[k];
      if (other === row || Math.abs(value[k]) <= DROP_TOLERANCE) continue;
      if (slotOfRow[other] === UNPIVOTED) {
        lowerIndex[lowerEnd] = other;
        lowerValue[lowerEnd++] = value[k] * inverse;
      } else {
        upperIndex[upperEnd] = slotOfRow[other];
        upperValue[upperEnd++] = value[k] * inverse;
      }
    }
    this.takeSlot(row, position, inverse, lowerEnd, upperEnd);
  }

  /** Renumbers L, once every row has its slot. */
  finish(): void {
    const { index, size } = this.lower;
    const { slotOfRow } = this;
    for (let k = 0; k < size; k++) index[k] = slotOfRow[index[k]];
  }

  private takeSlot(row: number, position: number, inverse: number, lowerEnd: number, upperEnd: number): void {
    const slot = this.slotCount++;
    this.lower.close(slot, lowerEnd);
    this.upper.close(slot, upperEnd);
    this.inversePivot[slot] = inverse;
    this.rowOfSlot[slot] = row;
    this.slotOfRow[row] = slot;
    this.positionOfSlot[slot] = position;
    this.slotOfPosition[position] = slot;
  }
}
