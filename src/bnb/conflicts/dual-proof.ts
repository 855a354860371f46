// Sums the rows of a failed LP, by its duals or its Farkas ray, into one inequality that the node's bounds violate.
// The sum is formed here from the rows themselves, so it is valid whatever the multipliers are.
import {
  type Problem,
  ROUNDING_TOLERANCE,
  type Run,
  type SparseMatrix,
  type SparseVector,
  transpose,
} from "../../model/index.js";
import { negative, positive } from "../bounds.js";
import type { Proof } from "./analysis.js";
import type { Domain } from "../domain.js";
import type { Relaxation } from "../relaxation.js";

export class DualProver {
  private readonly problem: Problem;
  private readonly domain: Domain;
  private readonly relaxation: Relaxation;
  private readonly run: Run;
  private readonly rows: SparseMatrix;
  private readonly coefficients: Float64Array;
  private readonly literals: Int32Array;
  private readonly weights: Float64Array;
  private limit = 0;
  /** The largest product that went into the sum, which measures its rounding error. */
  private magnitude = 0;

  constructor(problem: Problem, domain: Domain, relaxation: Relaxation, run: Run) {
    this.problem = problem;
    this.domain = domain;
    this.relaxation = relaxation;
    this.run = run;
    this.rows = transpose(problem.columns, problem.rowCount);
    this.coefficients = new Float64Array(problem.columnCount);
    this.literals = new Int32Array(problem.columnCount);
    this.weights = new Float64Array(problem.columnCount);
  }

  /** After an infeasible LP. A proof is good until the next one is made. */
  ofInfeasibility(): Proof {
    this.coefficients.fill(0);
    return this.subtractRows(this.relaxation.simplex.farkasRay(), 0);
  }

  /** After an LP whose bound reached the cutoff. */
  ofCutoff(cutoff: number): Proof {
    this.coefficients.set(this.problem.cost);
    return this.subtractRows(this.relaxation.simplex.duals(), cutoff - this.problem.offset);
  }

  private subtractRows(multipliers: Float64Array, limit: number): Proof {
    const { problem, rows } = this;
    const { extraRows } = this.relaxation;
    this.limit = limit;
    this.magnitude = 0;
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      if (row < problem.rowCount) {
        const side = multiplier > 0 ? problem.rowLower[row] : problem.rowUpper[row];
        this.subtract(rows, rows.start[row], rows.start[row + 1], multiplier, side);
      } else {
        const extra = extraRows[row - problem.rowCount];
        this.subtract(extra, 0, extra.index.length, multiplier, multiplier > 0 ? extra.lower : extra.upper);
      }
    }
    return this.collect();
  }

  private subtract({ index, value }: SparseVector, from: number, to: number, multiplier: number, side: number): void {
    if (!Number.isFinite(side)) return;
    const { coefficients } = this;
    for (let k = from; k < to; k++) coefficients[index[k]] -= multiplier * value[k];
    this.limit -= multiplier * side;
    this.magnitude = Math.max(this.magnitude, Math.abs(multiplier * side));
    this.run.work += to - from;
  }

  private collect(): Proof {
    const { coefficients, literals, weights } = this;
    const { floor } = this.domain;
    let count = 0;
    for (let column = 0; column < coefficients.length; column++) {
      const weight = Math.abs(coefficients[column]);
      const literal = coefficients[column] > 0 ? positive(column) : negative(column);
      // What cancellation leaves of a basic column's coefficient would spoil the proof if the column has no bound.
      if (weight === 0 || (weight < ROUNDING_TOLERANCE && floor[literal] === -Infinity)) continue;
      literals[count] = literal;
      weights[count++] = weight;
    }
    this.run.work += 2 * coefficients.length;
    const limit = this.limit + ROUNDING_TOLERANCE * this.magnitude;
    return { index: literals.subarray(0, count), value: weights.subarray(0, count), limit };
  }
}
