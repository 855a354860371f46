// Rounds the LP point one column at a time within the slack of its rows, after ZI Round (Wallace, 2010), but without
// its partial shifts. It solves no LP and is cheap enough to try often.
import type { Heuristic } from "../../model/index.js";
import type { HeuristicContext } from "./context.js";
import { MovingPoint } from "./local/moving-point.js";
import type { Sandbox } from "./sandbox.js";

export const ziRounding: Heuristic<Sandbox> = {
  name: "slack-rounding",
  share: 0.01,
  delay: 0,
  passes: 200,
  needsLp: true,
  applies: () => true,

  *search(sandbox, values) {
    const point = new MovingPoint(sandbox.context.problem, sandbox.context.run, values);
    let left = sandbox.fractionalColumns(values);
    // Rounding one column can make room for another, so pass again as long as that helps.
    for (let before = Infinity; left.length > 0;) {
      if (left.length === before || sandbox.mustStop) return;
      before = left.length;
      left = left.filter((column) => !round(point, column, sandbox.context));
    }
    yield* sandbox.offer(point.values);
  },
};

function round(point: MovingPoint, column: number, { problem, domain }: HeuristicContext): boolean {
  const value = point.values[column];
  const canFall = point.room(column, -1, domain) >= value - Math.floor(value);
  const canRise = point.room(column, 1, domain) >= Math.ceil(value) - value;
  if (!canFall && !canRise) return false;
  point.moveTo(column, canFall && (!canRise || problem.cost[column] >= 0) ? Math.floor(value) : Math.ceil(value));
  return true;
}
