// The primal-dual interior-point method, with Mehrotra's predictor-corrector and Gondzio's centrality correctors.
//
// It works on the simplex's scaled form: minimise c . x subject to M x = 0 and bounds. Each finite bound of a variable
// that isn't fixed has a slack s = sign * (x - bound) and a dual z. Both stay positive, and their products fall to zero
// together with the residuals of the equations, which the first point needn't satisfy.
import {
  BARRIER_GAP,
  BARRIER_TOLERANCE,
  CROSSOVER_TOLERANCE,
  FEASIBILITY_TOLERANCE,
  largestSize,
  PRIMAL_REGULARISATION,
  type Run,
  type Task,
} from "../model/index.js";
import type { ScaledLp } from "../simplex/index.js";
import type { ComplementaryPoint } from "./crossover.js";
import type { NewtonSystem } from "./newton-system.js";

const MOST_ITERATIONS = 300;
/** The method has stalled after this many iterations in which no measure of error fell by a tenth. Near the end, fewer. */
const PATIENCE = 12;
const FINAL_PATIENCE = 3;
/** A mean product that has grown this far above its least is the mark of an infeasible or unbounded program. */
const DIVERGENCE = 1e6;
/** The crossover takes the lesser of each slack and its dual as zero. The largest such counts as an error, at this weight. */
const UNDECIDED_WEIGHT = 1e-3;
/** A direction aims at no more than this share of the mean product. Where steps are short, the correctors do the centring. */
const MOST_CENTRING = 0.1;
const MOST_CORRECTORS = 10;
/** Correctors end once the primal and the dual step add up to this, or when one lengthens them by less than that. */
const LONG_ENOUGH = 1.9;
const LEAST_GAIN = 0.01;
/** A corrector aims at steps this much longer, and at products within this factor of their target. */
const STEP_GAIN = 0.35;
const CENTRAL_RANGE = 6;

/** A point, or a direction with the longest steps along it that keep `s` and `z` from going negative. */
interface Vectors {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  primalStep: number;
  dualStep: number;
}

export class InteriorPoint {
  private readonly lp: ScaledLp;
  private readonly system: NewtonSystem;
  private readonly run: Run;
  /** By bound. */
  private readonly variable: Int32Array;
  private readonly sign: Float64Array;
  private readonly bound: Float64Array;
  private readonly point: Vectors;
  private direction: Vectors;
  private trial: Vectors;
  /** What the point leaves of each equation: `x` of the dual ones, `y` of the rows and `s` of the slacks' definitions. */
  private readonly residual: Vectors;
  /** By bound: the wanted change of its product. */
  private readonly target: Float64Array;
  private readonly lastTarget: Float64Array;
  private readonly rightSide: Float64Array;
  /** The mean product. */
  private mu = 0;
  /** How far a direction may miss the rows. */
  private accuracy = 0;

  constructor(lp: ScaledLp, system: NewtonSystem, run: Run) {
    const { lower, upper, variableCount } = lp;
    this.lp = lp;
    this.system = system;
    this.run = run;
    const bounds: number[] = [];
    for (let j = 0; j < variableCount; j++) {
      if (lower[j] < upper[j] && lower[j] > -Infinity) bounds.push(2 * j);
      if (lower[j] < upper[j] && upper[j] < Infinity) bounds.push(2 * j + 1);
    }
    const codes = new Float64Array(bounds);
    this.variable = new Int32Array(bounds).map((code) => code >> 1);
    this.sign = codes.map((code) => (code & 1 ? -1 : 1));
    this.bound = codes.map((code) => (code & 1 ? upper : lower)[code >> 1]);
    const vectors = (): Vectors => ({
      x: new Float64Array(variableCount),
      y: new Float64Array(system.shape.order.length),
      s: new Float64Array(bounds.length),
      z: new Float64Array(bounds.length),
      primalStep: 0.5,
      dualStep: 0.5,
    });
    this.point = vectors();
    this.direction = vectors();
    this.trial = vectors();
    this.residual = vectors();
    this.target = new Float64Array(bounds.length);
    this.lastTarget = new Float64Array(bounds.length);
    this.rightSide = new Float64Array(variableCount);
  }

