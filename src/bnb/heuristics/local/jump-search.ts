// A local search without an LP, after feasibility jump (Luteberget and Sartor, 2023) and Local-MIP (Lin, Zou and Cai, 2024).
// Each step samples a few violated rows, and makes the best of these moves if it lowers the weighted violation:
//
//   a jump      one column moves until the row holds, or until it reaches a bound
//   an exchange the 1 of a choice moves to another member
//   a swap      two choices trade places, as when two items change bins
//
// When none helps, the violated rows get heavier, and now and then the least harmful move is made.
import {
  INTEGER,
  INTEGRALITY_TOLERANCE,
  PRIMAL_TOLERANCE,
  type Problem,
  type Run,
  type SparseMatrix,
  type Task,
  transpose,
} from "../../../model/index.js";
import { withRows } from "../../problem/derived-problems.js";
import type { Sandbox } from "../sandbox.js";
import { Choices, NO_CHOICE } from "./choices.js";
import { Move } from "./move.js";
import { soften } from "./soft-rows.js";
import { WeightedViolation } from "./weighted-violation.js";

/** A step samples one violated row in four, within this range. */
const FEWEST_SAMPLED_ROWS = 3;
const MOST_SAMPLED_ROWS = 12;
const SAMPLED_EXPENSES = 40;
const SCANNED_ENTRIES = 200;
/** The work after which no more of a row's columns are tried. */
const WORK_PER_ROW = 1500;
const TRIALS_PER_CHOICE = 5;
/** A column that has moved rests for up to this many steps. */
const TABU_STEPS = 3;
/** Heavier rows soon make a move worthwhile. Forcing one often would undo much of what a good objective rests on. */
const RAISES_PER_FORCED_MOVE = 5;
const RAISES_PER_FORCED_MOVE_WITH_TARGET = 50;

export class JumpSearch {
  private readonly sandbox: Sandbox;
  private readonly run: Run;
  private readonly problem: Problem;
  private readonly rows: SparseMatrix;
  private readonly violation: WeightedViolation;
  private readonly values: Float64Array;
  private readonly choices: Choices;
  private readonly isBinary: Uint8Array;
  /** By column, the step before which it may not move again. */
  private readonly tabuUntil: Float64Array;
  private steps = 0;
  private readonly trial = new Move();
  private readonly best = new Move();
  private bestGain = 0;

  constructor(sandbox: Sandbox, start: Float64Array) {
    const { problem, lazyRows, domain, run } = sandbox.context;
    const known = withRows(problem, lazyRows);
    const softened = soften(known, known === problem ? sandbox.rows : transpose(known.columns, known.rowCount), domain);
    const { lower, upper, kind } = softened.problem;
    const rounded = start.map((value, column) => {
      const within = Math.min(Math.max(value, lower[column]), upper[column]);
      return kind[column] & INTEGER ? Math.round(within) : within;
    });
    this.sandbox = sandbox;
    this.run = run;
    this.problem = softened.problem;
    this.rows = softened.rows;
    this.violation = new WeightedViolation(softened, run, rounded);
    this.values = this.violation.point.values;
    this.choices = new Choices(softened, this.values, run);
    this.isBinary = kind.map((flags, column) =>
      flags & INTEGER && lower[column] === 0 && upper[column] === 1 ? 1 : 0,
    );
    this.tabuUntil = new Float64Array(lower.length);
    run.work += 15 * (softened.rows.index.length + lower.length + softened.problem.rowCount);
  }

  /** The objective at the present point. */
  get objective(): number {
    return this.violation.objective;
  }

  /** Moves on until the point satisfies every row and has an objective of at most `target`, or the work is used up. */
  *findPoint(target: number = Infinity): Task<Float64Array | undefined> {
    const { sandbox, violation } = this;
    violation.target = target;
    while (!sandbox.mustStop) {
      if (violation.violatedRows.size === 0 && !violation.isAboveTarget) return violation.solution();
      this.step();
      if (this.run.due) yield;
    }
    return undefined;
  }

