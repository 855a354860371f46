// The tight rows by which a column can be eliminated from a sum of rows. A column that isn't binary and is off all its
// bounds spoils a cut, so these are the columns that are listed.
import { FEASIBILITY_TOLERANCE, scramble, SMALLEST_COEFFICIENT } from "../../../model/index.js";
import type { Workspace } from "../workspace.js";

interface Entry {
  readonly row: number;
  readonly coefficient: number;
}

export class TightRows {
  /** The rows that are worth starting a sum with, in random order. */
  readonly starts: number[] = [];
  private readonly workspace: Workspace;
  private readonly entries: (Entry[] | undefined)[];
  /** The rows of the present sum. */
  private readonly path: number[] = [];

  /** Looks at the first `rowCount` rows of the LP. Only the problem's own start a sum. */
  constructor(workspace: Workspace, rowCount: number) {
    const { point, bounds } = workspace;
    this.workspace = workspace;
    this.entries = Array<undefined>(point.columnCount).fill(undefined);
    for (let row = 0; row < rowCount; row++) {
      if (!point.isAtBound(point.columnCount + row)) continue;
      const { index, value } = point.readRow(row);
      let hasWideColumn = false;
      let isPromising = false;
      for (let k = 0; k < index.length; k++) {
        const column = index[k];
        isPromising ||= !point.isAtBound(column);
        if (point.isBinary(column)) continue;
        hasWideColumn = true;
        if (bounds.distance(column) > FEASIBILITY_TOLERANCE)
          (this.entries[column] ??= []).push({ row, coefficient: value[k] });
      }
      if (hasWideColumn && isPromising && row < point.modelRowCount) this.starts.push(row);
    }
    point.run.random.shuffle(this.starts);
  }

  /** The number of rows in the sum. */
  get length(): number {
    return this.path.length;
  }

  /** Of the rows in the sum, whatever their order. */
  hash(): number {
    return this.path.reduce((hash, row) => (hash + scramble(row + 1)) | 0, 0) >> 1;
  }

  /** Starts the workspace's combination with a row. */
  begin(row: number): void {
    const { combination } = this.workspace;
    this.path.length = 0;
    this.path.push(row);
    combination.clear();
    combination.addRow(row, 1);
  }

  /**
   * Eliminates the column that is farthest from its bounds, preferring short rows. With a sign, only a column that
   * leaves slack in `sign * sum <= 0` will do. False when none can go.
   */
  extend(sign = 0): boolean {
    const { combination, bounds, point } = this.workspace;
    const { equation } = combination;
    const { path, entries } = this;
    let farthest = 0;
    let nextRow = -1;
    let nextMultiplier = 0;
    for (let k = 0; k < equation.count; k++) {
      const column = equation.index[k];
      const candidates = column < point.columnCount ? entries[column] : undefined;
      if (candidates === undefined || equation.hasCancelled(column)) continue;
      const distance = bounds.distance(column);
      if (distance <= farthest) continue;
      const direction = bounds.lowerDistance[column] <= bounds.upperDistance[column] ? 1 : -1;
      if (sign * direction * equation.value[column] < 0) continue;
      let shortest = Infinity;
      for (const { row, coefficient } of candidates) {
        const multiplier = -equation.value[column] / coefficient;
        const length = point.rows[row].index.length * (1 + point.run.random.next());
        const imbalance = Math.min(Math.abs(multiplier), 1 / Math.abs(multiplier));
        if (length >= shortest || imbalance < SMALLEST_COEFFICIENT || path.includes(row)) continue;
        shortest = length;
        farthest = distance;
        nextRow = row;
        nextMultiplier = multiplier;
      }
      point.run.work += 5 * candidates.length;
    }
    if (nextRow < 0) return false;
    path.push(nextRow);
    combination.addRow(nextRow, nextMultiplier);
    return true;
  }
}
