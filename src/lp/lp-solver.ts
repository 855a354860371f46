// A linear program that stays loaded in the simplex between solves.
import {
  BASIC,
  checkDefinitions,
  checkedCoefficient,
  checkedLower,
  checkedUpper,
  checkOptions,
  ClearcutError,
  Constraint,
  CONSTRAINT_RULES,
  type ConstraintOptions,
  finish,
  finishAsync,
  type Linear,
  type Model,
  ModelError,
  type NameOption,
  NUMBER,
  type PivotEvent,
  type Relation,
  Run,
  RUN_RULES,
  type RunOptions,
  type Sides,
  sidesOf,
  type SparseRow,
  sparseRowOf,
  type Task,
  TEXT,
  type Variable,
} from "../model/index.js";
import { describeBasis, type LpBasis, readBasis } from "./basis.js";
import { LpEngine } from "./engine.js";
import { linearProblemOf, LP_SOLVER_RULES, type LpSolverOptions } from "./options.js";
import { type LpResult, lpResultOf } from "./result.js";
import {
  BOUND_RULES,
  type Bounds,
  NEW_VARIABLE_RULES,
  type NewVariable,
  type Pivot,
  type TableauRow,
} from "./solver-types.js";
import { WorkingCopy } from "./working-copy.js";

/**
 * A copy of a linear model that can be edited and solved again from its last basis, or stepped through pivot by pivot.
 * The model's variables and constraints refer to the copy, and edits leave the model alone. There is no presolve.
 */
export class LpSolver {
  private readonly copy: WorkingCopy;
  private readonly run = new Run();
  private readonly engine: LpEngine;
  /** The solve that `step` is in the middle of, and the pivots that it has made and not yet handed out. */
  private stepped: Task<unknown> | undefined = undefined;
  private pivots: PivotEvent[] = [];
  private isSolving = false;

  constructor(model: Model, options: LpSolverOptions = {}) {
    checkOptions("LpSolver", options, LP_SOLVER_RULES);
    const problem = linearProblemOf("LpSolver", model, options.relax);
    this.copy = new WorkingCopy(model, problem);
    this.engine = new LpEngine(problem, this.run, { ...options });
    if (options.basis !== undefined) this.engine.setBasis(readBasis("LpSolver", options.basis, problem));
  }

  /** Changes the bounds that are given, and leaves the other. */
  setBounds(variable: Variable | string, bounds: Bounds): void {
    checkOptions("setBounds", bounds, BOUND_RULES);
    const { builder } = this.copy;
    const column = this.copy.columnOf(variable);
    const lower = checkedLower("setBounds", bounds.lower ?? builder.lower[column]);
    const upper = checkedUpper("setBounds", bounds.upper ?? builder.upper[column]);
    this.idleEngine().setBounds(column, lower, upper);
    builder.lower[column] = lower;
    builder.upper[column] = upper;
  }

  /** Sets a variable's coefficient in the objective. */
  setCost(variable: Variable | string, cost: number): void {
    const { builder } = this.copy;
    const column = this.copy.columnOf(variable);
    this.idleEngine().setCost(column, builder.sense * checkedCoefficient("setCost", cost));
    builder.cost[column] = cost;
  }

  /** Replaces both sides of a constraint: one that isn't given is absent, as in `addConstraint`. */
  setSides(constraint: Constraint | string, sides: Sides): void {
    checkOptions("setSides", sides, { ...BOUND_RULES, equal: NUMBER });
    const row = this.copy.editableRow("setSides", constraint);
    const { lower, upper } = sidesOf("setSides", sides);
    this.idleEngine().setBounds(this.copy.builder.columnCount + row, lower, upper);
    this.copy.builder.rowLower[row] = lower;
    this.copy.builder.rowUpper[row] = upper;
  }

  /** Adds the constraint `left <= right`, `left >= right` or `left = right`. */
  add(left: Linear, relation: Relation, right: Linear, options: NameOption = {}): Constraint {
    checkOptions("add", options, { name: TEXT });
    return this.addRow(sparseRowOf(this.copy, "add", [left, relation, right]), options);
  }

  /** Adds the constraint `lower <= terms <= upper`, or `terms = equal`. */
  addConstraint(terms: Linear, options: ConstraintOptions): Constraint {
    checkOptions("addConstraint", options, CONSTRAINT_RULES);
    return this.addRow(sparseRowOf(this.copy, "addConstraint", [terms, options]), options);
  }

  private addRow(row: SparseRow, { name }: NameOption): Constraint {
    const { builder, twin } = this.copy;
    const engine = this.idleEngine();
    const terms = Array.from(row.index, (column, k) => [row.value[k], twin.variables[column]]);
    const constraint = twin.addConstraint(terms, { name, lower: row.lower, upper: row.upper });
    engine.addRows([row]);
    builder.addRow(row.lower, row.upper, constraint.name);
    row.index.forEach((column, k) => builder.addEntry(constraint.index, column, row.value[k]));
    return constraint;
  }

  /** Takes away a constraint's sides. It keeps its name and index, and `setSides` brings it back. */
  removeConstraint(constraint: Constraint | string): void {
    this.setSides(constraint, { lower: -Infinity });
  }

