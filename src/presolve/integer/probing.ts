// Probes the binaries on the shared domain, and turns what follows into reductions: global bounds are taken over, a
// column that each value fixes is replaced by the binary, and a row that one value makes slack gets a stronger
// coefficient. The implications stay in the workspace, for clique merging and for the tree.
import { Domain, InequalityList, lowerBoundsOf, Prober, type ProbingObserver } from "../../domain/index.js";
import { HUGE_BOUND, type Task } from "../../model/index.js";
import { NONE } from "../matrix.js";
import type { Workspace } from "../workspace.js";
import { substituteByBinary } from "./binary-substitution.js";
import { isWorthTaking } from "./bound-tightening.js";
import { Budget, MINOR } from "./budget.js";
import { openCliqueTable, type RowCliques } from "./clique-rows.js";
import { replaceCoefficient, LEAST_COEFFICIENT_CHANGE } from "./coefficient-tightening.js";

const PASSES = 70;
/** The binaries are in order of promise, so a large problem shows within this much work whether probing pays. */
const LARGEST_START = 2_000_000;
/** A binary that is only in very long rows costs much to try, and seldom shows anything. */
const LEAST_PROMISE = 0.01;
/** A pass ends after this many binaries in a row have shown nothing new. */
const MOST_IDLE_PROBES = 100;
const LONGEST_LIFTED_ROW = 100;
/** A probe with more consequences than this mostly has them through long cliques, which are rows already. */
const MOST_CONSEQUENCES = 50;

/** One pass over the binaries, within a budget. Returns its clique table, unless a reduction has outdated that. */
export function* probe(workspace: Workspace, timesProbed: Uint8Array): Task<RowCliques | undefined> {
  const binaries = binariesByPromise(workspace, timesProbed);
  if (binaries.length === 0) return undefined;
  const { reductions } = workspace;
  const domain = domainOf(workspace);
  const cliques = openCliqueTable(workspace);
  const prober = new Prober(domain, cliques.table, workspace.run, new ProbingReductions(workspace, domain));
  prober.commit();
  const budget = new Budget(workspace, PASSES, LARGEST_START);
  const { learned } = cliques.table;
  const findings = (): number => workspace.reductions + learned.cliques.length + learned.bounds.length;
  let idleProbes = 0;
  for (const column of binaries) {
    if (budget.isSpent || domain.isGloballyEmpty || idleProbes >= MOST_IDLE_PROBES) break;
    if (!workspace.isBinary(column) || workspace.columns.isRemoved[column] === 1) continue;
    timesProbed[column]++;
    const before = findings();
    prober.probe(column, MOST_CONSEQUENCES);
    idleProbes = findings() === before ? idleProbes + 1 : 0;
    if (workspace.run.due) yield;
  }
  if (domain.isGloballyEmpty) workspace.recordInfeasible("probing", NONE, NONE);
  return workspace.reductions === reductions ? cliques : undefined;
}

/** The domain's rows go out of date as the workspace changes, but stay true of every feasible point. */
function domainOf(workspace: Workspace): Domain {
  const { rows, matrix, lower, upper } = workspace;
  const columns = { lower, upper, kind: workspace.isInteger, offset: 0 };
  let capacity = 0;
  for (let row = 0; row < rows.count; row++)
    if (rows.isRemoved[row] === 0) capacity += (workspace.onlySide(row) === 0 ? 2 : 1) * rows.length[row];
  const list = new InequalityList(lowerBoundsOf(columns), capacity);
  // Presolve has no cutoff, so the objective's inequality is empty.
  list.close(Infinity);
  for (let row = 0; row < rows.count; row++) {
    for (let sign = 1; sign >= -1 && rows.isRemoved[row] === 0; sign -= 2) {
      if (workspace.side(row, sign) === Infinity) continue;
      for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry])
        list.addTerm(matrix.columnOf[entry], sign * matrix.value[entry]);
      list.close(workspace.side(row, sign), workspace.sideDoubt[row]);
    }
  }
  return new Domain(columns, list.build(), workspace.run, true);
}

