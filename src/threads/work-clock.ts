// A clock that runs on counted work.
import type { Clock, Run } from "../model/index.js";

export class WorkClock implements Clock {
  private readonly run: Run;
  private rate = 1;
  /** The time and the work when the pace was last set. */
  private timeThen: number;
  private workThen = 0;

  constructor(run: Run, ahead: number) {
    this.run = run;
    this.timeThen = ahead;
  }

  get now(): number {
    return this.timeThen + this.rate * (this.run.work - this.workThen);
  }

  get pace(): number {
    return this.rate;
  }

  set pace(pace: number) {
    this.timeThen = this.now;
    this.workThen = this.run.work;
    this.rate = pace;
  }
}
