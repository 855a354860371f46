// clearcut solve --solutions: the k best solutions, of which the first is reported as any answer is.
import { formatNumber, type Model, NO_SOLUTION, relativeGap, type Solution } from "../../model/index.js";
import { solveAsync, solveBestAsync, type SolveOptions, type SolveResult } from "../../solve/index.js";
import { formatTable } from "../layout.js";
import { withThreads } from "../threads.js";

export type Listed = SolveResult & { readonly solutions: readonly Solution[]; readonly proven?: number };

const MAX_CHANGES_SHOWN = 6;

/** A linear program has one solution to list, since solutions are told apart by their integer variables. */
export async function solveSeveral(
  model: Model,
  count: number,
  options: SolveOptions,
  isLinear: boolean,
  threads: number | undefined,
): Promise<Listed> {
  const best = isLinear
    ? undefined
    : await withThreads(threads, solveBestAsync, (parallel) => parallel.solveBest)(model, { ...options, count });
  // Only a plain solve has the duals of a linear program, and the ray of an unbounded model.
  if (best === undefined || best.status === "unbounded") {
    const result = await withThreads(threads, solveAsync, (parallel) => parallel.solve)(model, options);
    return { ...result, solutions: result.hasSolution ? [result] : [] };
  }
  const first = best.solutions[0] ?? NO_SOLUTION;
  return { ...best, ...first, kind: "mip", gap: relativeGap(first.objective, best.bound) } as Listed;
}

/** Each solution's objective, and where it differs from the best. Those after the first `proven` may be out of place. */
export function solutionsTable(
  names: readonly string[],
  solutions: readonly Solution[],
  proven: number = Infinity,
): string {
  if (solutions.length === 0) return "There is no solution to list.";
  const rows = solutions.map(({ objective, values }, place) => {
    const changes = names.flatMap((name, k) => {
      const value = formatNumber(values[k]);
      return value === formatNumber(solutions[0].values[k]) ? [] : [`${name} = ${value}`];
    });
    const hidden = changes.length - MAX_CHANGES_SHOWN;
    const shown = changes.slice(0, MAX_CHANGES_SHOWN).join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
    return [place < proven ? String(place + 1) : `${place + 1} (unproven)`, formatNumber(objective, 12), shown];
  });
  return formatTable([["Solution", "Objective", "Differences from the best"], ...rows], 3);
}