/** The least probed go first, and among those the ones in many short rows. */
function binariesByPromise(workspace: Workspace, timesProbed: Uint8Array): number[] {
  const { columns, rows, matrix } = workspace;
  const promise = new Float64Array(columns.count);
  const binaries: number[] = [];
  for (let column = 0; column < columns.count; column++) {
    if (columns.isRemoved[column] === 1 || !workspace.isBinary(column)) continue;
    for (let entry = columns.walk(column); entry !== NONE; entry = columns.next[entry]) {
      promise[column] += 1 / rows.length[matrix.rowOf[entry]];
    }
    if (promise[column] >= LEAST_PROMISE) binaries.push(column);
  }
  return binaries.sort((a, b) => timesProbed[a] - timesProbed[b] || promise[b] - promise[a] || a - b);
}

class ProbingReductions implements ProbingObserver {
  private readonly workspace: Workspace;
  private readonly domain: Domain;

  constructor(workspace: Workspace, domain: Domain) {
    this.workspace = workspace;
    this.domain = domain;
  }

  onProbe(literal: number): void {
    if (this.domain.size > 1) this.liftRows(literal >> 1, literal & 1);
  }

  onDependence(column: number, binary: number, atZero: number, atOne: number): void {
    const { workspace } = this;
    if (workspace.columns.isRemoved[column] === 0 && substituteByBinary(workspace, column, binary, atZero, atOne))
      workspace.record("probing-substitution", NONE, column);
  }

  onGlobalBound(literal: number): void {
    const { workspace, domain } = this;
    const column = literal >> 1;
    const direction = literal & 1 ? -1 : 1;
    const bound = -domain.lowerBound[literal];
    if (workspace.columns.isRemoved[column] === 1 || bound >= workspace.bound(column, direction)) return;
    const range = bound + workspace.bound(column, -direction);
    const isUseful =
      workspace.isInteger[column] === 1
        ? range === 0 || Math.abs(bound) <= HUGE_BOUND
        : isWorthTaking(workspace.bound(column, direction), bound, range);
    if (!isUseful) return;
    workspace.setBound(column, direction, bound);
    workspace.record("probing", NONE, column, range === 0 ? 1 : MINOR);
  }

  /** Where the probe leaves an inequality slack, the binary's coefficient takes up the slack. */
  private liftRows(binary: number, value: number): void {
    const { workspace } = this;
    const { columns, rows, matrix } = workspace;
    for (let entry = columns.first[binary]; entry !== NONE; entry = columns.next[entry]) {
      const row = matrix.rowOf[entry];
      const sign = workspace.onlySide(row);
      const weight = (value === 1 ? -sign : sign) * matrix.value[entry];
      // Only a value that eases the row is lifted, and only so far that it still does.
      if (weight <= 0 || rows.length[row] > LONGEST_LIFTED_ROW) continue;
      const most = (1 - LEAST_COEFFICIENT_CHANGE) * weight;
      const needed = this.neededWeight(entry, sign, 1 - value, most);
      if (!(needed < most && needed > LEAST_COEFFICIENT_CHANGE)) continue;
      if (!replaceCoefficient(workspace, entry, Math.sign(matrix.value[entry]) * needed, 1 - value)) continue;
      workspace.record("probing-coefficient", row, binary, MINOR);
    }
  }

  /**
   * An upper bound on how far a row can pass its side, with the other columns under the probe and the entry's own at
   * `anchor`. Infinity if an estimate shows that it is `most` or more.
   */
  private neededWeight(own: number, sign: number, anchor: number, most: number): number {
    const { workspace } = this;
    const { rows, matrix, arithmetic } = workspace;
    const { lower, upper } = this.domain;
    const row = matrix.rowOf[own];
    const worst = (entry: number): number => {
      if (entry === own) return anchor;
      const column = matrix.columnOf[entry];
      return sign * matrix.value[entry] > 0 ? upper[column] : lower[column];
    };
    let estimate = -workspace.side(row, sign);
    for (let entry = rows.first[row]; entry !== NONE; entry = rows.next[entry]) {
      estimate += sign * matrix.value[entry] * worst(entry);
    }
    if (estimate >= most) return Infinity;
    let excess = -workspace.side(row, sign);
    for (let entry = rows.walk(row); entry !== NONE; entry = rows.next[entry]) {
      excess = arithmetic.sumUp(excess, arithmetic.productUp(sign * matrix.value[entry], worst(entry)));
    }
    return excess;
  }
}