  /** Returns the best point if it is near enough to optimal for a crossover. Gives up once `run.ownWork` passes `deadline`. */
  *solve(deadline: number = Infinity): Task<ComplementaryPoint | undefined> {
    const { run, system } = this;
    yield* this.start();
    let best: ComplementaryPoint | undefined;
    let leastError = CROSSOVER_TOLERANCE;
    const least = [Infinity, Infinity, Infinity];
    for (let count = 0, idle = 0; count < MOST_ITERATIONS && run.stop === undefined; count++) {
      const [primalError, dualError, gap] = this.measure();
      const error = Math.max(primalError, dualError, gap);
      idle++;
      if (best === undefined) {
        [primalError, dualError, this.mu].forEach((measure, k) => {
          if (measure < 0.9 * least[k] && least[k] > (k < 2 ? BARRIER_TOLERANCE : 0)) [least[k], idle] = [measure, 0];
        });
      }
      if (error < leastError) {
        if (error < 0.9 * leastError) idle = 0;
        leastError = error;
        best = this.complementaryPoint();
      }
      if (gap <= BARRIER_GAP && error <= FEASIBILITY_TOLERANCE) break;
      if (Number.isNaN(error) || !(this.mu <= DIVERGENCE * least[2])) break;
      if (idle >= (best ? FINAL_PATIENCE : PATIENCE) || (run.ownWork > deadline && !best)) break;
      this.setTheta();
      yield* system.factorise();
      if (run.stop === undefined) yield* this.findDirection();
      this.step();
      run.iterations++;
      if (run.due) yield;
    }
    return run.stop === undefined ? best : undefined;
  }

  /** Mehrotra's first point: the least-squares solutions of the primal and the dual equations, shifted inside the bounds. */
  private *start(): Task<void> {
    const { lp, system, variable, sign, bound, residual, direction } = this;
    const { x, y, s, z } = this.point;
    for (let j = 0; j < x.length; j++) {
      x[j] = Math.min(Math.max(0, lp.lower[j]), lp.upper[j]);
      system.theta[j] = lp.lower[j] < lp.upper[j] ? 1 : 0;
    }
    yield* system.factorise();
    if (this.run.stop !== undefined) return;
    this.computeResiduals();
    system.solve(this.rightSide, residual.y, direction.x, direction.y);
    addMultiple(x, 1, direction.x);
    // With T = I and these sides, dx is minus the reduced costs.
    system.solve(lp.cost, this.trial.y, direction.x, y);
    let primalShift = 0;
    let dualShift = 0;
    for (let k = 0; k < s.length; k++) {
      const j = variable[k];
      s[k] = sign[k] * (x[j] - bound[k]);
      z[k] = -sign[k] * direction.x[j] * (lp.upper[j] - lp.lower[j] < Infinity ? 0.5 : 1);
      primalShift = Math.max(primalShift, -1.5 * s[k]);
      dualShift = Math.max(dualShift, -1.5 * z[k]);
    }
    let [products, slacks, duals] = [0, 0, 0];
    for (let k = 0; k < s.length; k++) {
      slacks += s[k] += 1 + primalShift;
      duals += z[k] += 1 + dualShift;
      products += s[k] * z[k];
    }
    for (let k = 0; k < s.length; k++) {
      s[k] += (0.5 * products) / duals;
      z[k] += (0.5 * products) / slacks;
    }
  }

  private computeResiduals(): void {
    const { lp, variable, sign, bound, residual } = this;
    const { x, y, s, z } = this.point;
    this.system.subtractProduct(x, residual.y.fill(0));
    residual.x.set(lp.cost);
    this.system.addTransposedProduct(-1, y, residual.x);
    for (let k = 0; k < s.length; k++) {
      residual.s[k] = sign[k] * (x[variable[k]] - bound[k]) - s[k];
      residual.x[variable[k]] -= sign[k] * z[k];
    }
    this.run.work += 8 * x.length + 12 * s.length;
  }

