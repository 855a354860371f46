// Improves a new incumbent by moving single integer columns against their cost as far as the rows allow.
import type { Heuristic } from "../../model/index.js";
import { MovingPoint } from "./local/moving-point.js";
import type { Sandbox } from "./sandbox.js";

export function oneOpt(): Heuristic<Sandbox> {
  let triedCutoff = Infinity;
  return {
    name: "one-opt",
    share: 0.2,
    delay: 0,
    passes: 30,
    needsLp: false,
    applies: (_, { context }) => context.incumbent !== undefined && context.cutoff < triedCutoff,

    *search(sandbox) {
      const { context } = sandbox;
      const { cost } = context.problem;
      if (context.incumbent === undefined) return;
      const point = new MovingPoint(context.problem, context.run, context.incumbent);
      const stepOf = (column: number): number => {
        const direction = -Math.sign(cost[column]);
        const room = direction === 0 ? 0 : Math.floor(point.room(column, direction, context.domain));
        return room < Infinity ? direction * room : 0;
      };
      const movable = sandbox.integers.filter((column) => stepOf(column) !== 0);
      movable.sort((first, second) => Math.abs(cost[second]) - Math.abs(cost[first]));
      for (const column of movable) point.moveTo(column, point.values[column] + stepOf(column));
      if (movable.length > 0) yield* sandbox.offer(point.values);
      triedCutoff = context.cutoff;
    },
  };
}
