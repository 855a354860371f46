// MIPLIB 3 against its published optima: no wrong answer and no invalid bound, whether or not the search finishes.
// Work limits make the outcome the same on every machine. Without --full, only the six classics must be proven.
import assert from "node:assert/strict";
import { isClose, listProblems } from "../../../bench/lib/corpus.js";
import { readProblemFile } from "../../../bench/lib/read-problem.js";
import { solve } from "../../../dist/index.js";
import { isFeasible, Model } from "../../../dist/model/index.js";

const MUST_BE_PROVEN = ["p0033", "egout", "flugpl", "lseu", "misc03", "stein27"];

export default function cases({ shared, full }) {
  return listProblems(shared, "miplib3").map(({ name, path, objective: optimum }) => ({
    name,
    check() {
      const problem = readProblemFile(path);
      const mustBeProven = MUST_BE_PROVEN.includes(name);
      const result = solve(Model.fromProblem(problem), { workLimit: full || mustBeProven ? 3e9 : 1.5e8 });
      const { status, objective, bound, nodes } = result;
      assert.ok(status === "optimal" || (status === "limit" && !mustBeProven), `the status is ${status}`);
      if (result.hasSolution) assert.ok(isFeasible(problem, result.values, undefined, 0), "the solution is infeasible");
      if (optimum !== null) {
        assert.ok(
          bound === null || bound <= optimum || isClose(bound, optimum),
          `the bound ${bound} passes ${optimum}`,
        );
        const mayBeWorse = status === "limit" && (objective === null || objective > optimum);
        assert.ok(mayBeWorse || isClose(objective, optimum), `the objective is ${objective}, not ${optimum}`);
      }
      return `${status}, ${nodes} nodes`;
    },
  }));
}