  /** Returns the relative primal infeasibility, dual infeasibility and lack of complementarity. */
  private measure(): [number, number, number] {
    const { lp, residual, run, sign, bound } = this;
    const { x, s, z } = this.point;
    this.computeResiduals();
    let undecided = 0;
    let [primal, dual, products, dualResidual, primalResidual] = [0, 0, 0, 0, largestSize(residual.y)];
    for (let j = 0; j < x.length; j++) {
      primal += lp.cost[j] * x[j];
      if (lp.lower[j] < lp.upper[j])
        dualResidual = Math.max(dualResidual, Math.abs(residual.x[j]) / (1 + Math.abs(lp.cost[j])));
      else dual += residual.x[j] * x[j];
    }
    for (let k = 0; k < s.length; k++) {
      dual += sign[k] * bound[k] * z[k];
      products += s[k] * z[k];
      undecided = Math.max(undecided, Math.min(s[k], z[k]));
      primalResidual = Math.max(primalResidual, Math.abs(residual.s[k]) / (1 + Math.abs(bound[k])));
    }
    this.mu = products / Math.max(s.length, 1);
    const primalScale = 1 + Math.sqrt(largestSize(x));
    this.accuracy = 0.1 * Math.max(largestSize(residual.y), BARRIER_TOLERANCE * primalScale);
    const primalInfeasibility = primalResidual / primalScale;
    run.trace?.({
      type: "barrier",
      iteration: run.iterations,
      objective: lp.offset + lp.costUnit * primal,
      dualObjective: lp.offset + lp.costUnit * dual,
      primalInfeasibility,
      dualInfeasibility: dualResidual,
    });
    return [
      primalInfeasibility,
      dualResidual,
      Math.max(products / (1 + Math.abs(primal)), UNDECIDED_WEIGHT * undecided),
    ];
  }

  /** A free variable is regularised as if it had a central bound, as far away as its own size and a typical slack. */
  private setTheta(): void {
    const { lp, variable } = this;
    const { x, s, z } = this.point;
    const { theta } = this.system;
    theta.fill(0);
    let roots = 0;
    for (let k = 0; k < s.length; k++) {
      theta[variable[k]] += z[k] / s[k];
      roots += Math.sqrt(s[k]) / s.length;
    }
    for (let j = 0; j < x.length; j++) {
      const distance = 1 + Math.abs(x[j]) + roots * roots;
      if (theta[j] > 0) theta[j] = 1 / (theta[j] + PRIMAL_REGULARISATION / (1 + Math.abs(x[j])));
      else if (lp.lower[j] < lp.upper[j]) theta[j] = (distance * distance) / (this.mu || BARRIER_TOLERANCE);
    }
  }

  private *findDirection(): Task<void> {
    const { target, run, system } = this;
    const { s, z } = this.point;
    for (let k = 0; k < s.length; k++) target[k] = -s[k] * z[k];
    this.solveFor(this.direction);
    const fall = this.meanProductAfter(this.direction) / this.mu;
    const centre = Math.min(fall * fall * fall, MOST_CENTRING) * this.mu;
    const predictor = this.direction;
    for (let k = 0; k < s.length; k++) target[k] += centre - predictor.s[k] * predictor.z[k];
    if (run.due) yield;
    this.solveFor(this.direction);
    // The dearer a factorisation is beside a solve, the more correctors pay.
    const correctors = Math.min(MOST_CORRECTORS, Math.sqrt(system.factorWork / system.solveWork));
    for (let count = 1; count <= correctors; count++) {
      if (run.due) yield;
      if (run.stop !== undefined || !this.correctCentrality(centre)) break;
    }
    // Only the direction that is taken is worth refining.
    const { direction, rightSide, residual } = this;
    if (system.refine(rightSide, residual.y, direction.x, direction.y, this.accuracy)) this.complete(direction);
  }

