// RINS (Danna, Rothberg and Le Pape, 2005): keeps the columns on which the LP point and the incumbent agree, and
// searches the others.
import { INTEGRALITY_TOLERANCE } from "../../model/index.js";
import type { Heuristic } from "./heuristic.js";
import { Neighbourhood } from "./neighbourhood.js";

export function rins(): Heuristic {
  const neighbourhood = new Neighbourhood();
  return {
    name: "rins",
    share: 0.08,
    delay: 40_000_000,
    applies: (timing, { context }) =>
      context.solveSubMip !== undefined &&
      context.incumbent !== undefined &&
      (timing === "after-root" || timing === "node"),

    *search(sandbox, values) {
      const { incumbent } = sandbox.context;
      if (incumbent === undefined) return;
      yield* neighbourhood.search(sandbox, values, (column, value) =>
        Math.abs(value - incumbent[column]) <= INTEGRALITY_TOLERANCE ? incumbent[column] : undefined,
      );
    },
  };
}
