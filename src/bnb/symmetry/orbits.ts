/** Classes of columns that are joined step by step, each named by its least member (union-find). */
export class Orbits {
  private readonly parent: Int32Array;

  constructor(columnCount: number) {
    this.parent = new Int32Array(columnCount).map((_, column) => column);
  }

  leaderOf(column: number): number {
    const { parent } = this;
    let leader = column;
    for (; parent[leader] !== leader; leader = parent[leader]) parent[leader] = parent[parent[leader]];
    return leader;
  }

  join(first: number, second: number): void {
    const one = this.leaderOf(first);
    const other = this.leaderOf(second);
    this.parent[Math.max(one, other)] = Math.min(one, other);
  }

  /** Makes every one of the columns a class of its own again. They must include all that were joined. */
  separate(columns: Int32Array): void {
    for (const column of columns) this.parent[column] = column;
  }
}