  private step(): void {
    const { best, violation } = this;
    const { violatedRows } = violation;
    const { random } = this.run;
    this.run.work += 30;
    best.size = 0;
    this.bestGain = PRIMAL_TOLERANCE;
    const samples = Math.max(FEWEST_SAMPLED_ROWS, Math.min(violatedRows.size >> 2, MOST_SAMPLED_ROWS));
    for (let sample = Math.min(samples, violatedRows.size); sample > 0; sample--)
      this.tryRow(violatedRows.draw(random));
    if (violation.isAboveTarget) this.tryExpenses();
    if (best.size === 0 && violatedRows.size > 0) this.trySwaps(violatedRows.draw(random));
    this.steps++;
    if (best.size === 0) {
      violation.raiseWeights();
      const raises = violation.target === Infinity ? RAISES_PER_FORCED_MOVE : RAISES_PER_FORCED_MOVE_WITH_TARGET;
      if (random.below(raises) > 0) return;
      this.bestGain = -Infinity;
      const drawn = random.below(violatedRows.size + Number(violation.isAboveTarget));
      if (drawn < violatedRows.size) this.tryRow(violatedRows.members[drawn]);
      else this.tryExpenses();
    }
    const until = this.steps + 1 + random.below(TABU_STEPS);
    for (let member = 0; member < best.size; member++) {
      this.tabuUntil[best.columns[member]] = until;
      violation.moveTo(best.columns[member], best.targets[member]);
      if (best.targets[member] === 1) this.choices.noteChosen(best.columns[member]);
    }
  }

  /** Tries to lower the objective. */
  private tryExpenses(): void {
    const { expenses, objective, target } = this.violation;
    const { cost, columnCount } = this.problem;
    const { run } = this;
    const workLimit = run.work + WORK_PER_ROW;
    for (let sample = Math.min(SAMPLED_EXPENSES, expenses.size); sample > 0 && run.work < workLimit; sample--) {
      const expense =
        expenses.size <= SAMPLED_EXPENSES
          ? expenses.members[(this.steps + sample) % expenses.size]
          : expenses.draw(run.random);
      if (expense < columnCount) this.tryColumn(expense, (target - objective) / cost[expense]);
      else this.tryRow(expense - columnCount);
      run.work += 6;
    }
  }

  /** Tries the columns that can lessen the row's violation, from a random place on. */
  private tryRow(row: number): void {
    const { rows, run, values } = this;
    const { lower, upper } = this.problem;
    const shortfall = this.shortfallOf(row);
    const length = rows.start[row + 1] - rows.start[row];
    let k = rows.start[row] + run.random.below(length);
    const workLimit = run.work + WORK_PER_ROW;
    let scanned = 0;
    for (; scanned < length && scanned < SCANNED_ENTRIES && run.work < workLimit; scanned++) {
      if (++k === rows.start[row + 1]) k = rows.start[row];
      const column = rows.index[k];
      const canMove = shortfall * rows.value[k] > 0 ? values[column] < upper[column] : values[column] > lower[column];
      if (canMove) this.tryColumn(column, shortfall / rows.value[k]);
    }
    run.work += 10 + 3 * scanned;
  }

  /** How far a violated row's activity must rise. */
  private shortfallOf(row: number): number {
    const activity = this.violation.point.activities[row];
    const { rowLower, rowUpper } = this.problem;
    return (activity < rowLower[row] ? rowLower[row] : rowUpper[row]) - activity;
  }