  /** Moves the products that a longer step would leave far from `centre` towards it. Returns whether to try again. */
  private correctCentrality(centre: number): boolean {
    const { target, direction, trial } = this;
    const { s, z } = this.point;
    const before = direction.primalStep + direction.dualStep;
    if (before > LONG_ENOUGH) return false;
    const primalStep = Math.min(1, direction.primalStep + STEP_GAIN);
    const dualStep = Math.min(1, direction.dualStep + STEP_GAIN);
    const low = centre / CENTRAL_RANGE;
    const high = centre * CENTRAL_RANGE;
    this.lastTarget.set(target);
    for (let k = 0; k < s.length; k++) {
      const product = (s[k] + primalStep * direction.s[k]) * (z[k] + dualStep * direction.z[k]);
      if (product < low) target[k] += low - product;
      else if (product > high) target[k] += Math.max(high - product, -high);
    }
    this.solveFor(trial);
    const gain = trial.primalStep + trial.dualStep - before;
    if (gain > 0) [this.direction, this.trial] = [trial, direction];
    else {
      target.set(this.lastTarget);
      this.setRightSide();
    }
    return gain > LEAST_GAIN;
  }

  /** The Newton direction that removes the residuals and changes the products by `target`. */
  private solveFor(direction: Vectors): void {
    this.setRightSide();
    this.system.solve(this.rightSide, this.residual.y, direction.x, direction.y);
    this.complete(direction);
  }

  private setRightSide(): void {
    const { variable, sign, target, rightSide } = this;
    const { s, z } = this.point;
    const slackResidual = this.residual.s;
    rightSide.set(this.residual.x);
    for (let k = 0; k < s.length; k++)
      rightSide[variable[k]] -= (sign[k] * (target[k] - z[k] * slackResidual[k])) / s[k];
  }

  /** Finds the rest of a direction from its `x`. */
  private complete(direction: Vectors): void {
    const { variable, sign, target } = this;
    const { s, z } = this.point;
    const { x: dx, s: ds, z: dz } = direction;
    const slackResidual = this.residual.s;
    let primalStep = 1;
    let dualStep = 1;
    for (let k = 0; k < s.length; k++) {
      const slackChange = (ds[k] = sign[k] * dx[variable[k]] + slackResidual[k]);
      const dualChange = (dz[k] = (target[k] - z[k] * slackChange) / s[k]);
      if (s[k] + primalStep * slackChange < 0) primalStep = -s[k] / slackChange;
      if (z[k] + dualStep * dualChange < 0) dualStep = -z[k] / dualChange;
    }
    direction.primalStep = primalStep;
    direction.dualStep = dualStep;
    this.run.work += 8 * s.length;
  }

  private meanProductAfter({ s: ds, z: dz, primalStep, dualStep }: Vectors): number {
    const { s, z } = this.point;
    let sum = 0;
    for (let k = 0; k < s.length; k++) sum += (s[k] + primalStep * ds[k]) * (z[k] + dualStep * dz[k]);
    return sum / s.length;
  }

  /** Stops short of the boundary, and the less so the further the products fall. */
  private step(): void {
    const { point, direction } = this;
    const share = 1 - Math.min(0.1, Math.max(1e-4, 0.1 * (this.meanProductAfter(direction) / this.mu || 0)));
    addMultiple(point.x, share * direction.primalStep, direction.x);
    addMultiple(point.s, share * direction.primalStep, direction.s);
    addMultiple(point.y, share * direction.dualStep, direction.y);
    addMultiple(point.z, share * direction.dualStep, direction.z);
  }

  /** Puts each variable on the bound whose dual exceeds its slack, and gives the others no reduced cost. */
  private complementaryPoint(): ComplementaryPoint {
    const { lp, variable, sign, bound } = this;
    const { x, s, z } = this.point;
    const values = x.map((value, j) => Math.min(Math.max(value, lp.lower[j]), lp.upper[j]));
    const reducedCosts = this.residual.x.map((rate, j) => (lp.lower[j] < lp.upper[j] ? 0 : rate));
    for (let k = 0; k < s.length; k++) {
      if (z[k] <= Math.max(s[k], Math.abs(reducedCosts[variable[k]]))) continue;
      values[variable[k]] = bound[k];
      reducedCosts[variable[k]] = sign[k] * z[k];
    }
    return { values, reducedCosts };
  }
}

function addMultiple(sum: Float64Array, multiple: number, vector: Float64Array): void {
  for (let k = 0; k < sum.length; k++) sum[k] += multiple * vector[k];
}
