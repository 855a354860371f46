// Ways to choose the columns that a large neighbourhood search sets free, along the graph in which rows join columns.
// Each returns a mark for every column, and takes the share to set free.
import { INTEGRALITY_TOLERANCE } from "../../model/index.js";
import type { Sandbox } from "./sandbox.js";

/** `lpPoint` is the node's LP optimum. It is empty while the root LP is unsolved. */
export type NeighbourhoodRule = (
  sandbox: Sandbox,
  incumbent: Float64Array,
  share: number,
  lpPoint: Float64Array,
) => Uint8Array;

/** Columns that are set free row by row, until enough of those that count are. */
class FreeSet {
  readonly isFree: Uint8Array;
  /** In the order that they were set free. */
  readonly columns: number[] = [];
  private readonly sandbox: Sandbox;
  private readonly counts: (column: number) => boolean;
  private missing: number;

  constructor(sandbox: Sandbox, share: number, counts: (column: number) => boolean = () => true) {
    const { domain, problem } = sandbox.context;
    this.sandbox = sandbox;
    this.isFree = new Uint8Array(problem.columnCount);
    this.counts = (column) => domain.isInteger[column] === 1 && counts(column);
    this.missing = Math.max(2, share * sandbox.integers.filter(counts).length);
  }

  get isFull(): boolean {
    return this.missing <= 0;
  }

  add(column: number): void {
    if (this.isFree[column]) return;
    this.isFree[column] = 1;
    this.columns.push(column);
    if (this.counts(column)) this.missing--;
  }

  /** Adds the row's columns, from a random place on. */
  addRow(row: number): void {
    const { start, index } = this.sandbox.rows;
    const { run } = this.sandbox.context;
    const length = start[row + 1] - start[row];
    const first = run.random.below(length);
    for (let k = 0; k < length && !this.isFull; k++) this.add(index[start[row] + ((first + k) % length)]);
    run.work += 5 + 3 * length;
  }

  /** Spreads from the seeds to neighbouring columns, but only through the columns that `leadsOn` accepts. */
  spread(seeds: readonly number[], leadsOn: (column: number) => boolean): void {
    const { problem, run } = this.sandbox.context;
    const { start, index } = problem.columns;
    const isReached = new Uint8Array(problem.rowCount);
    const frontier: number[] = [];
    for (let visited = 0, seeded = 0; !this.isFull;) {
      if (visited < this.columns.length) {
        const column = this.columns[visited++];
        if (!leadsOn(column)) continue;
        for (let k = start[column]; k < start[column + 1]; k++) {
          if (!isReached[index[k]]) frontier.push(index[k]);
          isReached[index[k]] = 1;
        }
        run.work += 2 * (start[column + 1] - start[column]);
      } else if (frontier.length > 0) this.addRow(this.takeShortRow(frontier));
      else if (seeded < seeds.length) this.add(seeds[seeded++]);
      else return;
    }
  }

  /** Removes the shorter of two random rows. A long row says little about which columns belong together. */
  private takeShortRow(frontier: number[]): number {
    const { start } = this.sandbox.rows;
    const { random } = this.sandbox.context.run;
    const lengthAt = (place: number): number => start[frontier[place] + 1] - start[frontier[place]];
    const first = random.below(frontier.length);
    const second = random.below(frontier.length);
    const place = lengthAt(first) <= lengthAt(second) ? first : second;
    const row = frontier[place];
    frontier[place] = frontier[frontier.length - 1];
    frontier.pop();
    return row;
  }
}

/** Every column in random order, but first those that could be cheaper than they are in the incumbent. */
function seedsOf({ context: { problem, run } }: Sandbox, incumbent: Float64Array): number[] {
  const { cost, lower, upper } = problem;
  const columns = Array.from(cost.keys());
  run.random.shuffle(columns);
  run.work += 10 * columns.length;
  const isCostly = (column: number): boolean =>
    cost[column] !== 0 && incumbent[column] !== (cost[column] > 0 ? lower : upper)[column];
  return columns.filter(isCostly).concat(columns);
}

/** A connected part of the graph. */
const connected: NeighbourhoodRule = (sandbox, incumbent, share) => {
  const free = new FreeSet(sandbox, share);
  free.spread(seedsOf(sandbox, incumbent), () => true);
  return free.isFree;
};

/** Rows that are connected through nonzero columns, so that each choice comes with its alternatives. */
const connectedBySupport: NeighbourhoodRule = (sandbox, incumbent, share) => {
  const free = new FreeSet(sandbox, share);
  free.spread(seedsOf(sandbox, incumbent), (column) => incumbent[column] !== 0);
  return free.isFree;
};

/** Some nonzero columns that are near each other, and every column that is zero. */
const partOfSupport: NeighbourhoodRule = (sandbox, incumbent, share) => {
  const free = new FreeSet(sandbox, share, (column) => incumbent[column] !== 0);
  free.spread(seedsOf(sandbox, incumbent), () => true);
  return free.isFree.map((isFree, column) => (incumbent[column] === 0 ? 1 : isFree));
};

/** Rows that follow each other, which in most models means neighbouring periods, machines or people. */
const consecutiveRows: NeighbourhoodRule = (sandbox, _, share) => {
  const { problem, run } = sandbox.context;
  const free = new FreeSet(sandbox, share);
  const first = run.random.below(problem.rowCount);
  for (let k = 0; k < problem.rowCount && !free.isFull; k++) free.addRow((first + k) % problem.rowCount);
  return free.isFree;
};

/** The columns in which the LP point differs from the incumbent, as in RINS, but from one part of the graph. */
const partOfDisagreement: NeighbourhoodRule = (sandbox, incumbent, share, lpPoint) => {
  const differs = (column: number): boolean => Math.abs(lpPoint[column] - incumbent[column]) > INTEGRALITY_TOLERANCE;
  const seeds = sandbox.integers.filter(differs);
  sandbox.context.run.random.shuffle(seeds);
  const free = new FreeSet(sandbox, Math.min(1, 2 * share), differs);
  free.spread(seeds, () => true);
  return free.isFree.map((isFree, column) => (differs(column) ? isFree : 0));
};

/** The columns that the root's reduced costs make cheapest to move from the incumbent, with some noise. */
const cheapToMove: NeighbourhoodRule = (sandbox, incumbent, share, lpPoint) => {
  const { integers, rootReducedCosts, context } = sandbox;
  const price = new Float64Array(incumbent.length);
  for (const column of integers) {
    const isWhereLpWantsIt = Math.abs(lpPoint[column] - incumbent[column]) <= INTEGRALITY_TOLERANCE;
    const noise = context.run.random.next();
    price[column] = isWhereLpWantsIt
      ? (Math.abs(rootReducedCosts[column]) + INTEGRALITY_TOLERANCE) * (1 + 2 * noise)
      : -noise;
  }
  const highest = Float64Array.from(integers, (column) => price[column]).sort()[Math.floor(share * integers.length)];
  context.run.work += 30 * integers.length;
  return Uint8Array.from(price, (value) => Number(value <= highest));
};

export const RULES_WITH_LP: readonly NeighbourhoodRule[] = [partOfDisagreement, cheapToMove];

export const RULES_WITHOUT_LP: readonly NeighbourhoodRule[] = [
  connectedBySupport,
  consecutiveRows,
  partOfSupport,
  connected,
];