  addVariable(description: NewVariable = {}): Variable {
    checkOptions("addVariable", description, NEW_VARIABLE_RULES);
    const { builder, twin } = this.copy;
    const cost = checkedCoefficient("addVariable", description.cost ?? 0);
    const lower = checkedLower("addVariable", description.lower ?? 0);
    const upper = checkedUpper("addVariable", description.upper ?? Infinity);
    const sums = this.sumByRow(description.coefficients ?? []);
    const engine = this.idleEngine();
    const variable = twin.addVariable({ name: description.name, lower, upper });
    const index = Int32Array.from(sums.keys());
    engine.addColumns([{ index, value: Float64Array.from(sums.values()), cost: builder.sense * cost, lower, upper }]);
    builder.addColumn(cost, lower, upper, undefined, variable.name);
    for (const [row, sum] of sums) builder.addEntry(row, variable.index, sum);
    return variable;
  }

  /** Solves from the present basis. Limits and counts apply to this call alone. */
  solve(options: RunOptions = {}): LpResult {
    const task = this.begin("solve", options);
    try {
      return finish(task, this.run);
    } catch (error) {
      throw this.recover(error);
    } finally {
      this.isSolving = false;
    }
  }

  /** The same as `solve`, but lets the host handle its events meanwhile. Edits throw until it has finished. */
  async solveAsync(options: RunOptions = {}): Promise<LpResult> {
    const task = this.begin("solveAsync", options);
    try {
      return await finishAsync(task, this.run);
    } catch (error) {
      throw this.recover(error);
    } finally {
      this.isSolving = false;
    }
  }

  /** Makes one pivot. Returns nothing when there are none left to make; `solve` then gives the checked result. */
  step(): Pivot | undefined {
    if (this.stepped === undefined && this.pivots.length === 0) {
      this.stepped = this.idleEngine().simplex.solve();
      this.run.restart({ onTrace: (event) => event.type === "pivot" && this.pivots.push(event) }, 0);
    }
    while (this.stepped !== undefined && this.pivots.length === 0) {
      this.run.poll();
      if (this.stepped.next().done) this.stepped = undefined;
    }
    const pivot = this.pivots.shift();
    if (pivot === undefined) return undefined;
    const { algorithm, phase, entering, leaving } = pivot;
    return { algorithm, phase, entering: this.copy.handleOf(entering), leaving: this.copy.handleOf(leaving) };
  }

  /** The present basis. */
  basis(): LpBasis {
    return describeBasis(this.engine.simplex.getBasis(), this.engine.simplex.columnCount);
  }

  /** The present point, by `variable.index`. Before the last pivot it need not be feasible. */
  values(): Float64Array {
    return this.engine.simplex.columnValues();
  }

  /** The row of the present tableau for a basic variable or constraint. */
  tableauRow(basic: Variable | Constraint): TableauRow {
    const { copy } = this;
    const { simplex } = this.engine;
    const isRow = basic instanceof Constraint;
    const variable = isRow ? simplex.columnCount + copy.rowOf(basic) : copy.columnOf(basic);
    if (simplex.statusOf(variable) !== BASIC) {
      throw new ModelError(`tableauRow: "${copy.handleOf(variable).name}" isn't basic. See basis() for what is.`);
    }
    let position = 0;
    while (simplex.basicVariable(position) !== variable) position++;
    const { index, value } = simplex.tableauRow(position);
    const order = Array.from(index.keys()).sort((a, b) => index[a] - index[b]);
    return {
      basic: copy.handleOf(variable),
      value: isRow ? simplex.rowActivities()[variable - simplex.columnCount] : simplex.columnValue(variable),
      terms: order.map((k) => [-value[k], copy.handleOf(index[k])]),
    };
  }

  private begin(caller: string, options: RunOptions): Task<LpResult> {
    checkOptions(caller, options, RUN_RULES);
    this.idleEngine();
    this.run.restart(options);
    this.isSolving = true;
    return this.solveTask();
  }

  private *solveTask(): Task<LpResult> {
    const problem = this.copy.builder.build();
    checkDefinitions("LpSolver", problem);
    const outcome = yield* this.engine.solve();
    return lpResultOf(this.copy, problem, outcome, this.run);
  }

  /** A callback that throws may leave the simplex halfway through a pivot, so it is replaced. */
  private recover(error: unknown): unknown {
    this.run.restart({});
    this.engine.reload();
    return error;
  }

  /** The engine, with no solve under way: one that was being stepped through is ended where it stands. */
  private idleEngine(): LpEngine {
    if (this.isSolving) throw new ClearcutError("The solver is in the middle of a solve. Wait for its result first.");
    if (this.stepped !== undefined) {
      this.run.halt("interrupted");
      finish(this.stepped, this.run);
    }
    this.stepped = undefined;
    this.pivots = [];
    return this.engine;
  }

  private sumByRow(coefficients: NonNullable<NewVariable["coefficients"]>): Map<number, number> {
    const sums = new Map<number, number>();
    const pairs = Symbol.iterator in coefficients ? (Array.from(coefficients) as [number, Constraint][]) : undefined;
    if (!pairs?.every((pair) => Array.isArray(pair) && pair.length === 2)) {
      throw new ModelError(`addVariable: "coefficients" are [coefficient, constraint] pairs, such as [[2, wood]].`);
    }
    for (const [coefficient, constraint] of pairs) {
      const row = this.copy.editableRow("addVariable", constraint);
      sums.set(row, (sums.get(row) ?? 0) + checkedCoefficient("addVariable", coefficient));
      if (sums.get(row) === 0) sums.delete(row);
    }
    return sums;
  }
}