  private tryColumn(column: number, step: number): void {
    if (this.tabuUntil[column] > this.steps) return;
    const { trial, choices, rows, values } = this;
    const { lower, upper, kind } = this.problem;
    const value = values[column];
    if (!this.isBinary[column]) {
      const rounded =
        kind[column] & INTEGER
          ? Math.sign(step) * Math.max(1, Math.ceil(Math.abs(step) - INTEGRALITY_TOLERANCE))
          : step;
      this.consider(trial.of(column, Math.max(lower[column], Math.min(value + rounded, upper[column]))));
      return;
    }
    this.keepIfBest(trial.of(column, 1 - value), this.violation.gainOfFlip(column));
    const choice = choices.choiceOf[column];
    if (choice === NO_CHOICE) return;
    if (value === 0) {
      const chosen = choices.chosenFor(column);
      if (chosen >= 0) this.consider(trial.and(chosen, 0));
      return;
    }
    const size = rows.start[choice + 1] - rows.start[choice];
    const first = this.run.random.below(size);
    for (let k = Math.min(TRIALS_PER_CHOICE, size); k > 0; k--) {
      const member =
        rows.index[rows.start[choice] + (size <= TRIALS_PER_CHOICE ? (first + k) % size : this.run.random.below(size))];
      if (this.mayBeChosen(member)) this.consider(trial.of(member, 1).and(column, 0));
    }
  }

  /** One choice of the row gives up its 1, another takes its place in one of its rows, and the first takes the other's. */
  private trySwaps(row: number): void {
    const { rows, choices, run, trial } = this;
    const { start, index } = this.problem.columns;
    const released = this.drawChosen(row);
    if (released < 0) return;
    const choice = choices.choiceOf[released];
    const anyRow = index[start[released] + run.random.below(start[released + 1] - start[released])];
    const vacated = anyRow === choice || run.random.below(2) === 0 ? row : anyRow;
    if (vacated === choice) return;
    choices.indexMembers(choice);
    const workLimit = run.work + 2 * WORK_PER_ROW;
    const length = rows.start[vacated + 1] - rows.start[vacated];
    let k = rows.start[vacated] + run.random.below(length);
    for (let scanned = 0; scanned < length && run.work < workLimit; scanned++) {
      if (++k === rows.start[vacated + 1]) k = rows.start[vacated];
      run.work += 6;
      const successor = rows.index[k];
      const left =
        this.mayBeChosen(successor) && choices.choiceOf[successor] !== choice ? choices.chosenFor(successor) : -1;
      const taken = left >= 0 && left !== released ? choices.counterpartOf(left, choice) : -1;
      if (taken >= 0 && this.mayBeChosen(taken))
        this.consider(trial.of(taken, 1).and(released, 0).and(successor, 1).and(left, 0));
    }
  }

  /** The member that is 1 in a random choice that could lessen the row's violation, or -1. */
  private drawChosen(row: number): number {
    const { rows, run, values, choices } = this;
    const shortfall = this.shortfallOf(row);
    const length = rows.start[row + 1] - rows.start[row];
    let k = rows.start[row] + run.random.below(length);
    for (let scanned = 0; scanned < length && scanned < SCANNED_ENTRIES; scanned++) {
      if (++k === rows.start[row + 1]) k = rows.start[row];
      run.work += 2;
      const column = rows.index[k];
      if (choices.choiceOf[column] === NO_CHOICE || shortfall * rows.value[k] > 0 !== (values[column] === 0)) continue;
      const chosen = values[column] === 1 ? column : choices.chosenFor(column);
      if (chosen >= 0 && choices.choiceOf[chosen] !== NO_CHOICE) return chosen;
    }
    return -1;
  }

  private mayBeChosen(column: number): boolean {
    return this.isBinary[column] === 1 && this.values[column] === 0 && this.tabuUntil[column] <= this.steps;
  }

  private consider(move: Move): void {
    this.keepIfBest(move, this.violation.gainOf(move));
  }

  /** Of two equal moves, the one whose column has rested longer is kept. */
  private keepIfBest(move: Move, gain: number): void {
    const { best, tabuUntil } = this;
    if (gain < this.bestGain) return;
    if (gain === this.bestGain && (best.size === 0 || tabuUntil[move.columns[0]] >= tabuUntil[best.columns[0]])) return;
    this.bestGain = gain;
    best.copy(move);
  }
}
