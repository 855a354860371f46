// Generated integer programs that are too large to enumerate, against highs.
import assert from "node:assert/strict";
import { isClose } from "../../../bench/lib/corpus.js";
import { FAMILY_NAMES, generate } from "../../../bench/lib/integer-families.js";
import { loadSolver } from "../../../bench/lib/peers.js";

const VARIANTS = [{}, { presolve: false }, { cuts: false, heuristics: false }];

export default async function cases({ full }) {
  const [ours, theirs] = await Promise.all(["clearcut", "highs"].map(loadSolver));
  return FAMILY_NAMES.map((family) => ({
    name: family,
    check() {
      for (let seed = 0; seed < (full ? 60 : 4); seed++) {
        const problem = generate(family, 4 + 2 * (seed % 2), seed);
        const expected = theirs(problem, { timeLimit: 600 })();
        for (const options of VARIANTS) {
          const { status, objective } = ours(problem, { timeLimit: 600, ...options })();
          const message = `seed ${seed} with ${JSON.stringify(options)}: ${status} ${objective}, not ${expected.objective}`;
          assert.ok(
            status === expected.status && (status !== "optimal" || isClose(objective, expected.objective, 1e-5)),
            message,
          );
        }
      }
    },
  }));
}
