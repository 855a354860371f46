// A step of a local search: a few different columns, each with its new value.

const MOST_COLUMNS = 4;

export class Move {
  size = 0;
  readonly columns = new Int32Array(MOST_COLUMNS);
  readonly targets = new Float64Array(MOST_COLUMNS);

  /** Starts afresh with one column. */
  of(column: number, target: number): this {
    this.size = 0;
    return this.and(column, target);
  }

  and(column: number, target: number): this {
    this.columns[this.size] = column;
    this.targets[this.size++] = target;
    return this;
  }

  copy({ size, columns, targets }: Move): void {
    this.size = 0;
    for (let k = 0; k < size; k++) this.and(columns[k], targets[k]);
  }
}
