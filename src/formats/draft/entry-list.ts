// The coefficients of a file in the order they were read, and the matrix that they make.
import { columnsFromEntries, type SparseMatrix } from "../../model/index.js";
import { addFigures, type Figure } from "../text/index.js";

const INITIAL_CAPACITY = 256;

export class EntryList {
  size = 0;
  rows = new Int32Array(INITIAL_CAPACITY);
  columns = new Int32Array(INITIAL_CAPACITY);
  values = new Float64Array(INITIAL_CAPACITY);
  /** The written decimals that their doubles don't stand for, by place in the list. */
  readonly decimals = new Map<number, string>();

  add(row: number, column: number, figure: Figure): void {
    if (this.size === this.rows.length) this.grow();
    this.rows[this.size] = row;
    this.columns[this.size] = column;
    this.set(this.size++, figure);
  }

  figureAt(entry: number): Figure {
    return this.decimals.get(entry) ?? this.values[entry];
  }

  /** Forgets the entries from `size` onwards. */
  truncate(size: number): void {
    while (this.size > size) this.decimals.delete(--this.size);
  }

  /** Entries at the same place add up as decimals, and the first of them then holds the sum. */
  toColumns(rowCount: number, columnCount: number): SparseMatrix {
    const values = this.values.subarray(0, this.size);
    const matrix = columnsFromEntries(rowCount, columnCount, this.rows, this.columns, values);
    if (matrix.start[columnCount] === this.size) return matrix;
    this.sumRepeats(rowCount, columnCount);
    return columnsFromEntries(rowCount, columnCount, this.rows, this.columns, values);
  }

  private sumRepeats(rowCount: number, columnCount: number): void {
    const { size, rows, columns } = this;
    const places = new Int32Array(size);
    for (let entry = 0; entry < size; entry++) places[entry] = entry;
    const byColumn = columnsFromEntries(size, columnCount, places, columns, new Float64Array(size).fill(1)).index;
    const firstInRow = new Int32Array(rowCount).fill(-1);
    for (let k = 0; k < size; k++) {
      const entry = byColumn[k];
      const first = firstInRow[rows[entry]];
      if (first >= 0 && columns[first] === columns[entry]) {
        this.set(first, addFigures(this.figureAt(first), this.figureAt(entry)));
        this.set(entry, 0);
      } else firstInRow[rows[entry]] = entry;
    }
  }

  private set(entry: number, figure: Figure): void {
    this.values[entry] = Number(figure);
    if (typeof figure === "string") this.decimals.set(entry, figure);
    else if (this.decimals.size > 0) this.decimals.delete(entry);
  }

  private grow(): void {
    const { rows, columns, values } = this;
    (this.rows = new Int32Array(2 * rows.length)).set(rows);
    (this.columns = new Int32Array(2 * rows.length)).set(columns);
    (this.values = new Float64Array(2 * rows.length)).set(values);
  }
}
