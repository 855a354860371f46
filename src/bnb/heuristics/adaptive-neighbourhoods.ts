// Adaptive large neighbourhood search around the incumbent. Each turn draws a rule by what it has lately gained for its work,
// fixes the integer columns that the rule doesn't set free, and searches the rest. A rule's neighbourhood grows when a
// search is finished, and shrinks when one runs out of work.
import type { Heuristic, Random } from "../../model/index.js";
import { type NeighbourhoodRule, RULES_WITH_LP, RULES_WITHOUT_LP } from "./graph-neighbourhoods.js";
import type { Sandbox } from "./sandbox.js";

const NODE_LIMIT = 300;
const FIRST_SHARE = 0.25;
const LARGEST_SHARE = 0.9;
/** What is left of a rule's record after each of its own turns, and of every rule's gain after any turn. */
const MEMORY = 0.6;
const FADING = 0.9;
/** The chance of the worst rule, relative to the best. */
const EXPLORATION = 0.12;

interface Arm {
  readonly rule: NeighbourhoodRule;
  /** The share of the columns to set free. */
  share: number;
  /** Fading sums of the objective's fall, and of the work. */
  gain: number;
  work: number;
}

function armOf(rule: NeighbourhoodRule): Arm {
  return { rule, share: FIRST_SHARE, gain: 0, work: 0 };
}

export function adaptiveNeighbourhoods(): Heuristic<Sandbox> {
  const armsWithoutLp = RULES_WITHOUT_LP.map(armOf);
  const arms = [...RULES_WITH_LP.map(armOf), ...armsWithoutLp];
  return {
    name: "neighbourhood",
    share: 0.15,
    delay: 150_000_000,
    passes: 200,
    needsLp: false,
    applies: (_, { context }) => context.solveSubMip !== undefined && context.incumbent !== undefined,

    *search(sandbox, lpPoint) {
      const { context } = sandbox;
      const { problem, domain, incumbent, objective, cutoff, solveSubMip, run } = context;
      if (incumbent === undefined || solveSubMip === undefined) return;
      const workLimit = sandbox.workLeft;
      const arm = draw(sandbox.hasSolvedLp ? arms : armsWithoutLp, run.random);
      const isFree = arm.rule(sandbox, incumbent, arm.share, lpPoint);
      const lower = domain.globalLower.slice();
      const upper = domain.globalUpper.slice();
      const { start } = problem.columns;
      for (const column of sandbox.integers) {
        // A column with a single entry acts as its row's slack, and the others need it in order to move.
        if (isFree[column] || start[column + 1] - start[column] <= 1) continue;
        const value = Math.round(incumbent[column]);
        if (value >= lower[column] && value <= upper[column]) lower[column] = upper[column] = value;
      }
      run.work += 2 * sandbox.size;
      const outcome = yield* solveSubMip(lower, upper, { cutoff, nodeLimit: NODE_LIMIT, workLimit }, sandbox.source);
      for (const other of arms) other.gain *= FADING;
      arm.gain = MEMORY * arm.gain + (objective - context.objective);
      arm.work = MEMORY * arm.work + (workLimit - sandbox.workLeft);
      if (outcome === "limit") arm.share *= context.cutoff < cutoff ? 0.9 : 0.65;
      else arm.share = Math.min(LARGEST_SHARE, arm.share * (sandbox.workLeft > workLimit / 2 ? 1.4 : 1.1));
    },
  };
}

/** Each rule is tried once before records count. */
function draw(arms: readonly Arm[], random: Random): Arm {
  const untried = arms.find(({ work }) => work === 0);
  if (untried !== undefined) return untried;
  const bestRate = Math.max(...arms.map(({ gain, work }) => gain / work));
  const weightOf = ({ gain, work }: Arm): number => EXPLORATION + (gain > 0 ? gain / work / bestRate : 0);
  let left = random.next() * arms.reduce((sum, arm) => sum + weightOf(arm), 0);
  return arms.find((arm) => (left -= weightOf(arm)) < 0) ?? arms[0];
}
