// Generated programs of the kinds that people write, too large for exact arithmetic or enumeration, against highs.
import assert from "node:assert/strict";
import { isClose } from "../../../bench/lib/corpus.js";
import * as integer from "../../../bench/lib/integer-families.js";
import * as linear from "../../../bench/lib/linear-families.js";
import { loadSolver } from "../../../bench/lib/peers.js";

const KINDS = [
  {
    ...linear,
    sizes: [2000, 5000],
    variants: [{}, { presolve: false }, { algorithm: "primal" }, { algorithm: "dual", pricing: "devex" }],
    tolerance: 1e-6,
  },
  {
    ...integer,
    sizes: [4, 6],
    variants: [{}, { presolve: false }, { cuts: false, heuristics: false }],
    tolerance: 1e-5,
  },
];

export default async function* cases({ full }) {
  const [ours, theirs] = await Promise.all(["clearcut", "highs"].map(loadSolver));
  for (const { FAMILY_NAMES, generate, sizes, variants, tolerance } of KINDS) {
    const check = (family) => {
      for (let seed = 0; seed < (full ? 60 : 4); seed++) {
        const problem = generate(family, sizes[seed % sizes.length], seed);
        const expected = theirs(problem, { timeLimit: 600 })();
        for (const options of variants) {
          const { status, objective } = ours(problem, { timeLimit: 600, ...options })();
          const message = `seed ${seed} with ${JSON.stringify(options)}: ${status} ${objective}, not ${expected.objective}`;
          assert.ok(
            status === expected.status && (status !== "optimal" || isClose(objective, expected.objective, tolerance)),
            message,
          );
        }
      }
    };
    for (const family of FAMILY_NAMES) yield { name: family, check: () => check(family) };
  }
}
