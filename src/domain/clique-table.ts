// The cliques and implied bounds of a problem, indexed by literal. Two literals conflict when some clique holds both.
// Presolve uses the table to merge rows, and the tree to separate cuts. Everything in it holds in the whole tree.
import type { Run } from "../model/index.js";
import { NONE } from "./bounds.js";
import type { Clique, Implications, ImpliedBound } from "./implications.js";

const NOTHING: readonly never[] = [];

export class CliqueTable {
  readonly cliques: Clique[] = [];
  /** The part of the table that can't be read off the rows again. */
  readonly learned: { readonly cliques: Clique[]; readonly bounds: ImpliedBound[] } = { cliques: [], bounds: [] };
  private readonly run: Run;
  private readonly cliquesByLiteral: (number[] | undefined)[];
  private readonly boundsByCause: (ImpliedBound[] | undefined)[];
  /** The literals that conflict with `marked` are those whose stamp is the present one. */
  private readonly stampOf: Int32Array;
  /** By literal: the total size of its cliques. */
  private readonly reachOf: Float64Array;
  /** By clique: some literal that it holds, or NONE. */
  private readonly holderOf: number[] = [];
  private stamp = 0;
  private marked = NONE;

  constructor(columnCount: number, run: Run) {
    this.run = run;
    this.cliquesByLiteral = Array<undefined>(2 * columnCount).fill(undefined);
    this.boundsByCause = Array<undefined>(2 * columnCount).fill(undefined);
    this.reachOf = new Float64Array(2 * columnCount);
    this.stampOf = new Int32Array(2 * columnCount);
  }

  /** The numbers of the cliques that hold the literal, in increasing order. */
  cliquesOf(literal: number): readonly number[] {
    return this.cliquesByLiteral[literal] ?? NOTHING;
  }

  /** The bounds that a literal implies, oldest first. What it implies for binaries is among the cliques. */
  impliedBounds(cause: number): readonly ImpliedBound[] {
    return this.boundsByCause[cause] ?? NOTHING;
  }

  /** Adds a clique without keeping it for later searches, as for one that a row states. */
  addClique(clique: Clique): void {
    // The marks stay right for a new pair with the marked literal, which is what probing adds in series.
    if (clique.length === 2 && clique[0] === this.marked) this.stampOf[clique[1]] = this.stamp;
    else this.marked = NONE;
    for (const literal of clique) {
      append(this.cliquesByLiteral, literal, this.cliques.length);
      this.reachOf[literal] += clique.length;
    }
    this.cliques.push(clique);
    this.run.work += 10 * clique.length;
  }

  /** Adds a clique that no row states. */
  learnClique(clique: Clique): void {
    this.learned.cliques.push(clique);
    this.addClique(clique);
  }

  learnBound(bound: ImpliedBound): void {
    this.learned.bounds.push(bound);
    append(this.boundsByCause, bound.cause, bound);
  }

  /** Takes over what was learned elsewhere. `skipsKnown` leaves out the pairs that the table's cliques already hold. */
  learnAll({ cliques, bounds }: Implications, skipsKnown: boolean): void {
    for (const clique of cliques)
      if (!skipsKnown || clique.length > 2 || !this.conflict(clique[0], clique[1])) this.learnClique(clique);
    for (const bound of bounds) this.learnBound(bound);
  }

  /** A series of questions with the same first literal walks its cliques only once. */
  conflict(first: number, second: number): boolean {
    if (this.marked !== first) this.neighboursOf(first);
    return this.stampOf[second] === this.stamp;
  }

  /** The literals of other columns that conflict with this one. */
  neighboursOf(literal: number): number[] {
    const { stampOf, cliques, run } = this;
    const stamp = ++this.stamp;
    const neighbours: number[] = [];
    this.marked = literal;
    for (const clique of this.cliquesOf(literal)) {
      const members = cliques[clique];
      for (let k = 0; k < members.length; k++) {
        const other = members[k];
        if (stampOf[other] === stamp || other >> 1 === literal >> 1) continue;
        stampOf[other] = stamp;
        neighbours.push(other);
      }
      run.work += 2 + members.length;
    }
    return neighbours;
  }

  /** The candidates that conflict with the literal. A few are settled sooner by their own cliques than by its neighbours. */
  neighboursAmong(literal: number, candidates: readonly number[]): number[] {
    let memberships = 0;
    for (const candidate of candidates) memberships += this.cliquesOf(candidate).length;
    this.run.work += 10 + 3 * candidates.length;
    if (this.marked === literal || this.reachOf[literal] <= memberships)
      return candidates.filter((candidate) => this.conflict(literal, candidate));
    while (this.holderOf.length < this.cliques.length) this.holderOf.push(NONE);
    const { holderOf } = this;
    for (const clique of this.cliquesOf(literal)) holderOf[clique] = literal;
    this.run.work += memberships + this.cliquesOf(literal).length;
    const isNeighbour = (candidate: number): boolean =>
      candidate >> 1 !== literal >> 1 && this.cliquesOf(candidate).some((clique) => holderOf[clique] === literal);
    return candidates.filter(isNeighbour);
  }

  /** The literals of other columns that conflict with all of these. */
  commonNeighboursOf(literals: readonly number[]): number[] {
    const { reachOf, stampOf } = this;
    const first = literals.reduce((best, literal) => (reachOf[literal] < reachOf[best] ? literal : best));
    const neighbours = this.neighboursOf(first);
    for (const literal of literals) stampOf[literal] = stampOf[literal ^ 1] = 0;
    this.marked = NONE;
    let common = neighbours.filter((literal) => stampOf[literal] !== 0);
    for (let k = 0; k < literals.length && common.length > 0; k++)
      if (literals[k] !== first) common = this.neighboursAmong(literals[k], common);
    return common;
  }
}

/** Most lists stay very short, and an array that starts from its first item reserves no room for more. */
function append<Item>(lists: (Item[] | undefined)[], literal: number, item: Item): void {
  const list = lists[literal];
  if (list === undefined) lists[literal] = [item];
  else list.push(item);
}
